import type { CellValue, Rows } from '../formats/table/write.js';
import type { Results } from '../analysis/analyse.js';

type Row = Record<string, CellValue>;

const pick = <T extends object>(from: T, keys: string): Row =>
  Object.fromEntries(keys.split(' ').map((key) => [key, from[key as keyof T] as CellValue]));

const summary = 'n mos sd ci95 ci95Normal oneSigma';
const share = 'n correct share low high';
const verdict = 'verdict viewers loss ci90';

/** Each list in the results as rows for a spreadsheet, by name. An empty list has none. */
export function resultTables(results: Results): [name: string, rows: Rows][] {
  const { shares = [], controls = [] } = results.detection ?? {};
  const tables: Record<string, Row[]> = {
    stimuli: results.stimuli.map(({ difference, ...it }) => ({
      ...pick(it, `stimulus source condition codec bitrate level ${summary} quality`),
      dmos: difference?.mos,
      dmosSd: difference?.sd,
      dmosCi95: difference?.ci95,
    })),
    viewers: results.viewers.map((it) => ({ ...it, rejectedBy: it.rejectedBy.join(' ') })),
    profiles: results.profiles.map(({ viewer, consent, vision, answers }) => ({
      viewer,
      consent_given: consent && 'yes',
      vision_screening: vision?.outcome,
      screened_acuity: vision?.atLeast,
      ...answers,
    })),
    ranking: results.ranking.map(({ anchor, ...it }) => ({
      ...pick(it, `rank condition sources ${summary}`),
      anchorDifference: anchor?.difference,
      anchorCi95: anchor?.ci95,
      ...pick(anchor ?? {}, 'p pHolm verdict'),
    })),
    comparisons: results.comparisons.map((it) => ({ ...it })),
    scales: results.scales.map((it) => ({ ...it })),
    'scale-differences': results.scaleDifferences.map((it) => ({ ...it })),
    choosers: (results.scaling?.viewers ?? []).map((it) => ({ ...it })),
    shares: shares.map((it) => ({
      ...pick(it, `source condition ${share}`),
      seenBy: it.seenBy.join(' '),
    })),
    'viewer-shares': shares.flatMap(({ source, condition, viewers }) =>
      viewers.map((it) => ({ source, condition, ...pick(it, `viewer ${share}`) })),
    ),
    controls: controls.map((it) => ({ ...it })),
    efficiency: results.efficiency.flatMap(({ codec, baseline, cases }) =>
      cases.map((it) => ({ codec, baseline, ...it })),
    ),
    'bd-rate': results.bdRate.map((it) => ({ ...it, leftOut: it.leftOut.join(' ') })),
    metrics: results.metrics.map(({ fitted, ...it }) => ({
      ...pick(it, 'metric n pearson spearman kendall'),
      fittedPearson: fitted.pearson,
      ...pick(fitted, 'rmse outlierRatio'),
    })),
    'metric-pairs': results.metricPairs.map((it) => ({ ...it })),
    siti: results.siti.map((it) => ({ ...it })),
    lossless: results.lossless.flatMap((all) =>
      [{ ...all, by: 'all' }, ...all.groups].map((it) => ({
        condition: all.condition,
        ...pick(it, `by group ${verdict}`),
      })),
    ),
    thresholds: results.thresholds.map((it) => pick(it, 'source codec axis outcome jnd low high')),
    agreement: results.agreement.flatMap(({ factor, pairs }) =>
      pairs.map((it) => ({ factor, ...pick(it, 'a b slope offset r2 shareOverlapping') })),
    ),
  };
  return Object.entries(tables).map(([name, rows]) => [
    name,
    rows[0] ? [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))] : [],
  ]);
}
