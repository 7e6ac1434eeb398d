import { code, plain, table } from './markdown.js';

/** Paragraphs of Markdown: the scales' words in every language, and the rest in English. */
export async function wordSections() {
  const { languages, textsIn, wordKeys } = await import('../../dist/language/catalogue.js');
  const { groups } = await import('../../dist/language/groups.js');
  const texts = Object.fromEntries(languages.map((tag) => [tag, textsIn(tag)]));
  const ofScales = ['quality', 'impairment', 'difference', 'comparison'];
  return Object.entries(groups).flatMap(([group, title]) => {
    const shown = ofScales.includes(group) ? languages : ['en'];
    const rows = wordKeys
      .filter((key) => key.startsWith(`${group}.`))
      .map((key) => [code(key), ...shown.map((tag) => plain(texts[tag][key]))]);
    return [`## ${title}`, table(['key', ...shown], rows)];
  });
}
