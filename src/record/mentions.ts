// Finds viewers' ids in what people have typed.

/** Scripts that put no space between words, so that a name can touch its neighbours. */
const unspaced = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{scx=Thai}`;
const letter = String.raw`(?:(?![${unspaced}])[\p{L}\p{M}\p{N}])`;
const atWordEdge = `(?:(?<!${letter})|(?!${letter}))`;

const folded = (text: string): string => text.normalize().toLowerCase();

/**
 * Gives a function that replaces each of `ids` in a text, where it stands as a whole word. The
 * longest id wins, so "ann" is not found in "ann-marie" if she is a viewer too. Case is ignored,
 * unless it tells two viewers apart or the id is one letter.
 */
export function idReplacer(
  ids: Iterable<string>,
): (text: string, replace: (id: string) => string) => string {
  const all = [...new Set(ids)].sort((a, b) => b.length - a.length);
  if (all.length === 0) return (text) => text;
  const exact = new Map(all.map((id) => [id.normalize(), id]));
  const loose = new Map(all.filter((id) => !/^[a-z]$/i.test(id)).map((id) => [folded(id), id]));
  const choices = [...exact.keys()].map((id) => id.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const pattern = new RegExp(`${atWordEdge}(?:${choices.join('|')})${atWordEdge}`, 'giu');
  return (text, replace) =>
    text.normalize().replace(pattern, (found) => {
      const id = exact.get(found) ?? loose.get(folded(found));
      return id === undefined ? found : replace(id);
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
