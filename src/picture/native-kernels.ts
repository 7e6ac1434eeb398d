// native/ has the busiest kernels again, in C++. Where they are built and can run, they stand in for
// those in WebAssembly.
import { dirname } from 'node:path';
import { findBuild, nameOfBuild } from '../common/builds.js';
import { packagePath } from '../common/package-path.js';
import { messageOf } from '../common/problem.js';
import { loadAddon } from '../common/load-addon.js';
import type { KernelMemory } from '../common/wasm.js';

const flags: Partial<Record<string, string>> = { x64: '-O3 -mavx2', arm64: '-O3' };

/** What `setup-sdi` needs to know. There are no `flags` for a processor that has no native kernels. */
export const kernelsPart = {
  title: 'The library of native kernels',
  folder: packagePath('src/picture/native'),
  unit: 'kernels.cc',
  file: 'kernels.node',
  flags: flags[process.arch],
};

export interface KernelChoice {
  name: 'avx2' | 'neon' | 'wasm';
  /** Of the native library. */
  path?: string;
  /** What would make the native kernels run, if anything would. */
  remedy?: string;
}

export function chooseKernels(): KernelChoice {
  if (!kernelsPart.flags || process.env.GREYROOM_KERNELS === 'wasm') return { name: 'wasm' };
  const path = findBuild(nameOfBuild('kernels', [kernelsPart.folder]), kernelsPart.file);
  if (!path)
    return { name: 'wasm', remedy: 'Run "greyroom setup-sdi" to build faster, native ones.' };
  try {
    const { instructions } = loadAddon(path) as { instructions?: KernelChoice['name'] };
    return instructions ? { name: instructions, path } : { name: 'wasm' };
  } catch (error) {
    const remedy = `The native ones cannot be loaded (${messageOf(error)}). Delete ${dirname(path)}, and run "greyroom setup-sdi".`;
    return { name: 'wasm', remedy };
  }
}

/** Huge pages are quicker to come by and to fill, but the system may stop a thread to find one. */
export function preferHugePages({ path }: KernelChoice, memory: KernelMemory): void {
  if (!path) return;
  const addon = loadAddon(path) as { preferHugePages(start: Uint8Array): void };
  addon.preferHugePages(new Uint8Array(memory.buffer, 0, 1));
}
