import { english } from '../language/catalogue.js';
import type { Words } from '../language/words.js';
import type { Range, Scale } from './scale.js';

/** A scale before its words are given their places. Words run from the best mark to the worst. */
export interface ScaleOutline extends Range {
  words: string[];
}

export type Quantity = 'quality' | 'impairment' | 'perceived difference' | 'comparison';

/** `words` are the English ones. */
interface NamedScale extends ScaleOutline {
  of: Quantity;
  wordsIn: (words: Words) => string[];
}

function scale(of: Quantity, min: number, max: number, wordsIn: NamedScale['wordsIn']): NamedScale {
  return { of, min, max, words: wordsIn(english), wordsIn };
}

const quality = ({ quality: it }: Words): string[] => [
  it.excellent,
  it.good,
  it.fair,
  it.poor,
  it.bad,
];

export const scales = {
  quality: scale('quality', 1, 5, quality),
  'quality-11': scale('quality', 0, 10, quality),
  continuous: scale('quality', 0, 100, quality),
  impairment: scale('impairment', 1, 5, ({ impairment: it }) => [
    it.imperceptible,
    it.notAnnoying,
    it.slightlyAnnoying,
    it.annoying,
    it.veryAnnoying,
  ]),
  'impairment-11': scale('impairment', 0, 10, ({ impairment: it }) => [
    it.imperceptible,
    it.slightlyPerceptible,
    it.perceptible,
    it.clearlyPerceptible,
    it.annoying,
    it.veryAnnoying,
  ]),
  difference: scale('perceived difference', 1, 5, ({ difference: it }) => [
    it.none,
    it.justVisible,
    it.slight,
    it.clear,
    it.veryLarge,
  ]),
  comparison: scale('comparison', -3, 3, ({ comparison: it }) => [
    it.muchBetter,
    it.better,
    it.slightlyBetter,
    it.same,
    it.slightlyWorse,
    it.worse,
    it.muchWorse,
  ]),
};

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
