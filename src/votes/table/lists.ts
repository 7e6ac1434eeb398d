import { list } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import { headerKey, isMissing, type TableRow } from '../../formats/table/file.js';
import { checkSize } from '../merge.js';
import { sampleOf } from './header.js';
import type { Draft } from './layout.js';
import { mainFieldOf, namesDescription, namesSummary } from './names.js';
import type { Reading } from './reading.js';
import { scoreReader } from './score-cell.js';

/** The items of "[4, 5, 3]", "4;5;3" or "4 5 3", with a blank for Python's None. */
export function itemsOf(cell: string): string[] {
  const inner = cell.replace(/^\w*\(?[[({]\s*|\s*[\])}]+$/g, '').replace(/['"]/g, '');
  // Beside any other separator, a comma is a decimal mark.
  const separator = [/[;|]/, /,\s/, /\s+/].find((it) => it.test(inner)) ?? /,/;
  return inner.split(separator).map((item) => item.trim().replace(/^None$/, ''));
}

/** The column whose cells each hold all the votes on a stimulus, if the table is of that kind. */
export function findLists(reading: Reading, draft: Draft): number | undefined {
  const { body, fields, open, numeric } = draft;
  if (fields.has('viewer') || reading.options.voteColumns) return undefined;
  const [read, sample] = [scoreReader(reading), sampleOf(body)];
  const isList = (cell: string): boolean =>
    read(cell) === 'text' &&
    itemsOf(cell).length > 1 &&
    itemsOf(cell).every((it) => read(it) !== 'text');
  const holdsLists = (column: number): boolean =>
    sample.filter(({ cells }) => isList(cells[column]!)).length * 2 > sample.length;
  const [score] = fields.get('score') ?? [];
  if (score !== undefined) return holdsLists(score) ? score : undefined;
  const isOther = (column: number): boolean =>
    namesSummary(reading.heading(column)) || namesDescription(reading.heading(column));
  const lists = open.filter(holdsLists);
  const named = lists.filter((it) => {
    const key = headerKey(reading.heading(it));
    return /(vote|score|rating|grade)s?$/.test(key) || mainFieldOf(key) === 'score';
  });
  const hasVotes = open.some((it) => numeric.has(it) && !isOther(it));
  const found = named.length > 0 ? named : hasVotes ? [] : lists.filter((it) => !isOther(it));
  if (found.length < 2) return found[0];
  throw reading.error(
    `Columns ${list(found.map((it) => reading.name(it)))} could each list the votes.`,
    'Choose with --score-column.',
  );
}

export function listedVotes(reading: Reading, rows: TableRow[], column: number): string[][] {
  const read = scoreReader(reading);
  let made = 0;
  return rows.map((row) => {
    const cell = row.cells[column]!;
    const items = isMissing(cell) || /^\W+$/.test(cell) ? [] : itemsOf(cell);
    const text = items.find((item) => read(item) === 'text');
    checkSize('votes', (made += items.length), reading.table.file);
    if (text === undefined) return items;
    const remedy = `Correct it; or if it means no vote, add --missing ${quoted(text)}.`;
    throw reading.error(`${quoted(text)} is neither a number nor a grade.`, remedy, row, column);
  });
}
