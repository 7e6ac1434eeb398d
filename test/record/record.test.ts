import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { loadDesign } from '../../src/preflight/load-design.js';
import { backUp } from '../../src/record/backup.js';
import { findRecord, findRecords, recordPath } from '../../src/record/find.js';
import { readRecord } from '../../src/record/read.js';
import { loadRig } from '../../src/rig/load.js';
import { rigSchema } from '../../src/rig/schema.js';
import { greyroom } from '../support/cli.js';
import { tinyDesign, writeStandIn } from '../support/designs.js';
import { addShowing, newRecord } from '../support/records.js';
import { scratch } from '../support/scratch.js';

const load = (file) => loadDesign(file, loadRig());

/** A record with one cell shown, still open. */
async function begun(options) {
  const made = tinyDesign();
  const loaded = await load(made.file);
  const data = scratch();
  const record = newRecord(data, loaded, options);
  const plan = loaded.planFor(1);
  addShowing(record, plan, plan.sessions[0].cells[0], { v1: [4] });
  return { ...made, loaded, data, record, plan };
}

test('a commit waits for the disk, and no row can be changed or removed', async () => {
  const { record } = await begun();
  expect(record.db.pragma('journal_mode', { simple: true })).toBe('wal');
  expect(record.db.pragma('synchronous', { simple: true })).toBe(2);
  expect(() => record.db.exec("UPDATE presses SET marks = '[5]'")).toThrow('append-only');
  expect(() => record.db.exec('DELETE FROM outcomes')).toThrow('append-only');
  record.close();
});

test('a record whose disk fills within a checkpoint still opens', async () => {
  const { record } = await begun();
  record.db.exec('UPDATE log_state SET rest_in_log = 1');
  record.db.pragma('wal_checkpoint(PASSIVE)');
  record.db.pragma('query_only = ON');
  record.close();
  expect(readRecord(record.file).votes).toHaveLength(1);
});

test('two controllers cannot open one record, but a reader can', async () => {
  const { record, data, file, loaded } = await begun({ rehearsal: true });
  const second = await greyroom(['rehearse', file, '--data', data, '--fast']);
  expect(second.stderr).toContain('Another controller has this record open.');
  expect(second.status).toBe(2);
  expect(readRecord(record.file).votes).toHaveLength(1);
  record.close();
  newRecord(data, loaded, { rehearsal: true }).close();
});

test('a record of a newer format is refused, and left as it is', async () => {
  const { record, data, loaded } = await begun();
  record.db.pragma('user_version = 99');
  record.close();
  const before = readFileSync(record.file);
  expect(() => readRecord(record.file)).toThrow(/format version 99.*Upgrade Greyroom/);
  expect(() => newRecord(data, loaded)).toThrow('format version 99');
  expect(readFileSync(record.file).equals(before)).toBe(true);
});

test('a file that is no record is refused by name', () => {
  const [text, other] = ['text', 'other'].map((name) => join(scratch(), `${name}.sqlite`));
  writeFileSync(text, 'viewer,score\n'.repeat(100));
  new Database(other).exec('CREATE TABLE t (x)').close();
  expect(() => readRecord(text)).toThrow(/text\.sqlite: .*not a record/);
  expect(() => readRecord(other)).toThrow(/other\.sqlite: .*not a Greyroom record/);
});

test('a test that has begun takes a moved folder and a comment, but no other plan or clip', async () => {
  const { record, data, folder } = await begun();
  record.close();
  const moved = join(scratch(), 'moved');
  renameSync(folder, moved);
  const file = join(moved, 'design.yaml');
  const text = readFileSync(file, 'utf8');
  const reopen = async (edited) => {
    writeFileSync(file, edited);
    newRecord(data, await load(file)).close();
  };
  await reopen(`# Monday\n${text}`);
  expect(readRecord(record.file).votes).toHaveLength(1);
  await expect(reopen(text.replace('seed: 7', 'seed: 8'))).rejects.toThrow('another plan');
  writeStandIn(join(moved, 'clips/crew/mid.y4m'), { noise: 5 });
  await expect(reopen(text)).rejects.toThrow(/mid\.y4m: This clip has changed/);
});

test('passwords stay out of the record', async () => {
  const projectors = [{ name: 'main', host: '127.0.0.1', password: 'open-sesame' }];
  const { record } = await begun({ rig: rigSchema.parse({ projectors }) });
  record.close();
  expect(readRecord(record.file).rigs[0].projectors[0].name).toBe('main');
  expect(readFileSync(record.file).includes('open-sesame')).toBe(false);
});

test('a backup made while votes come in is whole, and stands alone', async () => {
  const { record, plan, data } = await begun();
  record.addEvent('note', { text: 'x'.repeat(4e6) });
  let copy;
  void backUp(record.file).then((file) => (copy = file));
  let added = 0;
  for (; !copy; added++) {
    addShowing(record, plan, plan.sessions[0].cells[1], { v1: [2], v2: [3] });
    await new Promise((resolve) => setImmediate(resolve));
  }
  const alone = join(scratch(), 'copy.sqlite');
  copyFileSync(copy, alone);
  expect(added).toBeGreaterThan(3);
  expect(readRecord(alone).votes.map(({ marks }) => marks)).toEqual([[4]]);
  expect(findRecords(data)).toEqual([record.file]);
  expect((await greyroom(['backup', data, '-o', alone])).status).toBe(2);
  expect(readRecord((await greyroom(['backup', data, '--json'])).json.file).showings).toHaveLength(
    1 + added,
  );
  record.close();
});

test('in a data folder, a real record stands before a rehearsal', async () => {
  const { record, data, loaded } = await begun({ rehearsal: true });
  record.close();
  expect(findRecord(data)).toBe(record.file);
  newRecord(data, loaded).close();
  expect(findRecord(data)).toBe(join(data, 'tiny.sqlite'));
});

test("a design's name cannot leave the data folder or share a file", () => {
  const files = ['../up', '..up', 'a b', 'a/b', 'a.rehearsal', '試験'].map((name) =>
    recordPath('data', name, false),
  );
  for (const file of files) expect(file).toMatch(/^data\/\w[\w-]*\.sqlite$/);
  expect(new Set(files).size).toBe(files.length);
});

test('a backup that cannot be written says where, and what to do', async () => {
  const { record } = await begun();
  const limitFiles = (bytes) =>
    execFileSync('prlimit', [`--pid=${process.pid}`, `--fsize=${bytes}:`]);
  onTestFinished(() => limitFiles('unlimited'));
  const target = join(scratch(), 'copy.sqlite');
  limitFiles(0);
  await expect(backUp(record.file, target)).rejects.toMatchObject({
    problems: [{ file: target, remedy: expect.stringContaining('writable') }],
  });
});

test('before any showing, a plan is stored again if the same design now gives another', async () => {
  const loaded = await load(tinyDesign().file);
  const data = scratch();
  const record = newRecord(data, loaded);
  record.addPlan(loaded.planFor(1));
  record.close();
  // As after an upgrade that changed the planner.
  const planFor = (panel) => ({ ...loaded.planFor(panel + 1), panel });
  newRecord(data, { ...loaded, planFor }).close();
  const order = ({ sessions }) => sessions[0].cells.map((cell) => cell.source + cell.condition);
  expect(readRecord(record.file).plans.map(order)).toEqual([order(planFor(1))]);
});
