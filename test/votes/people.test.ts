import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { groupOf, groupsOf, withBands } from '../../src/analysis/people/bands.js';
import { analyseStudy, writeReports } from '../../src/app/analyse-study.js';
import { backUp } from '../../src/record/backup.js';
import { addCorrection } from '../../src/record/corrections.js';
import { eraseViewer } from '../../src/record/erase/erase.js';
import { findRecord } from '../../src/record/find.js';
import { TestRecord } from '../../src/record/record.js';
import { renderReport } from '../../src/report/page.js';
import { exportFormats, formatExport } from '../../src/votes/export.js';
import { loadStudy } from '../../src/votes/load.js';
import { withFilter } from '../../src/votes/selection.js';
import { cellsIn } from '../../src/design/plan.js';
import { parseTables } from '../../src/formats/table/file.js';
import { written } from '../analysis/support.js';
import { filesWith, forms, withPeople } from '../record/support.js';
import { addShowing } from '../support/records.js';
import { scratch } from '../support/scratch.js';
import { meansOf, resultsOf, said } from './support.js';

const failed = { outcome: 'failed', atLeast: 0.5, below: 0.8 };
const people = [
  {
    id: 'Amelia',
    mark: 1,
    consent: true,
    answers: { age: 22, glasses: 'yes', remarks: 'I live in Rye' },
  },
  { id: 'Bertil', mark: 2, consent: true, answers: { age: 37, glasses: 'yes' }, vision: failed },
  {
    id: 'Cosima',
    mark: 5,
    consent: true,
    answers: { age: 61, glasses: 'no' },
    vision: { outcome: 'passed', atLeast: 1 },
  },
  { id: 'Dmitri', mark: 4 },
  { id: 'Eamonn', mark: 1, consent: false, answers: { age: 99 } },
];
const where = (...texts) => ({ where: texts.reduce(withFilter, []) });
const viewersIn = ({ viewers }) => viewers.map(({ viewer }) => viewer).sort();
const grouped = async (paths, options) => {
  const whole = await analyseStudy(await loadStudy(paths, options), async (study) => study);
  const means = [...whole.groups].map(([group, it]) => [group, it.results.stimuli[0].mos]);
  return { whole, means: Object.fromEntries(means) };
};

let data;
beforeAll(async () => (data = await withPeople(people)));

test('consent, answers and vision are summarised, and a viewer who declined is left out', async () => {
  const study = await loadStudy([data]);
  const results = analyse(study);
  expect(results.stimuli[0]).toMatchObject({ n: 4, mos: 3 });
  expect(results).toMatchObject({
    consent: {
      given: 3,
      notRecorded: 1,
      declined: 1,
      texts: [{ text: forms.consent, viewers: 3 }],
    },
    vision: { passed: 1, failed: 1, undecided: 0, notScreened: 2 },
    questionnaire: [
      { answered: 3, unanswered: 1, numbers: { min: 22, median: 37, mean: 40, max: 61 } },
      {
        groups: [
          { group: 'yes', viewers: 2 },
          { group: 'no', viewers: 1 },
        ],
      },
      { texts: ['I live in Rye'] },
    ],
  });
  const { html } = renderReport(study, results);
  for (const text of [
    '1 viewer declined to take part, and 6 votes of theirs are left out.',
    'No consent is on record for Dmitri',
    'Bertil failed the ring test',
    'A screening aid, not an eye examination.',
    forms.consent,
  ]) {
    expect(html).toContain(text);
  }
  expect(html + JSON.stringify(results) + (await formatExport(study, 'csv'))).not.toContain(
    'Eamonn',
  );
});

test('answers group the results, with a group for those who gave none', async () => {
  const { whole, means } = await grouped([data], { by: ['Glasses'] });
  expect(Object.entries(means)).toEqual(Object.entries({ yes: 1.5, no: 5, 'no answer': 4 }));
  const { html } = renderReport(whole.study, whole.results);
  expect(html).toContain('24 votes by 4 viewers on 6 stimuli, in 3 groups');
  expect(html).toContain('The test had 6 stimuli, from 2 sources (park and crew)');
  expect(said(whole.results)).toMatch(/warning: With under 15 viewers.*"yes" \(2 viewers\)/);
  const byAge = await grouped([data], { by: ['age'] });
  expect(byAge.means).toEqual({ '18 to 29': 1, '30 to 49': 2, '50 to 99': 5, 'no answer': 4 });
  await expect(loadStudy([data], { by: ['remarks'] })).rejects.toThrow('free text');
});

test("a design's bands and grouping hold, over all its records", async () => {
  const questionnaire = [{ ...forms.questionnaire[0], bands: [40] }];
  const keys = { questionnaire, analysis: { by: 'age' } };
  const labs = [
    await withPeople(people.slice(0, 1), keys),
    await withPeople(people.slice(1, 3), keys),
  ];
  const { whole, means } = await grouped(labs, { byDesign: true });
  expect(means).toEqual({ '18 to 39': 1.5, '40 to 99': 5 });
  const groups = new Map([...whole.groups].map(([group, it]) => [group, it.results]));
  expect(renderReport(whole.study, whole.results, groups).html).toMatch(
    /18 to 39<.*?>2<.*?>1\.50 ±/,
  );
  expect((await grouped(labs, { byDesign: true, pool: ['age'] })).means).toEqual({});
});

test.each([
  ['glasses=YES', ['Amelia', 'Bertil'], 'leaves out'],
  ['glasses!=yes', ['Cosima', 'Dmitri'], 'keeps'],
  ['age=37', ['Bertil'], 'leaves out'],
  ['age=30..61', ['Bertil', 'Cosima'], 'leaves out'],
  ['age=50 to 99', ['Cosima'], 'leaves out'],
  ['age=no answer', ['Dmitri']],
  ['vision_screening!=failed', ['Amelia', 'Cosima', 'Dmitri']],
  ['consent_given=yes', ['Amelia', 'Bertil', 'Cosima']],
])('--where %s', async (filter, viewers, silent) => {
  const results = await resultsOf([data], where(filter));
  expect(viewersIn(results)).toEqual(viewers);
  expect(/1 viewer gave no answer .* --where (.*) their/.exec(said(results))?.[1]).toBe(silent);
});

test('a comparison is not taken for an equality', () => {
  expect(withFilter([], 'age>=30')).toBeUndefined();
});

test.each([
  [
    { min: 18, max: 99, whole: true },
    [19, 20, 21, 22, 23, 24, 58],
    ['18 to 19', '20 to 24', '25 to 99'],
  ],
  [{ min: 1, max: 4, whole: true }, [2], ['1', '2', '3', '4']],
  [{ min: 0, max: 24 }, [0.5, 0.7, 1.2], ['0 to under 0.6', '0.6 to under 0.9', '0.9 to 24']],
  [{ min: 0, max: 24 }, [3, 3], ['0 to 24']],
])('the bands of %j for %j', (keys, answers, expected) => {
  const question = withBands({ kind: 'number', ...keys }, answers);
  expect(groupsOf(question)).toEqual(expected);
  for (const answer of answers) expect(expected).toContain(groupOf(question, answer));
});

test('the report gives the words that viewers saw, and languages are not merged in silence', async () => {
  const german = await withPeople(people.slice(0, 2), { language: 'de' });
  const study = await loadStudy([german, data]);
  const results = analyse(study);
  const [{ words, note }, english] = results.wording;
  expect([words[0].word === english.words[0].word, english.note]).toEqual([false, null]);
  expect(note).toContain('made by a language model');
  const { html } = renderReport(study, results);
  expect(html).toMatch(new RegExp(`<span lang="de">[^<]*5 ${words[0].word}`));
  expect(html).toContain('different languages (German and English)');
});

describe.each(['dsis-1', 'pair'])('an export of %s', (method) => {
  const formats = exportFormats.filter((it) => it !== 'pwcmp' || method === 'pair');
  const textOf = async (content) =>
    typeof content === 'string' ? content : JSON.stringify(await parseTables(content, 'x.xlsx'));
  let folder;
  beforeAll(async () => {
    folder = await withPeople(
      people.map((it) => ({ ...it, mark: 1 + (it.mark % 2) })),
      { method },
    );
  });

  test.each(formats)('as %s reads back, and with pseudonyms holds no id', async (format) => {
    const means = meansOf(await resultsOf([folder]));
    for (const pseudonyms of [false, true]) {
      const content = await formatExport(await loadStudy([folder], { pseudonyms }), format);
      const [text, file] = [await textOf(content), written('votes', content)];
      expect(meansOf(await resultsOf([file]))).toEqual(means);
      if (pseudonyms)
        expect(text).not.toMatch(/Amelia|Bertil|Cosima|Dmitri|Eamonn|Rye|seat|\b61\b/);
      else if (format !== 'wide') expect(text).toMatch(/\b61\b/);
      if (format !== 'wide') expect(text).toContain('50 to 99');
    }
  });
});

test("two questions with twin ids are not read back as a pair's conditions", async () => {
  const questionnaire = ['part_a', 'part_b'].map((id) => ({ ...forms.questionnaire[1], id }));
  const viewer = { id: 'v1', mark: 1, answers: { part_a: 'maybe', part_b: 'never' } };
  const folder = await withPeople([viewer], { method: 'pair', questionnaire });
  const file = written('votes.csv', await formatExport(await loadStudy([folder]), 'pwcmp'));
  expect(meansOf(await resultsOf([file]))).toEqual(meansOf(await resultsOf([folder])));
});

test('a rest that was cut short is in the report', async () => {
  const text = 'Panel 1 rested for 5 s.';
  const folder = await withPeople(people, {}, (record) => record.addEvent('short-rest', { text }));
  const study = await loadStudy([folder]);
  expect(renderReport(study, analyse(study)).html).toContain(text);
});

describe('pseudonyms', () => {
  const byMark = async (path) => {
    const { votes } = await loadStudy([path], { pseudonyms: true });
    return Object.fromEntries(votes.map(({ viewer, score }) => [score, viewer]));
  };

  test("are a record's own, and outlast a backup, another panel and an erasure", async () => {
    const [one, twin] = [await withPeople(people), await withPeople(people)];
    const before = await byMark(one);
    const others = Object.values(await byMark(twin));
    expect(Object.values(before).filter((name) => others.includes(name))).toEqual([]);
    const file = findRecord(one);
    expect(await byMark(await backUp(file))).toEqual(before);
    const record = TestRecord.open(file);
    const plan = { ...record.plans()[0], panel: 2 };
    addShowing(record, plan, cellsIn(plan)[0], { Aaron: [3] });
    record.close();
    eraseViewer(file, 'Amelia');
    expect(await byMark(one)).toEqual({ ...before, 1: undefined, 3: expect.any(String) });
    expect(said(await resultsOf([one]))).toContain('1 viewer was erased from the record');
  });

  test("order the rows, whatever the viewers' names and seats", async () => {
    const crowd = Array.from({ length: 20 }, (_, i) => ({ id: `v${i + 10}`, mark: 3 }));
    const { votes } = await loadStudy([await withPeople(crowd)], { pseudonyms: true });
    const names = votes.slice(0, 20).map(({ viewer }) => viewer);
    expect(names).toEqual([...new Set(names)].sort());
  });

  test('leave no id and nothing typed in any file of a report', async () => {
    const folder = await withPeople(people, {}, (record, plan) => {
      const [cell] = cellsIn(plan);
      addShowing(
        record,
        plan,
        cell,
        {},
        { outcome: 'replayed', cause: 'Replayed: Mrs Rye coughed' },
      );
      record.addEvent('latecomers', {
        text: 'A seat was given to Amelia, Bertil only after it began.',
      });
      addCorrection(record, 1, { viewer: 'Cosima', seat: 3, reason: 'Mrs Rye said so' });
    });
    const out = scratch();
    const { whole } = await grouped([folder], { pseudonyms: true });
    await writeReports(out, whole);
    expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(
      /given to p\d{10}, p\d{10} only/,
    );
    expect(filesWith(out, /Amelia|Bertil|Cosima|Dmitri|Eamonn|Rye|seat 3/)).toEqual([]);
  });

  test('are refused where the groups would give them away', async () => {
    for (const by of ['viewer', 'seat']) {
      await expect(loadStudy([data], { pseudonyms: true, by: [by] })).rejects.toThrow(
        'ids or seats',
      );
    }
  });

  test('hide the viewer that a table is named after', async () => {
    const files = ['Amelia', 'Bertil'].map((id, i) =>
      written(`${id}.csv`, `stimulus,score\na,${i + 1}\nb,4`),
    );
    const study = await loadStudy(files, { pseudonyms: true });
    expect(await formatExport(study, 'sureal')).not.toMatch(/Amelia|Bertil/);
  });
});
