// Finds viewers' ids in what people have typed.

/** Scripts that put no space between words, so that a name can touch its neighbours. */
const unspaced = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{scx=Thai}`;
const letter = String.raw`(?:(?![${unspaced}])[\p{L}\p{M}\p{N}])`;
const atWordEdge = `(?:(?<!${letter})|(?!${letter}))`;

/** One kanji is in many words, so it is a name only with no other beside it, but for a title. */
const isLoneKanji = (id: string): boolean => /^\p{sc=Han}$/u.test(id);
const loneKanji = (id: string): string =>
  String.raw`(?<!\p{sc=Han})${id}(?:(?!\p{sc=Han})|(?=[氏君様殿]|先生|女士|小姐))`;

/** An East Asian keyboard types full-width letters unless it is told otherwise. */
const plain = (text: string): string => text.normalize('NFKC');
const folded = (text: string): string => plain(text).toLowerCase();

/**
 * Gives a function that finds those of `ids` that stand in a text as whole words. The longest id
 * wins, so "ann" is not found in "ann-marie" if she is a viewer too. Case is ignored, unless it
 * tells two viewers apart or the id is one letter.
 */
export function idFinder(ids: string[]): (text: string) => string[] {
  const all = ids.toSorted((a, b) => plain(b).length - plain(a).length);
  const choices = all
    .map((id) => plain(id).replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'))
    .map((id) => (isLoneKanji(id) ? loneKanji(id) : id));
  const pattern = new RegExp(`${atWordEdge}(?:${choices.join('|')})${atWordEdge}`, 'giu');
  return (text) =>
    (plain(text).match(pattern) ?? []).flatMap((found) => {
      const exact = all.filter((id) => plain(id) === found);
      if (exact.length > 0 || /^[a-z]$/i.test(found)) return exact;
      return all.filter((id) => folded(id) === folded(found));
    });
}

/** In the cause of a showing's outcome, only what follows "Skipped:" or "Replayed:" was typed. */
export const replaceTyped = (cause: string, replace: (typed: string) => string): string =>
  cause.replace(/(?<=(?:Skipped|Replayed): ).+/s, replace);

/** Changes the list in one of the show's sentences that list ids. With no id left, nothing is. */
export function withListed(text: string, change: (ids: string[]) => string[]): string | undefined {
  const [, start, listed, end] =
    /^(.*? given to )(.*)( only after .*)$/s.exec(text) ??
    /^(No seat has been given to )(.*)(\.)$/s.exec(text) ??
    [];
  if (listed === undefined) return text;
  const ids = change(listed.split(', '));
  return ids.length > 0 ? start + ids.join(', ') + end : undefined;
}
