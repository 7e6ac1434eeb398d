import { distinct } from '../../analysis/group.js';
import { list } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { InputError } from '../../common/problem.js';
import { isMissing, parseNumber, type TableRow } from '../../formats/table/file.js';
import type { Reading } from '../table/reading.js';
import { type Markers, namesWorse, sideIn, sideWord, usualMarkers } from './headings.js';

/** The rows of a table of choices, and the names that each gives its two conditions. */
export interface Pairs {
  body: TableRow[];
  markers?: Markers;
  /** For messages, such as `D "condition_A"`. */
  titles: [string, string];
  namesIn(row: TableRow): [string, string];
}

/** One way to read what was chosen. */
export interface Coding {
  columns: number[];
  /** For each choice in the row, 1 if the first was the better, 0 if the second, and 0.5 for a tie. */
  sharesIn(row: TableRow): number[];
  /** Which way round it is read, for the user. */
  meaning: string;
}

/** The codes could be read either way round. */
export class OpenQuestion extends InputError {}

/** `share` is undefined for a cell that this way cannot read. */
interface Way {
  share(code: string, row: TableRow): number | undefined;
  meaning: string;
}

const truths: Record<string, string> = {
  true: '1',
  yes: '1',
  false: '0',
  no: '0',
  wahr: '1',
  falsch: '0',
  vrai: '1',
  faux: '0',
};
const isTie = (code: string): boolean =>
  /^(0\.5|=|tied?|draw|same|equal|both|neither|no ?(preference|difference))$/.test(code);

/** Without case, and however a number is written. */
const codeOf = (cell: string): string => String(parseNumber(cell) ?? cell.toLowerCase());

/** Works out a column's codes from the whole of it, and asks if they could mean two things. */
export function codingOf(reading: Reading, pairs: Pairs, column: number): Coding {
  const missing = (reading.options.missing ?? []).map((it) => codeOf(it.trim()));
  const codes = new Map(
    distinct(pairs.body.map(({ cells }) => cells[column]!)).map((it) => [it, codeOf(it)]),
  );
  const codeIn = ({ cells }: TableRow): string => codes.get(cells[column]!)!;
  const isBlank = (row: TableRow): boolean =>
    isMissing(row.cells[column]!) || missing.includes(codeIn(row));
  const rows = pairs.body.filter((row) => !isBlank(row));
  const shareBy = (way: Way, row: TableRow): number | undefined =>
    way.share(codeIn(row), row) ?? (isTie(codeIn(row)) ? 0.5 : undefined);
  const stated = reading.options.choiceCodes;
  const ways = stated
    ? [statedWay(stated, pairs)]
    : likelyWays(reading.heading(column), pairs, rows.map(codeIn));
  const faults = ways.map((way) => rows.filter((row) => shareBy(way, row) === undefined));
  const fewest = Math.min(...faults.map(({ length }) => length));
  const [way, ...rivals] = ways.filter((_, i) => faults[i]!.length === fewest) as [Way, ...Way[]];
  const seen = distinct(rows.map(codeIn)).sort();
  if (fewest > 0)
    throw unreadable(reading, faults[ways.indexOf(way)]!, rows.length, column, way, seen);
  if (rivals.some((other) => rows.some((row) => shareBy(other, row) !== shareBy(way, row)))) {
    const [low, high] = seen.filter((code) => !isTie(code));
    const example = `--choice-codes ${high ?? 'FIRST'},${low ?? 'SECOND'}`;
    throw new OpenQuestion(
      reading.error(
        `Column ${reading.name(column)} could be read in two ways: ${way.meaning}; or ${rivals[0]!.meaning}.`,
        `Give the code for a choice of ${pairs.titles[0]}, and then that for ${pairs.titles[1]}, as in ${example}; or --choice-codes names, or losers.`,
      ).problems,
    );
  }
  const bySeat = (words: readonly (string | undefined)[] = []): boolean =>
    words.some((it) => /^(l|left)$/.test(it ?? ''));
  if (!stated && bySeat(seen) && !bySeat(pairs.markers)) {
    const message = `The choices are left and right, but no heading says which condition was where; ${pairs.titles[0]} is taken as the left.`;
    reading.say('warning', message, 'State it with --choice-codes.');
  }
  const flipped = stated ? stated.join() === 'losers' : namesWorse(reading.heading(column));
  if (flipped && !stated) {
    const message = `By its heading, column ${reading.name(column)} marks the worse of each pair.`;
    reading.say('warning', message, 'Confirm or correct that with --choice-codes.');
  }
  const ties = rows.some((row) => shareBy(way, row) === 0.5)
    ? ', and a tie is half a choice each way'
    : '';
  return {
    columns: [column],
    meaning: `In column ${reading.name(column)}, ${way.meaning}${ties}. ${flipped ? 'The one so marked is taken as the worse' : 'The chosen one is taken as the better'}.`,
    sharesIn: (row) =>
      isBlank(row) ? [] : [flipped ? 1 - shareBy(way, row)! : shareBy(way, row)!],
  };
}

function unreadable(
  reading: Reading,
  faulty: TableRow[],
  rows: number,
  column: number,
  way: Way,
  seen: string[],
): InputError {
  const remedy = 'give --choice-codes FIRST,SECOND, or FIRST,SECOND,TIE';
  if (faulty.length * 2 >= rows) {
    const message = `Column ${reading.name(column)} does not hold choices that can be read: ${list(seen.map(quoted), 6)}.`;
    return reading.error(
      message,
      `Name the right one with --choice-column, or ${remedy}.`,
      faulty[0],
      column,
    );
  }
  return new InputError(
    faulty.slice(0, 10).flatMap((row) => {
      const cell = quoted(row.cells[column]!);
      const message = `${cell} is no choice, where ${way.meaning}.`;
      const or = `Correct it; or if it means no choice, add --missing ${cell}; or ${remedy}.`;
      return reading.error(message, or, row, column).problems;
    }),
  );
}

const shown = (code: string): string => (code.length > 1 ? code : code.toUpperCase());

const byCodes = (
  { titles }: Pairs,
  [first, second, tie]: string[],
  plain: (code: string) => string = String,
): Way => ({
  share: (code) => [0, 0.5, 1][[second, tie, first].indexOf(plain(code))],
  meaning: `${shown(first!)} means that ${titles[0]} was chosen, and ${shown(second!)} that ${titles[1]} was`,
});

const byNames = (pairs: Pairs): Way => ({
  share(code, row) {
    const [first, second] = pairs.namesIn(row).map(codeOf);
    return code === first ? 1 : code === second ? 0 : undefined;
  },
  meaning: 'each cell names the condition that was chosen',
});

const statedWay = (codes: string[], pairs: Pairs): Way =>
  codes.length === 1 ? byNames(pairs) : byCodes(pairs, codes.map(codeOf));

/** Each way that fits the heading. Those that read the most cells stand. */
function likelyWays(heading: string, pairs: Pairs, all: string[]): Way[] {
  const { markers } = pairs;
  const codes = distinct(all);
  const asked = sideIn(heading, markers);
  const asFlag = (side: number): Way =>
    byCodes(pairs, side === 0 ? ['1', '0'] : ['0', '1'], (code) => truths[code] ?? code);
  if (asked !== undefined) return [asFlag(asked), byNames(pairs)];
  const words = new Map(codes.map((code) => [code, sideWord(code)]));
  const bySideWords = ([first, second]: Markers): Way =>
    byCodes(pairs, [first, second], (code) => words.get(code)!);
  const named = [...(markers ? [markers] : []), ...usualMarkers].map(bySideWords);
  // Beside headings that count from 0, so do the codes. Otherwise 1 may be "the first", or its index.
  const counted = markers?.[0] === '0' || !codes.some((code) => (truths[code] ?? code) === '0');
  const signs = codes.includes('-1')
    ? [byCodes(pairs, ['1', '-1', '0']), byCodes(pairs, ['-1', '1', '0'])]
    : [];
  return [...named, ...(counted ? [] : [asFlag(0), asFlag(1)]), ...signs, byNames(pairs)];
}

/** From a column for each side, of how often it was chosen. */
export function countCoding(reading: Reading, columns: [number, number]): Coding {
  const countIn = (row: TableRow, column: number): number => {
    const cell = row.cells[column]!;
    const code = codeOf(cell);
    const count = isMissing(cell) ? 0 : Number(truths[code] ?? code);
    if (count === 0.5 || (Number.isInteger(count) && count >= 0 && count <= 1e5)) return count;
    throw reading.error(
      `${quoted(cell)} is not a number of choices.`,
      'Give a whole number.',
      row,
      column,
    );
  };
  const flipped = namesWorse(reading.heading(columns[0]));
  return {
    columns,
    meaning: `Columns ${list(columns.map((it) => reading.name(it)))} count the choices of each condition, as the ${flipped ? 'worse' : 'better'}.`,
    sharesIn(row) {
      const [first, second] = columns.map((it) => countIn(row, it)) as [number, number];
      if ((first + second) % 1 > 0) {
        throw reading.error(
          'Half a choice stands alone.',
          'Give a tie as 0.5 in both columns.',
          row,
          columns[0],
        );
      }
      if (first === 0.5) return [0.5];
      return Array.from({ length: first + second }, (_, i) => Number(i < first !== flipped));
    },
  };
}
