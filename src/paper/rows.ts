import { quoted } from '../common/quoted.js';
import { InputError, type Problem } from '../common/problem.js';
import { headerKey, parseNumber, placeIn, refuseOverrun } from '../formats/table/file.js';
import type { Table, TableRow } from '../formats/table/file.js';

export const viewerNames = ['viewer', 'subject', 'participant', 'observer', 'assessor']
  .flatMap((name) => [`${name} id`, `${name} code`, name, `${name} number`, `${name} no`])
  .concat('pseudonym', 'id');
export const seatNames = ['seat', 'seat number', 'seat no', 'keypad'];
export const panelNames = ['panel', 'panel number', 'panel no'];

/** A table from its header down. */
export interface Headed {
  table: Table;
  header: TableRow;
  rows: TableRow[];
}

const mostProblems = 200;
const summary = /^(grand |sub)?(total|sum|mean|average|count|mos)s?:?$/i;

/** Passes over titles above the header, the header repeated, and a last row of totals. */
export function underHeader(
  table: Table,
  isHeader: (cells: string[]) => boolean,
): Headed | undefined {
  const at = table.rows.slice(0, 50).findIndex(({ cells }) => isHeader(cells));
  const header = table.rows[at];
  if (!header) return undefined;
  const repeatsHeader = ({ cells }: TableRow): boolean =>
    cells.every((cell, i) => cell === header.cells[i]);
  const rows = table.rows.slice(at + 1).filter((row) => !repeatsHeader(row));
  while (rows.length > 0 && isFooter(rows.at(-1)!, rows.at(-2) ?? header, header)) rows.pop();
  refuseOverrun(table, header, rows);
  return { table, header, rows };
}

/** Totals, or a lone remark set off from a table of several columns. */
function isFooter(row: TableRow, above: TableRow, header: TableRow): boolean {
  const [first = '', ...others] = row.cells.filter(Boolean);
  if (summary.test(first)) return true;
  const setOff = row.number > above.number + 1 || first.split(' ').length > 3;
  return setOff && others.length === 0 && first.includes(' ') && Boolean(header.cells[1]);
}

/** A whole number from 1 to `max`, with or without a word in front, as in "Seat 7". */
export function parseOrdinal(cell: string, word: string, max: number): number | undefined {
  const value = parseNumber(cell.replace(new RegExp(`^(${word}|#)\\s*`, 'i'), ''));
  return value !== undefined && Number.isInteger(value) && value >= 1 && value <= max
    ? value
    : undefined;
}

/** Gathers what is wrong with a file, so that the user hears of every bad row at once. */
export class Findings {
  readonly problems: Problem[] = [];
  private errors = 0;

  error(table: Table, place: [TableRow, number?], message: string, remedy: string): void {
    this.add({ severity: 'error', ...this.at(table, place), message, remedy });
  }

  warn(table: Table, place: [TableRow?, number?], message: string, remedy?: string): void {
    this.add({ severity: 'warning', ...this.at(table, place), message, remedy });
  }

  add(problem: Problem): void {
    if (problem.severity === 'error' && ++this.errors > mostProblems) return;
    this.problems.push(problem);
  }

  /** Two columns of one name: neither can be trusted to be the one that was meant. */
  refuseTwin({ table, header }: Headed, column: number): void {
    const key = headerKey(header.cells[column]!);
    const twin = header.cells.findLastIndex((cell) => headerKey(cell) === key);
    if (twin === column) return;
    const message = `Two columns are named ${quoted(header.cells[column]!)}.`;
    this.error(table, [header, twin], message, 'Rename or delete one of them.');
  }

  throwIfBad(): void {
    if (this.errors === 0) return;
    const errors = this.problems.filter(({ severity }) => severity === 'error');
    const more = this.errors - errors.length;
    if (more > 0) errors.push({ severity: 'error', message: `There are ${more} more problems.` });
    throw new InputError(errors);
  }

  private at(table: Table, place: [TableRow?, number?]): Pick<Problem, 'file' | 'place'> {
    return { file: table.file, place: placeIn(table, ...place) };
  }
}
