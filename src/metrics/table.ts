import { list } from '../analysis/words.js';
import { quoted } from '../common/quoted.js';
import { InputError } from '../common/problem.js';
import { eitherWay } from '../formats/table/cells.js';
import {
  findColumn,
  headerKey,
  isMissing,
  parseNumber,
  placeIn,
  readTables,
  refuseOverrun,
  type Table,
  type TableRow,
} from '../formats/table/file.js';
import { fieldNames, tokens } from '../votes/table/names.js';
import type { Scored, Scores } from './scores.js';

const stimulusHeadings = [...fieldNames.stimulus, 'name', 'distorted', 'dist', 'dis', 'path'];

/** Headings of numbers that describe a stimulus or sum up its votes. */
const notMetrics = new Set(
  `id no nr index row n count votes mos dmos cmos sd std stdev ci ci95 width height resolution size filesize fps framerate
   frames duration length rate qp crf level ${fieldNames.bitrate.join(' ')}`.split(/\s+/),
);

/** In "actual_bitrate" or "encodeTime" too, but not beside the name of a metric, as in "psnr_per_frame". */
function describesClip(heading: string): boolean {
  const words = tokens(heading);
  const isSetting = (word: string): boolean =>
    /^((bit|frame)?rate|[km]?bps|bpp|bits|bytes|(file)?size|width|height|resolution|fps|frames|duration|time|qp|crf)$/.test(
      word,
    );
  const isMetric = words.some((word) => /psnr|ssim|vmaf|vqm|score|quality|model|metric/.test(word));
  return notMetrics.has(headerKey(heading)) || (words.some(isSetting) && !isMetric);
}

const withoutUnit = (cell: string): string => cell.replace(/ ?(dB|%)$/i, '');

const isInfinite = (cell: string): boolean => /^[-+]?(inf|infinity|infinite|∞)$/i.test(cell);

/** A row for each stimulus and a column for each metric; or columns named "metric" and "value". */
export async function readScoreTable(file: string): Promise<Scores> {
  const tables = await readTables(file);
  const headed = tables.flatMap((table) => headerOf(table) ?? []);
  if (headed.length === 1) return scoresIn(headed[0]!);
  throw new InputError(
    headed.length === 0
      ? {
          file,
          message: 'No row of headings stands above names of stimuli and their scores.',
          remedy: 'Head one column "stimulus", and each of the others with the name of a metric.',
        }
      : {
          file,
          message: `The sheets ${list(headed.map(({ table }) => quoted(table.sheet!)))} could each hold the metrics.`,
          remedy: 'Save each as a file of its own, and give --metrics for each.',
        },
  );
}

interface Headed {
  table: Table;
  header: TableRow;
  rows: TableRow[];
  /** The columns that together name a stimulus, for each way that the table has. */
  keys: number[][];
}

function headerOf(table: Table): Headed | undefined {
  const isNumber = (cell: string): boolean => parseNumber(cell, table.decimalMark) !== undefined;
  const candidates = table.rows
    .slice(0, -1)
    .slice(0, 20)
    .map((header, i) => {
      const find = (names: string[]): number | undefined => findColumn(header.cells, names);
      const [source, condition] = [find(fieldNames.source), find(fieldNames.condition)];
      const keys = [[find(stimulusHeadings)], [source, condition]].filter(
        (key): key is number[] => !key.includes(undefined),
      );
      return { table, header, rows: table.rows.slice(i + 1), keys };
    });
  const named = candidates.find(({ keys }) => keys.length > 0);
  // Under any other heading, or none, the names are in the first column.
  const plain = candidates.find(
    ({ header }) => header.cells.slice(1).some(Boolean) && !header.cells.some(isNumber),
  );
  return named ?? (plain && { ...plain, keys: [[0]] });
}

function scoresIn({ table, header, rows: all, keys }: Headed): Scores {
  const { file } = table;
  const rows = all.filter(({ cells }) => cells.join() !== header.cells.join());
  refuseOverrun(table, header, rows);
  const fault = (row: TableRow, column: number, message: string, remedy: string): InputError =>
    new InputError({ file, place: placeIn(table, row, column), message, remedy });
  // If all of a column is like 34,812, either reading gives the same correlations and fit.
  const marks = header.cells.map((_, column) => {
    const alike = rows
      .map(({ cells }) => withoutUnit(cells[column]!))
      .every((cell) => /^[-+]?\d{1,3},\d{3}$/.test(cell) || isMissing(cell) || isInfinite(cell));
    return table.decimalMark ?? (alike ? ',' : undefined);
  });
  const valueIn = (row: TableRow, column: number): number => {
    const cell = row.cells[column]!;
    const value = isInfinite(cell) ? Infinity : parseNumber(withoutUnit(cell), marks[column]);
    if (value !== undefined) return value;
    if (eitherWay.test(withoutUnit(cell))) {
      const message = `The mark in ${cell} could stand for decimals or thousands.`;
      throw fault(row, column, message, 'Write every number in the file with a decimal point.');
    }
    throw fault(
      row,
      column,
      `${quoted(cell)} is not a score.`,
      'Give a number, or leave the cell empty.',
    );
  };
  const [metric, value] = [
    ['metric', 'measure'],
    ['value', 'score'],
  ].map((names) => findColumn(header.cells, names));
  const long = metric !== undefined && value !== undefined;
  const described = [
    ...keys.flat(),
    ...[fieldNames.source, fieldNames.condition].map((names) => findColumn(header.cells, names)),
  ];
  const numeric = [...header.cells.keys()].filter(
    (column) =>
      !described.includes(column) &&
      rows.some(({ cells }) => /^[-+−]?[\d.,]+(e[-+]?\d+)?( ?dB| ?%)?$/i.test(cells[column]!)),
  );
  const columns = long
    ? [value]
    : numeric.filter((column) => header.cells[column] && !describesClip(header.cells[column]));
  const twice = columns.find((column) => header.cells.indexOf(header.cells[column]!) < column);
  if (twice !== undefined)
    throw fault(
      header,
      twice,
      'Two columns have this heading.',
      'Give each metric a name of its own.',
    );
  const clips = rows.map((row): Scored => ({
    file,
    place: placeIn(table, row),
    names: keys.map((key) => key.map((column) => row.cells[column]).join('_')),
    scores: new Map(
      columns
        .filter((column) => !isMissing(row.cells[column]!))
        .map((column) => [long ? row.cells[metric]! : header.cells[column]!, valueIn(row, column)]),
    ),
  }));
  const passed = numeric.filter(
    (column) => !long && !columns.includes(column) && header.cells[column],
  );
  const message = `Not taken as metrics: ${list(passed.map((column) => quoted(header.cells[column]!)))}.`;
  return { clips, notes: passed.length > 0 ? [{ severity: 'note', file, message }] : [] };
}
