// The one exception to the rule that a record is only added to.
import { RunError } from '../../common/problem.js';
import { checkpoint } from '../database.js';
import type { Db } from '../format.js';
import { column, select } from '../queries.js';
import { type TestRecord, toSql } from '../record.js';
import { seal } from '../seal.js';
import type { Edit } from './erased.js';

/** The rows have gone, but their bytes may still lie in the file. */
export const awaitsSweep = (db: Db): boolean =>
  column(db, `SELECT kind FROM events WHERE kind IN ('erasure', 'swept') ORDER BY id DESC`)[0] ===
  'erasure';

/** In one commit: the edits, the note that there was an erasure, and a seal on what is left. */
export function rewrite(record: TestRecord, editsOf: (db: Db) => Edit[]): void {
  const { db } = record;
  // Otherwise SQLite would put the rows that it may have to restore into a temporary file.
  db.pragma('temp_store = MEMORY');
  db.pragma('secure_delete = ON');
  record.together(() => {
    const edits = editsOf(db);
    if (edits.length === 0) return;
    const sql = `SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'`;
    const triggers = select<{ name: string; sql: string }>(db, sql);
    for (const { name } of triggers) db.exec(`DROP TRIGGER "${name}"`);
    for (const { table, row, set } of edits) {
      const change = set
        ? `UPDATE ${table} SET ${Object.keys(set).join(' = ?, ')} = ?`
        : `DELETE FROM ${table}`;
      db.prepare(`${change} WHERE rowid = ?`).run(...Object.values(set ?? {}).map(toSql), row);
    }
    // An old digest would confirm a guess at what has gone.
    db.exec('DELETE FROM seals');
    for (const trigger of triggers) db.exec(trigger.sql);
    record.addEvent('erasure', {});
    seal(db);
  });
}

/** Rebuilds the file from the rows that are left, and empties its log. */
export function sweep(record: TestRecord): void {
  const { db } = record;
  if (!awaitsSweep(db)) return;
  db.exec('VACUUM');
  const [{ busy }] = db.pragma('wal_checkpoint(TRUNCATE)') as [{ busy: number }];
  if (busy) throw new RunError('another program is reading it');
  checkpoint(db);
  record.addEvent('swept', {});
}
