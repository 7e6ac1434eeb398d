import type { Cell, Plan } from '../design/plan.js';
import { block, putBack } from '../design/planner/put-back.js';
import type { ShowingSummary } from '../record/queries.js';
import { spoilLimit } from './diagnosis.js';

/** A cell, and the session in which it is to be shown. */
export interface Turn {
  session: number;
  cell: Cell;
}

type Past = Pick<ShowingSummary, 'session' | 'cell' | 'column' | 'outcome' | 'asked' | 'diedAfter'>;

export const spoiledShowings = <T extends Past>(number: number, past: T[]): T[] =>
  past.filter(({ cell, outcome }) => cell === number && outcome === 'spoiled');

/**
 * What is still to be shown. It follows from the plan and the record alone, so it is the same
 * after a crash. An unfinished showing is taken to be on screen. `rested` is the last session after
 * which a rest has begun: nothing more is shown in it.
 */
export function remainingTurns(plan: Plan, past: Past[], skipped: Set<number>, rested = 0): Turn[] {
  const current = Math.max(past.at(-1)?.session ?? 1, rested + 1);
  const outcomes = new Map(past.map(({ cell, outcome }) => [cell, outcome]));
  for (const { cell, outcome } of past) if (outcome === 'good') outcomes.set(cell, outcome);
  const all = plan.sessions.flatMap(({ cells }, i) =>
    cells.map((cell): Turn => ({ session: Math.max(i + 1, current), cell })),
  );
  const ended = plan.adaptive?.ended;
  const turns = all.filter(({ cell }) => !skipped.has(cell.number) && !(ended && cell.open));
  const withOutcome = (...wanted: (Past['outcome'] | undefined)[]): Turn[] =>
    turns.filter(({ cell }) => wanted.includes(outcomes.get(cell.number)));

  const cells = new Map(all.map(({ cell }) => [cell.number, cell]));
  const spoiled = withOutcome('spoiled');
  // The show stops for such a cell, so it is the one that GO and Skip must mean.
  const hopeless = spoiled.filter(
    ({ cell }) => spoiledShowings(cell.number, past).length >= spoilLimit,
  );
  const first = [...hopeless, ...withOutcome('interrupted', 'replayed')];
  const before = [
    ...past.filter(({ session }) => session === current).map(({ cell }) => cells.get(cell)!),
    ...first.map(({ cell }) => cell),
  ];
  const rest = withOutcome(undefined);
  for (const turn of spoiled.filter((turn) => !hopeless.includes(turn))) {
    const toCome = rest.filter(({ session }) => session === current).map(({ cell }) => cell);
    rest.splice(putBack(before, toCome, turn.cell), 0, turn);
  }
  // However urgent a cell is, its session's training and stabilisation come before it.
  const order = [...first, ...rest].sort(
    (a, b) => a.session - b.session || block[a.cell.role] - block[b.cell.role],
  );
  // A test that has ended early opens no session in vain.
  return ended ? order.slice(0, order.findLastIndex(({ cell }) => !isOpener(cell)) + 1) : order;
}

/** The training and stabilisation that must have been seen before a turn, for its votes to count. */
export const openersOf = (plan: Plan, { session, cell }: Turn): Cell[] =>
  isOpener(cell) ? [] : plan.sessions[session - 1]!.cells.filter(isOpener);

export const isOpener = ({ role }: Cell): boolean => block[role] < block.test;

/**
 * The N of "VOTE N". A column on paper is never asked for twice: the next spare stands in, after
 * those that cells `ahead` of this one will take.
 */
export function columnFor(cell: Cell, past: Past[], ahead = 0): string {
  // After a crash in the last clip, the frames on the card may have gone on to the vote.
  const isUsed = ({ asked, outcome, diedAfter = 0 }: Past): boolean =>
    asked || outcome === 'unfinished' || diedAfter >= cell.segments.length - 1;
  if (!past.some((it) => it.cell === cell.number && isUsed(it))) return String(cell.number);
  return `R${past.filter((it) => it.column.startsWith('R') && isUsed(it)).length + ahead + 1}`;
}
