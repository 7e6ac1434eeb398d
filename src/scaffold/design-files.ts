// Which files count as designs, and which paths lie within the rig's design folders.
import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { InputError } from '../common/problem.js';
import { isDesign } from '../preflight/prepare/tasks.js';

/** Rigs and other YAML files live in the same folders, and have no method. */
export const looksLikeDesign = (text: string): boolean =>
  /(^|[{,])[ \t]*["']?method["']?[ \t]*:/m.test(text);

/** With every link followed. There is none if the path leads nowhere. */
export function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** Whether a path exists, and lies in one of the folders once every link is followed. */
export function isWithin(folders: readonly string[], path: string): boolean {
  const real = realPath(path);
  return folders.some((folder) => {
    const root = realPath(folder);
    const below = real && root ? relative(root, real) : '..';
    return below.split(sep)[0] !== '..' && !isAbsolute(below);
  });
}

/** The design that a name stands for, in the first folder that has it. */
export const findDesign = (folders: readonly string[], name: string): string | undefined =>
  folders
    .map((folder) => resolve(folder, name))
    .find((file) => isDesign(file) && isWithin(folders, file) && statSync(file).isFile());

/** One answer for every case, so that it tells nothing of files outside. */
export const noSuchDesign = (name: string): InputError =>
  new InputError({
    file: name,
    message: "The rig's folders have no design of this name.",
    remedy: 'Name a .yaml file in a folder that "remote.designs" lists.',
  });
