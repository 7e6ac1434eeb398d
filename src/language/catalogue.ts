import { de } from './de.js';
import { en } from './en.js';
import { es } from './es.js';
import { fillSome } from './fill.js';
import { fr } from './fr.js';
import { ja } from './ja.js';
import { writtenForm } from './tags.js';
import type { Texts, Translation, Words } from './words.js';
import { zh } from './zh.js';

const translations = { en, de, fr, es, ja, zh } satisfies Record<string, Translation>;

export type Language = keyof typeof translations;
export const languages = Object.keys(translations) as Language[];

/** The translation that serves a tag, if there is one. */
export const translationFor = (tag: string): Language | undefined =>
  languages.find((language) => language === tag) ??
  languages.find((language) => writtenForm(language) === writtenForm(tag));

/** Every text by its key, with its placeholders. A language with no translation gets English. */
export function textsIn(tag: string): Texts {
  const groups: Record<string, Texts> = translations[translationFor(tag) ?? 'en'];
  const swiss = /^de\b.*-(CH|LI)\b/.test(tag);
  return Object.fromEntries(
    Object.entries(groups).flatMap(([group, texts]) =>
      Object.entries(texts).map(([name, text]) => [
        `${group}.${name}`,
        swiss ? text.replaceAll('ß', 'ss') : text,
      ]),
    ),
  );
}

export const englishTexts = textsIn('en');
export const wordKeys = Object.keys(englishTexts);

/** A language's words, with any of one's own in their place. */
export function wordsIn(language: string, own: Texts = {}): Words {
  const texts = textsIn(language);
  const groups: Record<string, Texts> = {};
  // The captions come first, so they are ready for the rest.
  for (const key of wordKeys) {
    const [group, name] = key.split('.') as [string, string];
    const captions = group === 'caption' ? {} : groups.caption!;
    (groups[group] ??= {})[name] = fillSome(own[key] ?? texts[key]!, captions);
  }
  return { language, ...groups } as Words;
}

export const english = wordsIn('en');

/** As a list within a sentence. */
export const listed = ({ language }: Words, items: string[]): string =>
  items.join(/^(ja|zh)\b/.test(language) ? '、' : ', ');
