import type { Results } from '../analyse.js';
import { fixed, list, percent, signedPercent } from '../words.js';
import { counted } from '../../common/counted.js';
import type { BdRate } from './bd-rate.js';
import type { Efficiency } from './efficiency.js';

const intervalText = (
  { low, high }: Record<'low' | 'high', number | null>,
  format: (value: number) => string,
): string =>
  low === null || high === null ? '' : ` (95% interval ${format(low)} to ${format(high)})`;

export function bdRateFinding(mean: BdRate, results: Results): string {
  const { codec, baseline } = mean;
  if (mean.percent === null) {
    return `There is no BD-rate of ${codec} against ${baseline}: their curves share no range of quality.`;
  }
  const rows = rowsOf(mean, results);
  const sources = rows.filter(({ source }) => source !== null);
  const known = sources.filter((it) => it.percent !== null).length;
  const scope =
    sources.length > 1
      ? `, as the mean of ${known < sources.length ? `${known} of the ` : ''}${counted(sources.length, 'source')}`
      : '';
  return `The BD-rate of ${codec} against ${baseline} is ${signedPercent(mean.percent)}${intervalText(mean, signedPercent)}${scope}${mean.hull ? ', over convex hulls' : ''}.${hullCaveat(rows)}`;
}

export function efficiencyFinding(it: Efficiency, results: Results): string {
  const { codec, baseline, gain } = it;
  const ratio =
    gain === null
      ? `The bit rates tested give no figure for the gain of ${codec} over ${baseline}.`
      : `For the same quality, ${baseline} needs ${fixed(gain)} times the bit rate of ${codec}${intervalText(it, fixed)}.`;
  const open = it.cases.length - it.conclusive;
  const share =
    it.conclusive === 0
      ? 'No case is conclusive.'
      : `The gain of ${codec} is 2× or more in ${it.doubled} of ${counted(it.conclusive, 'conclusive case')} (${percent(it.shareDoubled)})${open > 0 ? `; ${open} more ${open > 1 ? 'are' : 'is'} inconclusive` : ''}.`;
  return `${ratio} ${share}${gainCaveat(it, rowsOf(it, results))}`;
}

/** Whether two changes in bit rate, in percent, would lead a reader to different conclusions. */
function differ(a: number, b: number): boolean {
  const apart = Math.abs(Math.log((100 + a) / (100 + b)));
  return apart > Math.log(a * b < 0 ? 1.05 : 1.15);
}

const rowsOf = (pair: Pick<BdRate, 'codec' | 'baseline'>, { bdRate }: Results): BdRate[] =>
  bdRate.filter(({ codec, baseline }) => codec === pair.codec && baseline === pair.baseline);

/** The mean's figure, and those of the sources, where another way of reckoning gives another. */
function otherFigures(rows: BdRate[], otherOf: (row: BdRate) => number | null): string {
  const figures = rows.flatMap((row) => {
    const other = otherOf(row);
    if (other === null || row.percent === null || !differ(other, row.percent)) return [];
    const text = `${signedPercent(other)} rather than ${signedPercent(row.percent)}`;
    return { text, source: row.source };
  });
  const mean = figures.find(({ source }) => source === null);
  return (
    mean?.text ??
    list(
      figures.map(({ text, source }) => `${text} for ${source}`),
      3,
    )
  );
}

/** The hull is found on a linear axis and interpolated on a log one, which flatters a sagging curve. */
function hullCaveat(rows: BdRate[]): string {
  const figures = otherFigures(rows, ({ withoutHull }) => withoutHull);
  return (
    figures &&
    ` The hulls matter here: with the best stimulus at each bit rate kept, it is ${figures}. A curve that skips a point below its hull is credited with more quality than was measured there.`
  );
}

function gainCaveat(efficiency: Efficiency, rows: BdRate[]): string {
  const gains = new Map(efficiency.sources.map(({ source, gain }) => [source, gain]));
  gains.set(null, efficiency.gain);
  const figures = otherFigures(rows, ({ source }) => {
    const gain = gains.get(source);
    return gain ? 100 * (1 / gain - 1) : null;
  });
  return (
    figures &&
    ` As a change in bit rate, the gain differs from the BD-rate: ${figures}. The gain is read only at the bit rates of ${efficiency.baseline}, and not where quality is flat, while the BD-rate averages over all the quality that both codecs reach.`
  );
}
