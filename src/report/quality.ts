import { widthOf } from '../formats/chart/labels.js';
import type { Content, Markup } from '../formats/chart/markup.js';
import { plot, type Series } from '../formats/chart/plot.js';
import { intervalCharts, leastPlotWidth } from '../formats/chart/row-charts.js';
import { frontOf, hasRate, isLadder, pointsOf } from '../analysis/codecs/curves.js';
import { byName, distinct, groupBy, groupByName } from '../analysis/group.js';
import { isReference, scoringOf, type Settings } from '../analysis/settings.js';
import { least, most } from '../common/numbers.js';
import type { StimulusResult } from '../analysis/stimuli.js';
import { conditionName } from '../analysis/study.js';
import { fixed } from '../analysis/words.js';
import {
  type Context,
  digitsOf,
  ends,
  fullWidth,
  halfPage,
  intervalName,
  leftOut,
  maxRows,
  meanName,
  paragraph,
  scoreLabel,
  type Section,
  sharedDomain,
  sideBySide,
} from './parts.js';

export const maxSources = 100;

type Source = [name: string, stimuli: StimulusResult[]];

interface Look {
  settings: Settings;
  score: { label: string; domain: [number, number] };
}

export const isCurved = ([, own]: Source): boolean =>
  distinct(own.filter(hasRate).map((it) => it.bitrate)).length > 1;

/** Mean scores come first. Differences from a hidden reference have figures of their own. */
export function qualitySection(context: Context): Section | undefined {
  const { settings, stimuli } = context.results;
  if (stimuli.every(({ n }) => n === 0)) return undefined;
  const differences = stimuli
    .filter((it) => it.difference?.n)
    .map((it) => ({ ...it, ...it.difference }));
  const body = [
    qualityFigures(stimuli, '', [meanName(settings), scoreLabel(settings)], context),
    qualityFigures(differences, '-dmos', [`DMOS against ${settings.reference}`, 'DMOS'], context),
  ];
  return { title: 'Quality of each source', body };
}

function qualityFigures(
  stimuli: StimulusResult[],
  suffix: string,
  [name, label]: [string, string],
  { results: { settings }, figures }: Context,
): Content {
  const all = [...groupBy(stimuli, ({ source }) => source ?? 'All stimuli')];
  const sources = all.slice(0, maxSources);
  const look = { settings, score: { label, domain: sharedDomain(stimuli, settings) } };
  const inLadder = ([, own]: Source): boolean => isLadder(own.filter(hasRate));
  const curved = sources.filter(isCurved);
  // A curve cannot say which resolution a point is, so a ladder's stimuli are also drawn by name.
  const named = sources
    .map((source): Source =>
      isCurved(source) && !inLadder(source)
        ? [source[0], source[1].filter((it) => !it.bitrate && !isReference(it, settings))]
        : source,
    )
    .filter(([, own]) => own.length > 0);
  const caption = [
    `The ${name} against the bit rate for each source, with ${intervalName(settings)}.`,
    curved.some(inLadder) &&
      'Lines follow the convex hull of each codec, and stimuli below it are pale.',
    curved.some(([, own]) => own.some((it) => isReference(it, settings))) &&
      'The dotted line is the hidden reference.',
  ];
  const which = curved.every(inLadder) ? 'stimulus' : 'stimulus that a curve does not identify';
  return [
    figures.add(
      `rate-quality${suffix}`,
      caption.filter(Boolean).join(' '),
      rateCharts(curved, look),
    ),
    figures.add(
      `stimuli${suffix}`,
      `The ${name} of each ${which}, by source, with ${intervalName(settings)}.`,
      conditionCharts(named, look),
    ),
    leftOut(all.length - maxSources, 'more source', 'results-stimuli.csv'),
    named.some(([, own]) => own.length > maxRows) &&
      paragraph(`Only the first ${maxRows} stimuli of a source are drawn.`),
  ];
}

export function rateCharts(sources: Source[], { settings, score }: Look): Markup[] {
  const all = sources.flatMap(([, own]) => own.filter(hasRate));
  const codecs = groupByName(all, ({ codec = '' }) => codec).map(([codec]) => codec);
  const rates = all.map(({ bitrate }) => bitrate!);
  const [unit, factor] = most(rates) < 2e6 ? ['kb/s', 1e3] : ['Mb/s', 1e6];
  const domain: [number, number] = [least(rates) / factor / 1.15, (most(rates) / factor) * 1.15];
  const placed = (stimuli: StimulusResult[]): Series['points'] =>
    stimuli
      .map((it) => ({ x: it.bitrate! / factor, y: it.mos!, ...ends(it, settings) }))
      .sort((a, b) => a.x - b.x);
  const seriesOf = (own: StimulusResult[]): Series[] => {
    const ladder = isLadder(own);
    return groupByName(own, ({ codec = '' }) => codec).flatMap(([codec, stimuli]): Series[] => {
      const hull = new Set(
        frontOf({ points: pointsOf(stimuli, settings), ladder }).map((it) => it.stimulus),
      );
      const parts = groupBy(stimuli, ({ stimulus }) => !ladder || hull.has(stimulus));
      const style = codecs.indexOf(codec);
      return [
        { name: codec, draw: 'both', style, points: placed(parts.get(true)!) },
        { draw: 'marks', style, faint: true, points: placed(parts.get(false) ?? []) },
      ];
    });
  };
  const { width, titles } = sideBySide(sources.map(([name]) => name));
  return sources.map(([, own], i) =>
    plot({
      title: titles[i]!,
      x: { label: `Bit rate (${unit})`, log: true, domain },
      y: score,
      series: seriesOf(own.filter(hasRate)),
      guides: [{ y: own.find((it) => isReference(it, settings))?.mos ?? undefined }],
      width,
      height: width === fullWidth ? 320 : 230,
    }),
  );
}

/** With equally many decimals, 0.5 comes after 0.25. */
const inPlaces = (name: string): string =>
  name.replace(/(?<=\d\.)\d+/g, (digits) => digits.padEnd(9, '0'));

function conditionCharts(sources: Source[], { settings, score }: Look): Markup[] {
  const long = sources.some(([, own]) =>
    own.some((it) => widthOf(conditionName(it)) > halfPage - leastPlotWidth),
  );
  const { width, titles } = sideBySide(
    sources.map(([name]) => name),
    long,
  );
  return sources.flatMap(([, own], i) => {
    const rows = own
      .slice(0, maxRows)
      .map((it) => ({ label: conditionName(it), value: it.mos, ...ends(it, settings) }));
    // Names with numbers have an order of their own; any others stay as the design has them.
    if (rows.filter(({ label }) => /\d/.test(label)).length >= rows.length - 1) {
      rows.sort((a, b) => byName(inPlaces(a.label), inPlaces(b.label)));
    }
    return intervalCharts({ title: titles[i]!, axis: score, rows, width });
  });
}

export function stimulusSection({ results: { stimuli, settings }, tables }: Context): Section {
  const differences = stimuli.some(({ difference }) => difference);
  const figure = (value?: number | null): string => fixed(value, digitsOf(settings));
  const rows = stimuli.map((it) => [
    it.stimulus,
    it.n,
    ...[it.mos, it.sd, it.ci95, it.ci95Normal, it.quality].map(figure),
    ...(differences ? [it.difference?.mos, it.difference?.ci95].map(figure) : []),
  ]);
  const headings = [
    'Stimulus',
    '>n',
    `>${scoringOf(settings).name}`,
    '>SD',
    '>±95% (t)',
    '>±95% (1.96)',
    '>Quality',
  ];
  return {
    title: 'Every stimulus',
    body: [
      paragraph(
        `The “1-sigma” interval is the ${meanName(settings)} ± SD. Quality is from the bias and inconsistency model, over all viewers.`,
        differences &&
          `DMOS is each viewer's difference from the condition ${settings.reference}, with the best score added.`,
      ),
      tables.add(
        'stimuli',
        `The ${meanName(settings)} of each stimulus, with the half-widths of its 95% interval.`,
        [...headings, ...(differences ? ['>DMOS', '>±95% (t)'] : [])],
        rows,
      ),
    ],
  };
}
