import { z } from 'zod';

export const [text, number, flag] = [z.string(), z.number(), z.boolean()];

/** Null where it cannot be known. */
export const figure = number.nullable();

/** Null for all sources together, or where the votes name none. */
export const source = text.nullable();

export const listOf = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> =>
  z.array(z.object(shape));
