import { columnLetters, headerKey } from '../../formats/table/file.js';
import { groupBy } from '../../analysis/group.js';
import { list } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { type Field, fieldNames, fields, mainFields, weakNames } from './names.js';
import type { Reading } from './reading.js';

/** Several columns of one field are joined. */
export type FieldColumns = Map<Field, number[]>;

/** Columns as a user names them: headings, letters or numbers, with commas, and ranges like C:Z. */
export function columnsNamed(reading: Reading, text: string | undefined, flag: string): number[] {
  if (text === undefined) return [];
  const { columns } = reading;
  const one = (name: string): number => {
    const key = headerKey(name);
    const found =
      columns.find((column) => reading.heading(column) === name) ??
      columns.find((column) => key && headerKey(reading.heading(column)) === key) ??
      columns.find((column) =>
        [columnLetters(column), `${column + 1}`].includes(name.toUpperCase()),
      );
    if (found !== undefined) return found;
    throw reading.error(
      `There is no column ${quoted(name)}.`,
      `Give ${flag} one of ${list(
        columns.map((column) => reading.name(column)),
        20,
      )}.`,
    );
  };
  if (reading.header?.cells.includes(text)) return [one(text)];
  return text.split(',').flatMap((part) => {
    const ends = part.split(':').map((name) => one(name.trim()));
    return columns.slice(Math.min(...ends), Math.max(...ends) + 1);
  });
}

/** The fields that the user named. */
export function givenFields(reading: Reading): FieldColumns {
  const found: FieldColumns = new Map();
  for (const field of fields) {
    const text = reading.options.columns?.[field];
    if (text === undefined || reading.headingRow(text)) continue;
    found.set(field, columnsNamed(reading, text, `--${field}-column`));
  }
  return found;
}

/** Adds the fields that the headings name, among `open`. */
export function addHeadedFields(reading: Reading, open: number[], found: FieldColumns): void {
  const headed = groupBy(unused(open, found), (column) => headerKey(reading.heading(column)));
  // A column that the user joined into the condition is still the codec or the bit rate.
  for (const field of (['codec', 'bitrate'] as const).filter((it) => !found.has(it))) {
    const isHeaded = (column: number): boolean =>
      fieldNames[field].includes(headerKey(reading.heading(column)));
    const column = found.get('condition')?.find(isHeaded);
    if (column !== undefined && !unused(open, found).some(isHeaded)) found.set(field, [column]);
  }
  for (const field of fields.filter((it) => !found.has(it))) {
    // "Viewer (1)", "Viewer (2)" and so on head votes, not a field.
    const columns = fieldNames[field].flatMap((key) => {
      const same = headed.get(key) ?? [];
      return same.length > 2 || (weakNames.has(key) && !found.has('viewer')) ? [] : same;
    });
    const rivals = columns.filter((it) => !weakNames.has(headerKey(reading.heading(it))));
    if (field === 'score' && rivals.length > 1) {
      const names = list(rivals.map((column) => reading.name(column)));
      throw reading.error(
        `Columns ${names} could each be the vote.`,
        'Choose with --score-column.',
      );
    }
    if (columns.length > 0) found.set(field, [columns[0]!]);
  }
}

export function unused(columns: number[], found: FieldColumns): number[] {
  const used = new Set([...found.values()].flat());
  return columns.filter((column) => !used.has(column));
}

export const namesStimuli = (found: FieldColumns): boolean =>
  found.has('stimulus') || found.has('source') || found.has('condition');

/** The columns that say whose a vote is, and on what. */
export const labelColumns = (found: FieldColumns): number[] =>
  mainFields.filter((field) => field !== 'score').flatMap((field) => found.get(field) ?? []);

/** How many different things these columns hold together. */
export function variety(rows: { cells: string[] }[], columns: number[]): number {
  const seen = new Set<string>();
  for (const { cells } of rows) {
    let key = cells[columns[0]!] ?? '';
    for (let i = 1; i < columns.length; i++) key += `\n${cells[columns[i]!]}`;
    seen.add(key);
  }
  return seen.size;
}
