// Builds dist/. Each file in build-steps/ is one step, run only when its inputs have changed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, refuseGlobalFromGit } from './install.js';
import { root } from './shell.js';

// npm's own "prepare" passes --installed, as it runs in the middle of an install.
if (process.argv.includes('--installed')) refuseGlobalFromGit();
else installPackages();

const sources = readdirSync(join(root, 'src'), { recursive: true })
  .filter((path) => /\.\w+$/.test(path))
  .map((path) => `src/${path}`)
  .sort();
const stamps = join(root, 'dist/.build');
mkdirSync(stamps, { recursive: true });

for (const name of readdirSync(join(root, 'scripts/build-steps')).sort()) {
  const step = await import(`./build-steps/${name}`);
  const hash = createHash('sha256');
  const inputs = sources.filter((path) => step.inputs.test(path));
  for (const path of [...inputs, `scripts/build-steps/${name}`, 'package.json']) {
    hash.update(path).update(readFileSync(join(root, path)));
  }
  const digest = hash.digest('hex');
  const stamp = join(stamps, `${name}.sha256`);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) continue;
  await step.build();
  writeFileSync(stamp, digest);
}
