import type { Health } from '../../common/health.js';
import { isError } from '../../common/problem.js';
import type { SeatView, ShowState } from '../../remote/api.js';
import { duration } from './format.js';
import { counted } from '../../common/counted.js';

/** `restarted`: the controller answers, but is not the one that this page first spoke to. */
export type Contact = 'live' | 'lost' | 'restarted';

/** What the console says of the show, on every screen. */
export interface Status {
  headline: string;
  tone: 'plain' | 'good' | 'rest' | 'warning' | 'bad';
  detail: string;
  /** Introduces the next cell, where that is worth naming. */
  next?: 'Next' | 'GO shows';
  light: Light;
}

interface Light {
  grade: 'good' | 'quiet' | 'unverified' | 'warning' | 'bad';
  words: string;
  reasons: string[];
}

type Standing = Pick<Status, 'headline' | 'tone'> & { facts: (string | false | null)[] };

export function statusOf(state: ShowState, contact: Contact): Status {
  const { headline, tone, facts } = standingOf(state);
  if (contact === 'lost') {
    return {
      headline: 'State unknown',
      tone: 'bad',
      detail: `Last heard: ${headline}.`,
      light: { grade: 'bad', words: 'No contact', reasons: [] },
    };
  }
  const { phase, next, pausing, allowed, panic, onScreen } = state;
  const running = phase === 'running';
  const detail = [
    ...facts,
    contact === 'restarted' && 'The controller has restarted.',
    panic && !isDown(state) && `Panic has sent ${panic} to every output.`,
    onScreen === 'instructions' && 'The instructions are on screen.',
    state.patterns.includes(onScreen ?? '') && `The pattern “${onScreen}” is on screen.`,
  ];
  const follows = running
    ? !pausing && state.current && !endsSession(state) && !endsTraining(state)
    : allowed.includes('go') && !state.vision?.running;
  return {
    headline,
    tone,
    detail: detail.filter(Boolean).join(' '),
    ...(next && follows && { next: running ? 'Next' : 'GO shows' }),
    light: lightOf(state, contact),
  };
}

const isBad = (state: ShowState, wanted: Health['kind']): boolean =>
  state.health.some(({ kind, grade }) => kind === wanted && grade === 'bad');

/** Nothing can be played until an output is back. */
export const isDown = (state: ShowState): boolean =>
  isBad(state, 'output') && state.phase !== 'running' && !state.allowed.includes('go');

/** The cell on screen is all that is left of its session. */
function endsSession({ left, current }: ShowState): boolean {
  if (!current) return false;
  const later = current.segments.slice(current.segment + 1);
  const own = later.reduce((sum, { seconds }) => sum + seconds, current.segmentSecondsLeft);
  return left.session - own < 0.01;
}

const endsTraining = ({ current, next }: ShowState): boolean =>
  current?.role === 'training' && next?.role !== 'training';

const pauses: Record<NonNullable<ShowState['pause']>['cause'], Omit<Standing, 'facts'>> = {
  asked: { headline: 'Paused', tone: 'warning' },
  training: { headline: 'Stopped for questions', tone: 'rest' },
  panic: { headline: 'Paused by Panic', tone: 'warning' },
  interrupted: { headline: 'Paused where it left off', tone: 'warning' },
  fault: { headline: 'Stopped by a fault', tone: 'bad' },
  mended: { headline: 'Paused after a fault', tone: 'warning' },
};

function standingOf(state: ShowState): Standing {
  const { phase, cell, pause, rest, vision, panel, skipped } = state;
  // The headline says as much.
  const reason = state.reason === 'Panic.' ? null : state.reason;
  const say = (headline: string, tone: Status['tone'], ...facts: Standing['facts']): Standing => ({
    headline,
    tone,
    facts: [reason, ...facts],
  });
  if (state.busy) return say('Please wait', 'plain');
  if (phase === 'running') {
    if (state.pausing) {
      const asked = pause?.cause === 'asked';
      const tone = pause?.cause === 'fault' ? 'bad' : 'warning';
      return say(`Pausing after cell ${cell}`, tone, asked && 'GO takes the pause back.');
    }
    if (!state.current) return say(cell ? `Waiting to show cell ${cell}` : 'Finishing', 'good');
    const last = endsSession(state) && (state.next ? 'A rest follows.' : 'This is the last cell.');
    return say(
      state.vote ? `Voting on cell ${cell}` : `Running cell ${cell}`,
      'good',
      last || (endsTraining(state) && 'This is the last training cell.'),
    );
  }
  if (isBad(state, 'record')) return say('The record cannot be written', 'bad');
  if (isDown(state))
    return say('No picture: an output is down', 'bad', 'The controller keeps trying to start it.');
  if (vision?.running) {
    const ring = vision.ring > 0 && `Ring ${vision.ring} of ${vision.rings}.`;
    return say('Vision screening', 'rest', ring);
  }
  const calling = state.rollCall && `Roll call: ${tally(state)}.`;
  const refused = state.problems.some(isError);
  switch (phase) {
    case 'idle':
      return refused
        ? say(
            'The design was not loaded',
            'bad',
            'Its errors are under Prepare. A test that has begun keeps its votes, and carries on once it loads.',
          )
        : say('No design loaded', 'plain', 'Pick one under Prepare, or make one under Set up.');
    case 'ready': {
      const old = refused && `The last load failed, so “${state.design?.name}” is still loaded.`;
      const simulated =
        state.design?.rehearsal === true && 'This is a rehearsal, with simulated viewers.';
      return say(
        state.warnings.length > 0 ? 'Standing by' : 'Ready',
        'plain',
        old,
        simulated,
        calling,
      );
    }
    case 'paused': {
      const { headline, tone } = pauses[pause?.cause ?? 'asked'];
      const cut = pause?.cause === 'interrupted' && reason && 'Its votes are set aside.';
      return say(headline, tone, cut, calling);
    }
    case 'rest': {
      const left = rest?.secondsLeft ?? 0;
      return say(left > 0 ? `Rest, ${duration(left)} to go` : 'The rest is over', 'rest', calling);
    }
    case 'finished': {
      const owing = stillAnswering(state).length;
      return say(
        'Finished',
        'plain',
        `No cells are left for panel ${panel}.`,
        skipped > 0 && `${counted(skipped, 'cell')} ${skipped === 1 ? 'was' : 'were'} skipped.`,
        state.onPaper && 'Collect the sheets, and type them in under Paper.',
        owing > 0 && `The closing questions are still open for ${counted(owing, 'viewer')}.`,
      );
    }
  }
}

/** The viewers who have yet to answer the questions that follow the test. */
export const stillAnswering = ({ viewers }: ShowState): string[] =>
  viewers
    .filter(({ seat, consent }) => seat !== undefined && consent !== 'declined')
    .filter(({ questions }) => questions && questions.after.answered < questions.after.of)
    .map(({ id }) => id);

export const keypadFaults: Partial<Record<SeatView['status'], string>> = {
  missing: 'offline',
  duplicate: 'duplicate',
  stuck: 'stuck key',
};

/** The first that applies, so "All well" is said only when nothing else can be. */
function lightOf(state: ShowState, contact: Contact): Light {
  const { health, warnings, pause, phase, onPaper } = state;
  const faults = health.filter(({ grade, unverified }) => grade !== 'good' && !unverified);
  const broken = faults.filter(({ grade }) => grade === 'bad');
  const doubts = health.filter(({ unverified }) => unverified);
  const named = (parts: Health[]): string =>
    parts.length > 1 ? `${parts.length} devices` : (parts[0]?.name ?? '');
  const refused = phase !== 'running' && state.problems.some(isError);
  // With no reason given, it was taken up again between two cells, and none was lost.
  const resumed = pause?.cause === 'interrupted';
  // The controller warns of these only between runs.
  const seats = state.seats.filter(
    ({ viewer, admitted, status }) =>
      phase === 'running' && !onPaper && viewer && admitted && status !== 'present',
  );
  const verdicts: [applies: unknown, Light['grade'], string][] = [
    [broken.length, 'bad', `Check ${named(faults)}`],
    [pause?.cause === 'fault', 'bad', 'Fault'],
    [refused, 'bad', 'Load failed'],
    [faults.length, 'warning', `Check ${named(faults)}`],
    [state.panic, 'warning', `Cut to ${state.panic}`],
    [contact === 'restarted', 'warning', 'Restarted'],
    [pause?.cause === 'panic' || (resumed && state.reason), 'warning', 'Interrupted'],
    [pause?.cause === 'mended', 'warning', 'Fault cleared'],
    [seats.length > 1, 'warning', `Check ${seats.length} seats`],
    [seats.length, 'warning', `Check seat ${seats[0]?.seat}`],
    [warnings.length, 'warning', counted(warnings.length, 'warning')],
    [resumed, 'quiet', 'Waiting for GO'],
    [state.busy, 'quiet', 'Busy'],
    [phase === 'idle', 'quiet', 'Nothing checked yet'],
    [doubts.length, 'unverified', `Not verified: ${named(doubts)}`],
    [true, 'good', 'All well'],
  ];
  const [, grade, words] = verdicts.find(([applies]) => applies)!;
  const reasons = [
    ...(pause?.cause === 'fault' && state.reason ? [state.reason] : []),
    ...(refused ? ['The design that was last picked has errors. They are under Prepare.'] : []),
    ...faults.map(({ name, reason }) => `${name}: ${reason}`),
    ...seats.map(({ seat, status }) => `Seat ${seat}: ${keypadFaults[status] ?? 'no keypad'}.`),
    ...warnings,
    ...doubts.map(({ name, reason }) => `${name}, not verified: ${reason}`),
  ];
  return { grade, words, reasons };
}

/** Such as "12 of 18 voted". */
export function tally({ seats, rollCall, vote, vision, onPaper }: ShowState): string {
  if (vision?.running) return `${vision.answered.length} of ${vision.seats.length} answered`;
  const taken = seats.filter(({ viewer }) => viewer);
  const done = seats.filter((seat) => (rollCall ? seat.answered : seat.voted));
  const expected = new Set([...seats.filter(({ awaited }) => awaited), ...done]).size;
  // Or a viewer who has not scanned their card would go unnoticed behind "11 of 11".
  const without = taken.filter(({ status }) => status === 'none').length;
  const aside = without > 0 ? `, ${without} with no keypad` : '';
  if (rollCall) return `${done.length} of ${expected} answered${aside}`;
  if (vote) return onPaper ? 'Voting on paper' : `${done.length} of ${expected} voted${aside}`;
  return `${taken.length} of ${seats.length} seats taken`;
}
