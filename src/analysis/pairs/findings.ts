import { REFERENCE } from '../../design/stimuli.js';
import type { Results } from '../analyse.js';
import type { Caution } from '../cautions.js';
import { distinct, groupBy, overallFirst, present } from '../group.js';
import { alpha } from '../stats/distributions.js';
import { sum } from '../../common/numbers.js';
import { list, percent, signed } from '../words.js';
import { counted } from '../../common/counted.js';
import type { ScaleFacts, ScaleValue, Scaling } from './scales.js';

type Found = Omit<Results, 'notes'>;

/** With one source, the scale of all together is the same again. */
export const distinctScales = ({ sources }: Scaling): ScaleFacts[] =>
  sources.length === 2 && sources[1]!.source === null ? [sources[0]!] : sources;

/** The values of the distinct scales. All sources together come first, in case a table is cut short. */
export function listedValues({
  scales,
  scaling,
}: Pick<Results, 'scales' | 'scaling'>): ScaleValue[] {
  const shown = new Set(scaling ? distinctScales(scaling).map(({ source }) => source) : []);
  return overallFirst(scales.filter(({ source }) => shown.has(source)));
}

/** The scales of single sources, or the only one. */
export const ownScales = (scaling: Scaling): ScaleFacts[] =>
  distinctScales(scaling).filter(({ source }, _, all) => source !== null || all.length === 1);

export function originText(scaling: Scaling): string {
  const origins = [...groupBy(scaling.sources, ({ origin }) => origin)];
  const [[usual]] = origins.sort(([, a], [, b]) => b.length - a.length) as [
    [string | null, unknown],
  ];
  const name = (origin: string | null): string =>
    origin === REFERENCE ? 'the reference' : (origin ?? 'the mean of the conditions');
  const others = origins.slice(1).map(
    ([origin, own]) =>
      `${name(origin)} in ${list(
        own.map(({ source }) => source ?? 'all together'),
        4,
      )}`,
  );
  return `0 is ${name(usual)}${others.length > 0 ? ` (but ${list(others)})` : ''}`;
}

export function scaleFindings(results: Found): string[] {
  const { scaling } = results;
  if (!scaling) return [];
  return [
    orderFinding(results, scaling),
    differenceFinding(results, scaling),
    anchorFinding(results),
    // Where the scales are the only results, this is among the warnings.
    results.settings.anyPairs ? undefined : unanimityText(results, scaling),
    dissentFinding(scaling),
    triadFinding(scaling),
  ].filter(present);
}

const valueText = ({ condition, jod, low, high }: ScaleValue): string =>
  `${condition} (${signed(jod)} JOD${low === high ? '' : `, 95% interval ${signed(low)} to ${signed(high)}`})`;

function orderFinding({ scales, settings }: Found, scaling: Scaling): string {
  const overall = scales.filter(({ source, jod }) => source === null && jod !== null);
  const unmoved =
    settings.anchor !== undefined &&
    scaling.sources.every(({ origin }) => origin !== settings.anchor);
  const unit = `On the scales, ${originText(scaling)}${unmoved ? ' (not the anchor, which is 0 only where there is no reference)' : ''}, and 75% of choices prefer a condition that is 1 JOD higher.`;
  if (overall.length < 2) return unit;
  const scope = distinctScales(scaling).length > 1 ? 'Over all sources, the' : 'The';
  return `${scope} highest condition is ${valueText(overall[0]!)}, and the lowest ${valueText(overall.at(-1)!)}. ${unit}`;
}

export function differenceFinding(
  { scaleDifferences }: Found,
  scaling: Scaling,
): string | undefined {
  const together = scaleDifferences.filter(({ source }) => source === null);
  const pairs = together.length > 0 ? together : scaleDifferences;
  if (pairs.length === 0) return undefined;
  const several = distinctScales(scaling).length > 1;
  const scope = !several ? '' : together.length > 0 ? ' over all sources' : ' within a source';
  const apart = pairs.filter(({ differ }) => differ).length;
  const sure = pairs.filter(({ pHolm }) => pHolm < alpha).length;
  const kind = scaling.allPairs ? 'conditions' : 'neighbouring conditions';
  const corrected =
    apart > 0 ? `, and ${sure ? sure.toLocaleString('en') : 'none'} after Holm's correction` : '';
  return `Of ${counted(pairs.length, 'pair')} of ${kind}${scope}, ${apart ? apart.toLocaleString('en') : 'none'} ${apart === 1 ? 'differs' : 'differ'} at the 5% level${corrected}.`;
}

function anchorFinding({
  scaleDifferences,
  settings: { anchor, anyPairs },
}: Found): string | undefined {
  const pairs = scaleDifferences.filter(
    ({ source, better, worse }) => source === null && (better === anchor || worse === anchor),
  );
  if (!anyPairs || pairs.length === 0) return undefined;
  const groups = groupBy(pairs, ({ pHolm, worse }) =>
    pHolm >= alpha ? 'not shown to differ' : worse === anchor ? 'better' : 'worse',
  );
  const parts = [...groups].map(([verdict, own]) => {
    const names = own.map(({ better, worse }) => (better === anchor ? worse : better));
    return `${list(names, 6)} ${names.length > 1 ? 'are' : 'is'} ${verdict}`;
  });
  return `Against the anchor ${anchor}, with Holm's correction: ${parts.join('; ')}.`;
}

function dissentFinding({ viewers }: Scaling): string | undefined {
  if (viewers.filter(({ z }) => z !== null).length < 3) return undefined;
  const odd = viewers.filter(({ disagrees }) => disagrees);
  if (odd.length === 0) return 'No viewer stands out as disagreeing with the rest.';
  const names = odd.map(
    (it) =>
      `${it.viewer} (${percent(it.agreement)} of ${counted(it.choices, 'choice')} with the others, where ${percent(it.expected)} is expected)`,
  );
  return `${odd.length > 1 ? 'These viewers disagree' : 'One viewer disagrees'} with the rest: ${list(names, 4)}.`;
}

export function triadFinding(scaling: Scaling): string | undefined {
  const { viewers } = scaling;
  const own = sum(viewers.map(({ triads }) => triads));
  const circular = sum(viewers.map((it) => it.circular));
  const sources = ownScales(scaling);
  const panel = sum(sources.map(({ triads }) => triads));
  const circles = sum(sources.map((it) => it.circular));
  return (
    [
      own > 0 &&
        `Of the ${counted(own, 'triad')} that single viewers judged in full, ${circular.toLocaleString('en')} (${percent(circular / own)}) ${circular === 1 ? 'is' : 'are'} circular; guessing would give 25%.`,
      panel > 0 &&
        `By the panel's majorities, ${circles.toLocaleString('en')} of ${counted(panel, 'triad')} ${circles === 1 || panel === 1 ? 'is' : 'are'} circular.`,
    ]
      .filter(Boolean)
      .join(' ') || undefined
  );
}

/** Such as "q1 and q2 in park", for the distinct scales. */
function placesOf(results: Found, scaling: Scaling, test: (it: ScaleValue) => boolean): string {
  const found = listedValues(results).filter(test);
  const places = [...groupBy(found, ({ source }) => source)].map(([source, own]) => {
    const names = list(
      own.map(({ condition }) => condition),
      4,
    );
    return distinctScales(scaling).length > 1
      ? `${names} in ${source ?? 'all sources together'}`
      : names;
  });
  return (
    places.slice(0, 4).join('; ') +
    (places.length > 4 ? `; and more in ${counted(places.length - 4, 'other scale')}` : '')
  );
}

function unanimityText(results: Found, scaling: Scaling): string | undefined {
  const places = placesOf(results, scaling, ({ unanimous }) => unanimous);
  if (!places) return undefined;
  return scaling.prior === 'none'
    ? `Only unanimous pairs link these conditions with their scale, so the plain estimate is infinite, and they have no JOD: ${places}.`
    : `Only unanimous pairs link these conditions with their scale: ${places}. The prior keeps their JODs finite, but the true distances may be any amount greater, even beyond the intervals.`;
}

export function scaleWarnings(results: Found): Caution[] {
  const { scaling, settings, scales, scaleDifferences } = results;
  if (!scaling) return [];
  const unanimous = unanimityText(results, scaling);
  const unanimity: Caution = [
    unanimous !== undefined,
    unanimous ?? '',
    scaling.prior === 'none'
      ? 'Leave out --prior none for finite figures.'
      : 'To measure such a distance, compare conditions that lie within it.',
  ];
  if (!settings.anyPairs) return scaling.prior === 'none' ? [unanimity] : [];
  const unlinked = placesOf(results, scaling, (it) => it.jod === null && !it.unanimous);
  const lone = ownScales(scaling).filter(({ viewers }) => viewers === 1);
  const ofReference = scaleDifferences.filter(
    (it) => it.source === null && it.differ && [it.better, it.worse].includes(settings.reference!),
  );
  const origins = distinct(ownScales(scaling).map(({ origin }) => origin));
  return [
    unanimity,
    [
      unlinked !== '',
      `No chain of compared pairs links these conditions with their scale, so they have no JOD: ${unlinked}.`,
      'Check their spelling. To see the scale of another group, name one of its conditions with --reference.',
    ],
    [
      lone.length > 0,
      `${counted(lone.length, 'scale')} ${lone.length > 1 ? 'have' : 'has'} one viewer, who cannot be resampled, so the intervals take every choice as independent.`,
      'If a table has several viewers, name their column with --viewer-column.',
    ],
    [
      !scales.some(({ source }) => source === null),
      'There is no scale of all sources together: they share no conditions, or have too many in all.',
    ],
    [
      ofReference.length > 1 && ofReference.every(({ worse }) => worse === settings.reference),
      'Every condition that differs from the reference was preferred to it.',
      'If a table is read the wrong way round, give --choice-codes.',
    ],
    [
      settings.screening === 'bt500' || settings.maxRepeatDifference !== undefined,
      'Screening by the BT.500 rule or by repeats is for marks, so it was not applied to these choices.',
      'To reject the viewers who disagree with the rest, use --screening correlation.',
    ],
    [
      results.metrics.length > 0 && ownScales(scaling).length > 1 && origins.includes(null),
      "The metrics are judged across sources, but each source's scale is about its own mean.",
      'Put the scales on one footing with --reference.',
    ],
  ];
}
