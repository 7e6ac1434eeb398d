// What the set-up screen sends and is sent. Both the types and the OpenAPI document come from here.
import { z } from 'zod';
import { problemsSchema as problems } from '../../common/problem-schema.js';
import { ranges, scans, showable } from '../../video/picture-format.js';

const [text, whole, number, flag] = [z.string(), z.int(), z.number(), z.boolean()];
const path = text
  .min(1)
  .max(4096)
  .regex(/^[^\0]*$/);
const keys = z
  .array(z.union([text.max(100), whole.min(0)]))
  .min(1)
  .max(8);
const side = whole.min(1).max(100_000);

const clip = z
  .object({
    path,
    size: z.object({ width: side, height: side }).optional(),
    pixelFormat: text.max(30).optional(),
    scan: z.enum(scans).optional(),
    range: z.enum(ranges).optional(),
    matrix: z.enum([...showable.matrix, 'other']).optional(),
    primaries: z.enum(showable.primaries).optional(),
    transfer: z.enum(showable.transfer).optional(),
    stamp: text.max(100).optional().describe('Changes when the file does.'),
  })
  .meta({ id: 'SetUpClip' });
export type ClipView = z.infer<typeof clip>;

const draft = z.object({
  file: path.describe('Where the design is, or will be. Its paths are relative to this.'),
  text: text.max(2 ** 20).describe('The YAML, with "\\n" for line ends.'),
});
export type Draft = z.infer<typeof draft>;

const version = text.max(100).describe('Names the bytes that the file had.');

const change = z.object({
  path: keys.describe('Such as ["timing", "vote"].'),
  value: z.unknown().optional().describe('With none, the key or the item is removed.'),
  from: keys.optional().describe('In place of a value: an item to move to the list at "path".'),
});

const question = z.object({
  id: text.optional(),
  text: text.optional(),
  kind: text.optional(),
  when: text.optional(),
  optional: flag.optional(),
  options: z.array(text).optional(),
  min: text.optional(),
  max: text.optional(),
  whole: flag.optional(),
});
export type QuestionFields = z.infer<typeof question>;

/** The keys that the screen has a field for, as they were typed, so that a wrong one can be mended. */
export const fields = z.object({
  name: text.optional(),
  mode: text.optional(),
  resize: text.optional(),
  language: text.optional(),
  timing: z.object({ vote: text.optional(), voteLimit: text.optional() }).optional(),
  session: z.object({ length: text.optional(), rest: text.optional() }).optional(),
  stabilisation: text.optional(),
  consent: text.optional(),
  questionnaire: z.array(question).optional(),
});

const gridClip = z.object({
  state: z.enum(['ready', 'compressed', 'missing', 'faulty']),
  clip,
  mix: flag.describe('Viewers see it blended with the reference.'),
});
export type GridClip = z.infer<typeof gridClip>;

const grid = z.object({
  conditions: z.array(text).describe('The columns. The reference, if there is one, is the first.'),
  sources: z.array(
    z.object({
      name: text,
      path: keys.describe('Where the design lists it.'),
      training: flag,
      clips: z.array(gridClip.nullable()).describe('Null where the design asks for none.'),
    }),
  ),
});
export type Grid = z.infer<typeof grid>;

const shown = z.enum(['reference', 'test', 'either']);
const method = z.object({
  name: text,
  title: text,
  question: text,
  chosen: flag,
  segments: z.array(
    z.object({
      name: text,
      seconds: number,
      caption: text.optional(),
      pictures: z.array(shown).describe('From left to right. With "either", the order is hidden.'),
      flickers: flag,
    }),
  ),
});
export type MethodView = z.infer<typeof method>;

const runningTime = z.object({
  sessions: z.array(z.object({ cells: whole, seconds: number })),
  restSeconds: number,
  trainingCells: whole,
  estimated: flag.describe('Some clips could not be measured yet.'),
  stretches: flag.describe('A vote window may last longer.'),
  mayEndEarly: flag,
});
export type RunningTime = z.infer<typeof runningTime>;

const choices = z.array(z.object({ value: text, label: text }));
export type Choices = z.infer<typeof choices>;

const review = z.object({
  text: text.describe('With the changes made.'),
  fields: fields.optional().describe('Absent if the text is not YAML.'),
  choices: z.object({ mode: choices, resize: choices, language: choices }),
  grid: grid.optional(),
  methods: z.array(method),
  runningTime: runningTime.optional(),
  compressed: whole.describe('How many clips are still to be decoded.'),
  problems: problems.describe('What the quick checks find. Loading also reads every frame.'),
});
export type Review = z.infer<typeof review>;

export const preparationSchema = z.object({
  state: z
    .enum(['idle', 'decoding', 'waiting', 'done', 'cancelled'])
    .describe('It is "waiting" while cells play.'),
  file: text.optional().describe('The design whose clips these are.'),
  done: whole,
  of: whole,
  clip: text.optional(),
  part: number.describe('Of that clip, from 0 to 1.'),
  problems,
});
export type Preparation = z.infer<typeof preparationSchema>;

/** What can be asked of the process that does the work. */
export const requests = {
  folder: {
    summary: 'List a folder within the design folders or, with none, those folders.',
    sent: z.object({ folder: path.optional() }),
    answer: z.object({
      folder: text.optional(),
      parent: text.optional(),
      folders: z.array(z.object({ name: text, path: text })),
      clips: whole.describe('The files right in it that are named as clips or frames.'),
      notes: z.array(text),
    }),
  },
  guess: {
    summary: 'Draft a design for a folder of clips, as "greyroom init" does. Nothing is written.',
    sent: z.object({ folder: path }),
    answer: draft.extend({ guesses: z.array(text), leftOut: z.array(text) }),
  },
  open: {
    summary: 'Read a design, by a name that the load command takes.',
    sent: z.object({ design: path }),
    answer: draft.extend({ version }),
  },
  review: {
    summary: 'Make changes to a draft, and check and plan it. Nothing is written.',
    sent: draft.extend({ changes: z.array(change).max(100).default([]) }),
    answer: review,
  },
  thumbnail: {
    summary: 'A small picture from the middle of a clip within the design folders.',
    sent: clip,
    answer: z.object({ jpeg: text.describe('In base64.') }),
  },
  save: {
    summary: 'Save a draft, unless there is something to ask first.',
    sent: draft.extend({
      version: version.optional().describe('As "open" or "save" gave it. A new design has none.'),
      confirm: text.max(100).optional().describe('From an answer whose warnings are accepted.'),
    }),
    answer: z.discriminatedUnion('saved', [
      z.object({ saved: z.literal(true), version }),
      z.object({ saved: z.literal(false), warnings: z.array(text), confirm: text }),
    ]),
  },
};
export const draftSchema = draft;

export type RequestName = keyof typeof requests;
export type Sent<Name extends RequestName> = z.infer<(typeof requests)[Name]['sent']>;
export type Answered<Name extends RequestName> = z.infer<(typeof requests)[Name]['answer']>;
