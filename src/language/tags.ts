const nameIn = (language: string, tag: string): string | undefined =>
  new Intl.DisplayNames(language, { type: 'language', fallback: 'none' }).of(tag);

/** In English, such as "Swiss High German". */
export const languageName = (tag: string): string => nameIn('en', tag) ?? tag;

const bare = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/**
 * The BCP 47 tag of a real language, from one that is typed as "JA", "de_CH" or "fr_FR.UTF-8". The
 * languages in `named` may also be given by name, in English or in their own.
 */
export function parseTag(typed: string, named: readonly string[]): string | undefined {
  const text = bare(typed).trim();
  const byName = named.find((tag) => ['en', tag].some((own) => bare(nameIn(own, tag)!) === text));
  if (byName) return byName;
  try {
    const locale = new Intl.Locale(text.replace(/\.utf-?8$/, '').replaceAll('_', '-'));
    return nameIn('en', locale.language) && locale.baseName;
  } catch {
    return undefined;
  }
}

/** Such as "zh-Hant" for zh-TW: whoever reads a language in one script may not in another. */
export function writtenForm(tag: string): string {
  const { language, script } = new Intl.Locale(tag).maximize();
  return `${language}-${script}`;
}
