import { groupBy, present } from '../../analysis/group.js';
import { mean } from '../../analysis/stats/moments.js';
import { sum } from '../../common/numbers.js';
import { list } from '../../analysis/words.js';
import { counted } from '../../common/counted.js';
import { headerKey, isMissing, type TableRow } from '../../formats/table/file.js';
import { checkSize } from '../merge.js';
import { sampleOf } from './header.js';
import type { Draft } from './layout.js';
import { labelsSummary, looksLikeViewer, namesSummary } from './names.js';
import type { Reading } from './reading.js';
import { gradeIn, scoreReader } from './score-cell.js';

/** Columns that say how many votes each grade got, or what share of `total`. */
export interface Counts {
  /** By column. */
  grades: Map<number, number>;
  total?: number;
}

const countWords = /^(n|num|count|counts|cnt|freq|frequency|stars?|share|pct|percent|p?rob)$/;

/** Such as c1 to c5, or Bad to Excellent. They could be five viewers, so it takes evidence. */
export function findCounts(reading: Reading, draft: Draft, given: number[]): Counts | undefined {
  const stated = reading.options.layout === 'counts';
  if (!stated && (reading.options.layout || draft.fields.has('viewer'))) return undefined;
  const numbers = draft.open.filter((it) => draft.numeric.has(it));
  if (!stated && numbers.some((it) => looksLikeViewer(reading.heading(it)))) return undefined;
  const series = seriesOf(reading, given.length > 0 ? given : numbers, stated);
  if (!series) {
    if (!stated) return undefined;
    throw reading.error(
      'No columns are headed by the grades that they count.',
      'Head them like 1 to 5, or Bad to Excellent, and name them with --vote-columns.',
    );
  }
  const { stem, grades } = series;
  const rest = numbers.filter((it) => !grades.has(it));
  const total = rest.find((it) => isTotal(reading.heading(it)));
  const counts = { grades, total };
  if (stated) return counts;

  const sample = sampleOf(draft.body).filter(
    (row) => !row.cells.some(labelsSummary) && sum(figuresOf(reading, row, [...grades.keys()])) > 0,
  );
  const lines = sample.map((row) => figuresOf(reading, row, [...grades.keys()]));
  const figures = lines.flat();
  if (lines.length === 0 || figures.some((it) => it < 0)) return undefined;
  const holds = (of: (line: number[]) => number, slack: number, columns = rest): boolean =>
    columns.some((column) =>
      sample.every(
        (row, i) => Math.abs(figuresOf(reading, row, [column])[0]! - of(lines[i]!)) <= slack,
      ),
    );
  const values = [...grades.values()];
  const weighted = (line: number[]): number => sum(line.map((n, i) => n * values[i]!)) / sum(line);
  const means = rest.filter((it) => it !== total && namesSummary(reading.heading(it)));
  if (stem === 'grade' || holds(weighted, 0.051, means)) return counts;
  if (holds(mean, 0.051, means)) return undefined;
  const totalled = holds(sum, 0, total === undefined ? [] : [total]);
  const shares = lines.length > 1 && lines.every(isShares);
  const even = lines.length > 2 && lines.every((line) => sum(line) === sum(lines[0]!));
  const hasZero = figures.includes(0);
  // Viewers' votes have totals too, but would keep to a scale.
  const unlikeVotes = (hasZero && stem !== 's') || stem === 'c';
  if (countWords.test(stem) || (totalled && unlikeVotes) || (shares && present(total)))
    return counts;
  const zeros = figures.filter((it) => it === 0).length * 8 > figures.length;
  const likeCounts = figures.every(Number.isInteger) && figures.some((it) => it > 1) && zeros;
  const bare = ['', 'c'].includes(stem);
  if (!shares && !even && !(bare && (totalled || likeCounts))) return undefined;
  throw reading.error(
    `Columns ${list([...grades.keys()].map((it) => reading.name(it)))} could be viewers, or could count the votes for each grade.`,
    'Say which, with --layout wide or --layout counts.',
  );
}

const isTotal = (heading: string): boolean =>
  /^(c|n|num|numberof|vote|rating)?(total|sum|count|n|votes|ratings|viewers|subjects)(votes|count|ratings)?$/.test(
    headerKey(heading),
  );

const isShares = (line: number[]): boolean =>
  [1, 100].some((whole) => Math.abs(sum(line) / whole - 1) < 0.025);

/** Headings that differ only in a grade, with none missing, as a scale has. */
function seriesOf(
  reading: Reading,
  columns: number[],
  stated: boolean,
): { stem: string; grades: Counts['grades'] } | undefined {
  const headed = columns.flatMap((column) => {
    const heading = reading.heading(column);
    const word = gradeIn(heading.replace(/^(n|num|count|votes)[-_ ]|[-_ ](count|votes)$/i, ''));
    if (word !== undefined) return { column, stem: 'grade', grade: word };
    const [, before, grade, after] = /^(\D*?)((?<!\w)-?\d+|\d+)(?:\.0)?(\D*)$/.exec(heading) ?? [];
    if (grade === undefined) return [];
    const stem = headerKey(before! + after!);
    return { column, stem: stem === 'grade' ? 'grades' : stem, grade: Number(grade) };
  });
  for (const [stem, series] of groupBy(headed, (it) => it.stem)) {
    series.sort((a, b) => a.grade - b.grade);
    const isScale =
      series.length >= 3 &&
      series.length <= 11 &&
      series[0]!.grade <= 1 &&
      series.every(({ grade }, i) => grade === series[0]!.grade + i);
    if (isScale || (stated && series.length > 1)) {
      return { stem, grades: new Map(series.map(({ column, grade }) => [column, grade])) };
    }
  }
  return undefined;
}

/** A blank counts nothing; text gives NaN. */
function figuresOf(reading: Reading, { cells }: TableRow, columns: number[]): number[] {
  const read = scoreReader(reading);
  return columns.map((it) => (isMissing(cells[it]!) ? 0 : Number(read(cells[it]!))));
}

/** The votes that each row counts. */
export function countedVotes(reading: Reading, rows: TableRow[], counts: Counts): string[][] {
  const { grades, total } = counts;
  const columns = [...grades.keys()];
  const lines = rows.map((row) => figuresOf(reading, row, columns));
  const totals = rows.map((row) =>
    present(total) ? figuresOf(reading, row, [total])[0] : undefined,
  );
  const whole = lines.flat().every(Number.isInteger);
  const percent = rows.some(({ cells }) => columns.some((it) => cells[it]!.endsWith('%')));
  const areCounts = whole && !percent && lines.every((it, i) => (totals[i] ?? sum(it)) === sum(it));
  const shares = !areCounts && lines.every((line) => sum(line) === 0 || isShares(line));
  if (shares && total === undefined) {
    const message = 'These are the shares of each grade, but nothing says of how many votes.';
    throw reading.error(message, 'Add a column headed "total".');
  }
  let [inexact, made] = [0, 0];
  const votes = lines.map((line, i) => {
    const n = totals[i] ?? sum(line);
    const exact = shares && n > 0 ? line.map((it) => (it / sum(line)) * n) : line;
    const bad = exact.findIndex((it) => !(it >= 0) || (!shares && !Number.isInteger(it)));
    if (bad >= 0 || !Number.isInteger(n) || Math.abs(sum(exact) - n) > 1e-6) {
      const message = bad < 0 ? 'The counts do not add up to this total.' : 'This is not a count.';
      const remedy = 'Correct it; or if the columns are viewers, add --layout wide.';
      throw reading.error(message, remedy, rows[i], columns[bad] ?? total);
    }
    checkSize('votes', (made += n), reading.table.file);
    if (exact.some((it) => Math.abs(it - Math.round(it)) > 0.25)) inexact++;
    return apportion(exact, n).flatMap((times, at) =>
      Array<string>(times).fill(`${grades.get(columns[at]!)}`),
    );
  });
  if (inexact > 0) {
    const message = `In ${counted(inexact, 'row')} the shares are too rounded to give whole votes, so the nearest counts are taken.`;
    reading.say('warning', message, 'Give the counts, or the shares with more digits.');
  }
  return votes;
}

/** Whole numbers that add up to `total`, by the largest remainders. */
function apportion(exact: number[], total: number): number[] {
  const floors = exact.map(Math.floor);
  const order = exact.map((_, i) => i).sort((a, b) => (exact[b]! % 1) - (exact[a]! % 1));
  for (const i of order.slice(0, total - sum(floors))) floors[i]!++;
  return floors;
}
