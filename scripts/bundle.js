import { join } from 'node:path';
import { licences } from './licences.js';
import { root } from './shell.js';

/** Makes one CommonJS file of a module in src/, with the licences of any libraries in it. */
export async function bundle({ source, name, outDir, ssr, output }) {
  const vite = await import('vite');
  const built = await vite.build({
    configFile: false,
    logLevel: 'warn',
    root,
    ssr,
    plugins: ssr ? [licences(`${name}.licences.txt`)] : [],
    build: {
      ssr: join(root, 'src', source),
      target: 'node20',
      outDir,
      emptyOutDir: false,
      ssrEmitAssets: true,
      rolldownOptions: { output: { format: 'cjs', comments: false, ...output } },
    },
  });
  return built.output[0];
}
