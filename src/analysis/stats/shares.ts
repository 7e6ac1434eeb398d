import { alpha, criticalT, normalAt } from './distributions.js';
import { sum } from '../../common/numbers.js';

/** `correct` answers of `n`. */
export interface Count {
  n: number;
  correct: number;
}

/** With its 95% interval. */
export interface Share extends Count {
  share: number;
  low: number;
  high: number;
}

/** Wilson's, which stays within 0 to 1, and has a width even when every answer is the same. */
function wilson(share: number, n: number, z: number): [low: number, high: number] {
  const centre = share + (z * z) / (2 * n);
  const half = z * Math.sqrt((share * (1 - share)) / n + (z * z) / (4 * n * n));
  const end = (value: number): number => value / (1 + (z * z) / n);
  return [share === 0 ? 0 : end(centre - half), share === 1 ? 1 : end(centre + half)];
}

/** Of several viewers' answers. Where viewers differ by more than chance, they count as fewer answers. */
export function shareAmong(viewers: readonly Count[]): Share {
  const [n, correct] = [sum(viewers.map((it) => it.n)), sum(viewers.map((it) => it.correct))];
  const [share, people] = [correct / n, viewers.length];
  const intervals = [wilson(share, n, normalAt(1 - alpha / 2))];
  const scatter = sum(viewers.map((it) => (it.correct - share * it.n) ** 2));
  if (people > 1 && n > people && scatter > 1e-9) {
    const variance = (scatter * people) / (people - 1) / n ** 2;
    const effective = (share * (1 - share)) / variance;
    intervals.push(wilson(share, effective, criticalT(alpha / 2, people - 1)));
  }
  const low = Math.min(...intervals.map(([it]) => it));
  return { n, correct, share, low, high: Math.max(...intervals.map(([, it]) => it)) };
}

/** The chance of at least this many right by guessing between two. */
export function byGuessing({ n, correct }: Count): number {
  let [logChance, total] = [-n * Math.LN2, 0];
  for (let right = n; right >= correct; right--) {
    total += Math.exp(logChance);
    logChance += Math.log(right / (n - right + 1));
  }
  return Math.min(1, total);
}
