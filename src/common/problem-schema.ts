import { z } from 'zod';
import type { Problem } from './problem.js';

export const problemsSchema = z.array(
  z.object({
    severity: z.enum(['error', 'warning', 'note']),
    file: z.string().optional(),
    place: z.string().optional(),
    message: z.string(),
    remedy: z.string().optional(),
  }),
) satisfies z.ZodType<Problem[]>;
