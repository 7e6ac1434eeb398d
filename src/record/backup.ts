import { existsSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { makeFolder, writeWhole } from '../common/files.js';
import { codeOf, InputError, messageOf } from '../common/problem.js';
import { closeDatabase, openToRead } from './database.js';
import { lockRecord } from './lock.js';

/** A dated name in a folder beside the record, where analysis of the data folder will not look. */
function datedCopyPath(file: string, folder: string): string {
  const time = new Date().toISOString().replace(/[-:]/g, '');
  return join(dirname(file), folder, `${basename(file, '.sqlite')}.${time}.sqlite`);
}

export function mustBeNew(target: string): void {
  if (!existsSync(target)) return;
  const message = 'This exists already, and a copy of a record never replaces anything.';
  throw new InputError({ file: target, message, remedy: 'Name a new file.' });
}

/** Checks a record and copies one consistent state of it, a few pages at a time, so that a show can go on. */
export async function backUp(
  file: string,
  target = datedCopyPath(file, 'backups'),
): Promise<string> {
  const db = openToRead(file);
  try {
    // Without a read transaction, every new vote would start the copy over.
    db.exec('BEGIN; SELECT 1 FROM about');
    await writeWhole(target, async (partial) => {
      await db.backup(partial);
      closeDatabase(new Database(partial));
      openToRead(partial).close();
      const copy = await open(partial);
      await copy.sync().finally(() => copy.close());
    });
    return target;
  } catch (error) {
    if (!codeOf(error)?.startsWith('SQLITE_')) throw error;
    throw new InputError({
      file: target,
      message: `The copy cannot be written: ${messageOf(error)}.`,
      remedy: 'Check that its folder is writable and its disk has space.',
    });
  } finally {
    db.close();
  }
}

/** Makes way for a new record of the same name, keeping the old one in a folder beside it. */
export async function setAside(file: string): Promise<string | undefined> {
  if (!existsSync(file)) return undefined;
  const unlock = lockRecord(file);
  try {
    const target = datedCopyPath(file, 'earlier');
    makeFolder(dirname(target));
    // Moved as it is, since a damaged rehearsal is no reason to refuse a new one.
    for (const suffix of ['-wal', '-shm', '']) {
      if (existsSync(file + suffix)) await rename(file + suffix, target + suffix);
    }
    return target;
  } finally {
    unlock();
  }
}
