import { columnLetters, refuseOverrun, type TableRow } from '../../formats/table/file.js';
import { list } from '../../analysis/words.js';
import { counted } from '../../common/counted.js';
import {
  columnsNamed,
  addHeadedFields,
  type FieldColumns,
  givenFields,
  namesStimuli,
  unused,
  variety,
} from './columns.js';
import { type Counts, findCounts } from './counts.js';
import { findBody, isCounter, numericColumns, sampleOf } from './header.js';
import { findLists } from './lists.js';
import { completeLong } from './long.js';
import { looksLikeViewer } from './names.js';
import type { layouts, Reading } from './reading.js';
import { readStack } from './stacked-headings.js';
import { addWebMushraFields } from './webmushra.js';
import { completeWide, nameRows } from './wide.js';

/** A table whose header has been read, but whose other columns are still `open`. */
export interface Draft {
  body: TableRow[];
  fields: FieldColumns;
  open: number[];
  numeric: Set<number>;
}

export interface Layout extends Pick<Draft, 'body' | 'fields'> {
  /** A vote a row; a column a viewer, a stimulus or a grade; or a list of votes in a cell. */
  kind: (typeof layouts)[number] | 'lists';
  /** The columns that hold votes. */
  votes: number[];
  /** Those that are neither votes nor fields, and that the user did not rule out. */
  others: number[];
  counts?: Counts;
  /** The names of rows that have none, by their numbers. */
  places?: Map<number, string>;
}

export function findLayout(reading: Reading): Layout {
  const { options } = reading;
  const free = options.headerRow === undefined && options.layout !== 'long' && !reading.header;
  const stack = free ? readStack(reading) : undefined;
  const body = stack?.body ?? findBody(reading);
  if (body.length === 0) {
    throw reading.error('There are no votes below the header.', 'Save or export the table again.');
  }
  // Whoever names the columns of votes has seen where they are.
  if (reading.header && !options.voteColumns) refuseOverrun(reading.table, reading.header, body);
  const ignored = new Set(columnsNamed(reading, options.ignoreColumns, '--ignore-columns'));
  const given = columnsNamed(reading, options.voteColumns, '--vote-columns');
  const filled = reading.columns.filter(
    (column) =>
      !ignored.has(column) && (reading.heading(column) || body.some(({ cells }) => cells[column])),
  );
  const forced = new Set(given.filter((column) => !ignored.has(column)));
  const rest = filled.filter((column) => !forced.has(column));
  const fields = givenFields(reading);
  addWebMushraFields(reading, body, fields);
  addHeadedFields(reading, rest, fields);
  const numeric = new Set(numericColumns(reading, body));
  if (isRunningOrder(reading, fields, numeric)) fields.delete('stimulus');
  const indexed = rest.length > 3 && rest.some((it) => !numeric.has(it)) && hasIndex(reading, body);
  const open = unused(rest, fields).filter((column) => column > 0 || !indexed);
  const draft = { body, fields, open, numeric };
  const { kind, votes, counts } = shapeOf(reading, draft, [...forced], stack?.kind);
  const voting = new Set([...votes, counts?.total]);
  const others = unused(rest, fields).filter((column) => !voting.has(column));
  return { kind, body, fields, votes, others, counts };
}

/** Finds where the votes are, and the fields that no heading names. */
function shapeOf(
  reading: Reading,
  draft: Draft,
  given: number[],
  stacked?: 'wide' | 'transposed',
): Pick<Layout, 'kind' | 'votes' | 'counts'> {
  const foreign = !stacked && !draft.fields.has('settings');
  const counts = foreign ? findCounts(reading, draft, given) : undefined;
  const lists = foreign && !counts ? findLists(reading, draft) : undefined;
  if (counts || lists !== undefined) {
    const votes = counts ? [...counts.grades.keys()].sort((a, b) => a - b) : [lists!];
    draft.fields.delete('score');
    nameRows(reading, draft, votes, 'wide');
    return { kind: counts ? 'counts' : 'lists', votes, counts };
  }
  const kind = reading.options.layout ?? stacked ?? kindOf(reading, draft, given.length > 0);
  if (kind === 'long') return { kind, votes: completeLong(reading, draft) };
  const across = kind === 'transposed' ? kind : 'wide';
  return { kind: across, votes: completeWide(reading, draft, across, given) };
}

/** R and pandas number the rows, under no heading. */
const hasIndex = (reading: Reading, body: TableRow[]): boolean =>
  !reading.heading(0) && isCounter(body, 0) && variety(body, [0]) === body.length;

/** Beside a source and a condition, a "sequence" of numbers is the order of showing. */
function isRunningOrder(reading: Reading, fields: FieldColumns, numeric: Set<number>): boolean {
  const column = fields.get('stimulus')?.[0] ?? -1;
  const named = fields.has('source') && fields.has('condition');
  const guessed = reading.options.columns?.stimulus === undefined;
  return (
    named && guessed && numeric.has(column) && /^(sequence|item)/i.test(reading.heading(column))
  );
}

function kindOf(reading: Reading, draft: Draft, votesGiven: boolean): (typeof layouts)[number] {
  const { body, fields, open, numeric } = draft;
  const numbers = open.filter((column) => numeric.has(column));
  const texts = open.filter((column) => !numeric.has(column));
  const numbered = numbers.filter((column) => /\d/.test(reading.heading(column)));
  const sample = sampleOf(body);
  if (fields.has('viewer')) {
    const recurs = variety(body, fields.get('viewer')!) * 3 <= body.length;
    const long =
      namesStimuli(fields) ||
      fields.has('score') ||
      (texts.length > 0 && (numbers.length < 2 || recurs));
    return long && !votesGiven ? 'long' : 'transposed';
  }
  if (votesGiven || fields.has('settings')) return 'wide';
  if (fields.has('score')) return numbered.length >= 3 ? 'wide' : 'long';
  if (numbered.length < 2 && shapedLong(draft, numbers, texts)) return 'long';
  const viewersBelow = (column: number): boolean =>
    sample.filter(({ cells }) => looksLikeViewer(cells[column]!)).length * 2 > sample.length;
  const viewersAbove = numbers.some((column) => looksLikeViewer(reading.heading(column)));
  // An online form gives each person's answers a row, which starts with the time.
  const isForm = /^timestamp$/i.test(reading.heading(0));
  return !viewersAbove && !namesStimuli(fields) && (isForm || texts.some(viewersBelow))
    ? 'transposed'
    : 'wide';
}

/** Without telling headings: a long table has few columns of numbers, and its names come round. */
function shapedLong({ body, fields }: Draft, numbers: number[], texts: number[]): boolean {
  const labels = [...texts, ...[...fields.values()].flat()];
  const recurs = (columns: number[]): boolean => variety(body, columns) * 2 <= body.length;
  if (numbers.length > 4) return false;
  if (numbers.length === 1) return labels.length > 1 && texts.length > 0;
  if (labels.length > 0) return recurs(labels);
  const ids = numbers.slice(0, -1);
  return body.length > 12 && variety(body, ids) === body.length && ids.every((id) => recurs([id]));
}

/** How the table was read, in a sentence. */
export function describeLayout(reading: Reading, { kind, fields, votes, others }: Layout): string {
  const names = (columns: number[]): string[] => columns.map((column) => reading.name(column));
  const across = (unit: string): string =>
    `a column for each ${unit} (${counted(votes.length, 'column')}, ${columnLetters(votes[0]!)} to ${columnLetters(votes.at(-1)!)})`;
  const shape = {
    long: 'a vote a row',
    wide: across('viewer'),
    transposed: across('stimulus'),
    counts: `the number of votes in ${across('grade')}`,
    lists: `a list of votes in column ${reading.name(votes[0]!)}`,
  };
  if (reading.header?.place) return `Read as ${reading.table.format}.`;
  const stacked = reading.stack.filter(({ number }) => number !== reading.header!.number);
  const rows = stacked.map(({ number, field }) => `${field ?? 'more'} in row ${number}`);
  const above = rows.length > 0 ? ` (${rows.join(', ')})` : '';
  const header = reading.header
    ? `headings in row ${reading.header.number}${above}`
    : 'no headings';
  const roles = [...fields].map(([field, columns]) => `${field} ${names(columns).join(' + ')}`);
  return [
    `Read as ${reading.table.format}, with ${header} and ${shape[kind]}.`,
    roles.length > 0 && `Columns: ${roles.join(', ')}.`,
    others.length > 0 && `Not used: ${list(names(others), 12)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
