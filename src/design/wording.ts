import { textsIn, translationFor, wordsIn } from '../language/catalogue.js';
import { languageName } from '../language/tags.js';
import type { Texts, Words } from '../language/words.js';
import type { Design } from './schema.js';

type Wording = Partial<Pick<Design, 'language' | 'words' | 'captions' | 'labels'>>;

/** Keys of a design that stand for a group of words, and win over `words`. */
const shorthands = [
  ['captions', 'caption'],
  ['labels', 'sheet'],
] as const;

/** The texts that a design has in place of its language's, and where it has them. */
export function ownTexts(design: Wording): { key: string; text: string; path: string[] }[] {
  const given = [
    ...Object.entries(design.words ?? {}).map(([key, text]) => ({
      key,
      text,
      path: ['words', key],
    })),
    ...shorthands.flatMap(([place, group]) =>
      Object.entries(design[place] ?? {}).map(([name, text]) => ({
        key: `${group}.${name}`,
        text,
        path: [place, name],
      })),
    ),
  ];
  // A design that has been read holds every caption, its language's too.
  const usual = { ...textsIn(design.language ?? 'en'), ...design.words };
  return given.filter(({ key, text, path }) => path[0] === 'words' || text !== usual[key]);
}

/** Every text by its key, with its placeholders. */
export function textsOf(design: Wording): Texts {
  const own = Object.fromEntries(ownTexts(design).map(({ key, text }) => [key, text]));
  // The phone calls a vote what the screen does.
  const heading = 'caption.vote' in own && { 'keypad.vote': '{vote} {column}' };
  return { ...textsIn(design.language ?? 'en'), ...heading, ...own };
}

const known = new WeakMap<Wording, Words>();

/** Every word that the viewers of a design read. */
export function wordsOf(design: Wording): Words {
  if (!known.has(design)) known.set(design, wordsIn(design.language ?? 'en', textsOf(design)));
  return known.get(design)!;
}

/** What must be said of a design whose viewers read one of Greyroom's translations. */
export function translationNote({ language = 'en' }: Wording): string | undefined {
  const translation = translationFor(language) ?? 'en';
  if (translation === 'en') return undefined;
  return `Greyroom's ${languageName(translation)} was made by a language model, and no native speaker has checked it. The words of a scale bear on the results, and need not mark the same steps as the English ones.`;
}
