// What the keypad routes take and give.
import { z } from 'zod';
import { questionnaire } from '../../design/questionnaire-schema.js';
import { stages } from '../../design/questionnaire.js';
import { consents } from '../../show/forms.js';
import { phases } from '../../show/state.js';
import { directions } from '../../video/picture.js';
import type { KeypadState } from '../api.js';
import { scale } from './schemas.js';

const name = z.string().regex(/^[\w-]{1,64}$/);
const pressId = name.describe('New for each press, and the same on its retries.');
const key = z.int().min(1).max(directions.length).describe('1 is up, 2 right, 3 down and 4 left.');

export const momentSchema = z.strictObject({ clock: z.string(), ms: z.number() });

export const phoneQuery = z.object({
  phone: name.optional().describe('The same on every request of one keypad, and on no other.'),
});

export const voteSchema = z.strictObject({
  showing: z.int().min(1).describe('From the state, as it was when the viewer voted.'),
  id: pressId,
  marks: z.array(z.int()).min(1).max(2),
  madeBy: momentSchema
    .optional()
    .describe('The latest that the press can have been made. Without it, its arrival.'),
});

export const replySchema = z
  .strictObject({
    id: pressId,
    sitter: name.describe('From the state, as it was when the viewer replied.'),
    consent: z.boolean().optional(),
    answers: z
      .record(z.string(), z.union([z.string(), z.number(), z.null()]))
      .optional()
      .describe("By the questions' ids. Null skips one that is optional."),
  })
  .refine(({ consent, answers = {} }) => consent !== undefined || Object.keys(answers).length > 0, {
    error: 'Give "consent", "answers" or both.',
  });

export const ringSchema = z.strictObject({ ring: z.int().min(1), key });

export const keypadStateSchema = z
  .object({
    seat: z.int(),
    viewer: z.string().nullable(),
    phase: z.enum(phases),
    scale: scale.nullable(),
    rollCall: z.boolean(),
    answered: z.boolean(),
    standing: z.enum(['holds', 'displaced', 'carried-over']),
    vote: z
      .object({ showing: z.int(), column: z.string(), marks: z.array(z.number()).nullable() })
      .nullable(),
    clock: z
      .string()
      .describe("Names the controller's clock, which starts afresh with the controller."),
    admitted: z.boolean().describe('False if the seat is empty, or its viewer has declined.'),
    training: z.enum(['cell', 'questions']).nullable(),
    forms: z
      .object({
        sitter: z.string().describe('Changes when the seat changes hands.'),
        consent: z.enum(consents).nullable(),
        due: z.enum(['consent', ...stages]).nullable(),
        answered: z.array(z.string()).describe('The ids of questions.'),
      })
      .nullable(),
    vision: z
      .object({ included: z.boolean(), ring: z.int(), rings: z.int(), key: key.nullable() })
      .nullable(),
  })
  .meta({ id: 'KeypadState' }) satisfies z.ZodType<KeypadState>;

export const keypadTextsSchema = z.object({
  words: z
    .object({ language: z.string() })
    .catchall(z.record(z.string(), z.string()))
    .describe('Texts by their groups, with places such as {seat} still to fill.'),
  consent: z.string().nullable(),
  questions: questionnaire,
});
