import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sha256 } from '../common/sha256.js';
import { explainFileError } from '../common/files.js';
import { InputError, type Problem, problemsOf } from '../common/problem.js';
import { select } from './queries.js';
import { about, withRecord } from './read.js';

/** Where a design's record lives in a data folder. A rehearsal has a file of its own. */
export function recordPath(folder: string, designName: string, rehearsal: boolean): string {
  const plain = designName.replace(/[^\w-]+/g, '-').replace(/^-|-$/g, '');
  // Two names must never share a file, though they differ only in what was replaced.
  const digest = sha256(designName).slice(0, 6);
  const stem = plain === designName ? plain : `${plain.slice(0, 60) || 'test'}-${digest}`;
  return join(folder, `${stem}${rehearsal ? '.rehearsal' : ''}.sqlite`);
}

function recordsIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => name.endsWith('.sqlite') && !name.startsWith('.'))
      .sort()
      .map((name) => join(folder, name));
  } catch (error) {
    throw explainFileError(error, folder);
  }
}

/** A record file itself, or the records of a data folder: the real ones, or else the rehearsals. */
export function findRecords(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
  } catch (error) {
    throw explainFileError(error, path);
  }
  const files = recordsIn(path);
  if (files.length === 0) {
    throw new InputError({
      file: path,
      message: 'This folder holds no record.',
      remedy: 'Name the folder that was given to --data.',
    });
  }
  const real = files.filter((file) => !withRecord(file, about, { glance: true }).rehearsal);
  return real.length > 0 ? real : files;
}

/** As `findRecords`, for a command that works on just one. */
export function findRecord(path: string): string {
  const files = findRecords(path);
  if (files.length === 1) return files[0]!;
  throw new InputError({
    file: path,
    message: `This folder holds several records: ${files.map((file) => basename(file)).join(', ')}.`,
    remedy: 'Name the file of the one that you mean.',
  });
}

/**
 * The design file of the record in a data folder that was last added to, if there is one. A file
 * that cannot be read may be that record, so it is told of.
 */
export function latestDesignFile(
  folder: string,
  rehearsal: boolean,
): { file?: string; problems: Problem[] } {
  const problems: Problem[] = [];
  const sql = `SELECT file, (SELECT max(at) FROM events) AS at FROM designs
    WHERE (SELECT rehearsal FROM about) = ? ORDER BY id DESC LIMIT 1`;
  const read = (file: string): { file: string; at?: string }[] => {
    try {
      return withRecord(file, (db) => select(db, sql, Number(rehearsal)), { glance: true });
    } catch (error) {
      problems.push(...problemsOf(error));
      return [];
    }
  };
  const designs = existsSync(folder) ? recordsIn(folder).flatMap(read) : [];
  designs.sort((a, b) => (a.at ?? '').localeCompare(b.at ?? ''));
  return { file: designs.at(-1)?.file, problems };
}
