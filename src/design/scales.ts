import type { Words } from '../language/words.js';
import type { Range, Scale } from './scale.js';

/** A scale before its words are given their places. Words run from the best mark to the worst. */
export interface ScaleOutline extends Range {
  words: string[];
}

export type Quantity = 'quality' | 'impairment' | 'perceived difference' | 'comparison';

const quality = ({ quality: it }: Words): string[] => [
  it.excellent,
  it.good,
  it.fair,
  it.poor,
  it.bad,
];

export const scales = {
  quality: { of: 'quality', min: 1, max: 5, words: quality },
  'quality-11': { of: 'quality', min: 0, max: 10, words: quality },
  continuous: { of: 'quality', min: 0, max: 100, words: quality },
  impairment: {
    of: 'impairment',
    min: 1,
    max: 5,
    words: ({ impairment: it }) => [
      it.imperceptible,
      it.notAnnoying,
      it.slightlyAnnoying,
      it.annoying,
      it.veryAnnoying,
    ],
  },
  'impairment-11': {
    of: 'impairment',
    min: 0,
    max: 10,
    words: ({ impairment: it }) => [
      it.imperceptible,
      it.slightlyPerceptible,
      it.perceptible,
      it.clearlyPerceptible,
      it.annoying,
      it.veryAnnoying,
    ],
  },
  difference: {
    of: 'perceived difference',
    min: 1,
    max: 5,
    words: ({ difference: it }) => [it.none, it.justVisible, it.slight, it.clear, it.veryLarge],
  },
  comparison: {
    of: 'comparison',
    min: -3,
    max: 3,
    words: ({ comparison: it }) => [
      it.muchBetter,
      it.better,
      it.slightlyBetter,
      it.same,
      it.slightlyWorse,
      it.worse,
      it.muchWorse,
    ],
  },
} satisfies Record<string, Range & { of: Quantity; words: (words: Words) => string[] }>;

export type ScaleName = keyof typeof scales;
export const scaleNames = Object.keys(scales) as [ScaleName, ...ScaleName[]];

/** More than 11 marks make a line to mark, not boxes to tick. */
export const kindOf = ({ min, max }: ScaleOutline): Scale['kind'] =>
  max - min > 10 ? 'continuous' : 'grades';

/** Words sit on evenly spaced grades where they can, and otherwise each in the middle of a band. */
export function placeWords(outline: ScaleOutline): Scale['words'] {
  const { min, max, words } = outline;
  const step = (max - min) / (words.length - 1);
  const onGrades = words.length === 2 || (kindOf(outline) === 'grades' && Number.isInteger(step));
  const band = (max - min) / words.length;
  return words.map((word, i) => ({
    value: max - (onGrades ? i * step : Math.round((i + 0.5) * band)),
    word,
  }));
}
