import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeAll, expect, test, vi } from 'vitest';
import { backUp } from '../../src/record/backup.js';
import { eraseViewer } from '../../src/record/erase/erase.js';
import { findRecord } from '../../src/record/find.js';
import { readRecord } from '../../src/record/read.js';
import { cliPath } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { filesWith, withPeople } from './support.js';

const people = ['zelda', 'bob'].map((id, i) => ({ id, mark: i + 1, answers: { remarks: id } }));

let original;
beforeAll(async () => {
  original = await withPeople(people);
  await backUp(findRecord(original));
});

function copyOf(folder) {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** Every file is whole as it was left, and running the erasure again leaves nothing. */
function expectToBeFinished(folder) {
  const file = join(folder, 'tiny.sqlite');
  const backup = readdirSync(join(folder, 'backups')).find((name) => name.endsWith('.sqlite'));
  const votes = () =>
    [file, join(folder, 'backups', backup)].map((it) =>
      readRecord(it).votes.flatMap(({ viewer, marks }) => (viewer === 'bob' ? marks : [])),
    );
  expect(votes()).toEqual(Array(2).fill(Array(6).fill(2)));
  try {
    eraseViewer(file, 'zelda');
  } catch (error) {
    expect(error.message).toContain('no viewer of that id');
  }
  expect(filesWith(folder, /zelda/)).toEqual([]);
  expect(votes()).toEqual(Array(2).fill(Array(6).fill(2)));
}

test('a crash between any two steps loses nobody else, and a second run completes it', () => {
  const folder = copyOf(original);
  // A process that is killed leaves its files just as they are.
  const left = [];
  for (const name of ['exec', 'pragma', 'close']) {
    const step = Database.prototype[name];
    vi.spyOn(Database.prototype, name).mockImplementation(function (sql, ...rest) {
      const writes = /log_state|seals|VACUUM|checkpoint|journal_mode =/.test(sql ?? 'seals');
      if (writes && !this.readonly) left.push(copyOf(folder));
      return step.call(this, sql, ...rest);
    });
  }
  eraseViewer(findRecord(folder), 'zelda');
  vi.restoreAllMocks();
  expect(left.length).toBeGreaterThan(20);
  for (const snapshot of left) expectToBeFinished(snapshot);
});

test.each([40, 100])('so does a disk that takes no file over %i kB', (kB) => {
  const folder = copyOf(original);
  const command = [process.execPath, cliPath, 'erase', 'zelda', '--data', folder, '--yes'];
  const limited = spawnSync('bash', ['-c', `ulimit -f ${kB}; exec "$@"`, '-', ...command]);
  expect([limited.status, `${limited.stderr}`]).toEqual([
    1,
    expect.stringContaining('erase again'),
  ]);
  expectToBeFinished(folder);
});
