import { middleOf } from '../common/numbers.js';
import { normalQuantile } from '../common/bundled/stdlib.js';
import { refit } from './intervals.js';
import { normalBelow } from './probit.js';
import type { Scale } from './scale.js';

/** How one viewer's choices go with the scales that the others' choices give. */
export interface Dissent {
  /** The share that favour the condition which the others put higher, and what the scales foretell. */
  agreement: number;
  expected: number;
  /** How far the likelihood of their choices is from what is foretold, in SDs. Below 0 is worse. */
  z: number;
  disagrees: boolean;
}

interface Sums extends Record<'agreed' | 'expected' | 'surplus', number> {
  /** For each choice, the chance of its first condition. */
  chances: number[];
}

/** Anyone can press the wrong key, so no choice is taken as less likely than this. */
const slip = 0.02;

/** Among more viewers than this, one's own choices hardly move a scale, and are left in. */
const mostLeftOut = 200;

/** By the viewers' names. One who is alone on every scale has no entry. */
export function dissentIn(scales: readonly Scale[]): Map<string, Dissent> {
  const sums = new Map<string, Sums>();
  for (const scale of scales.filter(({ viewers }) => viewers.length > 1)) addScale(scale, sums);
  const measured = [...sums].map(([viewer, it]) => ({
    viewer,
    agreement: it.agreed / it.chances.length,
    expected: it.expected / it.chances.length,
    z: deviateOf(it),
  }));
  // Real viewers differ more than chance allows, so the panel's own spread widens the limit.
  const centre = middleOf(measured.map(({ z }) => z));
  const spread = Math.max(1, 1.4826 * middleOf(measured.map(({ z }) => Math.abs(z - centre))));
  const limit = Math.min(0, centre) + spread * normalQuantile(0.01 / measured.length, 0, 1);
  return new Map(
    measured.map(({ viewer, ...it }) => [
      viewer,
      { ...it, disagrees: measured.length > 2 && it.z < limit },
    ]),
  );
}

/**
 * The normal deviate that is as rare as this surplus of log-likelihood, by its saddle point. A few
 * choices are so skewed that dividing by the SD would make one upset look impossible.
 */
function deviateOf({ chances, surplus }: Sums): number {
  const odds = chances.map((p) => Math.log(p / (1 - p)));
  let [low, high, rate] = [-40, 40, 0];
  for (let round = 0; round < 30; round++) {
    const tilt = (low + high) / 2;
    let slope = 0;
    rate = tilt * surplus;
    chances.forEach((p, i) => {
      const raised = p * Math.exp(tilt * odds[i]!);
      slope += odds[i]! * (raised / (raised + 1 - p) - p);
      rate -= Math.log(raised + 1 - p) - tilt * p * odds[i]!;
    });
    if (slope < surplus) low = tilt;
    else high = tilt;
  }
  return Math.sign(surplus) * Math.sqrt(2 * Math.max(0, rate)) + 0;
}

function addScale(scale: Scale, sums: Map<string, Sums>): void {
  const { viewers, viewerOf, tally } = scale;
  const own = viewers.map((): number[] => []);
  viewerOf.forEach((v, choice) => own[v]!.push(choice));
  viewers.forEach((viewer, v) => {
    const scores =
      viewers.length > mostLeftOut
        ? scale.weakFit.scores
        : refit(scale, new Int32Array(viewers.length).fill(1).with(v, 0));
    const sum = sums.get(viewer) ?? { chances: [], agreed: 0, expected: 0, surplus: 0 };
    sums.set(viewer, sum);
    const { pairOf, shareOf, first, second } = tally;
    // Sums in one order, whatever that of the rows.
    for (const c of own[v]!.sort((a, b) => pairOf[a]! - pairOf[b]! || shareOf[a]! - shareOf[b]!)) {
      const distance = scores[first[pairOf[c]!]!]! - scores[second[pairOf[c]!]!]!;
      const p = slip + (1 - 2 * slip) * normalBelow(distance);
      const [share, odds] = [shareOf[c]!, Math.log(p / (1 - p))];
      sum.chances.push(p);
      sum.agreed += Math.abs(distance) < 1e-3 ? 0.5 : distance > 0 ? share : 1 - share;
      sum.expected += Math.max(p, 1 - p);
      sum.surplus += (share - p) * odds;
    }
  });
}
