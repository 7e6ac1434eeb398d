import { seededRandom } from '../../common/random.js';
import type { ChosenCell, Decision } from '../../design/adaptive.js';
import { methodIn } from '../../design/methods/index.js';
import { type Cell, cellsIn, type Plan } from '../../design/plan.js';
import { layouts } from '../../design/planner/layouts.js';
import { cheapest, groups } from '../../design/planner/rules.js';
import { comesFirst, pairingOf, presentedIn, REFERENCE } from '../../design/presented.js';
import type { Design } from '../../design/schema.js';
import { judgementsOf } from '../../design/voting.js';
import { decliners, profiles } from '../../record/entries.js';
import type { Db } from '../../record/format.js';
import { cellsByNumber, plans, summaries } from '../../record/queries.js';
import { latestDesign, withRecord } from '../../record/read.js';
import { lastPresses } from '../../record/votes.js';
import { narrowEnough } from '../../scaling/narrow-enough.js';
import { nextPairs, type Pair } from '../../scaling/next-pairs.js';
import type { Choice } from '../../scaling/tally.js';

export interface Question {
  record: string;
  panel: number;
  /** The open cells that come next, in order. */
  block: number[];
  /** Cells that are chosen, and still to be shown or judged. */
  pending: number[];
  /** How many will vote on each cell. */
  viewers: number;
}

/** The next block's pairs, or that there is no need of any, from every vote that counts so far. */
export function decide({ record, panel, block, pending, viewers }: Question): Decision {
  const { design, all, choices, unmarked } = withRecord(record, read, { glance: true });
  const plan = all.find((it) => it.panel === panel)!;
  const { stimuli, width } = plan.adaptive!;
  const sources = groups(stimuli, ({ source }) => source).map((own) => ({
    source: own[0]!.source,
    conditions: own.map(({ condition }) => condition),
  }));
  const hasReference = stimuli.some(({ condition }) => condition === REFERENCE);
  const origin = hasReference ? REFERENCE : design.analysis.anchor;
  if (width && narrowEnough({ sources, choices }, width, origin)) {
    return { kind: 'narrow', detail: { panel, choices: choices.length, width } };
  }

  const cells = cellsByNumber(plan);
  const awaited = [...unmarked, ...pending.map((number) => cells.get(number)!)].map(pairIn);
  const layOut = layoutChooser(design, all, panel);
  const open = block.map((number) => cells.get(number)!);
  const chosen = groups(open, ({ source }) => source).flatMap((own) =>
    nextPairs({
      sources: sources.filter(({ source }) => source === own[0]!.source),
      ...{ choices, viewers, size: own.length, seed: design.seed, pending: awaited },
    }).map((pair, i) => layOut(own[i]!.number, pair)),
  );
  return { kind: 'pairs', detail: { panel, choices: choices.length, cells: chosen } };
}

function pairIn(cell: Cell): Pair {
  const [a, b] = presentedIn(cell);
  return { source: cell.source, a: a!.condition, b: b!.condition };
}

/** `unmarked` cells count, but their votes are still on paper. */
function read(db: Db): { design: Design; all: Plan[]; choices: Choice[]; unmarked: Cell[] } {
  const [{ design }, all] = [latestDesign(db)!, plans(db)];
  const { score } = methodIn(design);
  const cells = new Map(all.map((plan) => [plan.panel, cellsByNumber(plan)]));
  const declined = decliners(profiles(db));
  const counted = summaries(db)
    .filter(({ outcome }) => outcome === 'good')
    .map(({ id, panel, cell }) => ({
      cell: cells.get(panel)!.get(cell)!,
      votes: lastPresses(db, id).filter(({ viewer }) => !declined.has(viewer)),
    }))
    .filter(({ cell }) => cell.role === 'test');
  const choices = counted.flatMap(({ cell, votes }) =>
    votes.map(({ viewer, marks }) => {
      const share = score.preference!(judgementsOf(design, cell, marks)[0]!.score);
      return { viewer, ...pairIn(cell), share };
    }),
  );
  const unmarked = counted.filter(({ votes }) => votes.length === 0).map(({ cell }) => cell);
  return { design, all, choices, unmarked };
}

/**
 * Gives a pair the order that it has had less often, over all panels; failing that, the one that
 * evens out how often its two conditions have come first. A split screen's halves take turns.
 */
function layoutChooser(
  design: Design,
  all: Plan[],
  panel: number,
): (number: number, pair: Pair) => ChosenCell {
  const counts = new Map<string, number>();
  const keysOf = (source: string, cell: ChosenCell): string[] => {
    const [first, second] = presentedIn(cell)
      .sort((a, b) => Number(comesFirst(b)) - Number(comesFirst(a)))
      .map(({ condition }) => condition);
    const pair = [first, second].sort();
    return [
      [source, first, second],
      ['first', first],
      ['second', second],
      [source, pair, cell.half],
    ].map((key) => JSON.stringify(key));
  };
  const note = (source: string, cell: ChosenCell): void => {
    for (const key of keysOf(source, cell)) counts.set(key, (counts.get(key) ?? 0) + 1);
  };
  for (const cell of all.flatMap(cellsIn))
    if (cell.role === 'test' && !cell.open) note(cell.source, cell);

  return (number, { source, a, b }) => {
    const options = seededRandom(design.seed, 'layouts', panel, number)
      .shuffled(layouts[methodIn(design).order])
      .map(({ otherAt, ...half }) => ({ number, ...pairingOf(a, b, otherAt!), ...half }));
    const best = cheapest(options, (cell) => {
      const [order, first, second, half] = keysOf(source, cell).map((key) => counts.get(key) ?? 0);
      return 1e9 * order! + 1e4 * (first! + second!) + half!;
    });
    note(source, best);
    return best;
  };
}
