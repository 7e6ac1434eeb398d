import type { Health } from '../common/health.js';
import { failedVisionTest } from '../design/viewer.js';
import { wordsOf } from '../design/wording.js';
import { concealer, problemsView } from './blind.js';
import { type CommandName, commandSchemas } from './commands.js';
import { cuesRevision } from './cue-list.js';
import type { LoadedTest } from './loaded-test.js';
import { pauseOf } from './pause-view.js';
import { noProgress, progressOf } from './progress-view.js';
import { refusalOf } from './refusals.js';
import { Seating } from './seating.js';
import type { Show } from './show.js';
import type { SeatView, ShowState, ViewerView } from './state.js';
import { viewersOf } from './viewer-views.js';
import { warningsOf } from './warnings.js';
import { signalName } from '../video/signal.js';

const commandNames = Object.keys(commandSchemas) as CommandName[];

const unhide = ' Blind mode hides the name: turn it off to see it.';

/** A snapshot of the show, as the technician may see it. */
export function stateOf(show: Show): ShowState {
  const { test, stage, parts, state } = show;
  const { blind } = state;
  const conceal = concealer(show);
  const viewers = test?.journal.glance(() => viewersOf(test)) ?? [];
  const seats = seatsOf(show, viewers);
  const { cause, words } = pauseOf(show);
  return {
    phase: state.phase,
    ...(test ? progressOf(test) : noProgress),
    reason: words === undefined ? null : conceal(words) + (conceal(words) === words ? '' : unhide),
    pause: cause ? { cause } : null,
    panic: state.panic ?? null,
    busy: state.busy !== undefined,
    blind,
    warnings: warningsOf(show, seats, viewers),
    onPaper: test?.run.onPaper ?? false,
    allowed: commandNames.filter((name) => refusalOf(show, name) === undefined),
    rig: parts.rig.name,
    design: test ? designOf(test) : null,
    problems: problemsView(show, state.problems),
    seats,
    viewers,
    rollCall: state.rollCall,
    vision: show.vision?.view() ?? null,
    onScreen: state.standing ?? null,
    signal: stage.signal ? signalName(stage.signal) : null,
    patterns: [...parts.patterns],
    scene: stage.roomState.scene,
    scenes: stage.room.scenes,
    health: healthOf(show).map((health) => ({ ...health, reason: conceal(health.reason) })),
    historyRevision: test?.journal.revision ?? 0,
    cuesRevision: cuesRevision(show),
    clock: show.clockName,
  };
}

function designOf({ parts, plan }: LoadedTest): ShowState['design'] {
  const { name, method, mode } = parts.loaded.design;
  const { file } = parts.loaded;
  const { language } = wordsOf(parts.loaded.design);
  return { name, file, method, mode, scale: plan.scale, rehearsal: parts.rehearsal, language };
}

function seatsOf(
  { parts, keypads, test, state: { blind } }: Show,
  viewers: ViewerView[],
): SeatView[] {
  const statuses = keypads.statuses();
  const votes = test?.run.takes.onScreen?.window.marks;
  const declined = viewers.filter(({ consent }) => consent === 'declined').map(({ id }) => id);
  const seating = new Seating(test?.plan.panel ?? 1, viewers, new Set(declined));
  const voters = keypads.voters(seating);
  return parts.rig.seats.map((seat) => {
    const viewer = viewers.find((candidate) => candidate.seat === seat.seat);
    const marks = votes?.get(seat.seat);
    return {
      ...seat,
      viewer: viewer && { ...viewer, failedVision: failedVisionTest(viewer) },
      status: statuses.get(seat.seat)!,
      answered: keypads.answered.has(seat.seat),
      admitted: seating.counts(seat.seat),
      awaited: voters.includes(seat.seat),
      voted: marks !== undefined,
      ...(!blind && { marks }),
    };
  });
}

function healthOf({ stage, test }: Show): Health[] {
  const failure = test?.journal.failure;
  const record: Health = {
    name: 'record',
    kind: 'record',
    grade: failure ? 'bad' : 'good',
    reason: failure ?? 'Every confirmed vote is on disk.',
  };
  return [...(stage.playout?.health() ?? []), ...stage.room.health(), ...(test ? [record] : [])];
}
