import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { codeOf, InputError } from '../common/problem.js';
import { explainSqliteError } from './damage.js';

/**
 * Claims a record for one controller, and returns the function that lets it go. The claim is a
 * lock that the system holds, so a crash leaves none behind. Readers are not held up.
 */
export function lockRecord(
  file: string,
  remedy = 'Stop that one first, or give another --data folder.',
): () => void {
  let lock: Database.Database | undefined;
  try {
    const path = join(realpathSync(dirname(file)), `.${basename(file)}.lock`);
    const held = (lock = new Database(path, { timeout: 0 }));
    held.pragma('journal_mode = MEMORY');
    held.exec('BEGIN EXCLUSIVE');
    return () => held.close();
  } catch (error) {
    lock?.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw explainSqliteError(error, file);
    throw new InputError({
      file,
      message: 'Another controller has this record open.',
      remedy,
    });
  }
}
