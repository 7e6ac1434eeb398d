import { existsSync, statSync } from 'node:fs';
import { readFile, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { writeWhole } from '../common/files.js';
import { formatOf } from './formats/index.js';
import { hashClip } from './identity.js';
import type { ClipFormat } from './container.js';
import { isFolder } from './open-file.js';
import { inputArguments, probeTiming, probeVideo } from './probe.js';
import { filesOf } from './sequence.js';
import { isOrdinary } from '../video/signal.js';
import type { ClipMetadata } from './hdr-metadata.js';

/** The format of a file, or of a folder's frames. There is none if the clip cannot be found. */
export function formatOfClip(path: string): ClipFormat | undefined {
  try {
    return formatOf(filesOf(path)[0]!);
  } catch {
    return undefined;
  }
}

/** Whether `prepare` must decode a clip before it can play. */
export function isCompressed(path: string): boolean {
  const format = formatOfClip(path);
  return format !== undefined && !format.read;
}

/** The same, or it is a sequence whose frames take longer to decode than they last. */
export const wantsDecoding = (path: string): boolean =>
  isCompressed(path) || (Boolean(formatOfClip(path)?.compressed) && isFolder(path));

/**
 * Where `prepare` puts a decoded clip: as Y'CbCr, and as RGB. The whole name is kept, so a.mp4 never
 * replaces a.y4m, and nor does the folder a.
 */
export function preparedPaths(path: string): string[] {
  const stem = statSync(path, { throwIfNoEntry: false })?.isDirectory()
    ? `${resolve(path)}.frames`
    : path;
  return [`${stem}.y4m`, `${stem}.ppm`];
}

export async function decodedCopyOf(path: string): Promise<string | undefined> {
  for (const copy of preparedPaths(path)) if (await isDecodedFrom(copy, path)) return copy;
  return undefined;
}

/** The decoded copy of a compressed clip, if it is up to date. Otherwise the path as it is. */
export async function playablePath(path: string): Promise<string> {
  // A kind of file that only ffmpeg knows passes for raw YUV until it is decoded.
  const { compressed, headerless } = formatOfClip(path) ?? {};
  return ((compressed || headerless) && (await decodedCopyOf(path))) || path;
}

/** A receipt without this is for a copy that kept no colour tags, times or fields. */
const edition = 'tags\n';

// A hidden receipt names the source by its content, so that a copied folder is still prepared.
export const receiptPath = (output: string): string =>
  join(dirname(output), `.${basename(output)}.source`);

const receiptFor = async (output: string, source: string): Promise<string> =>
  `${await hashClip(source)} ${(await stat(output)).size}\n${edition}`;

export const wasPrepared = (output: string): boolean => existsSync(receiptPath(output));

export async function isDecodedFrom(output: string, source: string): Promise<boolean> {
  try {
    const receipt = await readFile(receiptPath(output), 'utf8');
    const wanted = await receiptFor(output, source);
    if (receipt + edition !== wanted) return receipt.startsWith(wanted);
    if (await hasMoreToKeep(source)) return false;
    await markDecodedFrom(output, source).catch(() => undefined);
    return true;
  } catch {
    return false;
  }
}

async function hasMoreToKeep(path: string): Promise<boolean> {
  const stream = await probeVideo(path);
  if (stream.inFields || stream.matrix === 'bt601' || !isOrdinary(stream)) return true;
  return (await probeTiming({ path, args: inputArguments(path) }, stream)) !== undefined;
}

/** What was found in a source, and has no place in its copy: ffmpeg reads only a short Y4M header. */
export interface Findings {
  hdr?: ClipMetadata;
  transparent?: boolean;
}

export async function markDecodedFrom(
  output: string,
  source: string,
  findings: Findings = {},
): Promise<void> {
  const receipt = `${await receiptFor(output, source)}${JSON.stringify(findings)}\n`;
  await writeWhole(receiptPath(output), (file) => writeFile(file, receipt));
}

/** There are none if the clip is not a copy that `prepare` made. */
export async function findingsOfCopy(path: string): Promise<Findings> {
  try {
    const [first, , findings] = (await readFile(receiptPath(path), 'utf8')).split('\n');
    return first!.endsWith(` ${(await stat(path)).size}`)
      ? (JSON.parse(findings!) as Findings)
      : {};
  } catch {
    return {};
  }
}
