import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './shell.js';

const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

function installed() {
  if (!existsSync(join(root, 'node_modules/.package-lock.json'))) return false;
  const present = readJson('node_modules/.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => !path || optional || present[path]?.version === version,
  );
}

/** Installs the npm packages, unless those of the lock file are there already. */
export function installPackages() {
  if (installed()) return;
  console.error('Installing npm packages. SQLite may need a minute or two to compile.');
  // At its own -O3, SQLite takes three times as long to compile.
  const env = { JOBS: 'max', CFLAGS: process.env.CFLAGS ?? '-O1' };
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], env);
}

/** For a global install from git, npm runs the build without first installing what it needs. */
export function refuseGlobalFromGit() {
  const { npm_config_global: global, _PACOTE_NO_PREPARE_: source } = process.env;
  if (global !== 'true' || !source) return;
  const { version } = readJson('package.json');
  const url = source.split('\n').at(-1);
  console.error(
    `npm cannot build a package while it installs it globally from git, and has removed any Greyroom\n` +
      `that was installed. Run this instead:\n\n` +
      `  npm pack '${url}' && sudo npm install --global ./greyroom-${version}.tgz\n`,
  );
  process.exit(1);
}
