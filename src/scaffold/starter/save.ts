import { lstatSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { explainFileError, makeFolder } from '../../common/files.js';
import { packagePath } from '../../common/package-path.js';
import { InputError } from '../../common/problem.js';
import { starterRig, type StarterRoom } from './starter-rig.js';
import type { StarterDesign } from './starter-design.js';

/** Writes a design, and a rig unless there is one. */
export function saveStarters(
  folder: string,
  { text, mode }: StarterDesign,
  room?: StarterRoom,
): { design: string; rig: string; rigWritten: boolean } {
  const [design, rig] = [join(folder, 'design.yaml'), join(folder, 'rig.yaml')];
  if (!writeNew(design, 'design', text)) {
    throw new InputError({
      file: design,
      message: 'This file exists, and is never overwritten.',
      remedy: 'Move it, or choose another folder with -o.',
    });
  }
  return { design, rig, rigWritten: writeNew(rig, 'rig', starterRig(mode, room)) };
}

/** With this first line, an editor can offer the keys. */
export const schemaLine = (kind: 'design' | 'rig'): string =>
  `# yaml-language-server: $schema=${pathToFileURL(packagePath(`dist/schemas/${kind}.schema.json`)).href}\n`;

/** False if the file is there already. */
function writeNew(file: string, kind: 'design' | 'rig', text: string): boolean {
  try {
    makeFolder(dirname(file));
    if (lstatSync(file, { throwIfNoEntry: false })) return false;
    writeFileSync(file, schemaLine(kind) + text, { flag: 'wx' });
    return true;
  } catch (error) {
    throw explainFileError(error, file);
  }
}
