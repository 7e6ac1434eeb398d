import { expect, it } from 'vitest';
import { confirmationFor } from '../../src/console/desk/confirmations.js';
import {
  finished,
  paused,
  playing,
  ready,
  resting,
  screening,
  stillToAnswer,
  viewer,
} from './states.js';

const viewers = [
  viewer('ann', 1, { votes: 3 }),
  viewer('bo', 2),
  viewer('panel1-seat03', 3, { votes: 1 }),
];
const midRun = { ...paused('asked'), viewers };

// prettier-ignore
it.each([
  ['go', {}, resting(61), 'The panel has 1:01 left of a rest of 15:00'],
  ['go', {}, { ...resting(61), warnings: ['A key is stuck.'] }, 'A key is stuck.'],
  ['go', {}, { ...ready, warnings: ['A key is stuck.'] }, 'Before you start'],
  ['go', {}, { ...ready, vision: screening }, 'nobody will get a result'],
  ['vision', { on: false }, { ...ready, vision: screening }, 'Stop the vision screening?'],
  ['load', { design: 'other.yaml' }, midRun, '10:00 of cells are still to be shown'],
  ['load', { design: 'other.yaml' }, resting(0), 'in the middle of a test'],
  ['panel', {}, midRun, 'Change to panel 2 in the middle of a test?'],
  ['panel', {}, { ...finished, viewers: stillToAnswer }, 'still open for v1'],
  ['seat', { id: 'ann', seat: 4 }, midRun, 'ann has voted from seat 1, and would move to seat 4'],
  ['seat', { id: 'bo', seat: 1 }, midRun, 'ann has voted from seat 1, and would lose it to bo'],
  ['seat', { id: 'cy', seat: 3 }, midRun, 'from seat 3 would belong to cy'],
  ['seat', { id: 'ann', seat: 3 }, midRun, 'would lose it to ann'],
  ['seat-all', { viewers: [{ id: 'ann' }, { id: 'cy', seat: 1 }] }, midRun, 'would lose it to cy'],
  ['unseat', { id: 'ann' }, midRun, 'Is ann leaving?'],
  ['consent', { viewer: 'ann', given: false }, midRun, 'withdrawn their consent'],
  ['erase', { viewer: 'bo' }, ready, 'cannot be undone'],
  ['projector', { action: 'off' }, playing, 'will not count'],
  ['blind', { on: false }, ready, 'Turn blind mode off?'],
])('asks before %s %j (%#)', (name, args, state, words) => {
  expect(JSON.stringify(confirmationFor(name, args, state))).toContain(words);
});

it.each([
  ['panic', {}, { ...resting(61), vision: screening }],
  ['go', {}, resting(0)],
  ['go', {}, midRun],
  ['load', { design: 'other.yaml' }, ready],
  ['load', { design: 'other.yaml' }, finished],
  ['panel', { number: 1 }, midRun],
  ['seat', { id: 'ann', seat: 1, expert: true }, midRun],
  ['seat', { id: 'ann' }, midRun],
  ['seat', { id: 'bo', seat: 4 }, midRun],
  ['unseat', { id: 'ann' }, { ...finished, viewers }],
  ['projector', { action: 'off' }, ready],
  ['blind', { on: true }, { ...ready, blind: false }],
])('does not ask before %s %j (%#)', (name, args, state) => {
  expect(confirmationFor(name, args, state)).toBeUndefined();
});
