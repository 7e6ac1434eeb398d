import { groupBy } from '../../analysis/group.js';
import { mean, varies } from '../../analysis/stats/moments.js';
import { least, most, middleOf } from '../../common/numbers.js';
import { looksLikeViewer } from './names.js';
import type { Line } from './namesakes.js';

export interface Column {
  column: number;
  heading: string;
  /** One for each row of the sample. */
  cells: Line;
  values: number[];
}

export const stemOf = (heading: string): string => heading.replace(/\d+/g, '#');

/** Columns that are neither headed nor filled as the viewers' are. */
export function oddOnesOut(columns: Column[]): Column[] {
  const numbered = columns.filter(({ heading }) => /\d/.test(heading));
  const series = [...groupBy(numbered, ({ heading }) => stemOf(heading)).values()]
    .filter(({ length }) => length > 1)
    .sort((a, b) => b.length - a.length);
  const viewers = series.find(([first]) => looksLikeViewer(first!.heading)) ?? series[0];
  if (!viewers || numbered.length * 2 <= columns.length) {
    return columns.length < 3 ? [] : unlikeTheRest(columns);
  }
  const [known, offScale] = [new Set(viewers), offScaleOf(viewers)];
  const wholeMarks = viewers.every(isWhole);
  return columns.filter(
    (it) =>
      !known.has(it) && (!/\d/.test(it.heading) || offScale(it) || (wholeMarks && !isWhole(it))),
  );
}

const isWhole = ({ values }: Column): boolean => values.every(Number.isInteger);

/** With no series of headings to go by: what is off the scale, or is no grade among grades. */
function unlikeTheRest(columns: Column[]): Column[] {
  const offScale = offScaleOf(columns);
  const graded = columns.filter(
    (it) => isWhole(it) && least(it.values) >= 1 && most(it.values) > 1,
  );
  const isFlag = ({ values }: Column): boolean =>
    values.includes(0) && values.every((it) => it === 0 || it === 1);
  const isFine = ({ values }: Column): boolean =>
    values.filter((it) => !Number.isInteger(it * 2)).length * 4 > values.length;
  const highest = most(columns.filter((it) => varies(it.values)).map((it) => most(it.values)));
  const isSetting = ({ values }: Column): boolean =>
    highest > 1 && !varies(values) && values[0]! > Math.max(highest, 5);
  const grades = graded.length * 2 > columns.length;
  return columns.filter(
    (it) => offScale(it) || (grades && (isFlag(it) || isFine(it) || isSetting(it))),
  );
}

function offScaleOf(columns: Column[]): (column: Column) => boolean {
  const filled = columns.filter(({ values }) => values.length > 0);
  const low = middleOf(filled.map(({ values }) => least(values)));
  const high = middleOf(filled.map(({ values }) => most(values)));
  const reach = 2 * Math.max(high - low, 4, high / 2);
  return ({ values }) => Math.abs(middleOf(values) - mean([low, high])) > reach;
}
