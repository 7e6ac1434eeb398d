// The results that rest on mean scores.
import { z } from 'zod';
import { levelKinds } from '../../../analysis/settings.js';
import { factors } from '../../../analysis/study.js';
import { figure, flag, listOf, number, source, text } from './fields.js';

const summary = {
  n: number,
  mos: figure,
  sd: figure,
  ci95: figure,
  ci95Normal: figure,
  oneSigma: figure,
};
const rules = z.array(
  z.enum(['bt500', 'correlation', 'catch', 'repeats', 'disagreement', 'controls']),
);
const verdict = {
  verdict: z.enum(['equivalent', 'visible', 'inconclusive']),
  ...{ viewers: number, loss: figure, ci90: figure, withinMargin: flag },
};
const correlations = { pearson: figure, spearman: figure, kendall: figure };

export const scores = {
  screening: z.object({ rules, correlationLimit: figure }),
  stimuli: listOf({
    ...{ stimulus: text, source, condition: text.nullable(), group: text.optional() },
    ...{ codec: text.optional(), bitrate: number.optional(), level: number.optional() },
    ...summary,
    quality: figure,
    difference: z.object(summary).optional().describe('The DMOS, with a hidden reference.'),
  }),
  viewers: listOf({
    ...{ viewer: text, votes: number, rejected: flag, rejectedBy: rules },
    ...{ bias: figure, inconsistency: figure, correlation: figure },
    ...{ farAbove: number, farBelow: number, falseAlarmRate: figure, repeatDifference: figure },
  }),
  biasModel: z.enum(['p910', 'capped', 'failed']),
  precision: z.object({
    ...{ target: number, stimuli: number, within: number },
    ...{ moreForHalf: figure, moreForAll: figure },
  }),
  catchTrials: z.object(summary),
  ranking: listOf({
    ...{ rank: number, condition: text, sources: number, ...summary },
    anchor: z
      .object({
        ...{ viewers: number, difference: number, ci95: number, p: number, pHolm: number },
        verdict: z.enum(['better', 'worse', 'not different']),
      })
      .optional(),
  }),
  comparisons: listOf({
    ...{ source, a: text, b: text, difference: number },
    ...{ intervalsOverlap: flag, h: number, p: number, agree: flag },
  }),
  allPairs: flag,
  efficiency: listOf({
    ...{ codec: text, baseline: text, gain: figure, low: figure, high: figure },
    ...{ conclusive: number, doubled: number, shareDoubled: figure },
    sources: listOf({ source, gain: figure }),
    cases: listOf({
      ...{ source, baselineBitrate: number, gain: figure, interpolated: figure },
      basis: z.enum(['flat', 'equivalent', 'between', 'above', 'below']),
      doubled: flag.nullable(),
    }),
  }),
  bdRate: listOf({
    ...{ codec: text, baseline: text, source, percent: figure, low: figure, high: figure },
    ...{ overlap: number, hull: flag, withoutHull: figure, leftOut: z.array(text) },
  }),
  metrics: listOf({
    ...{ metric: text, n: number, ...correlations },
    fitted: z.object({
      ...{ pearson: figure, rmse: figure, outlierRatio: figure },
      curve: z.object({ b1: number, b2: number, b3: number, b4: number }).nullable(),
    }),
    points: listOf({ stimulus: text, value: number, mos: number }),
  }),
  metricPairs: listOf({
    ...{ better: text, worse: text, n: number },
    ...{ f: figure, p: number, pHolm: number, significant: flag },
  }),
  siti: listOf({ source: text, si: number, ti: number, meanSi: number, meanTi: number }),
  lossless: listOf({
    condition: text,
    ...verdict,
    groups: listOf({ by: z.enum(['side', 'distance', 'eye', 'source']), group: text, ...verdict }),
  }),
  thresholds: listOf({
    ...{ source, codec: text.nullable(), jnd: figure, low: figure, high: figure },
    axis: z.enum([...levelKinds, 'bit rate']),
    logarithmic: flag,
    outcome: z.enum(['found', 'always seen', 'never seen']),
    levels: listOf({ x: number, n: number, correct: number }),
    curve: listOf({ x: number, share: number }),
  }),
  agreement: listOf({
    factor: z.enum(factors),
    groups: listOf({
      ...{ name: text, viewers: number },
      ...{ meanInterval: figure, maxInterval: figure, meanSd: figure, maxSd: figure },
    }),
    pairs: listOf({
      ...{ a: text, b: text, slope: figure, offset: figure, r2: figure, shareOverlapping: number },
      points: listOf({ stimulus: text, a: number, b: number }),
    }),
  }),
};
