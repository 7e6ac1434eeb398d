import {
  bootstrapSamples,
  type Estimate,
  intervalsOf,
  type Intervals,
} from '../../scaling/intervals.js';
import type { Prior, Scale } from '../../scaling/scale.js';
import { triadsIn } from '../../scaling/triads.js';
import { maxPairs } from '../comparisons.js';
import { byName, groupBy, pairsOf } from '../group.js';
import type { Settings } from '../settings.js';
import type { MeanOf } from '../stats/bootstrap.js';
import { alpha } from '../stats/distributions.js';
import { sum } from '../../common/numbers.js';
import { holm } from '../stats/ranks.js';
import type { StimulusResult } from '../stimuli.js';
import { conditionName, type Stimulus } from '../study.js';
import type { Chooser } from './choosers.js';
import { fitTogether, type Fitted } from './fitted.js';

/** A condition's place on a scale; null if the choices give it none. */
export interface ScaleValue extends Record<keyof Estimate, number | null> {
  /** Null for all sources together. */
  source: string | null;
  condition: string;
  /** The choices in which it took part. */
  n: number;
  /** Only unanimous pairs link it with the scale, so its distance may be any amount greater. */
  unanimous: boolean;
}

/** How much better one condition of a scale is than another. */
export interface ScaleDifference extends Estimate {
  source: string | null;
  better: string;
  worse: string;
  p: number;
  /** Corrected over the pairs of its scale. */
  pHolm: number;
  /** Its interval leaves out 0. */
  differ: boolean;
}

export interface ScaleFacts {
  source: string | null;
  /** The condition at 0; null if the mean is. */
  origin: string | null;
  viewers: number;
  /** By the majority of the panel on each pair. */
  triads: number;
  circular: number;
  /** The first 100 of those. */
  circles: string[][];
}

export interface Scaling {
  prior: Prior;
  samples: number;
  choices: number;
  ties: number;
  /** Whether the differences are of every pair, or only of neighbours on each scale. */
  allPairs: boolean;
  sources: ScaleFacts[];
  viewers: Chooser[];
}

export interface Scaled {
  scales: ScaleValue[];
  scaleDifferences: ScaleDifference[];
  /** Null unless pairs were compared. */
  scaling: Scaling | null;
}

type Measured = Fitted & { intervals: Intervals };

/** Each source's scale and that of all together, best first; and the sources' in resampled panels. */
export function scaleResults(
  sources: Fitted[],
  viewers: Chooser[],
  stimuli: Stimulus[],
  settings: Settings,
): Scaled & { panels: MeanOf[] } {
  const together = fitTogether(sources, settings);
  if (sources.length === 0) return { scales: [], scaleDifferences: [], scaling: null, panels: [] };
  const known = new Map<Scale, Intervals>();
  const measure = (it: Fitted): Measured => {
    if (!known.has(it.scale)) known.set(it.scale, intervalsOf(it.scale));
    return { ...it, intervals: known.get(it.scale)! };
  };
  const named = sources.filter(({ source }) => source !== null);
  const all = [...named, ...(together ? [together] : [])].map(measure);
  const values = all.map(valuesOf);
  const allPairs = sum(values.map(({ length }) => (length * (length - 1)) / 2)) <= maxPairs;
  const choices = sources.flatMap((it) => it.choices);
  return {
    scales: values.flat(),
    scaleDifferences: all.flatMap((it, i) => differencesOf(it, values[i]!, allPairs)),
    scaling: {
      prior: settings.prior ?? 'weak',
      samples: bootstrapSamples,
      choices: choices.length,
      ties: choices.filter(({ share }) => share === 0.5).length,
      allPairs,
      sources: all.map(factsOf),
      viewers,
    },
    panels: panelsOf(sources.map(measure), stimuli),
  };
}

function valuesOf({ source, choices, scale, intervals }: Measured): ScaleValue[] {
  const parts = groupBy(
    choices.flatMap(({ a, b }) => [a, b]),
    (name) => name,
  );
  // Alone on its scale, a condition is at the mean of nothing.
  const placed = scale.conditions.length > 1 || scale.origin !== undefined ? scale.conditions : [];
  const height = ({ jod }: ScaleValue): number => Math.round(1e6 * (jod ?? -1e6));
  return [...parts]
    .map(([condition, { length }]) => ({
      source,
      condition,
      ...(placed.includes(condition)
        ? intervals.estimate(condition)
        : { jod: null, low: null, high: null }),
      n: length,
      unanimous:
        scale.unanimous.includes(condition) ||
        (placed.length === 0 && scale.conditions.includes(condition)),
    }))
    .sort((a, b) => height(b) - height(a) || byName(a.condition, b.condition));
}

function differencesOf(
  { source, intervals }: Measured,
  values: ScaleValue[],
  allPairs: boolean,
): ScaleDifference[] {
  const names = values.filter(({ jod }) => jod !== null).map(({ condition }) => condition);
  const pairs = allPairs ? pairsOf(names) : names.slice(1).map((it, i) => [names[i]!, it] as const);
  const ps = pairs.map(([better, worse]) => intervals.p(better, worse));
  const adjusted = holm(ps);
  return pairs.map(([better, worse], i) => ({
    source,
    better,
    worse,
    ...intervals.estimate(better, worse),
    p: ps[i]!,
    pHolm: adjusted[i]!,
    differ: ps[i]! < alpha,
  }));
}

function factsOf({ source, choices, scale }: Measured): ScaleFacts {
  const { triads, circles } = triadsIn(choices);
  circles.sort((a, b) => (a.join('\n') < b.join('\n') ? -1 : 1));
  const [origin, viewers] = [scale.origin ?? null, scale.viewers.length];
  return {
    source,
    origin,
    viewers,
    triads,
    circular: circles.length,
    circles: circles.slice(0, 100),
  };
}

function panelsOf(sources: Measured[], stimuli: Stimulus[]): MeanOf[] {
  const bySource = new Map(sources.map((it) => [it.source, it]));
  const drawn = new Map(
    stimuli
      .filter(({ bitrate }) => bitrate)
      .map((it) => {
        const own = bySource.get(it.source);
        const placed = own?.scale.conditions.includes(conditionName(it));
        return [it.stimulus, placed ? own!.intervals.samples(conditionName(it)) : undefined];
      }),
  );
  return Array.from({ length: bootstrapSamples }, (_, k) => (name) => drawn.get(name)?.[k] ?? NaN);
}

const keyOf = (source: string | null, condition: string): string =>
  JSON.stringify([source, condition]);

/** Gives a stimulus's entry in its own source's scale. */
export function valueFinder(scales: ScaleValue[]): (stimulus: Stimulus) => ScaleValue | undefined {
  const values = new Map(scales.map((it) => [keyOf(it.source, it.condition), it]));
  return (stimulus) => values.get(keyOf(stimulus.source, conditionName(stimulus)));
}

/** A scale value in the place of a mean score, for what draws or fits those. */
export const asScore = (stimulus: Stimulus, value?: ScaleValue): StimulusResult => {
  const { jod = null, high = null, n = 0 } = value ?? {};
  const half = jod === null || high === null ? null : high - jod;
  const spread = { sd: null, ci95: half, ci95Normal: half, oneSigma: half };
  return { ...stimulus, n: jod === null ? 0 : n, mos: jod, ...spread, quality: null };
};

/** The stimuli with the scores by which they are compared: mean scores, or else JODs. */
export function scoredStimuli({
  stimuli,
  scales,
  settings,
}: Pick<Scaled, 'scales'> & { stimuli: StimulusResult[]; settings: Settings }): StimulusResult[] {
  if (!settings.anyPairs) return stimuli;
  const valueOf = valueFinder(scales);
  return stimuli.map((it) => asScore(it, valueOf(it)));
}
