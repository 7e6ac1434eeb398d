import { choiceLetters, type Scale } from '../design/scale.js';
import { type DecimalMark } from '../formats/table/cells.js';
import { parseNumber } from '../formats/table/file.js';

const plain = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** A mark as a number, as one of the scale's words, or as both, such as "4 Good". */
export function parseMark(cell: string, scale: Scale, mark?: DecimalMark): number | undefined {
  const number = parseNumber(cell, mark);
  if (number !== undefined) return number;
  const letter = choiceLetters(scale).indexOf(cell.toUpperCase());
  if (letter >= 0) return letter + 1;
  // On a line, a word names a whole stretch, not a mark.
  if (scale.kind === 'continuous' || cell.length > 300) return undefined;
  // A French sheet has G and D in its boxes, for Gauche and Droite.
  const initial = (word: string): string => (scale.leftOrRight ? word.slice(0, 1) : word);
  const [match, another] = scale.words.filter(({ value, word }) =>
    [word, initial(word), `${value} ${word}`, `${word} ${value}`].some(
      (form) => plain(form) === plain(cell),
    ),
  );
  return another || plain(cell) === '' ? undefined : match?.value;
}

export function marksWanted(scale: Scale): string {
  const { kind, min, max, words } = scale;
  if (kind === 'choice') return choiceLetters(scale).join(' or ');
  const orWord = kind === 'grades' && words[0] ? `, or a word such as "${words[0].word}"` : '';
  return `a whole number from ${min} to ${max}${orWord}`;
}

export interface Label {
  /** The N of "VOTE N". */
  column: string;
  /** 0 for the mark for A, and 1 for B. */
  part?: number;
}

/** A column of the score sheet: 7, "VOTE 7", "R2", or one of its two marks, such as "7A". */
export function parseLabel(cell: string): Label | undefined {
  const match =
    /^(?:(?:vote|cell|column|q)[ _#-]*|#)?(r?)[ _-]?0*(\d{1,6})(?:[ _.(-]*([ab])\)?)?$/.exec(
      String(parseNumber(cell) ?? cell)
        .normalize('NFKC')
        .toLowerCase()
        .replace(/\s+/g, ' '),
    );
  if (!match) return undefined;
  const [, spare, number, part] = match;
  return { column: `${spare ? 'R' : ''}${number}`, part: part ? 'ab'.indexOf(part) : undefined };
}
