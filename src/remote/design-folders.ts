import { open, readdir } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { decodeText } from '../common/files.js';
import { isDesign } from '../preflight/prepare/tasks.js';
import { findDesign, looksLikeDesign, noSuchDesign } from '../scaffold/design-files.js';
import type { Origin } from '../show/controller.js';

export interface DesignFolders {
  /** The names that `load` takes. */
  list(): Promise<string[]>;
  /** The file that a name stands for. Only the command line may name one outside the folders. */
  resolve: (name: string, origin: Origin) => string;
}

const maxDepth = 3;
const maxFoldersRead = 500;

export function designFolders(folders: readonly string[]): DesignFolders {
  return {
    async list() {
      const names = new Set<string>();
      for (const folder of folders) {
        for (const file of await yamlFilesIn(folder)) {
          if (!findDesign([folder], file) || !(await startsAsDesign(file))) continue;
          const name = relative(folder, file);
          // A name that an earlier folder also has would load that one.
          names.add(findDesign(folders, name) === file ? name : file);
        }
      }
      return [...names].sort();
    },
    resolve(name, origin) {
      const file = origin.via === 'cli' ? resolve(name) : findDesign(folders, name);
      if (file) return file;
      throw noSuchDesign(name);
    },
  };
}

async function yamlFilesIn(root: string): Promise<string[]> {
  const files: string[] = [];
  const queue = [{ folder: root, depth: 0 }];
  for (const { folder, depth } of queue) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) {
        if (isDesign(path)) files.push(path);
      } else if (depth < maxDepth && queue.length < maxFoldersRead) {
        queue.push({ folder: path, depth: depth + 1 });
      }
    }
  }
  return files;
}

async function startsAsDesign(file: string): Promise<boolean> {
  const handle = await open(file).catch(() => undefined);
  if (!handle) return false;
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(65_536));
    return looksLikeDesign(decodeText(buffer.subarray(0, bytesRead)));
  } finally {
    await handle.close();
  }
}
