import { formatBitRate } from '../video/bit-rate.js';
import type { Agreement } from './agreement.js';
import type { Results } from './analyse.js';
import { bdRateFinding, efficiencyFinding } from './codecs/findings.js';
import { detectionFindings } from './detection.js';
import { distinct, groupBy, present } from './group.js';
import type { Verdict } from './lossless.js';
import { scaleFindings } from './pairs/findings.js';
import type { Rule } from './screening.js';
import { applies, hasMeans, type Settings } from './settings.js';
import { sum } from '../common/numbers.js';
import { overlap } from './stats/summary.js';
import type { Threshold } from './thresholds.js';
import { fixed, list, percent, rounded, stimuliIn, stimulusCount, span } from './words.js';
import { counted } from '../common/counted.js';

export const ruleNames: Record<Rule, string> = {
  bt500: 'the BT.500 rule',
  correlation: 'correlation with the panel',
  catch: 'false alarms in catch trials',
  repeats: 'differences between repeats',
  controls: 'missed control cells',
  disagreement: "disagreement with the others' scale",
};

/** The results in plain sentences, for the terminal and the head of the report. */
export const findings = (results: Results): string[] =>
  [
    panelFinding(results),
    ...(hasMeans(results.settings) ? [rankingFinding(results), anchorFinding(results)] : []),
    ...detectionFindings(results),
    ...scaleFindings(results),
    losslessFinding(results),
    ...results.bdRate
      .filter(({ source }) => source === null)
      .slice(0, 6)
      .map((it) => bdRateFinding(it, results)),
    ...results.efficiency.slice(0, 6).map((it) => efficiencyFinding(it, results)),
    metricFinding(results),
    ...overall(results.thresholds).map((it) => thresholdFinding(it, results.settings)),
    hasMeans(results.settings) ? comparisonFinding(results) : undefined,
    ...results.agreement.map(agreementFinding),
    hasMeans(results.settings) ? precisionFinding(results) : undefined,
    proofFinding(results),
  ].filter(present);

function panelFinding(results: Results): string {
  const { viewers, stimuli, screening, catchTrials, settings, scaling } = results;
  const kept = viewers.filter(({ rejected }) => !rejected);
  const votes = settings.anyPairs
    ? counted(scaling?.choices ?? 0, 'choice')
    : counted(sum(stimuli.map(({ n }) => n)), 'vote');
  const catches =
    catchTrials.n > 0 ? `, with ${catchTrials.n.toLocaleString('en')} more on catch trials` : '';
  if (settings.anonymous) return `The results rest on ${votes} on ${stimuliIn(stimuli)}.`;
  if (viewers.length === 0) return 'No votes count yet.';
  const size = `The results rest on ${votes} by ${counted(kept.length, 'viewer')} on ${stimuliIn(stimuli)}${catches}.`;
  const rules = screening.rules.map((rule) => {
    const fallen = viewers.filter((it) => it.rejectedBy.includes(rule)).map((it) => it.viewer);
    const who = `${fallen.length > 1 ? 'viewers' : 'viewer'} ${list(fallen, 12)}`;
    return `Screening by ${ruleNames[rule]} rejected ${fallen.length > 0 ? who : 'nobody'}.`;
  });
  return [size, ...(rules.length > 0 ? rules : ['No screening rule was applied.'])].join(' ');
}

function rankingFinding({ ranking, settings }: Results): string | undefined {
  const rows = ranking.filter(({ condition }) => condition !== settings.reference);
  const [best, worst] = [rows[0], rows.at(-1)];
  if (!best || !worst || rows.length < 2) return undefined;
  if (best.rank === worst.rank) return `All the conditions have the same mean, ${fixed(best.mos)}.`;
  const place = (row: typeof best): string => {
    const tied = rows.filter(({ rank }) => rank === row.rank).map(({ condition }) => condition);
    return `${list(tied, 3)} (${fixed(row.mos)})`;
  };
  const caveat = distinct(rows.map(({ sources }) => sources)).length > 1;
  const which = rows.length < ranking.length ? 'conditions other than the reference' : 'conditions';
  const close = rows.filter((row) => row.rank > best.rank && overlap(row, best, settings.interval));
  const standing =
    close.length > 0
      ? `That is not a proven order: the interval of the best overlaps ${close.length > 1 ? 'those' : 'that'} of ${list(
          close.map(({ condition }) => condition),
          3,
        )}.`
      : 'The interval of the best overlaps none below it.';
  return `Of ${rows.length.toLocaleString('en')} ${which}, the best mean is that of ${place(best)} and the worst that of ${place(worst)}${caveat ? ', though not all were rated on the same sources' : ''}. ${standing}`;
}

function anchorFinding({ ranking, settings }: Results): string | undefined {
  const groups = groupBy(ranking, ({ anchor }) => anchor?.verdict);
  const parts = (['better', 'not different', 'worse'] as const).flatMap((verdict) => {
    const names = groups.get(verdict)?.map(({ condition }) => condition);
    const words = verdict === 'not different' ? 'not shown to differ' : verdict;
    return names ? `${list(names, 6)} ${names.length > 1 ? 'are' : 'is'} ${words}` : [];
  });
  if (parts.length === 0) return undefined;
  return `Against the anchor ${settings.anchor}, with Holm's correction: ${parts.join('; ')}.`;
}

function losslessFinding({ lossless, settings }: Results): string | undefined {
  const groups = groupBy(lossless, ({ verdict }) => verdict);
  const guessing = applies('detection', settings);
  const margin = (guessing ? percent : rounded)(settings.losslessMargin);
  const baseline = guessing ? 'guessing' : 'the catch trials';
  const sentences: [Verdict['verdict'], (names: string) => string][] = [
    ['equivalent', (names) => `Visually lossless, within ${margin} of ${baseline}: ${names}.`],
    ['visible', (names) => `Visibly different from the reference: ${names}.`],
    ['inconclusive', (names) => `Not shown to be either lossless or visibly different: ${names}.`],
  ];
  const exceptions = lossless
    .filter(({ verdict }) => verdict === 'equivalent')
    .flatMap(({ condition, groups: own }) =>
      own
        .filter(({ verdict }) => verdict === 'visible')
        .map(({ group }) => `${condition} (${group})`),
    );
  const said = sentences.flatMap(([verdict, say]) => {
    const names = groups.get(verdict)?.map(({ condition }) => condition);
    return names ? say(list(names)) : [];
  });
  const slight = lossless.filter((it) => it.verdict === 'visible' && it.withinMargin);
  const beyond = slight.flatMap(({ condition, groups: own }) =>
    own
      .filter(
        ({ by, loss, ci90 }) =>
          by === 'source' && ci90 !== null && loss! - ci90 > settings.losslessMargin,
      )
      .map(({ group }) => `${condition} (${group})`),
  );
  if (slight.length > 0)
    said.push(
      `For ${list(slight.map((it) => it.condition))}, the difference is real but smaller than the margin of ${margin}${beyond.length > 0 ? ` on average; it is well beyond it for ${list(beyond)}` : ''}.`,
    );
  if (exceptions.length > 0)
    said.push(`Lossless overall, but seen in one part of the votes: ${list(exceptions, 4)}.`);
  return said.join(' ') || undefined;
}

export function metricFinding({ metrics, metricPairs }: Results): string | undefined {
  const [best, ...rest] = metrics
    .filter(({ fitted }) => fitted.rmse !== null)
    .sort((a, b) => a.fitted.rmse! - b.fitted.rmse!);
  if (!best) return undefined;
  const figures = `a correlation of ${fixed(best.fitted.pearson, 3)} with the viewers and an RMSE of ${fixed(best.fitted.rmse)}`;
  if (rest.length === 0) return `After its fit, the metric ${best.metric} has ${figures}.`;
  const beaten = metricPairs
    .filter((it) => it.significant && it.better === best.metric)
    .map(({ worse }) => worse);
  const others = rest.map(({ metric }) => metric).filter((name) => !beaten.includes(name));
  return [
    `Of ${rest.length + 1} metrics, ${best.metric} fits best, with ${figures}.`,
    beaten.length > 0 && `Its errors are significantly smaller than those of ${list(beaten)}.`,
    others.length > 0 && `It is not shown to be better than ${list(others)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function precisionFinding({ precision }: Results): string | undefined {
  const { target, stimuli, within, moreForHalf, moreForAll } = precision;
  if (moreForHalf === null || moreForAll === null) return undefined;
  const width = `±${rounded(target)}`;
  if (within === stimuli) return `Every 95% interval is within ${width}.`;
  const needed =
    moreForHalf > 0
      ? `${counted(moreForHalf, 'more viewer')} would bring half of them within it, and ${moreForAll.toLocaleString('en')} would bring all`
      : `${counted(moreForAll, 'more viewer')} would bring all within it`;
  return `The 95% interval is within ${width} for ${within || 'none'} of ${stimulusCount(stimuli)}. About ${needed}.`;
}

const overall = (thresholds: Threshold[]): Threshold[] =>
  [...groupBy(thresholds, ({ codec }) => codec).values()].map(([first]) => first!);

export const levelText = ({ axis }: Threshold, value: number): string =>
  axis === 'bit rate' ? formatBitRate(Number(value.toPrecision(3))) : rounded(value);

/** What those who see a difference do. */
export const seeingText = (settings: Settings): string =>
  applies('detection', settings) ? 'choose the flickering side' : 'choose the reference';

function thresholdFinding(it: Threshold, settings: Settings): string {
  const scope = `${it.codec ? `For ${it.codec}, on` : 'On'} ${it.source ?? 'all sources together'}`;
  if (it.jnd === null) {
    const side = it.outcome === 'always seen' ? 'above' : 'below';
    return `${scope}, the share who ${seeingText(settings)} stays ${side} 75%, so the JND lies outside the levels tested.`;
  }
  const interval =
    it.low === null || it.high === null
      ? 'the votes do not bound it'
      : `95% interval ${levelText(it, it.low)} to ${levelText(it, it.high)}`;
  return `${scope}, the just-noticeable difference is at a ${it.axis} of ${levelText(it, it.jnd)} (${interval}).`;
}

export function comparisonFinding({ comparisons, allPairs }: Results): string | undefined {
  if (comparisons.length === 0) return undefined;
  if (!allPairs) {
    return 'There are too many stimuli to compare every pair. Each was tested only against the next in order of mean score, which does not show whether any others differ.';
  }
  const apart = comparisons.filter(({ intervalsOverlap }) => !intervalsOverlap).length;
  const byRank = comparisons.filter(
    ({ agree, intervalsOverlap }) => agree !== intervalsOverlap,
  ).length;
  const disputed = comparisons.filter(({ agree }) => !agree).length;
  const ending =
    disputed > 0
      ? `The two methods disagree on ${counted(disputed, 'pair')}.`
      : 'The two methods agree throughout.';
  return `Of ${counted(comparisons.length, 'pair')} of stimuli${comparisons[0]!.source === null ? '' : ' with the same source'}, the intervals separate ${apart ? apart.toLocaleString('en') : 'none'}, and the Kruskal–Wallis test separates ${byRank ? byRank.toLocaleString('en') : 'none'}. ${ending}`;
}

export function agreementFinding({ factor, groups, pairs }: Agreement): string | undefined {
  const r2 = pairs.map((pair) => pair.r2).filter(present);
  if (r2.length === 0) return undefined;
  const overlaps = span(
    pairs.map(({ shareOverlapping }) => shareOverlapping),
    percent,
  );
  return `Between the ${groups.length} ${factor}s, R² is ${span(r2, fixed)}, and the intervals overlap for ${overlaps} of the stimuli.`;
}

function proofFinding({ proof }: Results): string | undefined {
  const seen = proof.flatMap(({ outputs }) => outputs.map((output) => output.counted));
  if (seen.length === 0) return undefined;
  const lost = sum(seen.map(({ late, dropped, repeated }) => late + dropped + repeated));
  const aside = proof.flatMap(({ setAside }) => setAside);
  const again = aside.filter(({ shownAgain }) => shownAgain).length;
  const frames = sum(seen.map(({ shown }) => shown));
  return [
    proof.every(({ pictureLeft }) => !pictureLeft)
      ? 'No picture left the computer, so nothing is proved of what was seen.'
      : frames > 0 &&
        `The cells that count had ${counted(frames, 'frame')}, with ${lost || 'none'} late, dropped or repeated${lost > 0 ? ', all unseen within still captions' : ''}.`,
    proof.some(({ pictureLeft, notVerified }) => pictureLeft && notVerified.length > 0) &&
      'Not all of the room could be verified.',
    aside.length > 0
      ? `Showings set aside with their votes: ${aside.length}. Of those, ${again || 'none'} ${again > 1 ? 'were' : 'was'} shown again.`
      : 'No cell was spoiled.',
  ]
    .filter(Boolean)
    .join(' ');
}
