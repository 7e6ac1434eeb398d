import { scaleLinear } from 'd3-scale';
import { sum } from '../../common/numbers.js';
import {
  type Axis,
  bottomAxis,
  colourOf,
  heading,
  ink,
  label,
  legend,
  marker,
  placeAxis,
  rule,
  svg,
} from './drawing.js';
import { toldApart, widthOf } from './labels.js';
import { type Content, type Markup, markup } from './markup.js';

export interface IntervalRow {
  label: string;
  /** Null for a row with nothing to show. */
  value: number | null;
  low?: number;
  high?: number;
  style?: number;
  /** Set at the far left. */
  rank?: number;
  /** Set to the right of the chart. */
  note?: string;
}

export interface IntervalChart {
  title: string;
  axis: Axis;
  rows: IntervalRow[];
  /** A dotted line, and a shaded range. */
  guide?: number;
  shade?: [number, number];
  width: number;
}

const [top, rowHeight] = [22, 16];
const middleOf = (row: number): number => top + (row + 0.5) * rowHeight;

const columnWidth = (texts: string[], most: number): number =>
  Math.min(most, Math.max(0, ...texts.map(widthOf)));

/** What the marks and bars keep of a chart's width, however long its labels are. */
export const leastPlotWidth = 190;

/** In parts of nearly equal length, so that a long chart can break across pages. */
export function inParts<T>(items: T[], most = 30): T[][] {
  const parts = Math.ceil(items.length / most);
  const size = Math.ceil(items.length / parts);
  return Array.from({ length: parts }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** Draws a chart in parts, which share the `room` for labels and one way of shortening them. */
function drawParts<Row extends { label: string }>(
  { title, rows }: { title: string; rows: Row[] },
  most: number,
  draw: (title: string, rows: Row[], room: number) => Markup,
): Markup[] {
  const labels = toldApart(
    rows.map((row) => row.label),
    most,
  );
  const parts = inParts(rows.map((row, i) => ({ ...row, label: labels[i]! })));
  return parts.map((part, i) =>
    draw(
      parts.length > 1 ? `${title} (${i + 1} of ${parts.length})` : title,
      part,
      columnWidth(labels, most),
    ),
  );
}

const rowLabels = (rows: { label: string }[], room: number): Content =>
  rows.map((row, i) => label(row.label, room + 2, middleOf(i), 'end'));

/** A point and its interval in each row, as SVG. */
export function intervalCharts(chart: IntervalChart): Markup[] {
  const { rows, width } = chart;
  const ranks = rows[0]?.rank ? 26 : 0;
  const notes = columnWidth(
    rows.map(({ note = '' }) => note),
    width * 0.3,
  );
  return drawParts(chart, width - leastPlotWidth - notes - ranks, (title, part, room) =>
    intervalPart({ ...chart, title }, part, [room + ranks + 12, width - notes - 14]),
  );
}

function intervalPart(
  { title, axis, rows: all, guide, shade, width }: IntervalChart,
  rows: IntervalRow[],
  [left, right]: [number, number],
): Markup {
  const bottom = top + rows.length * rowHeight;
  const values = all.flatMap(({ value, low, high }) => [value ?? NaN, low ?? NaN, high ?? NaN]);
  const x = placeAxis(axis, [...values, ...(shade ?? []), guide ?? NaN], [left, right]);
  const drawRow = (
    { value, low, high, style = 0, rank, note }: IntervalRow,
    i: number,
  ): Content => [
    rule(left, middleOf(i), right, middleOf(i), ink.grid, '1 2'),
    low !== undefined &&
      high !== undefined &&
      markup`<path d="M${x.at(low)} ${middleOf(i) - 3}v6m0-3H${x.at(high)}m0-3v6" fill="none" stroke="${colourOf(style)}" stroke-width="1.2"/>`,
    value !== null && marker(style, x.at(value), middleOf(i), 26),
    rank !== undefined && label(`${rank}`, 20, middleOf(i), 'end', ink.faint),
    note && label(note, right + 12, middleOf(i), 'start', ink.faint),
  ];
  return svg(title, width, bottom + 36, [
    heading(title, 2, width),
    shade &&
      markup`<rect x="${x.at(shade[0])}" y="${top}" width="${x.at(shade[1]) - x.at(shade[0])}" height="${bottom - top}" fill="${ink.shade}"/>`,
    bottomAxis(x, axis.label, top, bottom),
    guide !== undefined && rule(x.at(guide), top, x.at(guide), bottom, ink.text, '3 3'),
    rowLabels(rows, left - 12),
    rows.map(drawRow),
  ]);
}

export interface ShareChart {
  title: string;
  axisLabel: string;
  /** In order, from the lightest shade to the darkest. */
  classes: string[];
  rows: { label: string; counts: number[] }[];
  width: number;
}

/** Each row's counts as shares of one bar. The shades differ in lightness, not in hue. */
export const shareCharts = (chart: ShareChart): Markup[] =>
  drawParts(chart, chart.width - 1.4 * leastPlotWidth, (title, rows, room) =>
    sharePart({ ...chart, title, rows }, room),
  );

function sharePart({ title, axisLabel, classes, rows, width }: ShareChart, room: number): Markup {
  const [left, bottom] = [room + 12, top + rows.length * rowHeight];
  const x = placeAxis({ label: axisLabel, domain: [0, 100] }, [], [left, width - 14]);
  const depth = (i: number): number => i / Math.max(1, classes.length - 1);
  const shadeOf = scaleLinear([0, 0.5, 1], ['#eef4f9', '#6ba3cc', '#08294d']);
  const block = (i: number, from: number, y: number, length: number): Markup =>
    markup`<rect x="${from}" y="${y - 6.5}" width="${length}" height="13" fill="${shadeOf(depth(i))}" stroke="${ink.faint}" stroke-width="0.4"/>`;
  const drawRow = (counts: number[], y: number): Content => {
    const total = sum(counts);
    let before = 0;
    return counts.map((count, i) => {
      if (count === 0) return undefined;
      const [from, to] = [x.at((100 * before) / total), x.at((100 * (before += count)) / total)];
      const text = label(
        `${Math.round((100 * count) / total)}`,
        (from + to) / 2,
        y,
        'middle',
        depth(i) > 0.65 ? '#fff' : ink.text,
      );
      return [block(i, from, y, to - from), to - from > 18 && markup`<g font-size="9">${text}</g>`];
    });
  };
  const entries = classes.map((name, i) => ({
    name,
    swatch: (at: number, y: number) => block(i, at, y, 22),
  }));
  const key = legend(entries, Math.min(left, width / 4), bottom + 36, width);
  return svg(title, width, bottom + 36 + key.height, [
    heading(title, 2, width),
    bottomAxis(x, axisLabel, top, bottom),
    rowLabels(rows, room),
    rows.map(({ counts }, i) => drawRow(counts, middleOf(i))),
    key.content,
  ]);
}
