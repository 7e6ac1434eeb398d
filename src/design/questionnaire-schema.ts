import { z } from 'zod';
import { line } from './content-schema.js';
import { limits } from './limits.js';
import { answerLength, optionKey, type Question, stages } from './questionnaire.js';

export const consent = z.string().trim().min(1).max(limits.consentLength);

const asked = {
  id: line(40)
    .refine(
      (id) => /^(\p{L}[\p{L}\p{M}\p{N}_-]*)?$/u.test(id),
      'An id heads a column. Start it with a letter, and use only letters, digits, "_" and "-".',
    )
    .describe('Heads its column in an export, and names it to `--by` and `--where`.'),
  text: z.string().trim().min(1).max(300).describe('What viewers are asked.'),
  when: z.enum(stages).default('before').describe('Before the test, or after it.'),
  optional: z.boolean().default(false).describe('Whether a viewer may skip it.'),
};

const limit = z.number().min(-1e9).max(1e9);

const question = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('choice').describe('Viewers choose one of several options.'),
    ...asked,
    options: z
      .array(line(100))
      .min(2)
      .max(limits.options)
      .refine(
        (options) => new Set(options.map(optionKey)).size === options.length,
        'Two of the options are the same. Remove one.',
      )
      .describe('In the order in which they are offered.'),
  }),
  z
    .strictObject({
      kind: z.literal('number').describe('Viewers give a number.'),
      ...asked,
      min: limit.describe('The lowest answer.'),
      max: limit.describe('The highest answer.'),
      whole: z.boolean().default(false).describe('Whether it must be a whole number.'),
      bands: z
        .array(limit)
        .min(1)
        .max(limits.options)
        .optional()
        .describe('Where each group of the results starts: [30, 45] makes three.'),
    })
    .refine(({ min, max }) => min < max, 'No answer fits. Set "min" below "max".')
    .refine(
      ({ min, max, bands = [] }) =>
        bands.every((cut, i) => cut > (bands[i - 1] ?? min) && cut <= max),
      'The "bands" must rise, from above "min" to at most "max".',
    )
    .refine(
      ({ min, max, whole }) => !whole || (Number.isInteger(min) && Number.isInteger(max)),
      'The answer is a whole number, so "min" and "max" must be whole too.',
    ),
  z.strictObject({
    kind: z.literal('text').describe(`Viewers write up to ${answerLength} characters.`),
    ...asked,
  }),
]) satisfies z.ZodType<Question>;

export const questionnaire = z.array(question).max(limits.questions);
