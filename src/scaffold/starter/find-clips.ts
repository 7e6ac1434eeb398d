import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { explainFileError } from '../../common/files.js';
import { InputError } from '../../common/problem.js';
import { limits } from '../../design/limits.js';
import { formatNamed } from '../../media/formats/index.js';
import { isCompressed, preparedPaths } from '../../media/prepared.js';
import { framesAmong, isFrameName } from '../../media/sequence.js';

export interface FoundClip {
  /** From the folder. */
  path: string;
  /** The path without its extension. */
  stem: string;
}

const deepest = 6;
const mostFolders = 20_000;
// Sound and animations can share a container with video.
const notVideo = /\.(m4a|mka|heic|gif)$/i;

/** Video files and folders of frames, at any depth, in natural order. Where there are none, stills. */
export function findClips(folder: string, follows?: (link: string) => boolean): FoundClip[] {
  const clips: FoundClip[] = [];
  const stills: FoundClip[] = [];
  const visited = new Set<string>();
  const visit = (relative: string, depth: number): void => {
    const here = join(folder, relative);
    const entries = entriesOf(here, visited).filter(
      (entry) => !entry.isSymbolicLink() || (follows?.(join(here, entry.name)) ?? true),
    );
    const names = entries.map(({ name }) => name);
    if (relative && isSequence(names)) {
      clips.push({ path: relative, stem: relative });
      return;
    }
    const files = entries.filter((entry) => !isFolder(here, entry)).map(({ name }) => name);
    for (const name of clipsAmong(here, files, names)) {
      (isFrameName(name) ? stills : clips).push({
        path: posix.join(relative, name),
        stem: posix.join(relative, stemOf(name)),
      });
    }
    if (clips.length > limits.stimuli || visited.size > mostFolders) throw tooMany(folder);
    for (const entry of depth < deepest ? entries.filter((entry) => isFolder(here, entry)) : []) {
      visit(posix.join(relative, entry.name), depth + 1);
    }
  };
  visit('', 0);
  // Beside video, a lone picture is a thumbnail or a plot.
  if (clips.length === 0) clips.push(...stills.slice(0, limits.stimuli + 1));
  if (clips.length > limits.stimuli) throw tooMany(folder);
  if (clips.length === 0) {
    throw new InputError({
      file: folder,
      message: 'No clips were found in this folder.',
      remedy:
        'Name a folder that holds Y4M, YUV or compressed files, stills, or folders of frames.',
    });
  }
  const order = new Intl.Collator('en', { numeric: true });
  return clips.sort((a, b) => order.compare(a.path, b.path));
}

const stemOf = (name: string): string => name.replace(/\.[^.]+$/, '');

/** What a folder holds, but for hidden files and the systems' own. */
export function entriesOf(folder: string, visited = new Set<string>()): Dirent[] {
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    return readdirSync(folder, { withFileTypes: true }).filter(
      ({ name }) => !/^(\.|(node_modules|__MACOSX|lost\+found|\$RECYCLE\.BIN)$)/.test(name),
    );
  } catch (error) {
    throw explainFileError(error, folder);
  }
}

export const isFolder = (folder: string, entry: Dirent): boolean =>
  entry.isSymbolicLink()
    ? (statSync(join(folder, entry.name), { throwIfNoEntry: false })?.isDirectory() ?? false)
    : entry.isDirectory();

/** Frames have one name and consecutive numbers. Stills such as park_q10 and park_q20 do not. */
function isSequence(names: string[]): boolean {
  const frames = framesAmong(names);
  if (frames.some((name) => formatNamed(name)!.sequence === 'always')) return true;
  const [pattern = '', ...others] = new Set(frames.map((name) => name.replace(/\d+(?=\D*$)/, '#')));
  const numbers = new Set(frames.map((name) => Number(/\d+(?=\D*$)/.exec(name)?.[0] ?? -9)));
  const following = [...numbers].filter((number) => numbers.has(number - 1)).length;
  const hasVideo = names.some((name) => formatNamed(name) && !isFrameName(name));
  const areLevels = /(^|[_\-. ])(qp?|crf|level)[_-]?#/i.test(pattern);
  return (
    !hasVideo && !areLevels && others.length === 0 && following >= Math.max(1, frames.length / 2)
  );
}

/** A bitstream and its decoded copy are one clip. */
function clipsAmong(folder: string, files: string[], names: string[]): string[] {
  const prepared = new Set(names.flatMap((name) => preparedPaths(resolve(folder, name))));
  const own = files.filter((name) => !notVideo.test(name) && !prepared.has(resolve(folder, name)));
  const plain = own.filter((name) => formatNamed(name)?.read !== undefined);
  const compressed = own.filter(
    (name) => !formatNamed(name)?.read && isCompressed(join(folder, name)),
  );
  const decoded = new Set(plain.filter((name) => !isFrameName(name)).map(stemOf));
  return [...plain, ...compressed.filter((name) => !decoded.has(stemOf(name)))];
}

const tooMany = (folder: string): InputError =>
  new InputError({
    file: folder,
    message: `It holds more than ${limits.stimuli} clips or ${mostFolders} folders.`,
    remedy: 'Name the folder that has just the clips of this test.',
  });
