// The results that rest on choices between two.
import { z } from 'zod';
import { priors } from '../../../scaling/scale.js';
import { figure, flag, listOf, number, source, text } from './fields.js';

const share = { n: number, correct: number, share: number, low: number, high: number };
const triads = { triads: number, circular: number };

export const choices = {
  scales: listOf({
    ...{ source, condition: text, n: number, unanimous: flag },
    ...{ jod: figure, low: figure, high: figure },
  }),
  scaleDifferences: listOf({
    ...{ source, better: text, worse: text, jod: number, low: number, high: number },
    ...{ p: number, pHolm: number, differ: flag },
  }),
  scaling: z
    .object({
      ...{ prior: z.enum(priors), samples: number, choices: number, ties: number, allPairs: flag },
      sources: listOf({
        ...{ source, origin: text.nullable(), viewers: number, ...triads },
        circles: z.array(z.array(text)),
      }),
      viewers: listOf({
        ...{ viewer: text, choices: number, ...triads },
        ...{ agreement: figure, expected: figure, z: figure, disagrees: flag },
      }),
    })
    .nullable(),
  detection: z
    .object({
      shares: listOf({
        ...{ source, condition: text, ...share, seenBy: z.array(text) },
        viewers: listOf({ viewer: text, ...share }),
      }),
      controls: listOf({ viewer: text, ...share, flagged: flag }),
    })
    .nullable(),
};
