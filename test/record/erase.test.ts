import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeAll, expect, test, vi } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { cellsIn } from '../../src/design/plan.js';
import { addPanels } from '../../src/record/add-panels.js';
import { backUp, setAside } from '../../src/record/backup.js';
import { addCorrection } from '../../src/record/corrections.js';
import { describeErasure, eraseViewer } from '../../src/record/erase/erase.js';
import { idFinder } from '../../src/record/mentions.js';
import { readRecord } from '../../src/record/read.js';
import { TestRecord } from '../../src/record/record.js';
import { greyroom } from '../support/cli.js';
import { addShowing, newRecord } from '../support/records.js';
import { scratch } from '../support/scratch.js';
import { filesWith, forms, loadTiny } from './support.js';

let loaded, plan, cells;
beforeAll(async () => {
  loaded = await loadTiny(forms);
  plan = loaded.planFor(1);
  cells = cellsIn(plan);
});

const ann = /(?<!jo|c|sp|pl|ch|sc)ann(?!a|ot|-marie)|dizzy|0\.77|phone-of-1/i;
const seated = (...ids) => ids.map((id, i) => ({ id, seat: i + 1, panel: 1 }));
const votesIn = (file) =>
  readRecord(file).votes.map((it) => `${it.showing.id} ${it.viewer} ${it.seat} ${it.marks}`);
const without = (votes, id) => votes.filter((vote) => vote.split(' ')[1] !== id);

/** An open record in which ann stands in every place that an id can. */
function withAnn(data = scratch(), options = {}) {
  const record = newRecord(data, loaded, options);
  const viewers = seated('ann', 'joanna', 'ann-marie');
  viewers[0].acuity = 0.77;
  record.addEvent('phone', { panel: 1, seat: 1, phone: 'phone-of-1', holdsAfter: 0 });
  record.addEvent('command', { name: 'seat-all', args: { viewers } });
  record.addEvent('command', { name: 'seat', args: viewers[0] });
  addPanels(record, viewers);
  const enter = (viewer, entry) => record.addEntry({ panel: 1, viewer, by: 'phone', ...entry });
  enter('ann', { consent: { given: true, text: forms.consent } });
  enter('ann', { answers: { age: 31, remarks: 'I was dizzy' } });
  enter('ann', { vision: { outcome: 'failed', atLeast: 0.77, below: 0.9, distance: 3 } });
  enter('joanna', { answers: { age: 45, remarks: 'Ann kept talking' } });
  for (const cell of cells.slice(0, 3)) {
    const showing = addShowing(record, plan, cell, { ann: [1], joanna: [4], 'ann-marie': [5] });
    const times = { startsAt: 0, opensAt: 1, closesAt: 2 };
    record.addWindow({ showing, clock: 'run', ...times, viewers: seated('ann', 'joanna') });
  }
  record.addPresses(
    [1, 2].map((seat) => ({ seat, marks: [3], device: 'keypad', outcome: 'outside' })),
  );
  addShowing(
    record,
    plan,
    cells[3],
    { ann: [2] },
    { outcome: 'replayed', cause: 'Replayed: ANN was dizzy' },
  );
  record.addEvent('replay', { panel: 1, cell: 4, reason: 'ANN was dizzy' });
  record.addEvent('note', { text: "Ann's glasses broke, and she is dizzy." });
  record.addEvent('note', { text: 'joanna and ann-marie came early.' });
  record.addEvent('cut-off', { seats: [1, 2] }, 1);
  record.addEvent('warnings', {
    warnings: ['No seat has been given to ann.', 'A key is stuck at seats 1, 2.'],
  });
  record.addEvent('latecomers', {
    text: 'In panel 1, a seat was given to ann, joanna only after it began.',
  });
  addCorrection(record, 1, { viewer: 'joanna', seat: 2, reason: 'ann said so' });
  return record;
}

test('a viewer goes from every byte of the data folder, and nobody else does', async () => {
  const data = scratch();
  const rehearsal = withAnn(data, { rehearsal: true });
  rehearsal.close();
  await setAside(rehearsal.file);
  const record = withAnn(data);
  const backup = await backUp(record.file);
  await backUp(record.file, join(data, 'backups/monday.bak'));
  // As a crash leaves it, with its rows in the log.
  const crashed = join(data, 'backups/crashed.sqlite');
  for (const end of ['', '-wal']) copyFileSync(record.file + end, crashed + end);
  record.close();
  const before = votesIn(record.file);
  expect(filesWith(data, ann)).toHaveLength(5);

  const { lines, problems, files } = eraseViewer(record.file, 'ann');
  expect(filesWith(data, ann)).toEqual([]);
  expect(files).toHaveLength(5);
  expect(lines[0]).toContain('their consent, 2 answers, their vision result, 4 votes, and 4 notes');
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringContaining('exports, reports'),
  ]);
  for (const file of [record.file, backup, crashed]) {
    expect(votesIn(file)).toEqual(without(before, 'ann'));
  }
  const { viewers, profiles, events } = readRecord(record.file);
  expect(viewers.map(({ id }) => id)).toEqual(['joanna', 'ann-marie']);
  expect([...profiles.get('joanna').answers.values()]).toEqual([45, '(erased)']);
  const details = (kind) => events.filter((it) => it.kind === kind).map(({ detail }) => detail);
  expect(details('erasure')).toEqual([{}]);
  expect(details('note')).toEqual([
    { text: '(erased)' },
    { text: 'joanna and ann-marie came early.' },
  ]);
  expect(details('command')).toMatchObject([
    { args: { viewers: [{ id: 'joanna' }, { id: 'ann-marie' }] } },
  ]);
  expect(details('cut-off')).toEqual([{ seats: [2] }]);
  expect(details('warnings')).toEqual([{ warnings: ['A key is stuck at seat 2.'] }]);
  expect(details('latecomers')[0].text).toContain('given to joanna only');

  const reopened = TestRecord.open(record.file);
  expect(
    reopened.db.prepare('SELECT seat FROM presses WHERE viewer IS NULL').pluck().all(),
  ).toEqual([2]);
  expect(() => reopened.db.exec('DELETE FROM presses')).toThrow('append-only');
  addCorrection(reopened, 1, { viewer: 'newcomer', seat: 1 });
  reopened.close();
  expect(votesIn(record.file)).toEqual(without(before, 'ann'));
});

test.each([
  ['林', '林さんは遅刻', true],
  ['林', '林氏は遅刻', true],
  ['林', '森林の研究と林業', false],
  ['田中', '小田中さんは遅刻', false],
  ['V07', 'ｖ０７さんは咳', true],
  ['V07', 'V070 and V07b', false],
  ['A', 'a cough', false],
])('whether %s is named in "%s"', (id, text, named) => {
  expect(idFinder([id, '小田中'])(text).includes(id)).toBe(named);
});

test('a backup from before a viewer was named loses their votes too', async () => {
  const data = scratch();
  const record = newRecord(data, loaded);
  addPanels(record, seated('panel1-seat01', 'panel1-seat02'));
  addShowing(record, plan, cells[0], { 'panel1-seat01': [1], 'panel1-seat02': [4] });
  const backup = await backUp(record.file);
  addPanels(record, seated('ann'));
  record.close();
  eraseViewer(record.file, 'ann');
  for (const file of [record.file, backup]) expect(votesIn(file)).toEqual(['1 panel1-seat02 2 4']);
  expect(filesWith(data, /panel1-seat01/)).toEqual([]);
});

test('after any muddle of corrections, the others keep exactly their votes and answers', () => {
  const rounds = Number(process.env.GREYROOM_FUZZ_ROUNDS ?? 800) / 50;
  const ids = ['zelda', 'bob', 'cyd', 'dee', 'eve'];
  for (let round = 0; round < rounds; round++) {
    const random = seededRandom('erase', round);
    const pick = (items) => random.shuffled(items)[0];
    const data = scratch();
    const record = newRecord(data, loaded);
    record.together(() => {
      addPanels(record, seated(...random.shuffled(ids.slice(0, 3))));
      for (const cell of cells.slice(0, 5)) {
        const present = record.viewers(1).filter(({ seat }) => seat);
        const answers = { age: 18 + cell.number };
        record.addEntry({ panel: 1, viewer: pick(present).id, by: 'phone', answers });
        addShowing(
          record,
          plan,
          cell,
          Object.fromEntries(present.map(({ id, seat }) => [id, [seat]])),
        );
        const whose = pick([{ seat: pick([1, 2, 3]) }, { was: pick(ids) }, { was: pick(ids) }]);
        const span = pick([{}, {}, { from: String(cell.number) }, { until: '1' }]);
        for (const viewer of [pick(ids), pick(ids)]) {
          try {
            addCorrection(record, 1, { viewer, ...whose, ...span });
            break;
          } catch (error) {
            if (!error.problems) throw error;
          }
        }
      }
    });
    record.close();
    const answersIn = (file) =>
      [...readRecord(file).profiles].map(([id, it]) => `0 ${id} ${it.answers.get('age')}`);
    const before = [...votesIn(record.file), ...answersIn(record.file)];
    eraseViewer(record.file, 'zelda');
    const after = [...votesIn(record.file), ...answersIn(record.file)];
    expect(after.sort(), `round ${round}`).toEqual(without(before, 'zelda').sort());
    expect(filesWith(data, /zelda/), `round ${round}`).toEqual([]);
  }
});

test.each(['version-1.sqlite', 'version-2.sqlite'])('a viewer is erased from %s', (name) => {
  const data = scratch();
  const file = join(data, 'tiny.sqlite');
  mkdirSync(join(data, 'backups'));
  for (const to of [file, join(data, 'backups/old.sqlite')]) {
    copyFileSync(join(import.meta.dirname, 'fixtures', name), to);
  }
  const before = votesIn(file);
  expect(filesWith(data, /panel2-seat01/)).toHaveLength(2);
  eraseViewer(file, 'panel2-seat01');
  expect(filesWith(data, /panel2-seat01/)).toEqual([]);
  expect(votesIn(file)).toEqual(without(before, 'panel2-seat01'));
});

test('an erasure that a reader holds up says so, and a second run completes it', () => {
  const data = scratch();
  const record = withAnn(data);
  const reader = new Database(record.file, { readonly: true });
  reader.exec('BEGIN; SELECT 1 FROM about');
  record.close();
  const open = TestRecord.open;
  const impatient = vi.spyOn(TestRecord, 'open').mockImplementation((file) => {
    const opened = open(file);
    opened.waitForOthers(0);
    return opened;
  });
  expect(() => eraseViewer(record.file, 'ann')).toThrow('not finished: another program');
  impatient.mockRestore();
  reader.close();
  expect(eraseViewer(record.file, 'ann').lines[0]).toContain('cut short is finished');
  expect(filesWith(data, ann)).toEqual([]);
  expect(() => eraseViewer(record.file, 'ann')).toThrow('no viewer of that id');
});

test('it says what it could not reach, and leaves that as it is', async () => {
  const data = scratch();
  const record = withAnn(data);
  expect(() => eraseViewer(record.file, 'ann')).toThrow('from its console');
  expect(describeErasure(record.file, 'ann')).toContain('4 votes');
  expect(() => describeErasure(record.file, 'Ann')).toThrow('Write "ann".');
  record.close();
  const other = newRecord(data, await loadTiny({ name: 'other' }));
  addPanels(other, seated('ann'));
  other.close();
  mkdirSync(join(data, 'backups'));
  writeFileSync(join(data, 'backups/torn.sqlite'), 'ann'.padEnd(5000));
  const { problems } = eraseViewer(record.file, 'ann');
  const warned = problems.filter(({ file }) => file).map(({ file }) => basename(file));
  expect(warned).toEqual(['torn.sqlite', 'other.sqlite']);
  expect(filesWith(data, ann)).toEqual(['backups/torn.sqlite', 'other.sqlite']);
});

test('the command needs --yes where it cannot ask', async () => {
  const data = scratch();
  withAnn(data).close();
  const refused = await greyroom(['erase', 'ann', '--data', data]);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('Add --yes.')]);
  expect(filesWith(data, ann)).toHaveLength(1);
  const done = await greyroom(['erase', 'ann', '--data', data, '--yes', '--json']);
  expect([done.status, done.json.files.length]).toEqual([0, 1]);
  expect(filesWith(data, ann)).toEqual([]);
});
