import { least, most } from '../common/numbers.js';
import { counted } from '../common/counted.js';
import { type Stimulus, ungrouped } from './study.js';

export const stimulusCount = (n: number): string => counted(n, 'stimulus', 'stimuli');

/** Such as "4 stimuli", or "4 stimuli, in 2 groups": a stimulus counts once, however many groups rated it. */
export function stimuliIn(stimuli: Stimulus[]): string {
  const groups = new Set(stimuli.flatMap(({ group }) => group ?? []));
  if (groups.size < 2) return stimulusCount(stimuli.length);
  const names = new Set(stimuli.map((it) => ungrouped(it).stimulus));
  return `${stimulusCount(names.size)}, in ${groups.size} groups`;
}

/** "a, b and c", cut short after `most`. */
export function list(items: readonly string[], most = 8): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** With a true minus sign, never on a zero, and a dash for what is not known. */
export const fixed = (value: number | null | undefined, digits = 2): string =>
  value
    ?.toFixed(digits)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−') ?? '–';

export const signed = (value: number | null | undefined, digits = 2): string =>
  fixed(value, digits).replace(/^(?=[\d.]*[1-9])/, '+');

export const signedPercent = (value: number | null): string =>
  value === null ? '–' : `${signed(value, 1)}%`;

/** Three significant digits, for a quantity of any size. */
export const rounded = (value: number): string =>
  String(Number(value.toPrecision(3))).replace(/^-/, '−');

export const percent = (share: number | null): string =>
  share === null ? '–' : `${Math.round(share * 100)}%`;

export const pValue = (p: number): string => (p < 0.001 ? '<0.001' : p.toFixed(3));

/** As it must be typed, for a remedy that gives a flag. */
export const shellWord = (text: string): string =>
  /^[\w.,=+/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** The last folder and the name: a published report should not show a whole path. */
export const shortPath = (file: string): string =>
  file
    .split('/')
    .filter((part) => !/^\.*$/.test(part))
    .slice(-2)
    .join('/');

/** As in "3 to 5", or "3" if the ends read the same. */
export const span = (values: number[], format: (value: number) => string = rounded): string =>
  [...new Set([least(values), most(values)].map((value) => format(value)))].join(' to ');
