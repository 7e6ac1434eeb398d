import type { Content, Markup } from '../formats/chart/markup.js';
import { plot } from '../formats/chart/plot.js';
import type { Agreement, GroupPair } from '../analysis/agreement.js';
import { agreementFinding } from '../analysis/findings.js';
import { least, most } from '../common/numbers.js';
import { fixed, percent } from '../analysis/words.js';
import {
  type Context,
  digitsOf,
  meanName,
  paragraph,
  type Section,
  sideBySide,
  subheading,
  table,
} from './parts.js';

const capitalised = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

export function agreementSections(context: Context): Section[] {
  return context.results.agreement.map((it) => ({
    title: `${capitalised(it.factor)}s compared`,
    body: agreementBody(it, context),
  }));
}

function agreementBody(agreement: Agreement, { results: { settings }, figures }: Context): Content {
  const { factor, groups, pairs } = agreement;
  const figure = (value: number | null): string => fixed(value, digitsOf(settings));
  const [mean, drawn] = [meanName(settings), pairs.slice(0, 16)];
  const { width, titles } = sideBySide(drawn.map(({ a, b }) => `${b} (B) against ${a} (A)`));
  return [
    paragraph(
      agreementFinding(agreement),
      `Slope and offset are those of the least-squares line of B's ${mean} on A's.`,
    ),
    table(
      ['A', 'B', '>Stimuli', '>Slope', '>Offset', '>R²', '>Intervals overlap'],
      pairs.map((it) => [
        it.a,
        it.b,
        it.points.length,
        fixed(it.slope),
        figure(it.offset),
        fixed(it.r2, 3),
        percent(it.shareOverlapping),
      ]),
    ),
    figures.add(
      `${factor}s`,
      `The ${mean} of each stimulus in one ${factor} against another. The solid line is the fit, and the dotted one is perfect agreement.`,
      drawn.map((pair, i) =>
        pairChart(pair, titles[i]!, width, `${capitalised(mean)} in ${factor}`),
      ),
    ),
    subheading(`Precision of each ${factor}`),
    table(
      ['', '>Viewers', '>Mean interval (±)', '>Widest (±)', '>Mean SD', '>Largest SD'],
      groups.map((it) => [
        it.name,
        it.viewers,
        ...[it.meanInterval, it.maxInterval, it.meanSd, it.maxSd].map(figure),
      ]),
    ),
  ];
}

function pairChart(
  { points, slope, offset }: GroupPair,
  title: string,
  width: number,
  axis: string,
): Markup {
  const all = points.flatMap((point) => [point.a, point.b]);
  const room = (most(all) - least(all) || 10) * 0.05;
  const domain: [number, number] = [least(all) - room, most(all) + room];
  const span = [least(points.map((it) => it.a)), most(points.map((it) => it.a))];
  const fit = slope === null ? [] : span.map((x) => ({ x, y: offset! + slope * x }));
  return plot({
    title,
    x: { label: `${axis} A`, domain },
    y: { label: `${axis} B`, domain },
    series: [
      { draw: 'line', style: 2, points: domain.map((x) => ({ x, y: x })) },
      { draw: 'line', style: 0, points: fit },
      {
        draw: 'marks',
        style: 0,
        points: points.slice(0, 1000).map((it) => ({ x: it.a, y: it.b })),
      },
    ],
    width,
  });
}
