import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { methodNames } from '../../src/design/methods/index.js';
import { putBack } from '../../src/design/planner/put-back.js';
import { cellsOf, names, planOf, stimulusOf, twiceRunning } from './plans.js';

describe('a design and its seed', () => {
  const order = ({ sessions }) =>
    sessions.map(({ cells }) =>
      cells.map((cell) =>
        [cell.role, stimulusOf(cell), cell.referenceAt, cell.half, cell.frames]
          .filter(Boolean)
          .join(' '),
      ),
    );
  const digest = (plans) =>
    createHash('sha256')
      .update(JSON.stringify(plans.map(order)))
      .digest('hex')
      .slice(0, 16);

  // Labs plan a test in one release and run it in another. These values must never be changed.
  it('give the same plan in every release', () => {
    const keys = { method: 'ds3pds', seed: 7, sources: names('s', 3), conditions: names('c', 3) };
    expect(order(planOf({ ...keys, stabilisation: 2, repeats: 1, catch: 1 }))).toEqual([
      [
        'stabilisation s1/c0 right right 696',
        'stabilisation s2/c2 left left 696',
        'test s0/c1 right left 696',
        'test s1/c0 right left 696',
        'test s2/c2 left left 696',
        'catch s0/reference left right 696',
        'test s2/c1 right right 696',
        'test s0/c0 left left 696',
        'test s1/c2 right right 696',
        'test s2/c0 left right 696',
        'test s0/c2 left right 696',
        'test s1/c1 left left 696',
        'repeat s2/c2 right left 696',
      ],
    ]);
  });

  const pinned = {
    'dsis-1': '6e12d1f61febcaeb',
    'dsis-2': 'f9da0b70cfa2fe34',
    dscqs: 'e18094886093fa80',
    dsur: 'e18094886093fa80',
    dspds: 'e9a7dfd32622d3fc',
    ds3pds: 'ad11484c48b76349',
    acr: 'd6bc439da244f0f2',
    'acr-hr': '6183ba3fd9173226',
    ccr: 'db6dd9af762f8c1b',
    pair: 'db6dd9af762f8c1b',
    evp: 'f2966113156f2b63',
    flicker: 'ca5df2583a7e4cf1',
  };

  it.each(methodNames)('give the same %s plans in every release', (method) => {
    const conditions = [80, 16, 48, 28, 8, 4].map((rate) => ({
      name: `r${rate}`,
      bitrate: `${rate}M`,
    }));
    const large = {
      method,
      seed: 7,
      sources: [...names('s', 9), { name: 'few', without: ['r8', 'r80'] }],
      conditions,
      training: { sources: ['t0', 't1'] },
      repeats: 4,
      catch: 3,
    };
    const framesOf = (source) => (source === 's3' ? 720 : 240);
    const twoSources = { method, sources: names('s', 2), conditions: names('c', 35) };
    const plans = [
      planOf(large, { framesOf }),
      planOf(large, { framesOf, panel: 2 }),
      planOf(twoSources),
    ];
    expect(digest(plans)).toBe(pinned[method]);
  });
});

describe('a source', () => {
  it('can have its own conditions, rate and length', () => {
    const sources = [
      { name: 'short', length: '4s', without: ['c1'] },
      { name: 'slow', rate: 12, length: '30 frames', conditions: ['c1', { name: 'own' }] },
      'plain',
    ];
    const cells = cellsOf(planOf({ method: 'acr', sources, conditions: names('c', 2) }), 'test');
    expect(cells.map((cell) => `${stimulusOf(cell)} ${cell.segments[0].frames}`).sort()).toEqual([
      'plain/c0 240',
      'plain/c1 240',
      'short/c0 96',
      'slow/c1 60',
      'slow/own 60',
    ]);
  });
});

it.each([
  ['level', [{ level: 2 }, { level: 9 }, { level: 1 }, { level: 3 }]],
  ['weight', [0.4, 0.9, 0.1, 0.5].map((weight) => ({ mix: { of: 'x', weight } }))],
  ['PSNR', [40, 30, 50, 36].map((psnr) => ({ mix: { of: 'x', psnr } }))],
])('finds the ends of the quality range by %s', (_, details) => {
  const conditions = details.map((one, i) => ({ name: `c${i}`, ...one }));
  const opening = cellsOf(planOf({ conditions, stabilisation: 2 }), 'stabilisation');
  expect(opening.map(({ condition }) => condition).sort()).toEqual(['c1', 'c2']);
});

describe('a rule that cannot be kept', () => {
  const messages = (keys) =>
    planOf(keys)
      .warnings.map(({ message }) => message)
      .join('\n');

  it('does not ask for more sources when only training breaks it', () => {
    const [warning] = planOf({ training: { sources: ['practice'], cells: 3 } }).warnings;
    expect(warning.message).toBe('The same source comes twice running, at cells 2, 3.');
    expect(warning.remedy).toMatch(/^These are training cells/);
  });

  it('is named, with the cells that break it', () => {
    expect(messages({ sources: ['only'], stabilisation: 0 })).toBe(
      'The same source comes twice running, at cells 2, 3, 4.',
    );
    expect(messages({ conditions: ['only'], repeats: 1 })).toMatch(
      /A repeat has fewer than 4 cells/,
    );
    expect(messages({ session: { length: '2min' } })).toMatch(/do not fit the session length/);
  });

  it('is refused if it would take hundreds of sessions', () => {
    const keys = {
      sources: names('s', 30),
      conditions: names('c', 20),
      session: { length: '3min' },
    };
    expect(() => planOf(keys)).toThrow(/more than 500 sessions/);
  });
});

describe('a spoiled cell', () => {
  const cell = (text, role = 'test') => ({ role, source: text[0], condition: text[1] });
  const cells = (text) => text.split(' ').map((one) => cell(one));

  it('goes to the end of the session if the rules allow, and else as late as they do', () => {
    expect(putBack(cells('a1'), cells('b2 c3 b4 c2 b3 c4'), cell('a1'))).toBe(6);
    expect(putBack(cells('a1'), cells('b2 c3 b4 c2 b3 a4'), cell('a1'))).toBe(4);
    expect(putBack(cells('a1'), cells('b2 c3 b4 c2 b3 c1'), cell('a1'))).toBe(4);
    expect(putBack(cells('a1'), [], cell('a1'))).toBe(0);
  });

  it('stays in its block, and breaks the source rule only if every place would', () => {
    const keys = { training: { sources: ['t0', 't1', 't2'], cells: 4 }, repeats: 2 };
    const property = fc.property(fc.integer(), fc.nat(26), (seed, at) => {
      const all = cellsOf(planOf({ ...keys, seed }));
      const [shown, toCome] = [all.slice(0, at + 1), all.slice(at + 1)];
      const withItAt = (place) => [...shown, ...toCome.toSpliced(place, 0, all[at])];
      const inBlocks = (order) =>
        /^(training )+(stabilisation )+((test|repeat) )+$/.test(
          order.map(({ role }) => `${role} `).join(''),
        );
      const allowed = [...toCome, 'end'].map((_, place) => withItAt(place)).filter(inBlocks);
      const chosen = withItAt(putBack(shown, toCome, all[at]));
      expect(inBlocks(chosen)).toBe(true);
      expect(twiceRunning(chosen, 'source')).toBe(
        Math.min(...allowed.map((order) => twiceRunning(order, 'source'))),
      );
    });
    fc.assert(property, { seed: 2024, numRuns: 200 });
  });
});
