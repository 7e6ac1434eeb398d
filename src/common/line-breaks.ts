const unspaced =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** No line ends on an opening bracket, a minus sign or a space that does not break. */
const leads = /[\p{Ps}\p{Pi}−-]$/u;
const glued = /[\u00a0\u202f]$/;
/** No line of Japanese starts on a small kana, a lengthening mark or a repeat mark. */
const trails = /^[ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶー々ゝゞヽヾ]/;

/** Scripts with no spaces are parted by a dictionary. Punctuation stays with the word that it is on. */
function wordsIn(run: string): string[] {
  if (!unspaced.test(run)) return [run];
  const words: string[] = [];
  for (const { segment, isWordLike } of new Intl.Segmenter('und', { granularity: 'word' }).segment(
    run,
  )) {
    const before = words.at(-1) ?? '';
    const mayStart = isWordLike ? !trails.test(segment) : leads.test(segment);
    const joins = !mayStart || leads.test(before) || glued.test(before);
    words.push((joins ? (words.pop() ?? '') : '') + segment);
  }
  return words;
}

/** A paragraph in lines, each with as many words as `hasRoom` allows, and at least one. */
export function breakLine(text: string, hasRoom: (line: string) => boolean): string[] {
  const lines: string[] = [];
  for (const run of text.trim().split(/[^\S\u00a0\u202f]+/)) {
    for (const [i, word] of wordsIn(run).entries()) {
      const longer = `${lines.at(-1)}${i === 0 ? ' ' : ''}${word}`;
      if (lines.length > 0 && hasRoom(longer)) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
  }
  return lines;
}
