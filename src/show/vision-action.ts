import { type Problem, RunError } from '../common/problem.js';
import { seatRuns } from '../rig/seats.js';
import { screeningAid } from '../vision/result.js';
import { planScreening } from '../vision/screening.js';
import { type Actions, mustBeStored, testOf } from './action.js';
import { formsAt } from './forms.js';
import { Seating } from './seating.js';
import { VisionRun } from './vision-run.js';

/** Starts a vision screening, in place of any that is under way, or stops it. */
export const vision: Actions['vision'] = (show, { on, distance, seat }) => {
  if (!on) {
    if (!show.vision?.running) return 'No vision screening is under way.';
    show.vision.stop('The technician stopped it.');
    return 'The vision screening is stopped, with no results.';
  }
  const test = testOf(show);
  const { journal, plan, parts } = test;
  const { rig, keypads, loaded, playout } = parts;
  mustBeStored(test);
  const trouble = show.state.rollCall ? 'End the roll call first.' : playout.trouble();
  if (trouble) throw new RunError(trouble);
  const voters = keypads.voters(Seating.of(journal.record, plan.panel));
  const seats = voters.filter((each) => each === (seat ?? each));
  const screening = planScreening({
    ...{ rig, seats, distance, mode: loaded.design.mode },
    phones: seats.filter((each) => keypads.hasBrowser(each)),
    // Each command is an event, so a screening that is repeated has other rings.
    seed: [loaded.design.seed, plan.panel, journal.record.events('command').length],
  });
  show.vision?.stop();
  show.vision = new VisionRun(test, screening);
  const { trials } = screening;
  const pending = screening.seats
    .map(({ seat }) => seat)
    .filter((each) => formsAt(test, each)?.consent === 'pending');
  const warnings = [...screening.warnings];
  if (pending.length > 0)
    warnings.push(`There is no consent yet from these seats: ${seatRuns(pending)}.`);
  const begun = `The vision screening has begun, with ${trials.length} rings. ${screeningAid}`;
  const problems = warnings.map((message): Problem => ({ severity: 'warning', message }));
  return { message: [begun, ...warnings].join(' '), problems };
};
