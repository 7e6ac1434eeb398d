// What `analyse --json` prints, for the OpenAPI document. docs/reference/results.md explains it.
import { z } from 'zod';
import type { Results } from '../../../analysis/analyse.js';
import { alignments, levelKinds } from '../../../analysis/settings.js';
import { intervalKinds } from '../../../analysis/stats/summary.js';
import { methodNames } from '../../../design/methods/index.js';
import { priors } from '../../../scaling/scale.js';
import { choices } from './choices.js';
import { flag, listOf, number, text } from './fields.js';
import { records } from './records.js';
import { scores } from './scores.js';

const settings = z.object({
  scale: z.object({ min: number, max: number }),
  screening: z.enum(['none', 'bt500', 'correlation']),
  interval: z.enum(intervalKinds),
  ...{ higherIsBetter: flag, correlationCeiling: number, losslessMargin: number },
  ...z
    .object({
      ...{ method: z.enum(methodNames), reference: text, anchor: text, baseline: text },
      ...{ maxFalseAlarmRate: number, maxRepeatDifference: number, maxMissedControls: number },
      ...{ targetInterval: number, prior: z.enum(priors), levels: z.enum(levelKinds) },
      ...{
        sameViewers: flag,
        align: z.enum(alignments),
        anonymous: flag,
        anyPairs: z.literal(true),
      },
    })
    .partial().shape,
});

const results = z.object({
  ...{ name: text, rehearsal: flag, settings },
  ...{ ...scores, ...choices, ...records },
  notes: listOf({
    severity: z.enum(['error', 'warning', 'note']),
    ...{ file: text.optional(), place: text.optional(), message: text, remedy: text.optional() },
  }),
});

/** With no field optional at any depth, so that one which is missing cannot pass. */
type Whole<T> = T extends object ? { [K in keyof T]-?: Whole<T[K]> } : T;
type Same<A, B> = [A, B, Whole<A>, Whole<B>] extends [B, A, Whole<B>, Whole<A>] ? unknown : never;

/** It compiles only while it has the very fields and values of `Results`. */
const checked = (results satisfies Same<z.infer<typeof results>, Results>).meta({ id: 'Results' });

export const resultsSchema = checked.extend({
  groups: z
    .array(checked.extend({ group: text }))
    .optional()
    .describe('The results of each group, if the votes are grouped.'),
});
