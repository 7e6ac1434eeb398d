import { existsSync, statSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import Database from 'better-sqlite3';
import {
  checkPresent,
  checkWhole,
  copiedInUse,
  damaged,
  emptyRecord,
  explainSqliteError,
  mayBePartial,
} from './damage.js';
import { checkFormat, type Db, fillInTables, migrate } from './format.js';
import { seal } from './seal.js';
import { logIsDamaged } from './write-ahead-log.js';

let connections: { db: Db; inode: number }[] = [];

function connect(file: string, options?: Database.Options): Db {
  const db = new Database(file, options);
  connections = [...connections.filter(({ db }) => db.open), { db, inode: statSync(file).ino }];
  return db;
}

/** Another thread cannot tell what the main one has open. */
const mayBeOpenHere = (file: string): boolean =>
  !isMainThread || connections.some(({ db, inode }) => db.open && inode === statSync(file).ino);

/** Opens a record for reading. Unless it is only for a `glance`, every row is checked first. */
export function openToRead(file: string, { glance = false } = {}): Db {
  checkPresent(file);
  if (logIsDamaged(file, !mayBeOpenHere(file))) {
    throw damaged(file, 'its "-wal" file, which has the latest votes, is cut short or overwritten');
  }
  let db: Db | undefined;
  try {
    // A crash as the journal's mode changes leaves one that SQLite must roll back.
    db = connect(file, { readonly: !existsSync(`${file}-journal`), fileMustExist: true });
    if (!db.prepare('SELECT 1 FROM sqlite_schema').get()) throw emptyRecord(file);
    checkFormat(db, file);
    fillInTables(db);
    if (!glance) db.transaction(checkWhole)(db, file);
    return db;
  } catch (error) {
    db?.close();
    throw explainSqliteError(error, file);
  }
}

/** Once it has been written to, the file itself would give no more ground for the doubt. */
function upgrade(db: Db, doubtful: boolean): void {
  migrate(db);
  if (!doubtful) return;
  const insert = db.prepare("INSERT INTO events (at, kind, detail) VALUES (?, 'doubt', ?)");
  insert.run(new Date().toISOString(), JSON.stringify({ text: copiedInUse }));
}

/** Opens a record for adding to, in the current format. A damaged one is never written to. */
export function openToWrite(file: string): Db {
  const checked = openToRead(file);
  const doubtful = mayBePartial(checked, file);
  checked.close();
  let db: Db | undefined;
  try {
    db = connect(file);
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = FULL');
    db.pragma('wal_autocheckpoint = 0');
    db.transaction(upgrade).immediate(db, doubtful);
    checkpoint(db);
    return db;
  } catch (error) {
    if (db) closeAfterFailure(db);
    throw explainSqliteError(error, file);
  }
}

/**
 * Moves the log's rows into the main file, and leaves a flag there that only the log takes back.
 * So the main file, copied by itself, says that it is partial.
 */
export function checkpoint(db: Db): void {
  db.exec('UPDATE log_state SET rest_in_log = 1');
  db.pragma('wal_checkpoint(PASSIVE)');
  db.exec('UPDATE log_state SET rest_in_log = 0');
}

/** Leaves one sealed, self-contained file, which also opens from a read-only disk. */
export function closeDatabase(db: Db): void {
  try {
    db.pragma('busy_timeout = 0');
    seal(db);
    db.pragma('journal_mode = DELETE');
    db.close();
  } catch {
    // Someone else has it open, or the disk is full. The write-ahead log is safe as it is.
    closeAfterFailure(db);
  }
}

/**
 * The last writer to close deletes the log. If the disk filled within a checkpoint, the flag is
 * still up, and the file would then pass for a partial copy. So a reader is the last to close.
 */
function closeAfterFailure(db: Db): void {
  let reader: Db | undefined;
  try {
    if (db.prepare('SELECT rest_in_log FROM log_state').pluck().get()) {
      reader = new Database(db.name, { readonly: true });
      reader.exec('SELECT 1 FROM about');
    }
  } catch {
    // It is closed already, or has no flag yet.
  }
  db.close();
  reader?.close();
}
