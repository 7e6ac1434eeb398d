import { expect, it } from 'vitest';
import { scales } from '../../src/design/scales.js';
import {
  languages,
  textsIn,
  translationFor,
  wordKeys,
  wordsIn,
} from '../../src/language/catalogue.js';
import { fill, placeholdersIn } from '../../src/language/fill.js';
import { parseTag } from '../../src/language/tags.js';

it.each(languages)('%s has the placeholders of the English, and no others', (language) => {
  const placesIn = (texts) => wordKeys.map((key) => [key, placeholdersIn(texts[key]).sort()]);
  expect(placesIn(textsIn(language))).toEqual(placesIn(textsIn('en')));
});

it.each(languages)('%s has a different word for each grade of a scale', (language) => {
  for (const scale of Object.values(scales)) {
    expect(new Set(scale.wordsIn(wordsIn(language))).size).toBe(scale.words.length);
  }
});

it.each(['ja', 'zh'])('%s holds no English', (language) => {
  const all = Object.values(textsIn(language))
    .join(' ')
    .replace(/\{\w+\}/g, ' ');
  expect(new Set(all.match(/[A-Za-z]{2,}/g))).toEqual(
    new Set(['Greyroom', 'mm', ...(language === 'ja' ? ['QR'] : [])]),
  );
});

it.each([
  ['JA', 'ja', 'ja'],
  ['ｊａ', 'ja', 'ja'],
  ['日本語', 'ja', 'ja'],
  ['de_ch', 'de-CH', 'de'],
  ['Deutsch', 'de', 'de'],
  ['German', 'de', 'de'],
  ['deu', 'de', 'de'],
  ['Francais', 'fr', 'fr'],
  ['fr_CA.UTF-8', 'fr-CA', 'fr'],
  ['es-419', 'es-419', 'es'],
  ['en-GB', 'en-GB', 'en'],
  ['zh-CN', 'zh-CN', 'zh'],
  ['zh-Hans-HK', 'zh-Hans-HK', 'zh'],
  ['zh-TW', 'zh-TW', undefined],
  ['zh-HK', 'zh-HK', undefined],
  ['zh-hant', 'zh-Hant', undefined],
  ['it', 'it', undefined],
])('reads "%s" as %s, whose translation is %s', (typed, tag, translation) => {
  expect([parseTag(typed, languages), translationFor(tag)]).toEqual([tag, translation]);
});

it('writes no ß in Switzerland', () => {
  expect(['de', 'de-CH'].map((tag) => wordsIn(tag).difference.veryLarge)).toEqual([
    'Sehr groß',
    'Sehr gross',
  ]);
});

it('takes a value as it is', () => {
  expect(fill(wordsIn('en').keypad.stored, { column: '{marks}', marks: '$&' })).toBe(
    'Vote {marks} stored: $&',
  );
});
