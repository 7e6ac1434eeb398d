import { existsSync, statfsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, isError, type Problem } from '../../common/problem.js';
import { decodeClip } from '../../media/decode.js';
import { decodedCopyOf, preparedPaths, receiptPath, wantsDecoding } from '../../media/prepared.js';
import { clipPathsOf, type DesignFile, inspectDesign } from '../../preflight/read-design.js';
import { checkNotHidden, designPath, type Surroundings, writable } from './bounds.js';
import type { Draft } from './schemas.js';

const keptForRecords = 500e6;

/** The clips of a design that have no decoded copy, or one that is out of date. */
export async function undecoded(read: DesignFile): Promise<string[]> {
  const paths: string[] = [];
  for (const path of clipPathsOf(read).filter((it) => existsSync(it) && wantsDecoding(it))) {
    if (!(await decodedCopyOf(path))) paths.push(path);
  }
  return paths;
}

export async function toDecode({ file, text }: Draft, around: Surroundings): Promise<string[]> {
  const { read, problems } = inspectDesign(designPath(around, file), text);
  if (!read) throw new InputError(problems.filter(isError));
  checkNotHidden(around, [file, ...clipPathsOf(read)]);
  return undecoded(read);
}

/** As `prepare` does, if the copy would lie within the design folders. Gives what it remarks on. */
export async function decodeWithin(
  path: string,
  around: Surroundings,
  progress: (part: number) => void,
): Promise<Problem[]> {
  for (const copy of preparedPaths(path)) {
    for (const file of [copy, receiptPath(copy)]) writable(around, file);
  }
  // It is made only when there is something to put in it.
  let data = around.dataFolder;
  while (!existsSync(data)) data = dirname(data);
  const sharesDisk = statSync(dirname(path)).dev === statSync(data).dev;
  function checkRoom(): void {
    const { bavail, bsize } = statfsSync(data);
    if (!sharesDisk || bavail * bsize >= keptForRecords) return;
    const message = 'Decoding this would leave less than 500 MB on the disk that holds the votes.';
    throw new InputError({ file: path, message, remedy: 'Free some space, or use another disk.' });
  }
  checkRoom();
  const { problems } = await decodeClip(path, undefined, (frames, expected) => {
    checkRoom();
    progress(expected > 0 ? Math.min(1, frames / expected) : 0);
  });
  return problems;
}
