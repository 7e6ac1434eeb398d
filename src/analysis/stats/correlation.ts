import { groupBy } from '../group.js';
import { tally } from './ranks.js';
import { centralMoment, covariance, mean, pearson } from './moments.js';
import { sum } from '../../common/numbers.js';

type Values = readonly number[];

export const spearman = (x: Values, y: Values): number | null => pearson(ranked(x), ranked(y));

/** Tied values share the mean of their ranks. */
function ranked(values: Values): number[] {
  const sorted = new Float64Array(values).sort();
  const countBefore = (value: number, orEqual: boolean): number => {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (orEqual ? sorted[middle]! <= value : sorted[middle]! < value) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return values.map((value) => (countBefore(value, false) + countBefore(value, true) + 1) / 2);
}

/** Kendall's τ-b. Earlier values are kept in a Fenwick tree, so the cost is n log n. */
export function kendall(x: Values, y: Values): number | null {
  const levels = new Map([...Float64Array.from(new Set(y)).sort()].map((it, i) => [it, i + 1]));
  const tree = new Int32Array(levels.size + 1);
  const upTo = (level: number): number =>
    level > 0 ? tree[level]! + upTo(level & (level - 1)) : 0;
  const tied = groupBy(x.keys(), (i) => x[i]!);
  let [balance, seen] = [0, 0];
  for (const [, places] of [...tied].sort(([a], [b]) => a - b)) {
    const own = places.map((i) => levels.get(y[i]!)!);
    for (const level of own) balance += upTo(level - 1) - (seen - upTo(level));
    for (const level of own) for (let i = level; i < tree.length; i += i & -i) tree[i]!++;
    seen += own.length;
  }
  const untied = (values: Values): number =>
    (values.length ** 2 - sum([...tally(values).values()].map((count) => count ** 2))) / 2;
  const pairs = Math.sqrt(untied(x) * untied(y));
  return pairs > 0 ? balance / pairs : null;
}

export interface Line {
  slope: number | null;
  offset: number | null;
  r2: number | null;
}

/** The least-squares line of y on x. */
export function fitLine(x: Values, y: Values): Line {
  const spread = centralMoment(x, 2);
  if (!(spread > 0)) return { slope: null, offset: null, r2: null };
  const [slope, r] = [covariance(x, y) / spread, pearson(x, y)];
  return { slope, offset: mean(y) - slope * mean(x), r2: r === null ? null : r * r };
}
