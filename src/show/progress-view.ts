import { totalFrames } from '../design/planner/trials.js';
import { cellView, secondsOf } from './cell-view.js';
import type { LoadedTest } from './loaded-test.js';
import type { Turn } from './running-order.js';
import type { ShowState } from './state.js';
import { segmentAt } from './take.js';

export const noProgress = {
  cell: null,
  pausing: false,
  panel: 1,
  begun: false,
  skipped: 0,
  session: null,
  left: { session: 0, test: 0, end: 0 },
  current: null,
  next: null,
  vote: null,
  rest: null,
};

const leftSince = ({ parts }: LoadedTest, seconds: number, since: number): number =>
  Math.max(0, Math.round(seconds * 1000 - (parts.clock.now() - since)) / 1000);

/** The seconds that are left of the segment on screen, of its cell, and of a rest. */
export function secondsLeft(test: LoadedTest): Record<'segment' | 'cell' | 'rest', number> {
  const { plan, run, parts } = test;
  const { phase, restingSince } = parts.runtime.state;
  const rest = phase === 'rest' ? leftSince(test, plan.restSeconds, restingSince) : 0;
  const take = run.takes.onScreen;
  if (!take) return { segment: 0, cell: 0, rest };
  const [now, ...later] = take.cell.segments.slice(take.segment);
  const segment = leftSince(test, secondsOf(now!.frames, plan), segmentAt(take));
  return { segment, cell: segment + secondsOf(totalFrames(later), plan), rest };
}

/** Where the panel in the room has got to, and how long the rest will take. */
export function progressOf(test: LoadedTest): Pick<ShowState, keyof typeof noProgress> {
  const { plan, run, voting } = test;
  const { phase, blind, pausing, session: latest } = test.parts.runtime.state;
  const { order, past, skipped } = run.progress;
  const take = run.takes.onScreen;
  const [next] = order;
  const session = take?.session ?? next?.session ?? latest;
  const toCome = order.filter((turn) => turn.session === session);
  const done = past.filter((past) => past.session === session && past.outcome === 'good');

  const left = secondsLeft(test);
  const leftOf = (turns: Turn[]): number =>
    left.cell + secondsOf(totalFrames(turns.map(({ cell }) => cell)), plan);
  const sessionsLeft = new Set(order.map((turn) => turn.session));
  if (phase === 'running') sessionsLeft.add(latest);
  const resting = left.rest + Math.max(0, sessionsLeft.size - 1) * plan.restSeconds;
  const voteLimit = secondsOf(plan.voteLimitFrames ?? 0, plan);

  return {
    cell: (take ?? next)?.cell.number ?? null,
    pausing,
    panel: plan.panel,
    begun: past.length > 0,
    skipped: skipped.size,
    session: {
      number: session,
      of: plan.sessions.length,
      cellsDone: done.length,
      cells: done.length + toCome.length + run.takes.undecided.filter((t) => t.segment >= 0).length,
    },
    left: { session: leftOf(toCome), test: leftOf(order), end: leftOf(order) + resting },
    current: take
      ? {
          ...cellView(take.cell, take.column, plan, blind),
          showing: take.window.showing ?? 0,
          segment: take.segment,
          segmentSecondsLeft: left.segment,
        }
      : null,
    next: next ? cellView(next.cell, run.progress.columnOf(next.cell), plan, blind) : null,
    vote: voting
      ? {
          showing: voting.window.showing ?? 0,
          column: voting.column,
          secondsLeft: left.segment || leftSince(test, voteLimit, segmentAt(voting)),
        }
      : null,
    rest: phase === 'rest' ? { seconds: plan.restSeconds, secondsLeft: left.rest } : null,
  };
}
