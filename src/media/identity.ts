import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { sha256 } from '../common/sha256.js';
import { recall, remember } from '../common/cache.js';
import { filesOf } from './sequence.js';
import { readError } from './open-file.js';

/** A digest of names, sizes and modification times. It is "missing" if the clip cannot be found. */
export function clipStamp(path: string): string {
  try {
    return describeFiles(filesOf(path), false).slice(0, 32);
  } catch {
    return 'missing';
  }
}

function describeFiles(files: string[], strictly: boolean): string {
  const lines = files.map((file) => {
    const { size, mtimeNs, ctimeNs } = statSync(file, { bigint: true });
    return `${basename(file)} ${size} ${mtimeNs} ${strictly ? ctimeNs : ''}`;
  });
  return sha256(lines.join('\n'));
}

/**
 * SHA-256 of a file, or of a sequence's frames one after the other. It is remembered until the
 * files change.
 */
export async function hashClip(path: string): Promise<string> {
  try {
    const files = filesOf(path);
    // The change time gives away a new copy that was given the old modification time.
    const state = describeFiles(files, true);
    const known = await recall<{ state: string; hash: string }>('hashes', resolve(path));
    if (known?.state === state) return known.hash;
    const hash = await hashFiles(files);
    await remember('hashes', resolve(path), { state, hash });
    return hash;
  } catch (error) {
    throw readError(error, path);
  }
}

async function hashFiles(files: string[]): Promise<string> {
  const hash = createHash('sha256');
  const piece = Buffer.allocUnsafe(2 ** 20);
  for (const file of files) {
    const handle = await open(file);
    try {
      for (let count; (count = (await handle.read(piece)).bytesRead) > 0;) {
        hash.update(piece.subarray(0, count));
      }
    } finally {
      await handle.close();
    }
  }
  return hash.digest('hex');
}
