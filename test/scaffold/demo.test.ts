import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { greyroom } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

test('the demo needs no ffmpeg, ranks its impairments rightly, and leaves nothing behind', async () => {
  const [TMPDIR, PATH] = [scratch(), scratch()];
  const { status, stdout } = await greyroom(['demo', '--fast'], { env: { TMPDIR, PATH } });
  expect(stdout).toContain('Cells: 7 shown, 0 spoiled.');
  expect(stdout).toMatch(/1 +slight.*\n +2 +clear.*\n +3 +heavy/);
  expect(stdout).toContain('their timing is not measured');
  expect(stdout).not.toContain('0 late');
  expect(stdout).toContain('simulated viewers');
  expect(status).toBe(0);
  expect(readdirSync(TMPDIR)).toEqual([]);
});
