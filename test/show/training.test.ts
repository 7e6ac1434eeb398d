import { expect, test, vi } from 'vitest';
import { runThrough } from '../../src/show/run-through.js';
import { openTheatre } from '../support/theatre.js';
import { design, inClip, running } from './support.js';

const trained = (keys, pause) =>
  design({ sources: ['a', 'b'], training: { sources: ['t1', 't2'], pause }, ...keys });
const atStop = { phase: 'paused', pause: { cause: 'training' }, cell: 3, onScreen: 'questions' };
const cellsShown = (theatre) => theatre.record().showings.map(({ cell }) => cell.number);

test.each([
  ['dsis-1', {}, ['TRAINING\nA', 'clip', 'TRAINING\nB', 'clip', 'TRAINING\nVOTE']],
  ['acr', {}, ['clip', 'TRAINING\nVOTE']],
  ['acr', { words: { 'screen.training': 'Probe' } }, ['clip', 'Probe\nVOTE']],
  ['dsis-1', { timing: { caption: 0, vote: '400ms' } }, ['clip', 'clip', 'TRAINING\nVOTE']],
])('%s %j: viewers are told which cells are training', async (method, keys, texts) => {
  const theatre = await openTheatre(trained({ method, ...keys }, false));
  const cued = vi.spyOn(theatre.playout, 'enqueue');
  await theatre.run('go');
  expect((await theatre.playOn()).phase).toBe('finished');

  const played = cued.mock.calls.map(([{ segments }]) =>
    segments.map(({ content }) => content.text ?? content.kind),
  );
  expect(played.slice(0, 2)).toEqual([texts, texts]);
  expect(played.slice(2).join()).not.toContain(texts.at(-1));
  expect(JSON.stringify(theatre.record().plans)).not.toContain(texts.at(-1).split('\n')[0]);
});

test('the word stands on screen until a training cell comes, and gives way to all else', async () => {
  const theatre = await openTheatre(trained({ method: 'acr' }));
  const onScreen = () => theatre.show.state().onScreen;
  expect(theatre.show.state()).toMatchObject({ onScreen: 'training', scene: 'house' });
  await theatre.run('instructions');
  expect(onScreen()).toBe('instructions');
  const standBy = vi.spyOn(theatre.playout, 'standBy');
  await theatre.run('go');
  expect(standBy.mock.lastCall[0]).toMatchObject({ kind: 'caption', text: 'TRAINING' });
  await theatre.until(inClip);
  expect(onScreen()).toBe(null);
  await theatre.run('panic');
  expect(onScreen()).toBe(null);
});

test('the show stops after training with the lights up, and again after a restart', async () => {
  const made = trained();
  const before = await running(made);
  expect(await before.playOn()).toMatchObject({ ...atStop, scene: 'rest' });
  await before.playout.step(30);
  expect(cellsShown(before)).toEqual([1, 2]);
  await before.show.close();

  const theatre = await openTheatre(made);
  expect(theatre.show.state()).toMatchObject(atStop);
  await theatre.run('go');
  expect(await theatre.playOn()).toMatchObject({ phase: 'finished', pause: null, onScreen: null });
});

test('the stop follows the last training cell, if that is spoiled or replayed', async () => {
  const theatre = await running(trained());
  await theatre.until(({ vote }) => vote);
  theatre.press(1, [3]);
  // Nobody votes on cell 2.
  await theatre.until(({ current }) => current?.column === 'R1');
  expect(await theatre.playOn()).toMatchObject(atStop);
  await theatre.run('replay', { cell: 1 });
  expect(theatre.show.state()).toMatchObject({ pause: { cause: 'asked' }, onScreen: 'training' });
  await theatre.run('go');
  expect(await theatre.playOn()).toMatchObject(atStop);
  expect(cellsShown(theatre)).toEqual([1, 2, 2, 1]);
});

test.each([1, 2])('it comes if the last is skipped while cell %i is on screen', async (cell) => {
  const theatre = await running(trained());
  await theatre.until(({ vote }) => vote);
  theatre.press(1, [3]);
  await theatre.until((state) => state.cell === cell && (cell === 1 || inClip(state)));
  await theatre.run('skip', { cell: 2, reason: 'Enough' });
  expect(await theatre.playOn()).toMatchObject(atStop);
});

test('a GO that takes back a pause does not pass the stop', async () => {
  const theatre = await running(trained({ training: { sources: ['t1'] } }));
  await theatre.run('pause');
  await theatre.run('go');
  expect(await theatre.playOn()).toMatchObject({ ...atStop, cell: 2 });
});

test('an unattended run carries on by itself', async () => {
  const theatre = await openTheatre(trained());
  await theatre.run('on-paper');
  const through = runThrough(theatre.show, theatre.clock);
  await theatre.until(({ phase }) => phase === 'finished');
  await through;
  expect(cellsShown(theatre)).toEqual([1, 2, 3, 4]);
});
