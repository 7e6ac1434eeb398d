import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { formatExport } from '../../src/votes/export.js';
import { loadStudy } from '../../src/votes/load.js';
import { TestRecord } from '../../src/record/record.js';
import { greyroom } from '../support/cli.js';
import { addShowing } from '../support/records.js';
import { scratch } from '../support/scratch.js';
import { named, recorded, written } from './support.js';

const truth = { reference: 5, high: 4, mid: 3, low: 2 };
const honest = ({ condition }) => [truth[condition]];
const resultsOf = async (paths, choices) => analyse(await loadStudy([paths].flat(), {}, choices));

describe('a record', () => {
  it('counts repeats, but not training, stabilisation or a spoiled showing', async () => {
    const keys = { stabilisation: 3, repeats: 2, training: { sources: ['demo'] } };
    const marks = (cell) => (cell.role === 'test' || cell.role === 'repeat' ? honest(cell) : [1]);
    const before = (record, plan, cell) =>
      cell.number === 8 &&
      addShowing(
        record,
        plan,
        cell,
        { v1: [1] },
        { outcome: 'spoiled', cause: 'a dropped frame', dropped: 1 },
      );
    const { stimuli, proof } = await resultsOf(await recorded(keys, marks, { before }));
    expect(stimuli.map(({ mos }) => mos)).toEqual([4, 3, 2, 4, 3, 2, 4, 3, 2]);
    expect(stimuli.reduce((total, { n }) => total + n, 0)).toBe(11 * 4);
    expect(proof[0]).toMatchObject({
      cells: { planned: 17, shown: 17 },
      outputs: [
        { all: { shown: 18 * 13 - 1, dropped: 1 }, counted: { shown: 11 * 13, dropped: 0 } },
      ],
      setAside: [{ cell: 8, cause: 'a dropped frame', shownAgain: true }],
    });
  });

  const inOrder = ({ referenceAt }, reference, test) =>
    referenceAt === 'A' ? [reference, test] : [test, reference];

  it.each([
    ['dscqs', (cell) => inOrder(cell, 90, 20 * truth[cell.condition]), [10, 30, 50]],
    [
      'ccr',
      (cell) => [(truth[cell.condition] - 5) * (cell.referenceAt === 'A' ? 1 : -1)],
      [-1, -2, -3],
    ],
    [
      'pair',
      (cell, v) => [inOrder(cell, 1, 2)[Number(v + 2 < truth[cell.condition])]],
      [0.5, 0.75, 1],
    ],
  ])('of %s gives its own kind of score, ranked best first', async (method, marks, means) => {
    const { ranking } = await resultsOf(await recorded({ method }, marks));
    expect(ranking.map(({ condition }) => condition)).toEqual(['high', 'mid', 'low']);
    expect(ranking.map(({ mos }) => mos)).toEqual(means);
  });

  it("of acr-hr takes each viewer's own reference off their mark", async () => {
    const results = await resultsOf(
      await recorded({ method: 'acr-hr' }, (cell, v) => [truth[cell.condition] - (v % 2)]),
    );
    expect(named(results, 'crew_mid')).toMatchObject({ mos: 2.5, difference: { mos: 3, sd: 0 } });
  });

  it('of pair has a JND in the unit of its mixes', async () => {
    const mixes = [0.1, 0.2, 0.4, 0.8].map((weight) => ({
      name: `t${weight}`,
      mix: { of: 'low', weight },
    }));
    const conditions = [{ name: 'low', shown: false }, ...mixes];
    const wrong = (cell, v) => v < { 't0.1': 4, 't0.2': 3, 't0.4': 1, 't0.8': 0 }[cell.condition];
    const marks = (cell, v) => [inOrder(cell, 1, 2)[Number(wrong(cell, v))]];
    const [all] = (
      await resultsOf(await recorded({ method: 'pair', conditions }, marks, { viewers: 8 }))
    ).thresholds;
    expect(all).toMatchObject({ source: null, axis: 'mix weight', outcome: 'found' });
    // 62.5% are right at 0.2, and 87.5% at 0.4.
    expect(all.jnd).toBeCloseTo(Math.sqrt(0.2 * 0.4), 1);
  });

  it('of pair never fits decibels and weights on one axis', async () => {
    const mixes = [{ weight: 0.2 }, { weight: 0.8 }, { psnr: 50 }];
    const conditions = [
      { name: 'low', shown: false },
      ...mixes.map((mix, i) => ({ name: `m${i}`, mix: { of: 'low', ...mix } })),
    ];
    const { thresholds } = await resultsOf(
      await recorded({ method: 'pair', conditions }, () => [1]),
    );
    expect(thresholds[0].levels.map(({ x }) => x)).toEqual([0.2, 0.8]);
  });

  it('warns of cells not shown, and of failed vision screening', async () => {
    const folder = await recorded({}, honest);
    const record = TestRecord.open(join(folder, 'tiny.sqlite'));
    const plan = { ...record.plans()[0], panel: 2 };
    record.addPlan(plan);
    record.addViewers(2, [{ id: 'w1', seat: 1, acuity: 0.5 }]);
    addShowing(record, plan, plan.sessions[0].cells[0], { w1: [3] });
    record.close();
    expect((await resultsOf(folder)).notes.slice(0, 3).map(({ message }) => message)).toEqual([
      'Read 37 votes.',
      'w1 failed the vision screening, which does not reject their votes.',
      'The test is not complete: 10 of its 18 cells have a showing that counts.',
    ]);
  });

  it('with no votes yet has a defined answer', async () => {
    const { stimuli, viewers } = await resultsOf(await recorded({}, () => undefined));
    expect(stimuli.map(({ n, mos }) => [n, mos])).toEqual(Array(9).fill([0, null]));
    expect(viewers).toEqual([]);
  });
});

describe('a split-screen test', () => {
  let folder;
  const verdicts = ({ groups }, by) =>
    Object.fromEntries(groups.filter((it) => it.by === by).map((it) => [it.group, it.verdict]));

  beforeAll(async () => {
    // The front row sees "mid"; "low" is seen only on the side of the dominant eye.
    const seen = ({ condition, referenceAt }, v) =>
      (condition === 'mid' && v < 8) ||
      (condition === 'low' && referenceAt === (v % 2 ? 'right' : 'left'));
    const analysis = { anchor: 'mid', screening: 'bt500', losslessMargin: 0.45 };
    const keys = {
      method: 'ds3pds',
      catch: 3,
      repeats: 2,
      sources: ['=a', '+b', 'c', 'é'],
      analysis,
    };
    const rigText =
      'lab: X\nseats: { rows: [{ seats: 8, distance: 1.5 }, { seats: 8, distance: 3 }] }';
    folder = await recorded(keys, (cell, v) => [seen(cell, v) ? 3 : 5], { viewers: 16, rigText });
  });

  it('has verdicts by distance and by eye dominance', async () => {
    const [high, mid, low] = (await resultsOf(folder)).lossless;
    expect([high, mid, low].map(({ verdict }) => verdict)).toEqual([
      'equivalent',
      'visible',
      'visible',
    ]);
    expect(verdicts(mid, 'distance')).toEqual({ '1.5 H': 'visible', '3 H': 'equivalent' });
    expect(verdicts(low, 'side')).toEqual({
      'test on dominant side': 'visible',
      'test on other side': 'equivalent',
    });
    expect(Object.keys(verdicts(low, 'eye'))).toEqual(['left eye dominant', 'right eye dominant']);
  });

  it.each(['csv', 'xlsx'])('gives the same results from its %s export', async (format) => {
    const direct = await resultsOf(folder);
    const again = await resultsOf(
      written(`votes.${format}`, await formatExport(await loadStudy([folder]), format)),
    );
    const { name, notes, proof, wording } = direct;
    expect({ ...again, name, notes, proof, wording }).toEqual(direct);
  });

  it('gives the same figures from its wide export', async () => {
    const direct = await resultsOf(folder);
    const again = await resultsOf(
      written('wide.csv', await formatExport(await loadStudy([folder]), 'wide')),
    );
    const rounded = (value) =>
      JSON.parse(
        JSON.stringify(value, (_, it) =>
          typeof it === 'number' ? it.toFixed(6).replace(/^-(?=[0.]+$)/, '') : it,
        ),
      );
    for (const key of ['stimuli', 'viewers', 'ranking', 'catchTrials']) {
      expect(rounded(again[key])).toEqual(rounded(direct[key]));
    }
  });

  it('is exported by the command, with no live formula', async () => {
    const file = join(scratch(), 'votes.csv');
    const { json } = await greyroom(['export', folder, '-o', file, '--json']);
    expect(json).toMatchObject({ format: 'csv', votes: 17 * 16 });
    const text = readFileSync(file, 'utf8');
    expect(text).toMatch(/^\ufeffviewer,source,condition,stimulus,score,/);
    expect(text).toContain("v1,'=a,high,'=a_high,5,");
    expect(text).not.toMatch(/(^|,)"?[=+@]/m);
  });

  it('is never overwritten by an export', async () => {
    const record = join(folder, 'tiny.sqlite');
    const { status, stderr } = await greyroom(['export', folder, '-o', record]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('would destroy them')]);
    expect((await resultsOf(record)).viewers).toHaveLength(16);
  });
});

it('exports a data set in the shape that sureal reads', async () => {
  const file = written(
    'set.csv',
    'viewer,src,hrc,score\n__proto__,a,x,1\n__proto__,a,x,2\nv2,a,x,3\nv2,a,reference,5',
  );
  const dataset = JSON.parse(await formatExport(await loadStudy([file]), 'sureal'));
  expect(dataset).toMatchObject({
    ref_score: 5,
    ref_videos: [{ content_id: 0, content_name: 'a', path: 'a_reference' }],
    dis_videos: [
      { asset_id: 0, content_id: 0, path: 'a_x' },
      { asset_id: 1, content_id: 0, path: 'a_reference', os: { v2: 5 } },
    ],
  });
  expect(Object.entries(dataset.dis_videos[0].os)).toEqual([
    ['__proto__', [1, 2]],
    ['v2', 3],
  ]);
});

describe('several records', () => {
  let east, west;

  beforeAll(async () => {
    const rig = (lab) => `lab: ${lab}\noutputs: [{ name: screen, display: Model ${lab} }]`;
    east = await recorded({}, honest, { rigText: rig('East') });
    west = await recorded({}, ({ condition }) => [2 * truth[condition] - 3], {
      rigText: rig('West'),
    });
  });

  it('are merged, with one id in two labs as two people, and the labs compared', async () => {
    const { viewers, stimuli, agreement } = await resultsOf([east, west]);
    expect(viewers.map(({ viewer }) => viewer).slice(3, 5)).toEqual(['East/v4', 'West/v1']);
    expect(stimuli[0]).toMatchObject({ n: 8, mos: 4.5 });
    expect(agreement).toMatchObject([
      {
        factor: 'lab',
        pairs: [{ a: 'East', b: 'West', slope: 2, offset: -3, shareOverlapping: 1 / 3 }],
      },
    ]);
    expect((await resultsOf([east, west], { sameViewers: true })).viewers).toHaveLength(4);
  });

  it('are refused if one is a rehearsal, even after export', async () => {
    const rehearsal = await recorded({}, honest, { rehearsal: true });
    const exported = written('votes.csv', await formatExport(await loadStudy([rehearsal]), 'csv'));
    await expect(resultsOf([east, rehearsal])).rejects.toThrow('This is a rehearsal');
    await expect(resultsOf([east, exported])).rejects.toThrow('This is a rehearsal');
  });

  it("get a warning if one is the other's export", async () => {
    const exported = written('votes.csv', await formatExport(await loadStudy([east]), 'csv'));
    const said = async (paths) => (await loadStudy(paths)).notes.map((it) => it.message).join();
    expect(await said([east, exported])).toContain('votes.csv has the very same votes as tiny');
    expect(await said([east, west])).not.toContain('same votes');
  });

  it("are refused if one is the other's backup, or of another method", async () => {
    const copy = join(scratch(), 'copy.sqlite');
    copyFileSync(join(east, 'tiny.sqlite'), copy);
    await expect(resultsOf([east, copy])).rejects.toThrow('would count twice');
    await expect(resultsOf([east, await recorded({ method: 'acr' }, honest)])).rejects.toThrow(
      'Its method is "acr"',
    );
    await expect(resultsOf(east, { method: 'dscqs' })).rejects.toThrow('has its own method');
  });
});
