import { distinct, present } from '../../analysis/group.js';
import type { Stimulus } from '../../analysis/study.js';
import { shellWord } from '../../analysis/words.js';
import { quoted } from '../../common/quoted.js';
import type { Reading } from './reading.js';

const codecs = String.raw`(?:lib)?[hx]\.?26[3-6]|avc|hevc|vvc|evc|lcevc|(?:svt-?)?av1|av2|vp[89]|mpeg-?[24]|avs[23]|jpeg(?:-?(?:2000|xl|xs))?|j2k|jxl|avif|webp|prores`;
// 4K and 8k are rasters, and k alone is a bit rate only after several digits.
const rates = String.raw`\d+(?:\.\d+)? ?[km]b(?:ps|it/s|it|/s)|\d+(?:\.\d+)?m|\d{2,}k`;
const word = (pattern: string): RegExp =>
  new RegExp(`(?<![a-z\\d])(?:${pattern})(?![a-z\\d])`, 'i');
const [codecWord, rateWord] = [word(codecs), word(rates)];

/** Where names plainly hold a codec and a bit rate, gives the flags that take them out. */
export function offerDerivations(reading: Reading, stimuli: Stimulus[]): void {
  const from = (['condition', 'stimulus'] as const).find((field) => {
    const holds = (it: Stimulus): boolean =>
      (present(it.codec) || codecWord.test(it[field] ?? '')) &&
      (present(it.bitrate) || rateWord.test(it[field] ?? ''));
    return stimuli.filter(holds).length * 2 > stimuli.length;
  });
  if (!from) return;
  const names = stimuli.map((it) => it[from] ?? '');
  const lacks = (field: keyof Stimulus): boolean => !stimuli.some((it) => present(it[field]));
  const codec = patternFor(names, codecWord, (it) => it.replaceAll('.', '\\.'));
  const bitrate = patternFor(names, rateWord, (it) => it.replace(/^[\d.]+/, '[\\d.]+'));
  const patterns = Object.entries({ codec, bitrate }).filter(
    ([field, pattern]) => pattern && lacks(field as keyof Stimulus),
  );
  if (patterns.length === 0) return;
  const coding = [codec, bitrate, String.raw`\d+p|\d+x\d+`].filter(Boolean).join('|');
  const source = `^(.+?)[-_ ](?:${coding})`;
  const sourced = names.filter((name) => new RegExp(source).test(name)).length * 2 > names.length;
  if (from === 'stimulus' && sourced && lacks('source')) {
    patterns.push(['source', source]);
    if (lacks('condition')) patterns.push(['condition', `[-_ ]((?:${coding}).*)`]);
  }
  const flags = patterns.map(([field, it]) => `--derive ${shellWord(`${field}=${from}:${it}`)}`);
  const example = names.filter((it) => codecWord.test(it) || rateWord.test(it)).sort()[0]!;
  reading.say(
    'note',
    `Names such as ${quoted(example)} hold a codec or a bit rate.`,
    `For rate–quality curves and BD-rate, add ${flags.join(' ')}`,
  );
}

/** The plainest pattern that finds in each name just what `finder` does; '' if there is nothing. */
function patternFor(names: string[], finder: RegExp, general: (found: string) => string): string {
  const found = names.map((name) => finder.exec(name)?.[0]);
  const plain = distinct(found.filter(present).map(general))
    .sort()
    .sort((a, b) => b.length - a.length)
    .join('|');
  const fits = (pattern: string): boolean =>
    names.every((name, i) => new RegExp(pattern).exec(name)?.[0] === found[i]);
  const exact = distinct(found.filter(present)).sort().join('|');
  return !plain || fits(plain) ? plain : `(?<![^\\W_])(?:${exact})(?![^\\W_])`;
}
