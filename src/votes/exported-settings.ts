import { z } from 'zod';
import { designSchema } from '../design/schema.js';
import { priors } from '../scaling/scale.js';
import { present } from '../analysis/group.js';
import { alignments, type Choices, levelKinds, parseRange } from '../analysis/settings.js';
import { isSimulated } from '../analysis/proof.js';
import type { Input, Study } from '../analysis/study.js';

/** An export carries the design's choices in this column, so that it is analysed as its record is. */
export const settingsHeading = 'greyroom_settings';

type Exported = Pick<Input, 'choices' | 'rehearsal' | 'unseen'>;

export function formatSettings(study: Study): string {
  const {
    choices: { scale, ...choices },
    rehearsal,
  } = study;
  const all = {
    ...choices,
    scale: scale && `${scale.min}..${scale.max}`,
    rehearsal: rehearsal || undefined,
    unseen: (rehearsal && !isSimulated(study)) || undefined,
  };
  const entries = Object.entries(all).filter(([, value]) => present(value));
  return new URLSearchParams(
    entries.map(([key, value]): [string, string] => [key, String(value)]),
  ).toString();
}

const number = z.coerce.number().min(0).optional();
const schema = z.object({
  ...designSchema.shape.analysis.unwrap().omit({ by: true }).shape,
  correlationCeiling: number,
  maxFalseAlarmRate: number,
  maxRepeatDifference: number,
  maxMissedControls: number,
  losslessMargin: number,
  targetInterval: z.coerce.number().positive().optional(),
  method: designSchema.shape.method.optional(),
  scale: z.string().transform(parseRange).optional(),
  reference: z.string().optional(),
  levels: z.enum(levelKinds).optional(),
  prior: z.enum(priors).optional(),
  sameViewers: z.stringbool().optional(),
  align: z.enum(alignments).optional(),
  anonymous: z.stringbool().optional(),
  rehearsal: z.stringbool().default(false),
  unseen: z.stringbool().optional(),
});

export function parseSettings(text: string): Exported | undefined {
  const { data } = schema.safeParse(Object.fromEntries(new URLSearchParams(text)));
  if (!data) return undefined;
  const { rehearsal, unseen, ...choices } = data;
  return { choices: choices satisfies Choices, rehearsal, unseen };
}
