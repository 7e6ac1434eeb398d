import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cliPath, greyroom, projectRoot } from '../support/cli.js';

/** What a command prints, and the libraries that Node says it has loaded. */
function traced(...args) {
  const { stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    env: { ...process.env, NODE_DEBUG: 'esm' },
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  // A bundle names each of the files that it was made of.
  const bundled = [...new Set(stderr.match(/dist\/start\/[\w-]+\.mjs/g))].flatMap(
    (file) => readFileSync(join(projectRoot, file), 'utf8').match(/^\/\/ node_modules\/.*/gm) ?? [],
  );
  const libraries = [stderr, ...bundled].join('\n').match(/(?<=node_modules\/)[\w@-]+/g);
  return { stdout, libraries: [...new Set(libraries)] };
}

it('lists every command without loading any', () => {
  const { stdout, libraries } = traced('--help');
  for (const file of readdirSync(join(projectRoot, 'src/cli/commands'))) {
    expect(stdout).toMatch(new RegExp(`^  ${file.replace('.ts', '')} .* [a-z]+`, 'm'));
  }
  expect(libraries).toEqual(['commander']);
});

it('loads only the command that is asked about', () => {
  expect(traced('help', 'mix')).toEqual({
    stdout: expect.stringContaining('--ladder'),
    libraries: ['commander'],
  });
});

it('fails if its output goes to a full disk', () => {
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = spawnSync(process.execPath, [cliPath, '--version'], {
    stdio: ['ignore', full, 'pipe'],
  });
  closeSync(full);
  expect([status, String(stderr)]).toEqual([1, expect.stringContaining('ENOSPC')]);
});

it('takes a full disk for a failed run, not for bad input', async () => {
  const { status, stderr } = await greyroom(['pattern', 'bars', '-o', '/dev/full']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('/dev/full: The disk is full.')]);
});
