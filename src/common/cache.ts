import { readFile, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { sha256 } from './sha256.js';
import { writeWhole } from './files.js';

/** Where one kind of thing is kept in the user's cache. It may not exist yet. */
export const cacheFolder = (kind: string): string =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'greyroom', kind);

const entryPath = (kind: string, key: string): string => join(cacheFolder(kind), sha256(key));

/** What `remember` last stored under a key, if it is still there and whole. */
export const recall = <T>(kind: string, key: string): Promise<T | undefined> =>
  readFile(entryPath(kind, key), 'utf8')
    .then((text) => JSON.parse(text) as T)
    .catch(() => undefined);

/** Stores JSON in the user's cache folder. Where that cannot be written, it is simply forgotten. */
export const remember = (kind: string, key: string, value: unknown): Promise<void> =>
  writeWhole(entryPath(kind, key), (file) => writeFile(file, JSON.stringify(value))).catch(
    () => undefined,
  );
