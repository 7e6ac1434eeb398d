import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundle } from '../bundle.js';
import { root } from '../shell.js';

export const inputs = /^src\/common\/bundled\//;

const external = [
  // johnny-five asks for these only when it is to find and open a board by itself.
  ...['serialport', 'firmata', 'browser-serialport'],
  // johnny-five needs this, but it states no licence, so it is installed instead.
  'nanotimer',
];

/** Bundles the libraries that src/common/bundled/ re-exports, so that a user need not install them. */
export async function build() {
  const outDir = join(root, 'dist/common/bundled');
  rmSync(outDir, { recursive: true, force: true });
  for (const file of readdirSync(join(root, 'src/common/bundled'))) {
    const name = basename(file, '.ts');
    const { exports } = await bundle({
      source: `common/bundled/${file}`,
      name,
      outDir,
      ssr: { noExternal: true, external },
      output: {
        // Strict mode would break code that was not written for it.
        strict: false,
        exports: 'named',
        entryFileNames: `${name}.cjs`,
        postBanner: `// A bundle of other people's code. The licences are in ${name}.licences.txt.`,
      },
    });
    const exported = exports.map((key) =>
      key === 'default' ? 'export default bundle.default;' : `export const { ${key} } = bundle;`,
    );
    const lines = [
      "import { createRequire } from 'node:module';",
      `const bundle = createRequire(import.meta.url)('./${name}.cjs');`,
      ...exported,
      '',
    ];
    writeFileSync(join(outDir, `${name}.js`), lines.join('\n'));
  }
}
