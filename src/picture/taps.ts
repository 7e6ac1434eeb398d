import type { Filter } from '../video/resize.js';

/** What makes each output: the inputs from its first on, and which of the `sets` of weights they get. */
export interface Taps {
  firsts: number[];
  kinds: number[];
  /** Each sums to 2^14. */
  sets: number[][];
}

const unity = 2 ** 14;
const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

const shapes: Record<Exclude<Filter, 'nearest'>, { reach: number; at(x: number): number }> = {
  lanczos: { reach: 3, at: (x) => sinc(x) * sinc(x / 3) },
  // Catmull-Rom.
  bicubic: {
    reach: 2,
    at: (x) => (x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2),
  },
  bilinear: { reach: 1, at: (x) => 1 - x },
};

/**
 * For outputs that are `step` inputs apart. Each lies at its position among as many inputs as its
 * `lengths` says, in turns. Shrinking widens the filter. Beyond an edge, the picture is mirrored.
 */
export function tapsFor(
  filter: Filter,
  step: number,
  positions: number[],
  lengths: number[],
): Taps {
  if (filter === 'nearest') {
    // The small amount keeps rounding errors from deciding a tie.
    const firsts = positions.map((position, i) =>
      mirrored(Math.floor(position + 0.5 + 1e-9), lengths[i % lengths.length]!),
    );
    return { firsts, kinds: firsts.map(() => 0), sets: [[unity]] };
  }
  const shape = shapes[filter];
  const widening = Math.max(1, step);
  const reach = shape.reach * widening;
  const count = Math.ceil(2 * reach - 1e-9);
  const weightAt = (distance: number): number =>
    distance < reach ? shape.at(distance / widening) : 0;
  const [firsts, kinds, sets]: [number[], number[], number[][]] = [[], [], []];
  // Away from the edges, the usual ratios have only a few phases.
  const phases = new Map<number, number>();
  for (let i = 0; i < positions.length; i++) {
    const position = positions[i]!;
    const length = lengths[i % lengths.length]!;
    const start = Math.floor(position - reach) + 1;
    if (start < 0 || start + count > length) {
      const { first, weights } = weighed(weightAt, position, start, count, length);
      firsts.push(first);
      kinds.push(sets.push(weights) - 1);
      continue;
    }
    const phase = Math.round((position - start) * 2 ** 20);
    let kind = phases.get(phase);
    if (kind === undefined) {
      kind = sets.push(weighed(weightAt, phase / 2 ** 20, 0, count, count).weights) - 1;
      phases.set(phase, kind);
    }
    firsts.push(start);
    kinds.push(kind);
  }
  return { firsts, kinds, sets };
}

const mirrored = (i: number, length: number): number =>
  Math.max(0, Math.min(length - 1, i < 0 ? -1 - i : i >= length ? 2 * length - 1 - i : i));

function weighed(
  weightAt: (distance: number) => number,
  position: number,
  start: number,
  count: number,
  length: number,
): { first: number; weights: number[] } {
  const first = Math.max(0, Math.min(start, length - count));
  const exact = new Array<number>(Math.min(count, length)).fill(0);
  let total = 0;
  for (let i = start; i < start + count; i++) {
    const weight = weightAt(Math.abs(i - position));
    exact[Math.max(0, Math.min(exact.length - 1, mirrored(i, length) - first))]! += weight;
    total += weight;
  }
  // Rounding the running sum makes the total exact, so that a flat field stays flat.
  let [sum, given] = [0, 0];
  const weights = exact.map((weight) => {
    const before = given;
    given = Math.round(((sum += weight) / total) * unity);
    return given - before;
  });
  return { first, weights };
}
