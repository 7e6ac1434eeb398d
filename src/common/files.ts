import { isUtf8 } from 'node:buffer';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { onExit } from './signals.js';
import { codeOf, InputError, RunError } from './problem.js';

const explanations: Record<string, [message: string, remedy: string]> = {
  ENOENT: ['There is no such file or folder.', 'Check the path and its spelling.'],
  ENOTDIR: ['A part of this path is a file, not a folder.', 'Check the path.'],
  EEXIST: ['A file stands where a folder is needed.', 'Choose another path.'],
  EISDIR: ['This is a folder, but a file is needed.', 'Name a file.'],
  EACCES: ['Permission is denied.', 'Give this user access, or choose another path.'],
  EPERM: ['Permission is denied.', 'Give this user access, or choose another path.'],
  EROFS: ['The disk is read-only.', 'Choose another path.'],
  ENAMETOOLONG: ['The path is too long.', 'Shorten it.'],
  ELOOP: ['The path has a loop of symbolic links.', 'Mend the links.'],
};

/** A file system error in plain words. Any other error comes back as it is. */
export function explainFileError(error: unknown, file: string): unknown {
  // The one that is no fault of the input.
  if (codeOf(error) === 'ENOSPC') {
    return new RunError(`${file}: The disk is full. Free some space, or choose another disk.`);
  }
  const known = explanations[codeOf(error) ?? ''];
  return known ? new InputError({ file, message: known[0], remedy: known[1] }) : error;
}

/** Reads a whole file, refusing one beyond the limit before anything is allocated. */
export function readLimited(file: string, maxBytes: number): Buffer {
  try {
    const { size } = statSync(file);
    if (size <= maxBytes) return readFileSync(file);
    const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;
    throw new InputError({
      file,
      message: `The file is ${megabytes(size)}, and the limit is ${megabytes(maxBytes)}.`,
      remedy: 'Check that this is the file you meant.',
    });
  } catch (error) {
    throw explainFileError(error, file);
  }
}

/** Text as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, with any line ends. */
export function decodeText(bytes: Uint8Array): string {
  return decodeBytes(bytes).replace(/\r\n?/g, '\n');
}

export function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** The text with its line ends as they are. */
export const decodeBytes = (bytes: Uint8Array, encoding = encodingOf(bytes)): string =>
  // Streaming avoids a fast path in Node 20 that reads Windows-1252 as Latin-1.
  new TextDecoder(encoding).decode(bytes, { stream: encoding === 'windows-1252' });

/**
 * Makes a folder and those above it. Node's own `recursive` tries for ever where a folder exists
 * but says that there is no such thing as a new one inside it, as /proc and a deleted folder do.
 */
export function makeFolder(folder: string): void {
  const parent = dirname(folder);
  if (parent !== folder && !existsSync(parent)) makeFolder(parent);
  try {
    mkdirSync(folder);
  } catch (error) {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
    if (codeOf(error) !== 'ENOENT') throw error;
    const message = 'This folder cannot be made.';
    throw new InputError({ file: folder, message, remedy: 'Choose another path.' });
  }
}

/**
 * Has `write` fill a hidden file beside `file`, which takes the final name only once it is whole.
 * A device or a pipe, such as /dev/null, is written directly.
 */
export async function writeWhole<T>(file: string, write: (path: string) => Promise<T>): Promise<T> {
  const partial = join(dirname(file), `.partial-${process.pid}-${basename(file)}`);
  const forget = onExit(() => rmSync(partial, { force: true, recursive: true }));
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return await write(file);
    makeFolder(dirname(file));
    const result = await write(partial);
    await rename(partial, file);
    return result;
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw explainFileError(error, file);
  } finally {
    forget();
  }
}
