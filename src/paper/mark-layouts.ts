import { findColumn, parseNumber, type Table, type TableRow } from '../formats/table/file.js';
import { parseLabel } from './mark-values.js';
import { type Findings, type Headed, underHeader, viewerNames } from './rows.js';
import { quoted } from '../common/quoted.js';

/** The cells of one row that hold one vote: a single cell, or those for A and for B. */
export interface Slot {
  cells: number[];
  /** Each is the text itself, or the column in which each row gives it. */
  viewer: string | number;
  column: string | number;
}

export interface Layout extends Headed {
  slots: Slot[];
}

const columnNames = ['column', 'vote number', 'vote no', 'cell', 'cell number', 'trial', 'vote'];
const markNames = ['mark', 'marks', 'score', 'rating', 'grade', 'choice', 'answer', 'vote'];
/** Whole words, with no number: "Seat 3" and "Panelist A" may be viewers. */
const asides =
  /^(panel|seat|session|date|source|role|name|note|comment|remark|total|mean|average)s?(?![a-z])\D*$/i;

/** Long: a vote a row. Wide: a viewer a row, as in the template. Turned: a viewer a column. */
export function findLayout(table: Table, findings: Findings): Layout | undefined {
  for (const slotsOf of [long, wide, turned]) {
    const headed = underHeader(table, (cells) => slotsOf(cells).length > 0);
    if (!headed) continue;
    const layout = { ...headed, slots: slotsOf(headed.header.cells) };
    checkHeader(layout, slotsOf === long, findings);
    return layout;
  }
  return undefined;
}

function long(header: string[]): Slot[] {
  const viewer = findColumn(header, viewerNames);
  const column = findColumn(header, columnNames);
  if (viewer === undefined || column === undefined) return [];
  // "Mark (A)" must not lose its bracket as a unit would.
  const others = header.map((name, i) => (i === column ? '' : name.replace(/\(([ab])\)/i, '$1')));
  const named = (part: string): number | undefined =>
    findColumn(others, [...markNames.map((name) => `${name} ${part}`), part || 'mark']);
  const pair = [named('a'), named('b')];
  const cells = pair.includes(undefined) ? [named('')] : pair;
  return cells.every((cell) => cell !== undefined) ? [{ viewer, column, cells }] : [];
}

function wide(header: string[]): Slot[] {
  const viewer = findColumn(header, viewerNames);
  if (viewer === undefined) return [];
  const heads = header.map(parseLabel).map((label) => label && { ...label, name: label.column });
  return paired(heads).map(({ name, cells }) => ({ viewer, column: name, cells }));
}

function turned(header: string[]): Slot[] {
  const column = findColumn(header, columnNames);
  if (column === undefined || findColumn(header, viewerNames) !== undefined) return [];
  const heads = header.map((text, i) => {
    if (i === column || !text || asides.test(text)) return undefined;
    const [, name, part] = /^(.+)[ _]([AB])$/.exec(text) ?? [];
    const both = name && ['A', 'B'].every((end) => header.includes(text.slice(0, -1) + end));
    return both ? { name, part: 'AB'.indexOf(part!) } : { name: text };
  });
  return paired(heads).map(({ name, cells }) => ({ viewer: name, column, cells }));
}

/** Brings each A together with its B. One with no partner is left out. */
function paired(
  heads: ({ name: string; part?: number } | undefined)[],
): { name: string; cells: number[] }[] {
  const seconds = new Map(heads.flatMap((head, i) => (head?.part === 1 ? [[head.name, i]] : [])));
  return heads.flatMap((head, i) => {
    if (!head || head.part === 1) return [];
    if (head.part === undefined) return { name: head.name, cells: [i] };
    const second = seconds.get(head.name);
    return second === undefined ? [] : { name: head.name, cells: [i, second] };
  });
}

/** No mark may be passed over in silence because its heading was mistyped. */
function checkHeader(layout: Layout, isLong: boolean, findings: Findings): void {
  const { table, header, rows, slots } = layout;
  const used = new Set(slots.flatMap(({ cells, viewer, column }) => [...cells, viewer, column]));
  const { viewer, column, cells } = slots[0]!;
  for (const key of [viewer, column, ...(isLong && cells.length === 1 ? cells : [])]) {
    if (typeof key === 'number') findings.refuseTwin(layout, key);
  }
  header.cells.forEach((name, i) => {
    const filled = (row: TableRow): boolean => row.cells[i] !== '';
    if (used.has(i) || asides.test(name) || !rows.some(filled)) return;
    const hasFigures = rows.some((row) => parseNumber(row.cells[i]!) !== undefined);
    // A table saved by a script may start with a column of row numbers.
    const meantForMarks = /\d|^r_*$/i.test(name) || (i > 0 && (name === '' || hasFigures));
    if (isLong || !meantForMarks) {
      findings.warn(table, [header, i], `The column ${quoted(name)} is not read.`);
      return;
    }
    const remedy = 'Head it as on the score sheet, such as 7, R1 or 7A, or delete the column.';
    findings.error(table, [header, i], `The heading ${quoted(name)} is not understood.`, remedy);
  });
}
