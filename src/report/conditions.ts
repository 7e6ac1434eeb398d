import type { Content } from '../formats/chart/markup.js';
import { intervalCharts } from '../formats/chart/row-charts.js';
import { comparisonFinding } from '../analysis/findings.js';
import { distinct } from '../analysis/group.js';
import { conditionName } from '../analysis/study.js';
import { fixed, pValue, signed } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import {
  type Context,
  digitsOf,
  ends,
  fullWidth,
  intervalName,
  leftOut,
  maxRows,
  meanName,
  paragraph,
  plusMinus,
  scoreLabel,
  type Section,
  sharedDomain,
  strong,
  subheading,
  table,
} from './parts.js';

export function rankingSection({ results, groups, figures, tables }: Context): Section | undefined {
  const { ranking, settings } = results;
  const grouped = groups.size > 1;
  if (ranking.length < 2) return undefined;
  const uneven = distinct(ranking.map(({ sources }) => sources)).length > 1;
  const rows = ranking.slice(0, maxRows).map((it) => ({
    label: it.condition,
    rank: it.rank,
    value: it.mos,
    ...ends(it, settings),
    style: Number(it.condition === settings.anchor),
    note: plusMinus(it, settings) + (uneven ? `, ${counted(it.sources, 'source')}` : ''),
  }));
  const axis = { label: scoreLabel(settings), domain: sharedDomain(ranking, settings) };
  const guide = ranking.find(({ condition }) => condition === settings.anchor)?.mos ?? undefined;
  const charts = intervalCharts({
    title: 'Conditions, best first',
    axis,
    rows,
    guide,
    width: fullWidth,
  });
  const caption = `Conditions in order of ${meanName(settings)}. Each viewer gives one figure, their mean over the sources; bars are ${intervalName(settings)}. Where bars overlap, the order is not proven.`;
  return {
    title: 'Ranking',
    body: [
      figures.add(
        'ranking',
        caption + (guide === undefined ? '' : ' The square and the dashed line are the anchor.'),
        charts,
      ),
      leftOut(ranking.length - maxRows, 'more condition', 'results-ranking.csv'),
      ranking.length < results.stimuli.length &&
        tables.add(
          'ranking',
          `Conditions by their ${meanName(settings)} over the sources, with the half-width of its 95% interval.${grouped ? ' A source counts once for each group.' : ''}`,
          ['>Rank', 'Condition', '>Sources', '>Viewers', '>Mean', '>±95%'],
          ranking.map((it) => [
            it.rank,
            it.condition,
            it.sources,
            it.n,
            ...[it.mos, it.ci95].map((value) => fixed(value, digitsOf(settings))),
          ]),
        ),
      anchorTable(results, tables),
    ],
  };
}

function anchorTable(
  { ranking, settings }: Context['results'],
  tables: Context['tables'],
): Content {
  const digits = digitsOf(settings);
  const rows = ranking.flatMap(({ condition, anchor }) => {
    if (!anchor) return [];
    const { viewers, difference, ci95, p, pHolm, verdict } = anchor;
    const said = verdict === 'not different' ? 'not shown to differ' : strong(verdict);
    return [
      [
        condition,
        viewers,
        signed(difference, digits),
        fixed(ci95, digits),
        pValue(p),
        pValue(pHolm),
        said,
      ],
    ];
  });
  return (
    rows.length > 0 && [
      subheading(`Against the anchor, ${settings.anchor}`),
      tables.add(
        'anchor',
        `Each condition less the anchor, ${settings.anchor}: a paired t-test across viewers, on the sources that the two share.`,
        ['Condition', '>Viewers', '>Difference', '>±95%', '>p', '>p (Holm)', 'Verdict'],
        rows,
        'ranking',
      ),
    ]
  );
}

export function comparisonSection({ results }: Context): Section | undefined {
  const { comparisons, stimuli, settings } = results;
  if (comparisons.length === 0) return undefined;
  const names = new Map(stimuli.map((it) => [it.stimulus, conditionName(it)]));
  const rows = comparisons
    .filter(({ agree }) => !agree)
    .sort((a, b) => a.p - b.p)
    .map((it) => [
      it.source ?? '–',
      names.get(it.a),
      names.get(it.b),
      signed(it.difference, digitsOf(settings)),
      it.intervalsOverlap ? 'overlap' : 'apart',
      fixed(it.h),
      pValue(it.p),
    ]);
  return {
    title: 'Differences within a source',
    body: [
      paragraph(
        comparisonFinding(results),
        'Kruskal–Wallis is corrected for ties, and is at the 5% level for each pair on its own.',
        rows.length > 0 &&
          'Where the two disagree, the pair is best taken as a close call. Those with the smallest p are listed first.',
      ),
      table(
        ['Source', 'A', 'B', '>A\u00a0−\u00a0B', 'Intervals', '>H', '>p'],
        rows,
        12,
        'results-comparisons.csv',
      ),
    ],
  };
}
