// The results that only a record can give.
import { z } from 'zod';
import { stages } from '../../../design/questionnaire.js';
import { type ReasonKind, reasonKinds } from '../../../record/reasons.js';
import { visionResultSchema } from '../../../vision/view.js';
import { flag, listOf, number, text } from './fields.js';

const texts = z.array(text);
const frames = z.object({
  scheduled: number,
  shown: number,
  late: number,
  dropped: number,
  repeated: number,
});
const onWire = z.object({
  scheduled: number,
  verified: number,
  missing: number,
  repeated: number,
  altered: number,
});
const cell = { panel: number, cell: number, source: text, condition: text };

export const records = {
  proof: listOf({
    file: text,
    cells: z.object({ planned: number, shown: number }),
    outputs: listOf({ output: text, all: frames, counted: frames }),
    wires: listOf({ output: text, all: onWire, counted: onWire, delayMs: number.optional() }),
    setAside: listOf({
      ...{ ...cell, cause: text.nullable(), shownAgain: flag },
      outcome: z.enum(['good', 'spoiled', 'interrupted', 'replayed', 'unfinished']),
      reasons: listOf({ kind: z.enum(Object.keys(reasonKinds) as ReasonKind[]), words: text }),
    }),
    missing: listOf({
      ...{ ...cell, skipped: text.nullable() },
      role: z.enum(['training', 'stabilisation', 'test', 'repeat', 'catch', 'control']),
    }),
    pictureLeft: flag,
    notVerified: listOf({ what: text, showings: number }),
    blind: z.object({ on: number, off: number, unknown: number }),
    unmarked: listOf({ panel: number, showings: number }),
    shortRests: texts,
    erasures: number,
    ...{ setups: texts, corrections: texts, latecomers: texts },
    ...{ changes: texts, warnings: texts, doubts: texts },
  }),
  wording: listOf({
    ...{ file: text, language: text, name: text, question: text, note: text.nullable() },
    words: listOf({ value: number, word: text }),
  }),
  consent: z
    .object({
      ...{ given: number, notRecorded: number, declined: number },
      texts: listOf({ text, viewers: number }),
    })
    .nullable(),
  questionnaire: listOf({
    ...{ id: text, text, when: z.enum(stages), kind: z.enum(['choice', 'number', 'text']) },
    ...{ answered: number, unanswered: number, texts },
    groups: listOf({ group: text, viewers: number }),
    numbers: z.object({ min: number, median: number, mean: number, max: number }).nullable(),
  }),
  vision: z
    .object({ passed: number, failed: number, undecided: number, notScreened: number, note: text })
    .nullable(),
  profiles: listOf({
    viewer: text,
    consent: z.literal(true).nullable(),
    answers: z.record(text, z.union([text, number, z.null()])),
    vision: visionResultSchema.nullable(),
  }),
};
