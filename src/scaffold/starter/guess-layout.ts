import { parseBitRate } from '../../video/bit-rate.js';
import type { FoundClip } from './find-clips.js';
import { isFiller, isReferenceWord, isSizeWord, looksLikeCondition } from './name-words.js';
import { bitRateIn, codecIn, spell, type Word, wordsOf } from './name-words.js';

export interface GuessedSource {
  name: string;
  reference?: string;
  /** Each condition's path. */
  clips: Map<string, string>;
}

export interface GuessedLayout {
  sources: GuessedSource[];
  /** Paths that fit no source. */
  leftOut: string[];
}

interface Clip extends FoundClip {
  words: Word[];
}

/** A source, and the words by which its clips are known. With none, every clip is its own. */
interface Candidate {
  name: string;
  key: string[];
  reference?: Clip;
}

/** Sorts clips into sources, references and conditions, by their paths alone. */
export function guessLayout(found: FoundClip[], folderName: string): GuessedLayout {
  const clips = withoutSharedFolders(found);
  const marked = markedReferences(clips, folderName);
  const first = assign(clips, marked);
  const unplaced = new Set(first.leftOut);
  const others = clips.filter(
    ({ path, words }) => unplaced.has(path) && !words.some(isReferenceWord),
  );
  const second = assign(clips, [...marked, ...bareReferences(others)]);
  // "park" beside "park_x264" is a weaker sign, so it must account for most of the folder.
  if (second.sources.length > 0 && second.leftOut.length <= clips.length / 4) return second;
  if (first.sources.length > 0) return first;
  return assign(clips, withoutReferences(clips, folderName));
}

/** Folders that hold every clip say nothing about any. */
function withoutSharedFolders(found: FoundClip[]): Clip[] {
  const folders = found.map(({ stem }) => stem.split('/').slice(0, -1));
  const differing = folders[0]!.findIndex((name, i) => folders.some((other) => other[i] !== name));
  const shared = differing < 0 ? folders[0]!.length : differing;
  return found.map((clip) => ({
    ...clip,
    words: wordsOf(clip.stem).filter(({ part }) => part >= shared),
  }));
}

const telling = (words: Word[]): Word[] => words.filter((word) => !word.format && !isFiller(word));
const textsOf = (words: Word[]): string[] => words.map(({ text }) => text);

/** The first unbroken stretch of these words in the last part of the path that has any. */
function candidateFrom(clip: Clip, words: Word[], fallback: string): Candidate {
  const last = words.filter(({ part }) => part === words.at(-1)!.part);
  const first = clip.words.indexOf(last[0]!);
  const stretch = last.filter((word, i) => clip.words[first + i] === word);
  return { name: spell(clip.stem, stretch) || fallback, key: textsOf(stretch) };
}

function markedReferences(clips: Clip[], folderName: string): Candidate[] {
  const everywhere = new Set(
    textsOf(clips[0]!.words).filter((text) =>
      clips.every(({ words }) => textsOf(words).includes(text)),
    ),
  );
  const marks = (word: Word): boolean => isReferenceWord(word) && !everywhere.has(word.text);
  return clips
    .filter(({ words }) => words.some(marks))
    .map((clip) => {
      const words = telling(clip.words).filter((word) => !marks(word));
      return { ...candidateFrom(clip, words, folderName), reference: clip };
    });
}

/** Clips that are named by their source and nothing else. */
function bareReferences(clips: Clip[]): Candidate[] {
  const bare = clips.flatMap((clip) => {
    const words = telling(clip.words);
    const candidate = { ...candidateFrom(clip, words, ''), reference: clip };
    const alone = words.length > 0 && words.every(({ text }) => candidate.key.includes(text));
    return alone && !words.some(looksLikeCondition) ? [candidate] : [];
  });
  const keys = new Set(bare.map(({ key }) => key.join(' ')));
  return bare.filter(({ key }) => !key.some((_, i) => keys.has(key.slice(0, i).join(' '))));
}

function withoutReferences(clips: Clip[], folderName: string): Candidate[] {
  const openings = new Map<string, number>();
  const openingOf = (clip: Clip): string => textsOf(telling(clip.words).slice(0, -1)).join(' ');
  for (const clip of clips) openings.set(openingOf(clip), (openings.get(openingOf(clip)) ?? 0) + 1);
  return clips.map((clip) => {
    const words = sourceWords(telling(clip.words), openings.get(openingOf(clip))! > 1);
    return candidateFrom(clip, words, folderName);
  });
}

/** With no reference to go by, the source is what comes first, unless that reads as a condition. */
function sourceWords(words: Word[], othersOpenAlike: boolean): Word[] {
  const inFolders = words.filter(({ part }) => part !== words.at(-1)!.part);
  const inName = words.slice(inFolders.length);
  if (inFolders.length > 0) {
    const byCondition = inFolders.some(looksLikeCondition) && !looksLikeCondition(inName[0]!);
    return upToCondition(
      byCondition ? inName : words.filter(({ part }) => part === words[0]!.part),
    );
  }
  if (words.some(looksLikeCondition)) return upToCondition(words);
  // Every clip is marked as a reference. "src" alone does not say that.
  const unmarked = words.filter((word) => !isReferenceWord(word) || /^s/.test(word.text));
  if (unmarked.length > 0 && unmarked.length < words.length) return unmarked;
  if (words.length > 1 && isReferenceWord(words.at(-1)!)) return words.slice(0, -1);
  return othersOpenAlike && words.length > 1 ? words.slice(0, -1) : words;
}

function upToCondition(words: Word[]): Word[] {
  const at = words.findIndex(looksLikeCondition);
  return at < 0 ? words : words.slice(0, at);
}

function assign(clips: Clip[], candidates: Candidate[]): GuessedLayout {
  const byKey = new Map(candidates.toReversed().map((one) => [one.key.join(' '), one]));
  const members = new Map([...byKey.values()].reverse().map((one) => [one, [] as Clip[]]));
  const references = new Set(candidates.map(({ reference }) => reference));
  for (const clip of clips.filter((clip) => !references.has(clip))) {
    members.get(longestMatch(clip, byKey)!)?.push(clip);
  }
  // A source that lacks a rung still names its clips as the others do.
  const hasLadder = [...members].some(([{ key }, own]) => {
    const sizes = sizesOf(own, key);
    return !sizes.has('') && sizes.size > 1;
  });
  const sources = [...members]
    .filter(([, own]) => own.length > 0)
    .map(([{ name, key, reference }, own]) => ({
      name,
      reference: reference?.path,
      clips: byBitRate(nameConditions(own, key, hasLadder)),
    }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const used = new Set(sources.flatMap(({ reference, clips }) => [reference, ...clips.values()]));
  return { sources, leftOut: clips.map(({ path }) => path).filter((path) => !used.has(path)) };
}

/** "park_joy_x264" belongs to "park_joy", though there is a source "park" too. */
function longestMatch({ words }: Clip, byKey: Map<string, Candidate>): Candidate | undefined {
  const texts = textsOf(words);
  for (let length = texts.length; length >= 0; length--) {
    for (let start = 0; start + length <= texts.length; start++) {
      const match = byKey.get(texts.slice(start, start + length).join(' '));
      if (match) return match;
    }
  }
  return undefined;
}

/** By name alone, 2M would come before 400k. */
function byBitRate(conditions: Map<string, string>): Map<string, string> {
  if (![...conditions.keys()].every(bitRateIn)) return conditions;
  const rate = (name: string): number => parseBitRate(bitRateIn(name)!) ?? 0;
  const codec = (name: string): string => codecIn(name) ?? '';
  return new Map(
    [...conditions].sort(([a], [b]) => codec(a).localeCompare(codec(b)) || rate(a) - rate(b)),
  );
}

/** A clip's words, without those of its source. */
function restOf({ words }: Clip, key: string[]): Word[] {
  const starts = words.flatMap((_, i) =>
    key.every((text, k) => words[i + k]?.text === text) ? [i] : [],
  );
  // A source called "1" must not take the 1 out of "1/level_1".
  const firsts = starts.filter((i, n) => n === 0 || words[i - 1]!.part !== words[i]!.part);
  return words.filter((_, i) => !firsts.some((start) => i >= start && i < start + key.length));
}

const sizesOf = (clips: Clip[], key: string[]): Set<string> =>
  new Set(clips.map((clip) => textsOf(restOf(clip, key).filter(isSizeWord)).join()));

/** By the fewest kinds of word that still tell a source's clips apart. */
function nameConditions(clips: Clip[], key: string[], hasLadder: boolean): Map<string, string> {
  const rest = (clip: Clip): Word[] => restOf(clip, key);
  const areRungs = hasLadder && !sizesOf(clips, key).has('');
  const isRung = (word: Word): boolean => areRungs && isSizeWord(word);
  const ways: ((clip: Clip) => string)[] = [
    (clip) =>
      spell(
        clip.stem,
        rest(clip).filter((word) => isRung(word) || telling([word]).length > 0),
      ),
    (clip) =>
      spell(
        clip.stem,
        rest(clip).filter((word) => !word.format),
      ),
    (clip) =>
      spell(
        clip.stem,
        rest(clip).filter((word) => !isFiller(word)),
      ),
    (clip) => spell(clip.stem, rest(clip)) || 'as-is',
  ];
  for (const way of ways) {
    const named = new Map(clips.map((clip) => [way(clip), clip.path]));
    if (named.size === clips.length && !named.has('')) return named;
  }
  return new Map(clips.map(({ path }) => [path.replaceAll('/', '-'), path]));
}
