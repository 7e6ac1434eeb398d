import { z } from 'zod';
import { languages, wordKeys } from '../language/catalogue.js';
import { en } from '../language/en.js';
import { parseTag } from '../language/tags.js';
import type { Texts } from '../language/words.js';
import { line } from './content-schema.js';
import { limits } from './limits.js';

/** Countries' codes, which people take for their languages'. */
const mistaken: Texts = { jp: 'ja', cn: 'zh', sp: 'es', gb: 'en', us: 'en' };

export const language = line(40).transform((typed, context) => {
  const tag = parseTag(typed, languages);
  if (tag) return tag;
  const meant = Object.entries(mistaken).find(([code]) => code === typed.toLowerCase())?.[1];
  const remedy = meant
    ? `Did you mean "${meant}"?`
    : `Give one of ${languages.join(', ')}. For another language, give its tag, such as "it", and your own "words".`;
  context.addIssue({ code: 'custom', message: `"${typed}" is not a language's tag. ${remedy}` });
  return z.NEVER;
});

/** A long text may be folded over several lines of the file. */
const text = z
  .string()
  .trim()
  .min(1)
  .max(limits.wordLength)
  .transform((given) => given.replace(/\s*\n\s*/g, ' ').replace(/\p{Cc}/gu, ' '));

/**
 * Within braces, YAML takes what follows a comma for a key with no value, which would count as left
 * out. Given a value, it is refused as the key of no word.
 */
function keepStrays(given: unknown, prefix = ''): unknown {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) return given;
  const known = (key: string): boolean => wordKeys.some((one) => `${one}.`.startsWith(`${key}.`));
  return Object.fromEntries(
    Object.entries(given).map(([key, value]) => [
      key,
      value === null && !known(prefix + key) ? '?' : keepStrays(value, `${key}.`),
    ]),
  );
}

/** Both `keypad.seat: …` and `keypad: { seat: … }` are kept as the first. */
export const words = z
  .preprocess(
    (given) => keepStrays(given),
    z.record(z.string(), z.union([text, z.record(z.string(), text)])),
  )
  .transform((given, context): Texts => {
    const flat = new Map<string, string>();
    for (const [key, value] of Object.entries(given)) {
      for (const [name, one] of typeof value === 'string' ? [['', value]] : Object.entries(value)) {
        const whole = name ? `${key}.${name}` : key;
        const message = `"${whole}" is given twice. Remove one.`;
        if (flat.has(whole)) context.addIssue({ code: 'custom', path: [key], message });
        flat.set(whole, one!);
      }
    }
    if (flat.size > limits.words) {
      const message = `"words" has ${flat.size} keys, and the limit is ${limits.words}.`;
      context.addIssue({ code: 'custom', message });
    }
    return Object.fromEntries(flat);
  });

const short = (meaning: string): z.ZodOptional<z.ZodString> =>
  line(limits.captionLength).optional().describe(meaning);

const caption = (name: keyof typeof en.caption, where: string): z.ZodOptional<z.ZodString> =>
  short(`${where} In English it is "${en.caption[name]}".`);

export const captions = z.strictObject({
  a: caption('a', 'Before the first clip.'),
  b: caption('b', 'Before the second clip.'),
  aAgain: caption('aAgain', 'Before the first clip is shown again.'),
  bAgain: caption('bAgain', 'Before the second clip is shown again.'),
  again: caption('again', 'Before a split screen is shown again.'),
  trial: caption('trial', "Opens a cell in some methods, with the cell's number."),
  vote: caption('vote', "During the vote, with the cell's number."),
});

const label = (name: keyof typeof en.sheet): z.ZodOptional<z.ZodString> =>
  short(`In place of "${en.sheet[name]}".`);

export const labels = z.strictObject({
  viewer: label('viewer'),
  seat: label('seat'),
  date: label('date'),
  session: label('session'),
  panel: label('panel'),
});
