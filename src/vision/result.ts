import type { Direction } from '../video/picture.js';
import { ringsPerSize, ringsToRead, type Trial } from './sequence.js';
import { acuityOf } from './sizes.js';

export const screeningAid = 'A screening aid, not an eye examination.';

/** A ring that was missed shows a failure only if it was within half a chart's line of 1.0. */
const hardestFair = 1.12;
const rounding = 1e-9;

const doubts = {
  pixels: 'the display has no finer ring for that distance',
  unanswered: 'too few rings were answered',
  inconsistent: 'the answers do not hang together, so the keys may have been muddled',
  angle: 'the seat is too far to one side to tell',
};

export interface VisionResult {
  outcome: 'passed' | 'failed' | 'undecided';
  /** The decimal acuity of the finest size that was read. */
  atLeast?: number;
  /** That of the size that was missed next. */
  below?: number;
  why?: keyof typeof doubts;
  /** In picture heights. */
  distance: number;
  /** In the record, says what it is. */
  note?: string;
}

export interface Sitting {
  distance: number;
  /** Degrees off the screen's axis. */
  angle?: number;
  /** One for each trial. */
  answers: readonly (Direction | undefined)[];
}

interface Size {
  width: number;
  acuity: number;
  read: boolean;
  /** By wrong answers alone. A ring with no answer says nothing of sight. */
  missed: boolean;
}

function sizesOf(trials: readonly Trial[], { distance, answers }: Sitting): Size[] {
  return [...new Set(trials.map(({ width }) => width))].map((width) => {
    const marks = trials.flatMap((trial, i) =>
      trial.width === width && answers[i] ? [answers[i] === trial.direction] : [],
    );
    const right = marks.filter(Boolean).length;
    const missed = marks.length - right > ringsPerSize - ringsToRead;
    const acuity = acuityOf(width, distance) + rounding;
    return { width, acuity, read: right >= ringsToRead, missed };
  });
}

/**
 * A viewer passes by reading the first size that stands for 1.0 or more at their seat, having missed
 * none before it. So there is one chance to pass by guessing, however many sizes follow.
 */
export function resultOf(trials: readonly Trial[], sitting: Sitting, finest: number): VisionResult {
  const { distance, angle = 0 } = sitting;
  const sizes = sizesOf(trials, sitting);
  // The first size is for learning the keys.
  const end = sizes.findIndex((it, i) => i > 0 && (it.missed || (it.acuity >= 1 && !it.read)));
  const best = (end < 0 ? sizes : sizes.slice(0, end)).findLast(({ read }) => read);
  const found = { distance, ...(best && { atLeast: Math.floor(best.acuity * 100) / 100 }) };
  if (best && best.acuity >= 1) return { outcome: 'passed', ...found };

  const undecided = (why: VisionResult['why']): VisionResult => {
    return { outcome: 'undecided', ...found, why };
  };
  const stop = sizes[end];
  if (!stop?.missed) return undecided(best === sizes.at(-1) ? 'pixels' : 'unanswered');
  if (!best || sizes.slice(end).some(({ read }) => read)) return undecided('inconsistent');
  // A display at its limit may blur the gap by itself.
  if (stop.width <= finest) return undecided('pixels');
  // From one side, a gap at the top or the bottom looks narrower.
  const below = stop.acuity / Math.cos((angle * Math.PI) / 180);
  if (below > hardestFair) return undecided('angle');
  return { outcome: 'failed', ...found, below: Math.round(below * 100) / 100 };
}

/** Such as "passed, with an acuity of at least 1.04". */
export function visionText({ outcome, atLeast, below, why }: VisionResult): string {
  const least = atLeast?.toFixed(2);
  if (outcome === 'failed') return `failed: read ${least}, but not ${below!.toFixed(2)}`;
  const acuity = least ? `, with an acuity of at least ${least}` : '';
  return why ? `undecided${acuity}: ${doubts[why]}` : `passed${acuity}`;
}
