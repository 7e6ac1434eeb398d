import { z } from 'zod';
import type { VisionResult } from './result.js';

const outcome = z.enum(['passed', 'failed', 'undecided']);

export const visionResultSchema = z.object({
  outcome,
  atLeast: z.number().optional().describe('The decimal acuity of the finest size that was read.'),
  below: z.number().optional().describe('That of the size that was missed next.'),
  why: z.enum(['pixels', 'unanswered', 'inconsistent', 'angle']).optional(),
  distance: z.number().describe('In picture heights.'),
  note: z.string().optional(),
}) satisfies z.ZodType<VisionResult>;

export const visionViewSchema = z
  .object({
    running: z.boolean(),
    ring: z.int().describe('The ring that takes answers, from 1. It is 0 before the first.'),
    rings: z.int(),
    seats: z.array(z.int()).describe('Those that are being screened.'),
    answered: z.array(z.int()).describe('The seats that have answered this ring.'),
    stopped: z.string().nullable().describe('Why it ended early, with no results.'),
    results: z.array(
      z.object({
        seat: z.int(),
        viewer: z.string(),
        outcome,
        text: z.string(),
      }),
    ),
  })
  .describe("This panel's latest vision screening, which is an aid and not an eye examination.");

export type VisionView = z.infer<typeof visionViewSchema>;
