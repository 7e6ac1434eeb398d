// The answers, for the OpenAPI document. The compiler holds each against its interface.
import { z } from 'zod';
import { problemsSchema as problems } from '../../common/problem-schema.js';
import { questionnaire } from '../../design/questionnaire-schema.js';
import { modeNames } from '../../video/modes.js';
import { type ReasonKind, reasonKinds } from '../../record/reasons.js';
import { commandSchemas, type CommandName } from '../../show/commands.js';
import { type CueList, cueStatuses } from '../../show/cue-list.js';
import { consents } from '../../show/forms.js';
import { visionViewSchema } from '../../vision/view.js';
import type { Forms } from '../../show/viewer-views.js';
import { type History, pauseCauses, phases, type ShowState } from '../../show/state.js';
import type { KeypadCards } from '../api.js';
import { statuses } from './errors.js';

const [text, whole, number, flag] = [z.string(), z.int(), z.number(), z.boolean()];
const marks = z.array(number);
const hidden = 'Absent in blind mode.';

export const doneSchema = z
  .object({ ok: z.literal(true), message: text, problems: problems.optional() })
  .meta({ id: 'Done' });

export const errorSchema = z
  .object({
    ok: z.literal(false),
    error: z.enum(Object.keys(statuses)),
    message: text,
    problems: problems.optional(),
  })
  .meta({ id: 'Error' });

export const scale = z.object({
  kind: z.enum(['grades', 'continuous', 'choice']),
  min: whole,
  max: whole,
  marks: z.union([z.literal(1), z.literal(2)]),
  leftOrRight: z
    .literal(true)
    .optional()
    .describe('In this choice, 1 is the left and 2 the right.'),
  question: text,
  words: z.array(z.object({ value: number, word: text })),
});

const cell = z.object({
  number: whole,
  column: text.describe('The N of "VOTE N".'),
  role: z.enum(['training', 'stabilisation', 'test', 'repeat', 'catch', 'control']),
  source: text.describe('Empty in an open cell.'),
  open: z.literal(true).optional().describe('Its pair is still to be chosen.'),
  seconds: number,
  segments: z.array(
    z.object({ name: text, seconds: number, kind: z.enum(['caption', 'clip', 'vote']) }),
  ),
  condition: text.optional().describe(hidden),
  referenceAt: z.enum(['A', 'B', 'left', 'right']).optional().describe(hidden),
  against: z
    .object({ condition: text, place: z.enum(['A', 'B', 'left', 'right']) })
    .optional()
    .describe(`The other of two coded conditions. ${hidden}`),
});

const consent = z.enum(consents);
const replies = z.object({ answered: whole, of: whole });

const viewer = z.object({
  ...commandSchemas.seat.shape,
  panel: whole.optional(),
  votes: whole.describe('How many showings they have voted on.'),
  consent: consent.optional(),
  questions: z.object({ before: replies, after: replies }).optional(),
  vision: z
    .object({
      outcome: z.enum(['passed', 'failed', 'undecided']),
      atLeast: number.optional().describe('The decimal acuity of the finest size that was read.'),
      below: number.optional().describe('That of the size that was missed next.'),
      why: z.enum(['pixels', 'unanswered', 'inconsistent', 'angle']).optional(),
      distance: number,
      note: text.optional(),
    })
    .optional()
    .describe('Their latest vision screening.'),
});
const position = { seat: whole, row: whole, place: whole };

const seat = z.object({
  ...position,
  distance: number.optional(),
  angle: number.optional(),
  viewer: viewer.extend({ failedVision: flag }).optional(),
  status: z.enum(['present', 'missing', 'duplicate', 'stuck', 'none']),
  answered: flag,
  admitted: flag.describe('Its presses are votes.'),
  awaited: flag.describe('A vote would wait for this seat.'),
  voted: flag,
  marks: marks.optional().describe(hidden),
});

const health = z.object({
  name: text,
  kind: z.enum(['output', 'hub', 'board', 'keypads', 'lights', 'projector', 'record']),
  grade: z.enum(['good', 'warning', 'bad']),
  reason: text,
  unverified: flag
    .optional()
    .describe('Nothing is known to be wrong, but nothing can be confirmed.'),
});

export const stateSchema = z
  .object({
    phase: z.enum(phases),
    cell: whole.nullable().describe('The cell on screen, or else the one that GO would show.'),
    reason: text.nullable().describe('Why the show is paused or cannot go on.'),
    pause: z
      .object({ cause: z.enum(pauseCauses) })
      .nullable()
      .describe('Set while it is paused or pausing.'),
    panic: z.enum(['grey', 'black']).nullable().describe('What a panic left on the outputs.'),
    busy: flag.describe('A command is at work, and others must wait.'),
    pausing: flag,
    blind: flag,
    warnings: z.array(text).describe('What would waste the panel if GO were pressed now.'),
    onPaper: flag,
    allowed: z.array(z.enum(Object.keys(commandSchemas) as CommandName[])),
    rig: text,
    design: z
      .object({
        name: text,
        file: text,
        method: text,
        mode: z.enum(modeNames),
        scale,
        rehearsal: flag,
        language: text,
      })
      .nullable(),
    problems,
    panel: whole,
    begun: flag.describe('This panel has been shown something.'),
    skipped: whole,
    session: z.object({ number: whole, of: whole, cellsDone: whole, cells: whole }).nullable(),
    left: z
      .object({ session: number, test: number, end: number })
      .describe('Seconds of cells still to show. Only "end" includes the rests.'),
    current: cell.extend({ showing: whole, segment: whole, segmentSecondsLeft: number }).nullable(),
    next: cell.nullable(),
    vote: z.object({ showing: whole, column: text, secondsLeft: number }).nullable(),
    rest: z.object({ seconds: number, secondsLeft: number }).nullable(),
    seats: z.array(seat),
    viewers: z.array(viewer),
    rollCall: flag,
    vision: visionViewSchema.nullable(),
    onScreen: text.nullable(),
    signal: text
      .nullable()
      .describe('Such as "PQ BT.2020", if the preview is tone-mapped from it.'),
    patterns: z.array(text),
    scene: text,
    scenes: z.array(text),
    health: z.array(health),
    historyRevision: whole.describe('Rises whenever the history has changed.'),
    cuesRevision: text.describe('Differs whenever the cue list does, but for its times.'),
    clock: text.describe('Names this run of the controller.'),
  })
  .meta({ id: 'State' }) satisfies z.ZodType<ShowState>;

const outputReport = z.object({
  output: text,
  watched: flag,
  scheduled: whole,
  shown: whole,
  late: whole,
  dropped: whole,
  repeated: whole,
  firstFrame: whole.optional(),
  faults: z.array(
    z.object({ frame: whole, result: z.enum(['late', 'dropped', 'flushed', 'repeated']) }),
  ),
  offsetMs: number,
  referenceLocked: flag.optional(),
  setup: z
    .union([
      z.looseObject({
        ...{ device: text, driver: text, sdk: text, mode: text, packing: text },
        ...{ matrix: text, primaries: text, transfer: text, lead: whole, grouped: flag },
      }),
      z.object({
        ...{ display: text, mode: text, depth: whole, doubts: z.array(text) },
        ...{ vsync: flag, fullScreen: flag, holdsOffIdle: flag },
      }),
    ])
    .optional()
    .describe('How the card was set, as read back from it, or what the compositor said.'),
  wire: z
    .object({
      verified: whole,
      missing: whole,
      repeated: whole,
      altered: whole,
      first: z
        .object({
          frame: whole,
          why: text.optional(),
          part: z.enum(['pixels', 'metadata']).optional(),
        })
        .optional(),
      delayMs: number.optional(),
      unseen: text.optional(),
    })
    .optional()
    .describe('What came back on the loop-back, if the output has one.'),
});

const showing = z.object({
  id: whole,
  panel: whole,
  session: whole,
  cell,
  column: text,
  startedAt: text,
  outcome: z.enum(['good', 'spoiled', 'interrupted', 'replayed', 'unfinished']),
  cause: text.optional(),
  reasons: z.array(
    z.object({ kind: z.enum(Object.keys(reasonKinds) as ReasonKind[]), title: text, words: text }),
  ),
  unverified: z
    .array(text)
    .optional()
    .describe('What could not be observed while its clips played.'),
  blind: flag.optional(),
  rig: whole,
  asked: flag.optional().describe('Its vote came on screen.'),
  scheduledFirstFrame: whole,
  actualFirstFrame: whole.optional(),
  segments: z.array(z.object({ name: text, firstFrame: whole, frames: whole })),
  outputs: z.array(outputReport),
  votes: z.array(
    z.object({ viewer: text, device: text, marks: marks.optional().describe(hidden) }),
  ),
});

const cue = {
  status: z.enum(cueStatuses),
  startsIn: number
    .optional()
    .describe('For what is to come: seconds from now, if GO is pressed as soon as it is due.'),
};

export const cueListSchema = z
  .object({
    panel: whole,
    revision: text,
    exact: flag.describe('False if votes may stretch, or an adaptive test may end early.'),
    entries: z.array(
      z.union([
        cell.omit({ segments: true }).extend({
          kind: z.literal('cell'),
          ...cue,
          session: whole,
          again: flag.describe('The panel has been shown this cell before.'),
          showing: whole.optional(),
          ...showing.pick({ startedAt: true, outcome: true, cause: true }).partial().shape,
          votes: whole.optional(),
        }),
        z.object({ kind: z.enum(['questions', 'rest', 'end']), ...cue, seconds: number }),
      ]),
    ),
  })
  .meta({ id: 'CueList' }) satisfies z.ZodType<CueList>;

export const formsSchema = z
  .object({
    panel: whole,
    consent: text.nullable(),
    questions: questionnaire,
    viewers: z.array(
      z.object({
        id: text,
        seat: whole.optional(),
        consent: consent.nullable(),
        answers: commandSchemas.answers.shape.answers.describe('Null if it was skipped.'),
      }),
    ),
  })
  .meta({ id: 'Forms' }) satisfies z.ZodType<Forms>;

export const historySchema = z.object({
  panel: whole,
  panels: z.array(whole),
  viewers: z.array(text),
  showings: z.array(showing),
  log: z.array(z.object({ at: text, kind: text, text })),
}) satisfies z.ZodType<History>;

export const cardsSchema = z.object({
  reachable: flag.describe('False if the server listens on loopback only.'),
  cards: z.array(z.object({ ...position, url: text, qr: text.describe('An SVG, as a data URL.') })),
}) satisfies z.ZodType<KeypadCards>;
