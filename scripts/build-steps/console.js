import { join } from 'node:path';
import { licences } from '../licences.js';
import { root } from '../shell.js';

/** The pages may import values from these, and only types from the rest of src/. */
export const safeInBrowser = String.raw`language/|(common/(counted|problem)|design/(questionnaire|scale|viewer))\.`;

export const inputs = new RegExp(`^src/(console/|${safeInBrowser})`);

/** Bundles the console and the keypad page, with all that they need. */
export async function build() {
  const vite = await import('vite');
  const source = join(root, 'src/console');
  await vite.build({
    root: source,
    configFile: false,
    logLevel: 'warn',
    plugins: [licences('licences.txt')],
    build: {
      outDir: join(root, 'dist/console'),
      emptyOutDir: true,
      // Viewers bring their own phones, and some are old.
      target: ['chrome90', 'firefox98', 'safari15.4'],
      rolldownOptions: { input: ['index.html', 'keypad.html'].map((page) => join(source, page)) },
    },
  });
}
