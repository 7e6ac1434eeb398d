import { textsIn, translationFor, wordsIn } from '../language/catalogue.js';
import { languageName } from '../language/tags.js';
import type { Texts, Words } from '../language/words.js';
import type { Design } from './schema.js';

type Wording = Partial<Pick<Design, 'language' | 'words' | 'captions' | 'labels'>>;

/** Keys of a design that stand for a group of words, and win over `words`. */
export const shorthands = { captions: 'caption', labels: 'sheet' } as const;

function ownTexts(design: Wording): Texts {
  const own = { ...design.words };
  for (const [key, group] of Object.entries(shorthands)) {
    for (const [name, text] of Object.entries(design[key as keyof typeof shorthands] ?? {})) {
      own[`${group}.${name}`] = text;
    }
  }
  return own;
}

const known = new WeakMap<Wording, Words>();

/** Every word that the viewers of a design read. */
export function wordsOf(design: Wording): Words {
  if (!known.has(design)) known.set(design, wordsIn(design.language ?? 'en', ownTexts(design)));
  return known.get(design)!;
}

/** The keys of the words that a design leaves as Greyroom has them. */
export function keysLeftAlone(design: Wording): string[] {
  const [usual, own] = [textsIn(design.language ?? 'en'), ownTexts(design)];
  return Object.keys(usual).filter((key) => (own[key] ?? usual[key]) === usual[key]);
}

/** What must be said of a design whose viewers read one of Greyroom's translations. */
export function translationNote({ language = 'en' }: Wording): string | undefined {
  const translation = translationFor(language) ?? 'en';
  if (translation === 'en') return undefined;
  return `Greyroom's ${languageName(translation)} was made by a language model, and no native speaker has checked it. The words of a scale bear on the results, and need not mark the same steps as the English ones.`;
}
