import { sha256 } from '../common/sha256.js';
import type { Db } from './format.js';
import { select } from './queries.js';

/**
 * A value that only a holder of the record or of a backup can work out, with nothing to store. It
 * rests on rows that were fixed by the first showing that counted, and that no erasure, export or
 * report touches: above all the name of that run's clock, which is a random UUID. Format 1 has no
 * such name, and only the milliseconds at which each of those rows was written.
 */
export function secretOf(db: Db): string {
  const first = `(SELECT showing FROM outcomes WHERE outcome = 'good' ORDER BY id LIMIT 1)`;
  const rows = [
    'SELECT id, created_at FROM about',
    `SELECT clock, starts_ms FROM windows WHERE showing = ${first}`,
    `SELECT at FROM showings WHERE id = ${first}`,
    `SELECT at FROM segments WHERE showing = ${first} ORDER BY position`,
    `SELECT at FROM outcomes WHERE showing = ${first} ORDER BY id LIMIT 1`,
  ].map((sql) => select(db, sql));
  return sha256(JSON.stringify(rows));
}
