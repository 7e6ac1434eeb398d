import type { Content, Markup } from '../formats/chart/markup.js';
import { plot } from '../formats/chart/plot.js';
import { inParts, intervalCharts } from '../formats/chart/row-charts.js';
import { levelText, seeingText } from '../analysis/findings.js';
import { groupBy } from '../analysis/group.js';
import type { Group, LosslessResult, Verdict } from '../analysis/lossless.js';
import { applies, type Settings } from '../analysis/settings.js';
import { sum } from '../common/numbers.js';
import type { Threshold } from '../analysis/thresholds.js';
import { fixed, rounded } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import {
  type Context,
  digitsOf,
  fullWidth,
  leftOut,
  maxRows,
  paragraph,
  plusMinus,
  type Section,
  sideBySide,
  strong,
  subheading,
  table,
} from './parts.js';

const verdictNames = {
  visible: 'visible difference',
  equivalent: 'visually lossless',
  inconclusive: 'inconclusive',
};
const styles = { equivalent: 0, visible: 1, inconclusive: 2 };

export function losslessSection({ results, figures }: Context): Section | undefined {
  const { lossless, settings, catchTrials } = results;
  if (lossless.length === 0) return undefined;
  const margin = settings.losslessMargin;
  const shown = lossless.slice(0, maxRows);
  const rows = shown.map(({ condition, loss, ci90, verdict, withinMargin }) => ({
    label: condition,
    value: loss,
    ...(loss !== null && ci90 !== null && { low: loss - ci90, high: loss + ci90 }),
    style: styles[verdict],
    note: verdict === 'visible' && withinMargin ? 'visible, but slight' : verdictNames[verdict],
  }));
  const guessing = applies('detection', settings);
  const axis = {
    label: guessing
      ? 'Loss: the share of right answers, less 0.5'
      : 'Loss against the catch trials, in points of the scale',
  };
  const charts = intervalCharts({
    title: 'Loss and verdict',
    axis,
    rows,
    guide: 0,
    shade: [-margin, margin],
    width: fullWidth,
  });
  const body = [
    paragraph(
      guessing
        ? "A condition's loss is how far each viewer's share of right answers lies above the 0.5 of guessing."
        : `Catch trials showed the reference against itself, and were rated ${plusMinus(catchTrials, settings)} in ${counted(catchTrials.n, 'vote')}. A condition's loss is how much worse each viewer rated it than their own catch trials.`,
      'It is a visible difference if the loss is above zero, by a one-sided test at 5%.',
      `Otherwise it is visually lossless if two one-sided tests at 5% put the loss within ±${rounded(margin)}.`,
      'Anything else is inconclusive: a difference that is not significant is not proof that there is none.',
    ),
    figures.add(
      'lossless',
      'The loss of each condition, with 90% intervals, whose ends are the one-sided tests. The shaded band is the margin.',
      charts,
    ),
    breakdown('By seating distance in picture heights', ['distance'], shown, settings),
    breakdown('By eye dominance', ['eye', 'side'], shown, settings),
    breakdown('By source', ['source'], shown, settings),
  ];
  return { title: 'Is it visually lossless?', body };
}

function breakdown(
  title: string,
  kinds: Group['by'][],
  all: LosslessResult[],
  settings: Settings,
): Content {
  const entries = all.flatMap(({ condition, groups }) =>
    groups.filter(({ by }) => kinds.includes(by)).map((group) => ({ condition, ...group })),
  );
  const groups = [...groupBy(entries, ({ group }) => group)];
  if (groups.length < 2) return undefined;
  const tables = inParts(all, 4).map((conditions) => {
    const rows = groups.map(([group, own]) => [
      group,
      Math.max(...own.map(({ viewers }) => viewers)),
      ...conditions.map(({ condition }) =>
        verdictText(
          own.find((it) => it.condition === condition),
          settings,
        ),
      ),
    ]);
    return table(
      ['', '>Viewers', ...conditions.map(({ condition }) => `>${condition}`)],
      rows,
      48,
      'results-lossless.csv',
    );
  });
  return [subheading(`${title}, with the loss in brackets`), tables];
}

function verdictText(found: Verdict | undefined, settings: Settings): Content {
  if (!found) return '–';
  const words = {
    visible: strong('visible'),
    equivalent: 'lossless',
    inconclusive: 'inconclusive',
  };
  return [words[found.verdict], ` (${fixed(found.loss, digitsOf(settings))})`];
}

export function thresholdSection({
  results: { thresholds, settings },
  figures,
  tables,
}: Context): Section | undefined {
  if (thresholds.length === 0) return undefined;
  const rows = thresholds.map((it) => [
    nameOf(it),
    sum(it.levels.map(({ n }) => n)),
    it.jnd === null ? `${it.outcome} at the levels tested` : levelText(it, it.jnd),
    it.low === null || it.high === null
      ? '–'
      : `${levelText(it, it.low)} to ${levelText(it, it.high)}`,
  ]);
  const seeing = seeingText(settings);
  const drawn = thresholds.slice(0, 24);
  const { width, titles } = sideBySide(drawn.map(nameOf));
  const charts = drawn.map((it, i) => curveChart(it, titles[i]!, width, seeing));
  return {
    title: 'Just-noticeable differences',
    body: [
      paragraph(
        'A cumulative normal curve that rises from guessing, at 50%, is fitted to the choices by maximum likelihood, with 1% of slips allowed for.',
        `The JND is where 75% ${seeing}. Its interval allows for differences between viewers.`,
      ),
      tables.add(
        'thresholds',
        'The just-noticeable difference of each source.',
        ['Source', '>Votes', '>JND', '>95% interval'],
        rows,
      ),
      figures.add(
        'thresholds',
        `The share who ${seeing} at each level, and the fitted curve. The dotted lines cross at the JND.`,
        charts,
      ),
      leftOut(thresholds.length - charts.length, 'more curve', 'results.json'),
    ],
  };
}

const nameOf = ({ source, codec }: Threshold): string =>
  (source ?? 'All sources') + (codec ? `, ${codec}` : '');

const axisLabels = { level: 'Level', 'mix weight': 'Mix weight', PSNR: 'PSNR (dB)' };

function curveChart(it: Threshold, title: string, width: number, seeing: string): Markup {
  const [label, unit] =
    it.axis === 'bit rate' ? ['Bit rate (Mb/s)', 1e6] : [axisLabels[it.axis], 1];
  return plot({
    title,
    x: { label, log: it.logarithmic },
    y: {
      label: `${seeing.replace('choose', 'Chose')} (%)`,
      domain: [Math.min(40, ...it.levels.map((l) => (100 * l.correct) / l.n - 4)), 103],
    },
    series: [
      {
        draw: 'line',
        style: 0,
        points: it.curve.map(({ x, share }) => ({ x: x / unit, y: 100 * share })),
      },
      {
        draw: 'marks',
        style: 0,
        points: it.levels.map(({ x, n, correct }) => ({ x: x / unit, y: (100 * correct) / n })),
      },
    ],
    guides: [{ y: 75, x: it.jnd === null ? undefined : it.jnd / unit }],
    width,
    height: 220,
  });
}
