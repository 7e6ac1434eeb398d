import type { Scale } from '../../design/scale.js';
import { english, translationFor, wordsIn } from '../../language/catalogue.js';
import type { KeypadTexts } from '../../remote/api.js';
import { markText } from '../marks.js';
import { recall, remember } from '../storage.js';

export type KeypadWords = KeypadTexts['words'];

function phonesOwnWords(): KeypadWords {
  try {
    return wordsIn(navigator.languages.map(translationFor).find(Boolean) ?? 'en');
  } catch {
    return english;
  }
}

/** Words that an older controller left lack those that came since. */
const isWhole = (kept: KeypadWords): boolean =>
  Object.keys(english.keypad).every((key) => key in kept.keypad);

/** Until a design's arrive: the words of the last that this phone saw, or else the phone's language. */
export function firstTexts(): KeypadTexts {
  const kept = recall<KeypadWords | undefined>('localStorage', 'words', undefined);
  return { words: kept && isWhole(kept) ? kept : phonesOwnWords(), consent: null, questions: [] };
}

export function keepWords(texts: KeypadTexts): KeypadTexts {
  remember('localStorage', 'words', texts.words);
  return texts;
}

/** A mark as the screen and the sheets have it. */
export function markIn({ caption, side }: KeypadWords, scale: Scale, mark: number): string {
  if (scale.kind !== 'choice') return markText(scale, mark);
  return (scale.leftOrRight ? [side.leftLetter, side.rightLetter] : [caption.a, caption.b])[
    mark - 1
  ]!;
}
