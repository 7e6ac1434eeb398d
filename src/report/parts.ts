import { headingRoom } from '../formats/chart/drawing.js';
import { toldApart, widthOf } from '../formats/chart/labels.js';
import { type Content, type Markup, markup } from '../formats/chart/markup.js';
import type { Results } from '../analysis/analyse.js';
import { scoreRange, scoringOf, type Settings } from '../analysis/settings.js';
import { halfWidth, type Summary } from '../analysis/stats/summary.js';
import type { Study, Vote } from '../analysis/study.js';
import { fixed } from '../analysis/words.js';
import { counted } from '../common/counted.js';
import { latexTable } from './latex.js';

export interface Section {
  title: string;
  body: Content;
}

/** What each section is written from. A section that does not apply gives nothing. */
export interface Context {
  study: Study;
  results: Results;
  /** The results of each group that `--by` made, in the report on them all. */
  groups: Map<string, Results>;
  /** Those of the viewers who were kept. */
  votes: Vote[];
  figures: Figures;
  tables: Tables;
}

export const [fullWidth, halfPage] = [700, 340];

/** Of a chart or a main table. */
export const maxRows = 1000;

/** For charts that stand side by side, each with one of these titles: a width, and titles that fit. */
export function sideBySide(names: string[], wide = false): { width: number; titles: string[] } {
  const roomIn = (width: number): number => headingRoom(width - 50);
  const narrow = !wide && names.length > 1 && names.every((it) => widthOf(it) <= roomIn(halfPage));
  const width = narrow ? halfPage : fullWidth;
  return { width, titles: toldApart(names, roomIn(width)) };
}

/** Numbers the figures, and keeps their charts to be written as files. */
export class Figures {
  readonly files = new Map<string, Markup>();
  private last = 0;

  add(name: string, caption: string, charts: Markup[]): Content {
    if (charts.length === 0) return undefined;
    const number = ++this.last;
    charts.forEach((chart, i) => {
      this.files.set(`figure-${number}-${name}${charts.length > 1 ? `-${i + 1}` : ''}.svg`, chart);
    });
    return markup`<figure><figcaption><b>Figure ${number}.</b> ${caption}</figcaption><div class="charts">${charts}</div></figure>`;
  }
}

/** Numbers the tables that a paper would print, and keeps them, whole, to be written as LaTeX. */
export class Tables {
  readonly files = new Map<string, () => string>();

  /** `csv` names the list in the results that has the rows which the page leaves out. */
  add(name: string, caption: string, headings: string[], rows: Content[][], csv = name): Content {
    if (rows.length === 0) return undefined;
    const number = this.files.size + 1;
    this.files.set(`table-${number}-${name}.tex`, () =>
      latexTable(`${number}-${name}`, caption, headings, rows),
    );
    return [
      markup`<p class="caption"><b>Table ${number}.</b> ${caption}</p>`,
      table(headings, rows, maxRows, `results-${csv}.csv`),
    ];
  }
}

export const paragraph = (...sentences: Content[]): Markup =>
  markup`<p>${sentences.filter(Boolean).map((sentence, i) => [i > 0 && ' ', sentence])}</p>`;

export const bullets = (items: Content[]): Content =>
  items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

export const subheading = (text: string): Markup => markup`<h3>${text}</h3>`;
export const strong = (text: string): Markup => markup`<b>${text}</b>`;

/** A heading that starts with ">" is that of figures, which are set to the right. */
export function table(
  headings: string[],
  rows: Content[][],
  limit = 150,
  file = 'results.json',
): Content {
  if (rows.length === 0) return undefined;
  const align = (i: number): Content => headings[i]!.startsWith('>') && markup` class="n"`;
  const head = headings.map((text, i) => markup`<th${align(i)}>${text.replace(/^>/, '')}</th>`);
  const body = rows
    .slice(0, limit)
    .map((row) => markup`<tr>${row.map((cell, i) => markup`<td${align(i)}>${cell}</td>`)}</tr>\n`);
  const short = rows.length <= 12 && markup` class="whole"`;
  return [
    markup`<div class="scroll" tabindex="0"><table${short}><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`,
    leftOut(rows.length - limit, 'more row', file),
  ];
}

export const leftOut = (n: number, what: string, file: string): Content =>
  n > 0 && markup`<p class="aside">${counted(n, what)}: see ${file}.</p>`;

/** Names and their values. One without a value is left out. */
export const facts = (rows: [string, Content][]): Markup =>
  markup`<dl>${rows.map(([name, value]) => Boolean(value) && markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;

export const intervalName = ({ interval }: Settings): string =>
  ({
    t: "95% confidence intervals by Student's t",
    normal: '95% confidence intervals, as 1.96 · SD / √n',
    sigma: '“1-sigma” intervals, the mean ± SD, which are not confidence intervals',
  })[interval];

export function ends(summary: Summary, { interval }: Settings): { low?: number; high?: number } {
  const half = halfWidth(summary, interval);
  return summary.mos === null || half === null
    ? {}
    : { low: summary.mos - half, high: summary.mos + half };
}

/** Two decimals on a scale of grades, and one on a scale of a hundred. */
export const digitsOf = ({ scale }: Settings): number => (scale.max - scale.min > 20 ? 1 : 2);

export function plusMinus(summary: Summary, settings: Settings): string {
  const [half, digits] = [halfWidth(summary, settings.interval), digitsOf(settings)];
  return fixed(summary.mos, digits) + (half === null ? '' : ` ± ${fixed(half, digits)}`);
}

/** What a mean score is called within a sentence. */
export const meanName = (settings: Settings): string =>
  scoringOf(settings).name.replace(/^[A-Z](?=[a-z])/, (it) => it.toLowerCase());

export const scoreLabel = (settings: Settings): string => scoringOf(settings).label;

/** One range for charts that are read side by side: a short scale whole, a long one as used. */
export function sharedDomain(summaries: Summary[], settings: Settings): [number, number] {
  const { min, max } = scoreRange(settings);
  const rated = summaries.filter(({ mos }) => mos !== null);
  const whole = max - min <= 10 || rated.length === 0;
  let [low, high] = whole ? [min, max] : [Infinity, -Infinity];
  for (const summary of rated) {
    const interval = ends(summary, settings);
    low = Math.min(low, summary.mos!, Math.max(interval.low ?? low, min - (max - min) / 8));
    high = Math.max(high, summary.mos!, Math.min(interval.high ?? high, max + (max - min) / 8));
  }
  const room = (high - low || 20) * 0.04;
  return [low - room, high + room];
}
