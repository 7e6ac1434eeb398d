import type { Scale } from '../design/scale.js';
import { scaleOf } from '../design/voting.js';
import { translationNote } from '../design/wording.js';
import { languageName } from '../language/tags.js';
import type { RecordContents } from '../record/contents.js';

/** The words in which the viewers of a record were asked. */
export interface Wording extends Pick<Scale, 'question' | 'words'> {
  file: string;
  /** A BCP 47 tag, and its name in English. */
  language: string;
  name: string;
  /** That Greyroom's translation is model-made, if one was used. */
  note: string | null;
}

export function wordingOf({ file, design, plans }: RecordContents): Wording {
  // A later release may correct a translation, so the stored plan has the last word.
  const { question, words } = plans[0]?.scale ?? scaleOf(design);
  const { language = 'en' } = design;
  const note = translationNote(design) ?? null;
  return { file, language, name: languageName(language), question, words, note };
}
