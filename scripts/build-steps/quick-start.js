import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { bundle } from '../bundle.js';
import { root } from '../shell.js';

export const inputs = /^src\/(common|video|language|media|picture|cli)\/(?!kernels\/).*\.ts$/;

// At this depth, packagePath finds the package from a bundle too.
const bundles = [
  { source: 'picture/worker.ts', name: 'worker' },
  { source: 'cli/render-main.ts', name: 'render', ssr: { noExternal: ['commander'] } },
];

// Another version of Node.js passes over the bytecode, and compiles the source.
const loader = (name) => `const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const filename = require('node:path').join(__dirname, '${name}.bundle');
const cachedData = readFileSync(filename + '.bytecode');
const seldomUsed = /^node:(child_process|crypto|readline|v8|zlib)$/;
const lazily = (id) => seldomUsed.test(id) ? new Proxy({}, { get: (_, key) => require(id)[key] }) : require(id);
new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(lazily, __filename);
`;

/** Bundles the picture worker and `render`, with their bytecode. That halves the time they take to start. */
export async function build() {
  for (const each of bundles) {
    const { source, name } = each;
    const outDir = join(root, 'dist', dirname(source));
    // A script that is run from bytecode cannot import.
    const output = {
      entryFileNames: `${name}.bundle`,
      codeSplitting: false,
      dynamicImportInCjs: false,
    };
    const bundled = await bundle({ ...each, outDir, output });
    const code = `(function (require, __filename) {'use strict';\n${bundled.code}\n})`;
    writeFileSync(join(outDir, `${name}.bundle`), code);
    writeFileSync(join(outDir, `${name}.bundle.bytecode`), bytecodeOf(code));
    writeFileSync(join(outDir, `${name}.cjs`), loader(name));
  }
}

/** Of every function, and not only of those that have run. */
function bytecodeOf(code) {
  setFlagsFromString('--no-lazy');
  const script = new Script(code);
  setFlagsFromString('--lazy');
  return script.createCachedData();
}
