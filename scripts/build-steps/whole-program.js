// Steps run in the order of their names, and this one bundles what typescript.js has written.
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { licences } from '../licences.js';
import { root } from '../shell.js';

export { inputs } from './typescript.js';

// Those that are many small files, and what they import.
const libraries = [
  /^(commander|csv-parse|csv-stringify|ml-matrix|yaml|zod)(\/|$)/,
  /^(@asteasolutions\/zod-to-openapi|openapi3-ts|ml-array-\w+|is-any-array)(\/|$)/,
];

/** Commands and drivers are imported by a name. A bundle needs every file that it may stand for. */
const byName = {
  name: 'by-name',
  enforce: 'pre',
  resolveId: (id) =>
    /\/bundled\/[\w-]+\.js$/.test(id)
      ? { id: `../common/bundled/${basename(id)}`, external: 'absolute' }
      : undefined,
  transform(code, id) {
    const [, folder] = /`(\.\/[\w/]*)\$\{[\w.]+\}\.js`/.exec(code) ?? [];
    if (!folder || !id.startsWith(join(root, 'dist'))) return undefined;
    const loaders = readdirSync(join(dirname(id), folder))
      .filter((file) => file.endsWith('.js'))
      .map((file) => `'${folder}${file}': () => import('${folder}${file}')`);
    return `${code.replace(/\bimport\((?!["'])/g, 'importByName(')}
function importByName(name) { return { ${loaders.join(', ')} }[name](); }`;
  },
};

/** The commands, in fewer files. Finding and reading files is much of the time that one takes to start. */
export async function build() {
  const vite = await import('vite');
  await vite.build({
    configFile: false,
    logLevel: 'error',
    root,
    ssr: { noExternal: libraries },
    plugins: [byName, licences('licences.txt')],
    build: {
      ssr: join(root, 'dist/cli/run.js'),
      target: 'node20',
      // At this depth, packagePath finds the package from a bundle too.
      outDir: join(root, 'dist/start'),
      emptyOutDir: true,
      ssrEmitAssets: true,
      rolldownOptions: {
        output: { chunkFileNames: '[name]-[hash].mjs', entryFileNames: 'run.mjs' },
      },
    },
  });
}
