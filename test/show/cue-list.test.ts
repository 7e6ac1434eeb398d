import { expect, test } from 'vitest';
import { cueListSchema } from '../../src/remote/http/schemas.js';
import { openTheatre } from '../support/theatre.js';
import { design, inClip, running } from './support.js';

const linesOf = ({ show }) =>
  show
    .cues()
    .entries.map(({ kind, column = kind, status, outcome, startsIn }) =>
      [column, status, outcome, startsIn].filter((it) => it !== undefined).join(' '),
    );

/** Cells of 1.6 s: one of training and one of the test, a rest, and two more. */
const twoSessions = () =>
  design({ training: { sources: ['t'] }, session: { length: '3.3s', rest: '60s' } });

test('the list says when the stop, the rest and the end fall, and follows the day', async () => {
  const theatre = await openTheatre(twoSessions());
  const ends = () => [theatre.show.cues().entries.at(-1).startsIn, theatre.show.state().left.end];
  expect(linesOf(theatre)).toEqual([
    ...['1 to-come 0', 'questions to-come 1.6', '2 to-come 1.6', 'rest to-come 3.2'],
    ...['3 to-come 63.2', '4 to-come 64.8', 'end to-come 66.4'],
  ]);
  await theatre.run('go');
  await theatre.until(inClip);
  expect(linesOf(theatre).slice(0, 2)).toEqual(['1 on unfinished', 'questions to-come 1.4']);
  expect(ends()).toEqual([66.2, expect.closeTo(66.2)]);
  await theatre.playOn();
  expect(linesOf(theatre).slice(0, 3)).toEqual(['1 played good', 'questions on', '2 to-come 0']);
  await theatre.run('go');
  await theatre.playOn();
  theatre.clock.advance(20_000);
  expect(linesOf(theatre).slice(1, 5)).toEqual([
    ...['questions played', '2 played good', 'rest on', '3 to-come 40'],
  ]);
  expect(ends()).toEqual([43.2, expect.closeTo(43.2)]);
  await theatre.run('go');
  expect(linesOf(theatre).slice(3, 5)).toEqual(['rest played', '3 to-come 0']);
  await theatre.playOn();
  expect(linesOf(theatre).at(-1)).toBe('end on');
  expect(cueListSchema.parse(theatre.show.cues())).toEqual(theatre.show.cues());
});

test('a spoiled cell comes again under its spare column, and a skipped one stays in sight', async () => {
  const theatre = await running(design({ sources: ['a', 'b', 'c', 'd'] }));
  await theatre.run('skip', { cell: 4, reason: 'No time' });
  await theatre.until(
    ({ session, cell }) => cell === 2 && session.cells === 3 && theatre.record().showings[0].cause,
  );
  expect(linesOf(theatre).map((line) => line.replace(/ [\d.]+$/, ''))).toEqual([
    ...[
      '1 played spoiled',
      '2 on unfinished',
      '4 skipped',
      '3 to-come',
      'R1 to-come',
      'end to-come',
    ],
  ]);
  const { entries } = theatre.show.cues();
  expect(entries[0]).toMatchObject({ cause: 'Nobody voted.', votes: 0, again: false });
  expect(entries[4]).toMatchObject({ number: 1, again: true });
  await theatre.run('skip', { reason: 'A door' });
  expect(linesOf(theatre).slice(1, 3)).toEqual(['2 played interrupted', '2 skipped']);
});

test('blind mode hides conditions and catch trials, and the revision moves only with the list', async () => {
  const theatre = await running(design({ conditions: ['secret'], catch: 1, repeats: 1 }));
  const { show } = theatre;
  const { cuesRevision } = show.state();
  expect(JSON.stringify(show.cues())).not.toMatch(/secret|reference|catch|repeat|"again":true/);
  await theatre.until(inClip);
  await theatre.run('note', { text: 'A cough' });
  expect(show.state().cuesRevision).toBe(cuesRevision);
  await theatre.run('blind', { on: false });
  expect(show.cues().revision).not.toBe(cuesRevision);
  expect(JSON.stringify(show.cues())).toMatch(/secret.*catch|catch.*secret/);
});

test('an open cell names no source and no pair', async () => {
  const keys = { method: 'pair', conditions: ['x', 'y'], pairs: 'adaptive' };
  const theatre = await openTheatre(design({ ...keys, adaptive: { budget: 6, width: 0.5 } }));
  expect(theatre.loaded).toMatchObject({ ok: true });
  await theatre.run('blind', { on: false });
  const { entries, exact } = theatre.show.cues();
  expect(exact).toBe(false);
  expect(entries.filter(({ open }) => open)).toHaveLength(6);
  expect(entries[0]).toMatchObject({ open: true, source: '' });
  expect(entries[0]).not.toHaveProperty('condition');
});
