// The other records of a data folder, and which of them an erasure takes in.
import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { explainFileError } from '../../common/files.js';

const keptIn = ['backups', 'earlier'];

function isDatabase(file: string): boolean {
  // Closing a file drops this process's locks on it, so none that may be open is looked into.
  if (file.endsWith('.sqlite')) return true;
  if (/(\.lock|-wal|-shm|-journal)$/.test(file)) return false;
  const [start, descriptor] = [Buffer.alloc(15), openSync(file, 'r')];
  readSync(descriptor, start);
  closeSync(descriptor);
  return start.toString() === 'SQLite format 3';
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => a.name.localeCompare(b.name))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (keptIn.includes(entry.name) && !entry.isFile() && existsSync(path)) {
          return filesIn(path);
        }
        const named = entry.isSymbolicLink() && path.endsWith('.sqlite') && existsSync(path);
        return named || (entry.isFile() && isDatabase(path)) ? path : [];
      });
  } catch (error) {
    throw explainFileError(error, (error as NodeJS.ErrnoException).path ?? folder);
  }
}

/** Every database beside a record, and in its backups/ and earlier/, under whatever name. */
export function filesAround(record: string): string[] {
  const files = new Map(filesIn(dirname(record)).map((file) => [realpathSync(file), file]));
  files.delete(realpathSync(record));
  return [...files.values()];
}
