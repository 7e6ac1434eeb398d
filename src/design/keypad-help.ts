import { english } from '../language/catalogue.js';
import { fill, sentences } from '../language/fill.js';
import type { Words } from '../language/words.js';
import type { Scale } from './scale.js';

/** One digit is a whole vote. On any other scale, # ends each mark. */
export const votesAtOnce = (scale: Scale): boolean =>
  scale.marks === 1 && scale.max <= 9 && scale.min >= -9;

/** The keys that make a vote, in order. */
export function keysFor(scale: Scale, marks: readonly number[]): string {
  const end = votesAtOnce(scale) ? '' : '#';
  return marks.map((mark) => `${mark < 0 ? '*' : ''}${Math.abs(mark)}${end}`).join('');
}

/** What is printed on the keys that are not digits. */
export type Legends = Record<'minus' | 'enter' | 'clear', string>;

export const hubLegends: Legends = { minus: '*', enter: '#', clear: '*' };

/** How to vote on a seat's keypad, a sentence an entry, for the viewers' instructions. */
export const keypadHelp = (scale: Scale, legends = hubLegends, { keys } = english): string[] => [
  ...howToEnter(scale, legends, keys),
  keys.light,
  keys.change,
];

function howToEnter(scale: Scale, legends: Legends, keys: Words['keys']): string[] {
  const { min, max } = scale;
  if (scale.kind === 'choice') return [scale.leftOrRight ? keys.sides : keys.choice];
  const minus = fill(keys.minus, legends);
  if (votesAtOnce(scale)) {
    return [fill(keys.oneKey, { min: Math.max(min, 0), max }), ...(min < 0 ? [minus] : [])];
  }
  const values = { ...legends, min: String(min).replace('-', '−'), max };
  return [
    fill(scale.marks === 2 ? keys.twoMarks : keys.oneMark, values),
    min < 0 ? sentences(minus, fill(keys.clearAfterDigit, legends)) : fill(keys.clear, legends),
  ];
}
