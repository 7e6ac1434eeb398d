import { InputError, type Problem } from '../common/problem.js';
import { textsOf, translationNote } from '../design/wording.js';
import { englishTexts, languages, translationFor } from '../language/catalogue.js';
import { groups } from '../language/groups.js';
import { languageName, parseTag } from '../language/tags.js';
import type { Texts } from '../language/words.js';
import { readDesign } from '../preflight/read-design.js';

/** The texts of a language, or of a design with its own in their places. */
export function listWords(given: string): { language: string; words: Texts; problems: Problem[] } {
  const tag = parseTag(given, languages);
  if (tag ? !translationFor(tag) : !/[./\\]/.test(given)) {
    throw new InputError({
      message: `Greyroom has no words in ${tag ? languageName(tag) : `"${given}"`}.`,
      remedy: `Give a design file, or one of ${languages.join(', ')} to translate from.`,
    });
  }
  const design = tag ? { language: tag } : readDesign(given).design;
  const message = translationNote(design);
  return {
    language: design.language ?? 'en',
    words: textsOf(design),
    problems: message ? [{ severity: 'note', message }] : [],
  };
}

/** A design's `words`, each with its English if that differs. */
export function wordsAsYaml(words: Texts): string {
  const line = ([key, text]: [string, string]): string =>
    `  ${key}: ${JSON.stringify(text)}${text === englishTexts[key] ? '' : ` # ${englishTexts[key]}`}`;
  const lines = Object.entries(groups).flatMap(([group, title]) => [
    `  # ${title}`,
    ...Object.entries(words)
      .filter(([key]) => key.startsWith(`${group}.`))
      .map(line),
  ]);
  return ['words:', ...lines].join('\n');
}
