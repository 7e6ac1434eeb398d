import { z } from 'zod';
import { conditionList, formatFields, line, pathTemplate, sourceList } from './content-schema.js';
import { hdrSchema } from './hdr-schema.js';
import { limits } from './limits.js';
import { type Method, methodNames } from './methods/index.js';
import { layoutNames, pairRules } from './methods/method.js';
import { clipLength, longTime, shortTime, videoMode } from './quantities.js';
import { consent, questionnaire } from './questionnaire-schema.js';
import { scaleNames } from './scales.js';
import { captions, labels, language, words } from './wording-schema.js';

export type { Condition, Source } from './content-schema.js';

const count = (max: number): z.ZodInt => z.int().min(0).max(max);

const training = z.strictObject({
  sources: sourceList.describe('Other content than the test has.'),
  cells: count(limits.trainingCells)
    .optional()
    .describe('By default one for each training stimulus, up to 10.'),
  pause: z
    .boolean()
    .optional()
    .describe('false goes straight on to the test, with no stop for questions.'),
});

const pairList = z
  .array(
    z
      .array(line(100))
      .refine((names) => names.length === 2, 'A pair is two conditions, such as [low, high].'),
  )
  .min(1)
  .max(limits.cells);

const adaptive = z.strictObject({
  budget: z
    .int()
    .min(1)
    .max(limits.cells)
    .optional()
    .describe('The most pairs that one panel is shown. The default is half of all pairs.'),
  block: z
    .int()
    .min(1)
    .max(100)
    .optional()
    .describe('How many are chosen at a time. The default is 5.'),
  width: z
    .number()
    .positive()
    .max(100)
    .optional()
    .describe(
      'End the test once every 95% interval is narrower than this, from end to end, in JOD.',
    ),
});

type Time = z.ZodPrefault<z.ZodType<number>>;
const captionTime = (usual = '2s'): Time => shortTime(0, 60).prefault(usual);
const sessionTime = (usual = '30min'): Time => longTime(1, 4).prefault(usual);

const timing = z.strictObject({
  caption: captionTime().describe('Each caption before a clip: 500ms in `evp`.'),
  vote: shortTime(0.01, 600).prefault('5s').describe('The vote window.'),
  voteLimit: shortTime(0.01, 600)
    .optional()
    .describe('The window stretches up to this, while seats are still to vote.'),
  flicker: shortTime(0.001, 10)
    .optional()
    .describe('In `flicker`, how long each of the two pictures stays. The default is 100ms.'),
});

const session = z.strictObject({
  length: sessionTime().describe('The longest that a session may last: 20min in `evp`.'),
  rest: longTime(0, 24).prefault('10min').describe('Between sessions.'),
});

const scaleDetails = z.strictObject({
  name: z.enum(scaleNames).optional().describe("The scale to start from: by default the method's."),
  min: z.int().min(-100).max(100).optional().describe('The lowest mark.'),
  max: z.int().min(-100).max(100).optional().describe('The highest mark, which is the best.'),
  question: line(200).optional().describe('What viewers are asked.'),
  words: z
    .array(line(60))
    .min(2)
    .max(11)
    .optional()
    .describe('From the highest mark to the lowest; for a choice, A and then B.'),
});
export type ScaleSettings = z.infer<typeof scaleDetails>;

const seating = z.strictObject({
  minDistance: z.number().positive().max(100).optional().describe('In picture heights.'),
  maxDistance: z.number().positive().max(100).optional().describe('In picture heights.'),
  maxAngle: z.number().min(0).max(90).optional().describe("Degrees off the screen's axis."),
});

const share = z.number().min(0).max(1);
const points = z.number().positive().max(200);

const analysis = z.strictObject({
  screening: z
    .enum(['none', 'bt500', 'correlation'])
    .optional()
    .describe('How viewers are screened, unless `analyse --screening` says otherwise.'),
  correlationCeiling: share.optional().describe('The ceiling of correlation screening.'),
  maxFalseAlarmRate: share
    .optional()
    .describe('Reject a viewer who sees a difference in a greater share of the catch trials.'),
  maxRepeatDifference: points
    .optional()
    .describe('Reject a viewer whose repeats differ by more, on average, in points of the scale.'),
  maxMissedControls: share
    .optional()
    .describe('Reject a viewer who misses a greater share of the control cells.'),
  anchor: line(100)
    .optional()
    .describe(
      'The condition that the others are ranked against, and 0 on a scale with no reference.',
    ),
  baseline: line(100).optional().describe('The codec that the others are measured against.'),
  by: line(40).optional().describe('The id of a question whose answers group the results.'),
  targetInterval: points
    .optional()
    .describe('The half-width that the 95% intervals should reach, in points of the scale.'),
  losslessMargin: points
    .optional()
    .describe('How near to the catch trials counts as visually lossless, in points of the scale.'),
});

/** A test. Once parsed it is plain JSON, with times in seconds and bit rates in bits per second. */
export const designSchema = z.strictObject({
  name: line(200).describe('Names the test in the record, the sheets and the report.'),
  description: z.string().max(5000).optional().describe('Free text, kept in the record.'),
  method: z.enum(methodNames).describe('How a cell is laid out, and how viewers answer.'),
  mode: videoMode.describe('The video mode. An interlaced one is named by its field rate.'),
  seed: z.int().default(1).describe('The same design and seed always give the same plan.'),
  sources: sourceList.describe('The pieces of content: names, or names with details.'),
  conditions: conditionList.default([]).describe('The treatments, unless a source has its own.'),
  reference: pathTemplate.optional().describe('The path of each reference, with {source}.'),
  clip: pathTemplate.optional().describe('The path of each clip, with {source} and {condition}.'),
  length: clipLength
    .optional()
    .describe('Play only the start of each clip, or show each still for this long, such as 10s.'),
  ...formatFields,
  pairs: z
    .union([z.enum(pairRules), pairList])
    .optional()
    .describe(
      'Which conditions meet in `pair`, `ccr` and `evp`: a rule, or a list such as [[low, high]].',
    ),
  adaptive: adaptive.optional().describe('When a test with `pairs: adaptive` ends.'),
  layout: z
    .enum(layoutNames)
    .optional()
    .describe('How `pair` and `ccr` show a pair. The default is sequential.'),
  rounds: z
    .int()
    .min(1)
    .max(100)
    .optional()
    .describe('How often `pair`, `ccr` and `flicker` show each cell. The default is 1.'),
  hdr: hdrSchema
    .optional()
    .describe('For PQ and HLG: the light between clips, and what the display is told.'),
  centreCut: z.boolean().default(false).describe('Cut a picture that is larger than the raster.'),
  timing: timing.prefault({}).describe('How long captions and votes last.'),
  session: session.prefault({}).describe('How long sessions and rests last.'),
  training: training.optional().describe('Cells for practice, which open the first session.'),
  stabilisation: count(limits.stabilisation)
    .default(5)
    .describe('Cells that open each session, and whose votes are left out.'),
  repeats: count(limits.repeats).default(0).describe('Cells shown a second time.'),
  catch: count(limits.catch).default(0).describe('Cells of reference against reference.'),
  scale: z
    .union([z.enum(scaleNames).transform((name): ScaleSettings => ({ name })), scaleDetails])
    .optional()
    .describe("Another scale than the method's, or other words for it."),
  language: language
    .optional()
    .describe(
      'Of all that viewers read: en, de, fr, es, ja or zh, or a tag such as de-CH. The default is en.',
    ),
  words: words
    .optional()
    .describe("Words in place of the language's, by keys such as `quality.fair`."),
  captions: captions.prefault({}).describe('The words on screen.'),
  font: pathTemplate
    .optional()
    .describe('A font file, or a family that the system has, for the words that viewers read.'),
  labels: labels.optional().describe('The words on the score sheets.'),
  instructions: z
    .union([
      z
        .string()
        .trim()
        .min(1)
        .max(2000)
        .transform((text) => text.split(/\s*\n\s*/)),
      z.array(z.string().trim().min(1).max(600)).min(1).max(12),
    ])
    .optional()
    .describe("Paragraphs for the viewers, in place of the method's."),
  consent: consent.optional().describe('What each viewer is asked to agree to before the test.'),
  questionnaire: questionnaire
    .optional()
    .describe('Questions for each viewer, before or after the test.'),
  seating: seating
    .optional()
    .describe(
      'Where viewers should sit. By default, near enough to resolve a pixel. `check` warns of other seats.',
    ),
  analysis: analysis
    .prefault({})
    .describe('Choices made before the test, which `analyse` follows.'),
});
export type Design = z.infer<typeof designSchema>;

/** The schema with a method's own defaults. */
export const designSchemaFor = ({ usual = {} }: Method): typeof designSchema =>
  designSchema.extend({
    timing: timing.extend({ caption: captionTime(usual.caption) }).prefault({}),
    session: session.extend({ length: sessionTime(usual.session) }).prefault({}),
  });
