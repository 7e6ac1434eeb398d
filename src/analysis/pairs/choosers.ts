import { dissentIn } from '../../scaling/dissent.js';
import { triadsIn } from '../../scaling/triads.js';
import { groupBy, groupByName } from '../group.js';
import { sum } from '../../common/numbers.js';
import type { Fitted } from './fitted.js';

/** A viewer of pairs. What takes other viewers to know is null without them. */
export interface Chooser {
  viewer: string;
  choices: number;
  /** The share of their choices that go with the others' scale, and what that scale foretells. */
  agreement: number | null;
  expected: number | null;
  z: number | null;
  disagrees: boolean;
  /** Threes of one source's conditions of which they judged every pair, and how many are circular. */
  triads: number;
  circular: number;
}

export function judgeChoosers(sources: Fitted[]): Chooser[] {
  const dissent = dissentIn(sources.map(({ scale }) => scale));
  const all = sources.flatMap(({ choices }) => choices);
  return groupByName(all, ({ viewer }) => viewer).map(([viewer, own]) => {
    const found = [...groupBy(own, ({ source }) => source).values()].map(triadsIn);
    return {
      viewer,
      choices: own.length,
      ...(dissent.get(viewer) ?? { agreement: null, expected: null, z: null, disagrees: false }),
      triads: sum(found.map(({ triads }) => triads)),
      circular: sum(found.map(({ circles }) => circles.length)),
    };
  });
}
