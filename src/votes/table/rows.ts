import { headerKey, isMissing, type TableRow } from '../../formats/table/file.js';
import { list } from '../../analysis/words.js';
import { counted } from '../../common/counted.js';
import { labelColumns } from './columns.js';
import { isUnitsRow, sampleOf } from './header.js';
import type { Layout } from './layout.js';
import { scoreReader } from './score-cell.js';
import { summaryRule } from './summary-rows.js';
import type { Reading } from './reading.js';

type Rule = [what: string, applies: (row: TableRow, index: number) => boolean, remedy?: string];

const uncounted = /^(training|practice|stabili[sz]|warm.?up|dummy)/i;
const trainingName = /^(training|stabili[sz]ation)[-_ ]?\d*(\.\w+)?$/i;

/** The rows that hold votes that count. What is left out is told to the user. */
export function votingRows(reading: Reading, layout: Layout): TableRow[] {
  refuseSecondTable(reading, layout);
  const named = [...labelColumns(layout.fields), ...layout.votes];
  const rules: Rule[] = [
    ['headings, units or remarks', remarkRule(reading, layout)],
    ['a summary', summaryRule(reading, layout)],
    [
      'empty',
      ({ cells }) =>
        named.length > layout.votes.length && named.every((it) => isMissing(cells[it]!)),
    ],
    ['details of the viewers', detailRule(reading, layout)],
    ['spoiled', flagRule(reading, layout, /^(is)?spoil(ed|t)$/)],
  ];
  if (!reading.options.keepTraining) {
    const remedy = 'To count them, add --keep-training.';
    rules.push(['training or stabilisation', trainingRule(reading, layout), remedy]);
  }
  const kept: TableRow[] = [];
  const left = new Map(rules.map((rule) => [rule, [] as TableRow[]]));
  layout.body.forEach((row, index) => {
    for (const rule of rules) if (rule[1](row, index)) return void left.get(rule)!.push(row);
    kept.push(row);
  });
  for (const [rule, rows] of left) {
    if (rows.length === 0) continue;
    const numbers = list(
      rows.map(({ number }) => `${number}`),
      5,
    );
    reading.say(
      'note',
      `Left out ${counted(rows.length, 'row')} as ${rule[0]}: ${rows.length > 1 ? 'rows' : 'row'} ${numbers}.`,
      rule[2],
    );
  }
  warnOfFractions(reading, layout, kept);
  return kept;
}

/** Below other headings, votes would go to the wrong viewers, and numbered viewers pass for votes. */
function refuseSecondTable(reading: Reading, { kind, body, fields, votes }: Layout): void {
  const labels = labelColumns(fields);
  if (kind === 'long' || fields.has('settings') || !labels.some((it) => reading.heading(it)))
    return;
  const row = body.find(
    ({ cells }) =>
      labels.every((it) => cells[it] === reading.heading(it)) &&
      votes.some((it) => cells[it] !== reading.heading(it)),
  );
  if (!row) return;
  throw reading.error(
    'A second table starts here, with other headings.',
    'Put each table in a file or a sheet of its own.',
    row,
    labels[0],
  );
}

/** A header again, as in files joined end to end; a row of units; or a lone line of text. */
function remarkRule(reading: Reading, layout: Layout): Rule[1] {
  const { header } = reading;
  const read = scoreReader(reading);
  const labels = labelColumns(layout.fields);
  const isLone = ({ cells }: TableRow): boolean => {
    const [text, second] = cells.filter(Boolean);
    // In a wide table, a lone name is a stimulus that nobody rated.
    const name = layout.kind !== 'long' && labels.length === 1 && !/^#|: |\s.*\s/.test(text!);
    const inVotes = layout.votes.some((column) => column > 0 && cells[column]);
    return second === undefined && read(text!) === 'text' && !name && !inVotes;
  };
  return (row, index) =>
    (header?.cells.every((cell, i) => cell === row.cells[i]) ?? false) ||
    (index === 0 && isUnitsRow(row)) ||
    (!(row.cells[0] && row.cells[1]) && isLone(row));
}

/** Above or below each viewer's votes. */
function detailRule(reading: Reading, { kind, fields, votes }: Layout): Rule[1] {
  if (kind !== 'wide' || fields.has('settings')) return () => false;
  const details = /^(age|gender|sex|seat|acuity|visualacuity|colou?rvision|dominanteye|date)$/;
  const labels = labelColumns(fields);
  // A clip could have such a name, but not with every vote from −1 to 1.
  const screening =
    /^(pearson|spearman|kendall|corr|p?lcc|pcc|sro?cc|kro?cc|reject|outlier|exclude)\D*$/;
  const read = scoreReader(reading);
  const isSlight = (cell: string): boolean => !(Math.abs(Number(read(cell))) > 1);
  return ({ cells }) => {
    const name = headerKey(labels.map((column) => cells[column]).join(''));
    return (
      details.test(name) || (screening.test(name) && votes.every((it) => isSlight(cells[it]!)))
    );
  };
}

/** Below whole marks, rows of fractions are likely to be figures under a name unknown to us. */
function warnOfFractions(
  reading: Reading,
  { kind, fields, votes }: Layout,
  rows: TableRow[],
): void {
  if (kind !== 'wide' || fields.has('settings') || votes.length < 3) return;
  const read = scoreReader(reading);
  const fractionsIn = ({ cells }: TableRow): number =>
    votes.filter((it) => Math.abs(Number(read(cells[it]!))) % 1 > 0).length;
  const end = Math.max(4, rows.length - 12, Math.ceil(rows.length / 2));
  const odd = rows.slice(end).filter((row) => fractionsIn(row) * 2 > votes.length);
  if (odd.length === 0 || sampleOf(rows.slice(0, end)).some(fractionsIn)) return;
  reading.say(
    'warning',
    `Counted as votes, though they are fractions below whole marks: ${odd.length > 1 ? 'rows' : 'row'} ${list(odd.map(({ number }) => `${number}`))}.`,
    'If they are figures about the viewers, delete them.',
  );
}

/** A column such as "spoiled", with yes or no in each row. */
function flagRule(reading: Reading, { others }: Layout, heading: RegExp): Rule[1] {
  const column = others.find((it) => heading.test(headerKey(reading.heading(it)))) ?? -1;
  return ({ cells }) => column >= 0 && /^(1|x|y|yes|true)$/i.test(cells[column]!);
}

/** By the role, if there is one. A clip may be called "train", so elsewhere that is not enough. */
function trainingRule(reading: Reading, layout: Layout): Rule[1] {
  const role = layout.fields.get('role')?.[0] ?? -1;
  const byRole = ({ cells }: TableRow): boolean =>
    role >= 0 && (uncounted.test(cells[role]!) || /^train$/i.test(cells[role]!));
  if (layout.fields.has('settings') || layout.body.some(byRole)) return byRole;
  const flagged = flagRule(reading, layout, /^(is)?(training|practice|stabili[sz]ation|dummy)$/);
  const labels = labelColumns(layout.fields);
  const marked = layout.others.filter((column) => {
    const rows = layout.body.filter(({ cells }) => uncounted.test(cells[column]!)).length;
    return (
      rows > 0 &&
      rows * 2 < layout.body.length &&
      // Beside "validation", it is the training of a model.
      !layout.body.some(({ cells }) => /^val(id|idation)?$/i.test(cells[column]!)) &&
      !/^(note|comment|remark)/i.test(reading.heading(column))
    );
  });
  return (row, index) =>
    flagged(row, index) ||
    marked.some((column) => uncounted.test(row.cells[column]!)) ||
    labels.some((column) => trainingName.test(row.cells[column]!));
}
