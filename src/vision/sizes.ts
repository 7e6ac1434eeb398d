// Lengths are in picture heights, as the rig's distances are, so the screen's size cancels out.
import type { Mode } from '../video/modes.js';

const arcminute = Math.PI / (180 * 60);

/** Seats share the ring that decides for them if it is no more than this much too fine for any. */
const sharing = 1.1;
/** A line and a half of a chart. */
const widestStep = 1.42;

/** The gap that stands for an acuity of 1.0 at a distance. */
export const normalGap = (distance: number): number => distance * Math.tan(arcminute);

/** Decimal acuity: one over the gap in minutes of arc. The angles are too small for the tangent to matter. */
export const acuityOf = (gap: number, distance: number): number => normalGap(distance) / gap;

/** The narrowest gap that a display can show: a line, or one of each field. */
export const finestGap = (lines: number, scan: Mode['scan']): number =>
  (scan === 'progressive' ? 1 : 2) / lines;

/**
 * The gaps to show, from the widest: two easy ones, and then steps down to the ring that stands for
 * 1.0 at each distance, as far as the display can go.
 */
export function gapsFor(distances: readonly number[], finest: number): number[] {
  const deciding: number[] = [];
  let wanted = distances.map((distance) => Math.max(finest, normalGap(distance)));
  while (wanted.length > 0) {
    const widest = Math.max(...wanted);
    const gap = Math.min(...wanted.filter((each) => each * sharing >= widest));
    deciding.push(gap);
    wanted = wanted.filter((each) => each < gap);
  }
  const gaps = [4 * deciding[0]!, 2 * deciding[0]!];
  for (const gap of deciding) {
    const ratio = gaps.at(-1)! / gap;
    const steps = Math.ceil(Math.log(ratio) / Math.log(widestStep));
    for (let left = steps - 1; left >= 0; left--) gaps.push(gap * ratio ** (left / steps));
  }
  return gaps;
}
