import { byName, pairsOf, present } from './group.js';
import { kendall, spearman } from './stats/correlation.js';
import { alpha, tAbove } from './stats/distributions.js';
import { fitLogistic, type Logistic, logisticAt } from './stats/logistic.js';
import { meanOrNull, pearson, varies } from './stats/moments.js';
import { sum } from '../common/numbers.js';
import { holm } from './stats/ranks.js';
import type { StimulusResult } from './stimuli.js';
import type { Metric } from './study.js';

/** How well an objective metric foretells the mean scores. */
export interface MetricResult {
  metric: string;
  n: number;
  pearson: number | null;
  spearman: number | null;
  kendall: number | null;
  /** After a logistic curve has mapped the metric to the scale. That needs five stimuli. */
  fitted: {
    pearson: number | null;
    rmse: number | null;
    /** The share of stimuli whose error exceeds their own 95% interval. */
    outlierRatio: number | null;
    curve: Logistic | null;
  };
  points: { stimulus: string; value: number; mos: number }[];
}

/** An F-test of two metrics' errors, on the `n` stimuli that both have. */
export interface MetricPair {
  /** The one with the smaller errors. */
  better: string;
  worse: string;
  n: number;
  /** Null if the better has no error at all. */
  f: number | null;
  p: number;
  pHolm: number;
  significant: boolean;
}

const parameters = 4;

export function judgeMetrics(
  given: readonly Metric[],
  stimuli: readonly StimulusResult[],
): { metrics: MetricResult[]; metricPairs: MetricPair[] } {
  if (given.length === 0) return { metrics: [], metricPairs: [] };
  const rated = stimuli.filter(({ n }) => n > 0).sort((a, b) => byName(a.stimulus, b.stimulus));
  const metrics = given
    .toSorted((a, b) => byName(a.name, b.name))
    .map((metric) =>
      judge(
        metric,
        rated.filter(({ stimulus }) => metric.scores.has(stimulus)),
      ),
    );
  const tests = pairsOf(metrics.filter(({ fitted }) => fitted.curve)).flatMap(([a, b]) =>
    testErrors(a, b),
  );
  const adjusted = holm(tests.map(({ p }) => p));
  return {
    metrics,
    metricPairs: tests.map((test, i) => ({
      ...test,
      pHolm: adjusted[i]!,
      significant: adjusted[i]! < alpha,
    })),
  };
}

function judge({ name, scores }: Metric, stimuli: StimulusResult[]): MetricResult {
  const points = stimuli.map(({ stimulus, mos }) => ({
    stimulus,
    value: scores.get(stimulus)!,
    mos: mos!,
  }));
  const [x, y] = [points.map(({ value }) => value), points.map(({ mos }) => mos)];
  const fits = x.length > parameters && varies(x) && varies(y);
  return {
    metric: name,
    n: points.length,
    pearson: pearson(x, y),
    spearman: spearman(x, y),
    kendall: kendall(x, y),
    fitted: fits
      ? fit(x, y, stimuli)
      : { pearson: null, rmse: null, outlierRatio: null, curve: null },
    points,
  };
}

function fit(x: number[], y: number[], stimuli: StimulusResult[]): MetricResult['fitted'] {
  const curve = fitLogistic(x, y);
  const foretold = x.map((value) => logisticAt(curve, value));
  const errors = foretold.map((value, i) => Math.abs(value - y[i]!));
  const outside = stimuli.map(({ ci95 }, i) => (ci95 === null ? null : Number(errors[i]! > ci95)));
  return {
    pearson: pearson(foretold, y),
    rmse: Math.sqrt(sum(errors.map((error) => error ** 2)) / (x.length - parameters)),
    outlierRatio: meanOrNull(outside.filter(present)),
    curve,
  };
}

function testErrors(a: MetricResult, b: MetricResult): Omit<MetricPair, 'pHolm' | 'significant'>[] {
  const [first, second] = [
    [a, b],
    [b, a],
  ]
    .map(([own, other]) => {
      const shared = new Set(other!.points.map(({ stimulus }) => stimulus));
      const errors = own!.points
        .filter(({ stimulus }) => shared.has(stimulus))
        .map(({ value, mos }) => (logisticAt(own!.fitted.curve!, value) - mos) ** 2);
      return { metric: own!.metric, n: errors.length, error: sum(errors) };
    })
    .sort((one, other) => one.error - other.error);
  const { n } = first!;
  if (n <= parameters) return [];
  const f = first!.error === second!.error ? 1 : second!.error / first!.error;
  // With equal degrees of freedom, this function of F is distributed as Student's t.
  const t = (Math.sqrt(n - parameters) / 2) * (Math.sqrt(f) - 1 / Math.sqrt(f));
  const test = Number.isFinite(f) ? { f, p: 2 * tAbove(t, n - parameters) } : { f: null, p: 0 };
  return [{ better: first!.metric, worse: second!.metric, n, ...test }];
}
