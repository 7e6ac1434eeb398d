import { expect, onTestFinished, test } from 'vitest';
import { cellsIn } from '../../src/design/plan.js';
import { addPanels } from '../../src/record/add-panels.js';
import { adopt } from '../../src/record/claim.js';
import { readRecord } from '../../src/record/read.js';
import { addCorrection } from '../../src/record/corrections.js';
import { addPaperMarks } from '../../src/record/paper-marks.js';
import { addShowing, newRecord } from '../support/records.js';
import { scratch } from '../support/scratch.js';
import { forms, loadTiny } from './support.js';

const loaded = await loadTiny(forms);
const plan = loaded.planFor(1);

function seated(...ids) {
  const record = newRecord(scratch(), loaded);
  onTestFinished(() => record.close());
  const seat = (id, number) => addPanels(record, [{ id, seat: number, panel: 1 }]);
  ids.forEach((id, i) => seat(id, i + 1));
  return {
    record,
    seat,
    answer: (viewer, answers, by = 'phone') => record.addEntry({ panel: 1, viewer, by, answers }),
    show: (i) => addShowing(record, plan, cellsIn(plan)[i]),
    answers: () =>
      Object.fromEntries(
        [...record.profiles()].map(([id, it]) => [id, Object.fromEntries(it.answers)]),
      ),
  };
}

test('the latest answer holds, and a retry is stored once', () => {
  const { record, answer, answers } = seated('ann');
  const first = {
    panel: 1,
    viewer: 'ann',
    by: 'phone',
    id: 'one',
    answers: { age: 30, glasses: 'no' },
  };
  record.addEntry(first);
  answer('ann', { age: 31 });
  record.addEntry(first);
  expect(answers()).toEqual({ ann: { age: 31, glasses: 'no' } });
});

test("a stand-in's answers go to whoever is named for the seat, even before the first cell", () => {
  const { record, answer, answers, seat } = seated('panel1-seat01');
  answer('panel1-seat01', { age: 30 });
  expect(seat('ann', 1)[0].message).toBe('The answers of panel1-seat01 now belong to ann.');
  expect(answers()).toEqual({ ann: { age: 30 } });
  expect(record.viewers(1).map(({ id }) => id)).toEqual(['ann']);
});

test('swapped seats swap what came from the phones, but not what was typed under a name', () => {
  const { record, answer, answers, show, seat } = seated('ann', 'bob');
  answer('ann', { age: 60 });
  answer('bob', { age: 20 });
  answer('ann', { glasses: 'yes' }, 'technician');
  show(0);
  addCorrection(record, 1, { viewer: 'ann', seat: 2 });
  addCorrection(record, 1, { viewer: 'bob', seat: 1 });
  // The corrections are no matter for whoever takes a seat after them.
  seat('cyd', 2);
  answer('cyd', { age: 40 });
  expect(answers()).toEqual({
    ann: { age: 20, glasses: 'yes' },
    bob: { age: 60 },
    cyd: { age: 40 },
  });
});

test('someone who took over a seat has only the answers from then on', () => {
  const { record, answer, answers, show } = seated('ann');
  answer('ann', { age: 60 });
  show(0);
  show(1);
  answer('ann', { remarks: 'Fine' });
  addCorrection(record, 1, { viewer: 'bob', seat: 1, from: '2' });
  expect(answers()).toEqual({ ann: { age: 60 }, bob: { remarks: 'Fine' } });
});

test('a consent text or a question that is reworded after a reply is noted', async () => {
  const { record, answer } = seated('ann');
  answer('ann', { age: 30 });
  record.addEntry({
    panel: 1,
    viewer: 'ann',
    by: 'phone',
    consent: { given: true, text: forms.consent },
  });
  const questionnaire = forms.questionnaire.map((it) => ({ ...it, text: 'How tall are you?' }));
  const changed = await loadTiny({ consent: 'You will be filmed.', questionnaire });
  adopt(record, { loaded: changed, rig: readRecord(record.file).rigs[0], rehearsal: false });
  expect(record.events('change').map(({ detail }) => detail.text)).toEqual([
    'The consent text changed after 1 viewer had agreed to it.',
    'After 1 viewer had answered it, the question "age" changed from "How old are you?" to "How tall are you?".',
  ]);
});

test('the sheet of a viewer who declined is refused', () => {
  const { record, show } = seated('ann');
  show(0);
  record.addEntry({ panel: 1, viewer: 'ann', by: 'phone', consent: { given: false, text: 'x' } });
  expect(() => addPaperMarks(record, [{ viewer: 'ann', column: '1', marks: [3] }])).toThrow(
    'declined',
  );
});
