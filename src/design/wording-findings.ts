import { chooseFrom, nearest } from '../common/suggest.js';
import { englishTexts, languages, translationFor, wordKeys } from '../language/catalogue.js';
import { en } from '../language/en.js';
import { placeholdersIn } from '../language/fill.js';
import { languageName, writtenForm } from '../language/tags.js';
import { error, type Finding, note, warning } from './finding.js';
import { limits } from './limits.js';
import type { Design } from './schema.js';
import { ownTexts, translationNote } from './wording.js';

const listing = (tag = ''): string => `\`${`greyroom words ${tag}`.trim()}\``;

/** What is wrong with a design's `language` and `words`. */
export const wordingFindings = (design: Design): Finding[] => [
  ...languageFindings(design),
  ...Object.entries(design.words ?? {}).flatMap(([key, text]) => textFindings(key, text)),
];

function languageFindings(design: Design): Finding[] {
  const { language = 'en', words = {} } = design;
  const made = translationNote(design);
  const remedy = `Have a native speaker read what ${listing(language)} lists, and change any with "words".`;
  if (made) return [note(['language'], made, remedy)];
  if (translationFor(language)) return [];
  const name = languageName(language);
  if (Object.keys(words).length === 0) {
    const script =
      writtenForm(language) === 'zh-Hant' ? ': its Chinese is in simplified characters' : '';
    return [
      error(
        ['language'],
        `Greyroom has no words in ${name}${script}.`,
        `Give your own under "words", starting from what ${listing()} lists, or choose from: ${languages.join(', ')}.`,
      ),
    ];
  }
  const own = new Set(ownTexts(design).map(({ key }) => key));
  // A and B are no more English than they are anything else.
  const left = wordKeys.filter((key) => !own.has(key) && !/^caption\.[ab](Again)?$/.test(key));
  if (left.length === 0) return [];
  const some = `${left.slice(0, 5).join(', ')}${left.length > 5 ? ` and ${left.length - 5} more` : ''}`;
  const message = `Greyroom has no words in ${name}, so these stay in English: ${some}.`;
  return [
    warning(
      ['language'],
      message,
      `Add those that your viewers will meet: ${listing()} lists them.`,
    ),
  ];
}

const braced = (names: string[]): string => names.map((name) => `{${name}}`).join(' and ');

function textFindings(key: string, text: string): Finding[] {
  const path = ['words', key];
  if (!wordKeys.includes(key)) {
    return [error(path, `"${key.slice(0, 60)}" is not the key of a word.`, keyRemedy(key))];
  }
  const usual = englishTexts[key]!;
  const [wanted, given] = [placeholdersIn(usual), placeholdersIn(text)];
  const isCaption = key.startsWith('caption.');
  const allowed = [...wanted, ...(isCaption ? [] : Object.keys(en.caption))];
  const lost = wanted.filter((name) => !given.includes(name));
  const strange = given.filter((name) => !allowed.includes(name));
  const faults = [
    lost.length > 0 && `has lost ${braced(lost)}`,
    strange.length > 0 && `has ${braced(strange)}, which nothing fills`,
  ].filter(Boolean);
  if (faults.length > 0) {
    const remedy = `Keep the braces as they are in the English: "${usual}"`;
    return [error(path, `"${key}" ${faults.join(', and ')}.`, remedy)];
  }
  if (!isCaption || text.length <= limits.captionLength) return [];
  return [
    error(path, `"${key}" has too many characters.`, `Give at most ${limits.captionLength}.`),
  ];
}

/** People slip, leave the group out, or take the English text for the key. */
function keyRemedy(key: string): string {
  const typed = key.toLowerCase();
  const name = typed.split('.').at(-1)!;
  const slip = nearest(key, wordKeys);
  const meant = slip
    ? [slip]
    : wordKeys.filter(
        (one) =>
          one.toLowerCase().endsWith(`.${name}`) || englishTexts[one]!.toLowerCase() === typed,
      );
  if (meant.length > 0) return `Did you mean ${meant.map((one) => `"${one}"`).join(' or ')}?`;
  const group = wordKeys.filter((one) => one.startsWith(`${typed.split('.')[0]}.`));
  return group.length > 0
    ? chooseFrom(group)
    : `${listing()} lists the keys. If it is part of a text, put the text in quotes.`;
}
