/** Stands where an id had to go from a row that others need. */
export const erasedId = '(erased)';

/** Stands for a note, a reason or an answer that named someone who was erased. */
export const erasedText = '(erased)';

/** With no `set`, the row is deleted. */
export interface Edit {
  table: string;
  row: number;
  set?: Record<string, unknown>;
}
