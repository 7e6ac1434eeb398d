import { isStandIn } from '../design/viewer.js';
import { reachesViewers } from '../rig/outputs.js';
import { consentOf, progressAt } from './forms.js';
import type { LoadedTest } from './loaded-test.js';
import type { Show } from './show.js';
import type { SeatView, ShowState } from './state.js';

type Warning = string | false;

const seatList = (seats: SeatView[]): string =>
  `seat${seats.length > 1 ? 's' : ''} ${seats.map(({ seat }) => seat).join(', ')}`;

function ofVoting(
  { run }: LoadedTest,
  seats: SeatView[],
  viewers: ShowState['viewers'],
): Warning[] {
  const working = ({ status }: SeatView): boolean => status !== 'none' && status !== 'missing';
  const cutOff = seats.filter(
    (seat) => seat.admitted && (seat.viewer ?? seat.awaited) && !working(seat),
  );
  const faulty = (wanted: SeatView['status']): SeatView[] =>
    seats.filter(({ status }) => status === wanted);
  // Later on, someone with no seat has left.
  const unseated = viewers.filter(
    ({ id, seat }) => !seat && !isStandIn(id) && run.progress.past.length === 0,
  );
  if (run.onPaper) return [];
  const nobody = !seats.some((seat) => seat.awaited && working(seat));
  return [
    nobody &&
      'Nobody can vote: no viewer has a working keypad. Connect one, or say that the votes are on paper.',
    !nobody && cutOff.length > 0 && `There is no working keypad at ${seatList(cutOff)}.`,
    faulty('duplicate').length > 0 && `Two keypads answer for ${seatList(faulty('duplicate'))}.`,
    faulty('stuck').length > 0 && `A key is stuck at ${seatList(faulty('stuck'))}.`,
    unseated.length > 0 && `No seat has been given to ${unseated.map(({ id }) => id).join(', ')}.`,
  ];
}

/** They name seats, since GO stores them and a viewer may be erased. */
function ofForms({ parts, run }: LoadedTest, seats: SeatView[]): Warning[] {
  const { design } = parts.loaded;
  // In a rehearsal, only a phone has a person behind it.
  const taken = seats.filter(
    ({ seat, viewer, awaited }) =>
      (viewer ?? awaited) && (!parts.rehearsal || parts.keypads.hasBrowser(seat)),
  );
  const pending = taken.filter(
    ({ viewer }) => (viewer?.consent ?? consentOf(design)) === 'pending',
  );
  const declined = seats.filter(({ viewer }) => viewer?.consent === 'declined');
  const answering = taken.filter((seat) => {
    const { answered, of } = seat.viewer?.questions?.before ?? progressAt(design, 'before');
    return answered < of && !pending.includes(seat) && !declined.includes(seat);
  });
  return [
    pending.length > 0 &&
      `No consent has been given at ${seatList(pending)}. Votes from there will count, and the report will say so.`,
    declined.length > 0 &&
      `Consent has been declined at ${seatList(declined)}, so no vote is taken from there.`,
    answering.length > 0 &&
      run.progress.past.length === 0 &&
      `The questionnaire is not finished at ${seatList(answering)}.`,
  ];
}

const hasEnded = ({ plan, run, journal }: LoadedTest): boolean =>
  Boolean(
    plan.adaptive &&
    run.progress.past.length === 0 &&
    journal.glance((record) => record.events('narrow').length),
  );

/** What would waste the panel, if the show were started now. */
export function warningsOf(show: Show, seats: SeatView[], viewers: ShowState['viewers']): string[] {
  const { test, state, stage, rehearsal, parts } = show;
  if (!test || state.phase === 'running' || state.phase === 'finished') return [];
  const wrong = stage.room
    .observations()
    .filter(({ state, settling }) => state !== 'right' && state !== 'unverified' && !settling);
  const failing = stage.room
    .health()
    .filter(({ name, grade }) => grade === 'bad' && !wrong.some(({ device }) => device === name));
  const warnings: Warning[] = [
    !rehearsal &&
      !reachesViewers(parts.rig.outputs) &&
      'The outputs are virtual: no picture leaves the computer, and the results will be marked as a rehearsal.',
    ...wrong.map(({ words }) => `${words} No cell would count.`),
    ...failing.map(({ name, reason }) => `The device "${name}" is failing. ${reason}`),
    ...ofVoting(test, seats, viewers),
    ...ofForms(test, seats),
    hasEnded(test) &&
      'Every interval is narrower than the design asks, so this panel will be shown nothing.',
    !rehearsal && !state.blind && 'Blind mode is off, and the report will say so.',
  ];
  return warnings.filter((warning) => warning !== false);
}
