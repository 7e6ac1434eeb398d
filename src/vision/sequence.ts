import { seededRandom } from '../common/random.js';
import type { Scale } from '../design/scale.js';
import { type Direction, directions } from '../video/picture.js';

/** A size is read if four of its five rings are. Guessing does that once in 64 times. */
export const [ringsPerSize, ringsToRead] = [5, 4];

export interface Trial {
  /** In picture heights. */
  width: number;
  direction: Direction;
}

/** How keypads are to read their keys: one for each direction. */
export const ringScale: Scale = {
  kind: 'grades',
  min: 1,
  max: directions.length,
  marks: 1,
  question: '',
  words: [],
};

/** Each direction is drawn by itself, so that the rings before it give no hint. */
export function trialsFor(gaps: readonly number[], ...seed: (string | number)[]): Trial[] {
  const random = seededRandom('vision', ...seed);
  return gaps.flatMap((width) =>
    Array.from({ length: ringsPerSize }, () => ({
      width,
      direction: directions[random.below(directions.length)]!,
    })),
  );
}
