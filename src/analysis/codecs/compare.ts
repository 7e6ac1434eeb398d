import { InputError } from '../../common/problem.js';
import { groupBy, mapValues, pairsOf, present } from '../group.js';
import type { Settings } from '../settings.js';
import { type MeanOf, ratioInterval, resampledPanels } from '../stats/bootstrap.js';
import { mean, meanOrNull } from '../stats/moments.js';
import { sum } from '../../common/numbers.js';
import type { Packed } from '../stats/packed.js';
import type { StimulusResult } from '../stimuli.js';
import type { Study } from '../study.js';
import { type BdRate, offCurve, rateRatio } from './bd-rate.js';
import { type Curves, curvesOf, maxCodecs } from './curves.js';
import { casesOf, type Efficiency, gainOver, lean, typicalGain } from './efficiency.js';

type Codecs = Map<string, Curves>;

/** A codec and its baseline, with the sources that both have. */
interface Pair {
  codec: string;
  baseline: string;
  sources: (string | null)[];
}

/** The codec's bit rate over the baseline's for each source, and the efficiency gain. */
interface Figures {
  ratios: (number | null)[];
  gain: number | null;
}

/**
 * Each pair of codecs, by BD-rate and by the rates at which they are equivalent. Scores that are not
 * means of the votes come with their own resampled `panels`.
 */
export function compareCodecs(
  stimuli: StimulusResult[],
  packed: Packed,
  settings: Settings,
  { inputs }: Study,
  panels?: MeanOf[],
): { efficiency: Efficiency[]; bdRate: BdRate[] } {
  // A design's order of sources is meant; that of another table's rows is not.
  const designed = inputs.some(({ choices }) => choices.method);
  const codecs = curvesOf(stimuli, settings, designed ? stimuli.map(({ source }) => source) : []);
  const pairs = pairsToCompare(codecs, stimuli, settings);
  if (pairs.length === 0) return { efficiency: [], bdRate: [] };
  const size = panelCount(packed.scores.length, codecs, pairs);
  const resampled = (panels?.slice(0, size) ?? resampledPanels(packed, size)).map((meanOf) => {
    const drawn = asRatedBy(meanOf, codecs, settings);
    return pairs.map((pair) => figuresOf(pair, drawn));
  });
  const viewersOf = viewerCounter(packed);
  const compared = pairs.map((pair, i) => {
    const draws = resampled.map((figures) => figures[i]!);
    const { codec, baseline, sources } = pair;
    const gains = gainOver(codecs.get(codec)!, codecs.get(baseline)!);
    const interval = ratioInterval(
      gains.gain,
      draws.map(({ gain }) => gain),
      viewersOf(sources),
      { biased: true },
    );
    return {
      efficiency: { codec, baseline, ...gains, ...interval },
      bdRate: bdRatesOf(pair, codecs, draws, viewersOf),
    };
  });
  return {
    efficiency: compared
      .map(({ efficiency }) => efficiency)
      .filter(({ cases }) => cases.length > 0),
    bdRate: compared.flatMap(({ bdRate }) => bdRate),
  };
}

/** The baseline is the one chosen, or the anchor's codec, or else the weaker of each two. */
function pairsToCompare(codecs: Codecs, stimuli: StimulusResult[], settings: Settings): Pair[] {
  const names = [...codecs.keys()];
  const chosen = settings.baseline;
  // A test that is under way may have no votes on its baseline yet.
  if (chosen !== undefined && !stimuli.some((it) => it.codec === chosen && it.bitrate)) {
    throw new InputError({
      message: `The baseline "${chosen}" is not among the codecs that have bit rates.`,
      remedy:
        names.length > 0
          ? `Give --baseline one of: ${names.slice(0, 30).join(', ')}.`
          : 'Give each condition a codec and a bit rate; in a table, by its columns or with --derive.',
    });
  }
  if (codecs.size > maxCodecs) return [];
  const anchor =
    chosen ?? stimuli.find((it) => it.condition === settings.anchor && it.bitrate)?.codec;
  const isBetter = (pair: Pair): boolean => {
    const [own, other] = [codecs.get(pair.codec)!, codecs.get(pair.baseline)!];
    const lead = lean(gainOver(own, other)) - lean(gainOver(other, own));
    return (lead || -sum(figuresOf(pair, codecs).ratios.map((it) => Math.log(it ?? 1)))) >= 0;
  };
  return pairsOf(names)
    .filter((both) => chosen === undefined || both.includes(chosen))
    .map(([a, b]) => {
      const sources = [...codecs.get(a)!.keys()].filter((source) => codecs.get(b)!.has(source));
      const forward = { codec: a, baseline: b, sources };
      const stands = anchor === b || (anchor !== a && isBetter(forward));
      return stands ? forward : { codec: b, baseline: a, sources };
    })
    .filter(({ sources }) => sources.length > 0);
}

/** 1,000 panels, or down to 100 where they would take seconds. */
function panelCount(votes: number, codecs: Codecs, pairs: Pair[]): number {
  const curves = [...codecs.values()].flatMap((own) => [...own.values()]);
  const points = sum(curves.map((curve) => curve.points.length));
  const work = votes + (500 * points * pairs.length) / codecs.size;
  return Math.max(100, Math.min(1000, Math.floor(1e8 / work)));
}

/** Each point keeps the width of its interval. */
const asRatedBy = (meanOf: MeanOf, codecs: Codecs, settings: Settings): Codecs =>
  mapValues(codecs, (curves) =>
    mapValues(curves, ({ points, ladder }) => ({
      ladder,
      points: points
        .map(({ stimulus, bitrate, reach }) => ({
          stimulus,
          bitrate,
          quality: meanOf(stimulus) * (settings.higherIsBetter ? 1 : -1),
          reach,
        }))
        .filter(({ quality }) => !Number.isNaN(quality)),
    })),
  );

function figuresOf({ codec, baseline, sources }: Pair, codecs: Codecs): Figures {
  const [own, other] = [codecs.get(codec)!, codecs.get(baseline)!];
  return {
    ratios: sources.map((source) => rateRatio(own.get(source)!, other.get(source)!).ratio),
    gain: typicalGain(casesOf(own, other)),
  };
}

type ViewerCounter = (sources: (string | null)[]) => number;

function viewerCounter({ stimuli, starts, viewers }: Packed): ViewerCounter {
  const bySource = groupBy(stimuli.keys(), (s) => stimuli[s]!.source);
  return (sources) => {
    const seen = new Set<number>();
    for (const s of sources.flatMap((source) => bySource.get(source)!)) {
      for (let i = starts[s]!; i < starts[s + 1]!; i++) seen.add(viewers[i]!);
    }
    return seen.size;
  };
}

const change = (ratio: number | null): number | null => (ratio === null ? null : 100 * (ratio - 1));

function bdRatesOf(
  pair: Pair,
  codecs: Codecs,
  draws: Figures[],
  viewersOf: ViewerCounter,
): BdRate[] {
  const { codec, baseline, sources } = pair;
  const inPercent = (
    ratio: number | null,
    drawn: (number | null)[],
    of: Pair['sources'],
  ): Pick<BdRate, 'percent' | 'low' | 'high'> => {
    const { low, high } = ratioInterval(ratio, drawn, viewersOf(of));
    return { percent: change(ratio), low: change(low), high: change(high) };
  };
  const each = sources.map((source, s) => {
    const [own, other] = [codecs.get(codec)!.get(source)!, codecs.get(baseline)!.get(source)!];
    const { ratio, overlap } = rateRatio(own, other);
    const figures = inPercent(
      ratio,
      draws.map(({ ratios }) => ratios[s]!),
      [source],
    );
    const leftOut = [own, other].flatMap(offCurve);
    const plain = rateRatio({ ...own, ladder: false }, { ...other, ladder: false }).ratio;
    const withoutHull = own.ladder ? change(plain) : null;
    return {
      s,
      ratio,
      row: { codec, baseline, source, ...figures, overlap, hull: own.ladder, leftOut, withoutHull },
    };
  });
  const counted = each.filter(({ ratio }) => present(ratio));
  // A source whose curves part in one panel keeps its own figure, so that the mean is of the same sources.
  const meanIn = (ratios: Figures['ratios']): number | null =>
    meanOrNull(counted.map(({ s, ratio }) => ratios[s] ?? ratio!));
  const hull = each.some(({ row }) => row.hull);
  const overall = {
    codec,
    baseline,
    source: null,
    ...inPercent(
      meanIn([]),
      draws.map(({ ratios }) => meanIn(ratios)),
      sources,
    ),
    overlap: counted.length > 0 ? mean(counted.map(({ row }) => row.overlap)) : 0,
    hull,
    leftOut: each.flatMap(({ row }) => row.leftOut),
    withoutHull: hull
      ? meanOrNull(counted.map(({ row }) => row.withoutHull ?? row.percent!))
      : null,
  };
  return [...each.map(({ row }) => row).filter(({ source }) => source !== null), overall];
}
