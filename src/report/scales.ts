import type { Content } from '../formats/chart/markup.js';
import { intervalCharts } from '../formats/chart/row-charts.js';
import { groupBy, groupByName } from '../analysis/group.js';
import {
  differenceFinding,
  distinctScales,
  listedValues,
  originText,
} from '../analysis/pairs/findings.js';
import { asScore, type ScaleValue, type Scaling, valueFinder } from '../analysis/pairs/scales.js';
import { alpha } from '../analysis/stats/distributions.js';
import { least, most } from '../common/numbers.js';
import { fixed, list, pValue, signed } from '../analysis/words.js';
import {
  type Context,
  fullWidth,
  leftOut,
  paragraph,
  type Section,
  sideBySide,
  strong,
  subheading,
  table,
} from './parts.js';
import { isCurved, maxSources, rateCharts } from './quality.js';

const label = 'Quality (JOD)';
const sourceName = (source: string | null): string => source ?? 'All sources';

export function scaleSection(context: Context): Section | undefined {
  const { scaling } = context.results;
  if (!scaling) return undefined;
  const scales = listedValues(context.results);
  const several = distinctScales(scaling).length > 1;
  const marked = scales.some(({ unanimous, jod }) => unanimous && jod !== null);
  const rows = scales.map((it) => [
    ...(several ? [sourceName(it.source)] : []),
    it.condition + (it.unanimous ? ' †' : ''),
    it.n,
    ...[it.jod, it.low, it.high].map((value) => signed(value)),
  ]);
  const dagger = scales.some(({ unanimous }) => unanimous)
    ? ' † Only unanimous pairs link it with the scale, so its distance may be any amount greater.'
    : '';
  return {
    title: 'Scale of quality',
    body: [
      paragraph(
        `The choices are scaled in just-objectionable differences (JOD), where higher is better and ${originText(scaling)}.`,
        'A condition that is 1 JOD above another is preferred in 75% of choices, and one that is 2 JOD above in 91%.',
        'The errors of one scale are shared, so overlapping bars do not show that two conditions are alike: the next section tests each difference.',
      ),
      scaleFigures(
        scales,
        marked ? ' A square marks a condition that only unanimous pairs link with the scale.' : '',
        context,
      ),
      context.tables.add(
        'scales',
        `Each condition's place on the scale, with its 95% interval.${dagger}`,
        [...(several ? ['Source'] : []), 'Condition', '>Choices', '>JOD', '>Low', '>High'],
        rows,
      ),
    ],
  };
}

function scaleFigures(scales: ScaleValue[], key: string, { results, figures }: Context): Content {
  const ends = scales.flatMap(({ low, high }) => (low === null ? [] : [low, high!]));
  if (ends.length === 0) return undefined;
  const room = 0.04 * Math.max(1, most(ends) - least(ends));
  const axis = { label, domain: [least(ends) - room, most(ends) + room] as [number, number] };
  const groups = groupBy(scales, ({ source }) => source);
  const together = groups.size > 1 ? groups.get(null) : scales;
  const sources = groups.size > 1 ? [...groups].filter(([source]) => source !== null) : [];
  const chartsOf = (
    title: string,
    values: ScaleValue[],
    width: number,
  ): ReturnType<typeof intervalCharts> =>
    intervalCharts({
      title,
      axis,
      width,
      guide: 0,
      rows: values.map(({ condition, jod, low, high, unanimous }) => ({
        label: condition,
        value: jod,
        ...(low !== high && { low: low!, high: high! }),
        style: Number(unanimous),
        note: width === fullWidth ? signed(jod) : undefined,
      })),
    });
  // In one order, so that the sources can be read side by side.
  const places = new Map(together?.map(({ condition }, i) => [condition, i]));
  const placeOf = ({ condition }: ScaleValue): number => places.get(condition) ?? places.size;
  const drawn = sources.slice(0, maxSources);
  const long = scales.some(({ condition }) => condition.length > 24);
  const { width, titles } = sideBySide(
    drawn.map(([source]) => source!),
    long,
  );
  const valueOf = valueFinder(results.scales);
  const scored = results.stimuli.map((it) => asScore(it, valueOf(it)));
  const curved = groupByName(scored, ({ source }) => sourceName(source))
    .filter(isCurved)
    .slice(0, maxSources);
  const settings = { ...results.settings, higherIsBetter: true };
  return [
    together &&
      figures.add(
        'scale',
        `The scale${sources.length > 0 ? ' of all sources together' : ''}, best first, with 95% intervals.${key}`,
        chartsOf(sourceName(together[0]!.source), together, fullWidth),
      ),
    figures.add(
      'scales',
      `The scale of each source, with 95% intervals.${key}`,
      drawn.flatMap(([, own], i) =>
        chartsOf(
          titles[i]!,
          own.toSorted((a, b) => placeOf(a) - placeOf(b)),
          width,
        ),
      ),
    ),
    leftOut(sources.length - drawn.length, 'more source', 'results-scales.csv'),
    figures.add(
      'rate-quality-jod',
      'The JOD against the bit rate for each source, with 95% intervals.',
      rateCharts(curved, { settings, score: axis }),
    ),
  ];
}

export function scaleDifferenceSection({ results, tables }: Context): Section | undefined {
  const { scaling, scaleDifferences, scales } = results;
  if (!scaling || scaleDifferences.length === 0) return undefined;
  const shown = distinctScales(scaling);
  const bySource = groupBy(scaleDifferences, ({ source }) => source);
  const orders = groupBy(scales, ({ source }) => source);
  const main = shown.at(-1)!.source === null || shown.length === 1 ? shown.at(-1) : undefined;
  const order = orders.get(main?.source ?? null)?.map(({ condition }) => condition) ?? [];
  const pairs = (main && bySource.get(main.source)) ?? [];
  // Every pair of a long scale would fill pages, and its neighbours are the close calls.
  const short = pairs.length <= 45;
  const listed = pairs.filter(
    (it) => short || order.indexOf(it.worse) === order.indexOf(it.better) + 1,
  );
  return {
    title: 'Which conditions differ',
    body: [
      paragraph(
        differenceFinding(results, scaling),
        'Each difference has its own interval, from the same resampled panels. One that is not shown to differ may still do so.',
      ),
      tables.add(
        'scale-differences',
        `The difference between ${short && scaling.allPairs ? 'each two conditions' : 'neighbours on the scale'}${shown.length > 1 ? ', over all sources' : ''}, in JOD, with its 95% interval.`,
        ['Better', 'Worse', '>Difference', '>Low', '>High', '>p', '>p (Holm)', 'Verdict'],
        listed.map((it) => [
          it.better,
          it.worse,
          ...[it.jod, it.low, it.high].map((value) => fixed(value)),
          pValue(it.p),
          pValue(it.pHolm),
          it.pHolm < alpha
            ? strong('differ')
            : it.differ
              ? 'differ, before correction'
              : 'not shown to differ',
        ]),
      ),
      shown.length > 1 && [
        subheading('Within each source'),
        withinSources(scaling, results.scaleDifferences),
      ],
    ],
  };
}

function withinSources(
  scaling: Scaling,
  differences: Context['results']['scaleDifferences'],
): Content {
  const rows = [...groupBy(differences, ({ source }) => source)]
    .filter(([source]) => source !== null)
    .map(([source, own]) => {
      const alike = own.filter(({ differ }) => !differ).map((it) => `${it.better} ≈ ${it.worse}`);
      return [source, own.length, own.length - alike.length, list(alike, 6) || '–'];
    });
  const headings = [
    'Source',
    scaling.allPairs ? '>Pairs' : '>Neighbours',
    '>Differ',
    'Not shown to differ',
  ];
  return table(headings, rows, maxSources, 'results-scale-differences.csv');
}
