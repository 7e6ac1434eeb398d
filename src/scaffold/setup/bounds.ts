// What set-up may read and write.
import { lstatSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { InputError } from '../../common/problem.js';
import { preparedPaths } from '../../media/prepared.js';
import { isDesign } from '../../preflight/prepare/tasks.js';
import { summaries } from '../../record/queries.js';
import { latestDesign, withRecord } from '../../record/read.js';
import type { LoadedRig } from '../../rig/load.js';
import { isWithin, realPath } from '../design-files.js';

/** The controller's side of a request. */
export interface Surroundings {
  rig: LoadedRig;
  /** The rig's design folders. */
  folders: string[];
  dataFolder: string;
  rehearsal: boolean;
  /** The record of the loaded test, while blind mode is on. */
  blindTo?: string;
}

/** A refusal that is no fault of the request, and passes with the state of the show. */
export class NotNow extends Error {}

const outside = (file: string): InputError =>
  new InputError({
    file,
    message: "This is not within the rig's design folders.",
    remedy: 'Put it there, or add its folder to "remote.designs" in the rig.',
  });

/** A path that exists within the folders. Those that do not exist get the same answer. */
export function readable({ folders }: Surroundings, path: string): string {
  if (isAbsolute(path) && isWithin(folders, resolve(path))) return resolve(path);
  throw outside(path);
}

/** A file in a folder that is within bounds. If it exists, it is a plain file there too. */
export function writable(around: Surroundings, path: string): string {
  const file = resolve(path);
  if (!isAbsolute(path) || !isWithin(around.folders, dirname(file))) throw outside(path);
  if (!lstatSync(file, { throwIfNoEntry: false })) return file;
  if (lstatSync(realPath(readable(around, file))!).isFile()) return file;
  throw new InputError({ file, message: 'This is not a file.', remedy: 'Choose another name.' });
}

/** Where a design may be saved. */
export function designPath(around: Surroundings, path: string): string {
  const name = basename(path);
  if (isDesign(name) && !/^\.|[\p{Cc}\\]/u.test(name) && Buffer.byteLength(name) <= 200)
    return writable(around, path);
  throw new InputError({
    message: `"${name}" will not do as the name of a design's file.`,
    remedy: 'Give a short name that ends in .yaml, and does not start with a dot.',
  });
}

/** The real paths of the design and the clips of a test that has begun, if blind mode hides them. */
export function hiddenPaths({ blindTo }: Surroundings): Set<string | undefined> {
  const test =
    blindTo &&
    withRecord(blindTo, (db) => summaries(db).length > 0 && latestDesign(db), { glance: true });
  const paths = test ? [test.designFile, ...test.clips.map(({ path }) => path)] : [];
  return new Set(paths.flatMap((path) => realPath(path) ?? []));
}

/** With the clips and their names side by side, the preview would tell what each cell is. */
export function checkNotHidden(around: Surroundings, paths: string[]): void {
  const hidden = hiddenPaths(around);
  const isHidden = (path: string): boolean =>
    realPath(path) !== undefined &&
    [path, ...preparedPaths(path)].some((it) => hidden.has(realPath(it)));
  if (hidden.size === 0 || !paths.some(isHidden)) return;
  throw new NotNow(
    'Blind mode hides the design and the clips of the test that is under way. Turn it off first.',
  );
}
