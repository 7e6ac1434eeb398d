import type { Markup } from '../formats/chart/markup.js';
import { plot } from '../formats/chart/plot.js';
import { metricFinding } from '../analysis/findings.js';
import type { MetricResult } from '../analysis/metrics.js';
import { scoredStimuli } from '../analysis/pairs/scales.js';
import type { Settings } from '../analysis/settings.js';
import { logisticAt } from '../analysis/stats/logistic.js';
import { least, most } from '../common/numbers.js';
import { fixed, percent, pValue } from '../analysis/words.js';
import {
  type Context,
  fullWidth,
  leftOut,
  meanName,
  paragraph,
  scoreLabel,
  type Section,
  sharedDomain,
  sideBySide,
  strong,
} from './parts.js';

const [maxCharts, maxPoints] = [24, 2000];

export function metricSection({ results, figures, tables }: Context): Section | undefined {
  const { metrics, metricPairs, settings } = results;
  if (metrics.length === 0) return undefined;
  const [mean, drawn] = [meanName(settings), metrics.slice(0, maxCharts)];
  const { width, titles } = sideBySide(drawn.map(({ metric }) => metric));
  const domain = sharedDomain(scoredStimuli(results), settings);
  const thinned = drawn.some(({ n }) => n > maxPoints);
  const body = [
    paragraph(
      metricFinding(results),
      `Each metric is mapped to the ${mean} by a logistic curve with four parameters, as in ITU-T P.1401. An outlier is a stimulus whose error exceeds its own 95% interval.`,
    ),
    tables.add(
      'metrics',
      `Correlations of each metric with the ${mean}, and its accuracy after the fit.`,
      [
        'Metric',
        '>n',
        '>Pearson',
        '>Spearman',
        '>Kendall',
        '>Fitted Pearson',
        '>RMSE',
        '>Outliers',
      ],
      metrics.map(({ metric, n, fitted, ...it }) => [
        metric,
        n,
        ...[it.pearson, it.spearman, it.kendall, fitted.pearson, fitted.rmse].map((value) =>
          fixed(value, 3),
        ),
        percent(fitted.outlierRatio),
      ]),
    ),
    figures.add(
      'metrics',
      `The ${mean} of each stimulus against each metric, with the fitted curve.${thinned ? ` Up to ${maxPoints} stimuli are drawn, evenly chosen.` : ''}`,
      drawn.map((it, i) => scatter(it, titles[i]!, width, domain, settings)),
    ),
    leftOut(metrics.length - maxCharts, 'more metric', 'results.json'),
    tables.add(
      'metric-pairs',
      "F-tests of the metrics' errors, on the stimuli that both have, with Holm's correction.",
      ['Smaller errors', 'Larger errors', '>n', '>F', '>p (Holm)', 'Difference'],
      metricPairs.map((it) => [
        it.better,
        it.worse,
        it.n,
        fixed(it.f),
        pValue(it.pHolm),
        it.significant ? strong('significant') : 'not shown',
      ]),
    ),
  ];
  return { title: 'Metrics against viewers', body };
}

function scatter(
  { points, fitted: { curve } }: MetricResult,
  title: string,
  width: number,
  domain: [number, number],
  settings: Settings,
): Markup {
  const values = points.map(({ value }) => value);
  const [low, high, every] = [least(values), most(values), Math.ceil(points.length / maxPoints)];
  const xs = Array.from({ length: 61 }, (_, i) => low + ((high - low) * i) / 60);
  return plot({
    title,
    x: { label: title },
    y: { label: scoreLabel(settings), domain },
    series: [
      {
        draw: 'marks',
        style: 0,
        faint: points.length > 60,
        points: points.filter((_, i) => i % every === 0).map((it) => ({ x: it.value, y: it.mos })),
      },
      {
        draw: 'line',
        style: 5,
        points: curve ? xs.map((x) => ({ x, y: logisticAt(curve, x) })) : [],
      },
    ],
    width,
  });
}

export function sourceSection({
  results: { siti },
  figures,
  tables,
}: Context): Section | undefined {
  if (siti.length === 0) return undefined;
  const upTo = (values: number[]): [number, number] => [0, 1.15 * most(values) || 1];
  const chart = plot({
    title: 'Spatial and temporal information',
    x: { label: 'SI', domain: upTo(siti.map(({ si }) => si)) },
    y: { label: 'TI', domain: upTo(siti.map(({ ti }) => ti)) },
    series: [
      { draw: 'marks', points: siti.map((it) => ({ x: it.si, y: it.ti, label: it.source })) },
    ],
    width: fullWidth,
    height: 300,
  });
  const body = [
    figures.add('siti', 'SI and TI of each source, as in ITU-T P.910: the highest of any frame.', [
      chart,
    ]),
    tables.add(
      'siti',
      'SI and TI of the sources, on the scale of 8-bit full-range luma.',
      ['Source', '>SI', '>TI', '>Mean SI', '>Mean TI'],
      siti.map((it) => [
        it.source,
        ...[it.si, it.ti, it.meanSi, it.meanTi].map((value) => fixed(value, 1)),
      ]),
    ),
  ];
  return { title: 'Sources', body };
}
