import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { expect, test } from 'vitest';
import { formsSchema, stateSchema } from '../../src/remote/http/schemas.js';
import { openTheatre } from '../support/theatre.js';
import { design, running, votesOf } from './support.js';

const asking = () =>
  design({
    sources: ['a', 'b'],
    consent: 'May we keep your votes?',
    questionnaire: [
      { id: 'age', text: 'Age?', kind: 'number', min: 18, max: 99 },
      { id: 'job', text: 'Job?', kind: 'text', optional: true },
      { id: 'tired', text: 'Tired?', kind: 'choice', options: ['yes', 'no'], when: 'after' },
    ],
  });
const named = { viewers: ['ann-x', 'bob-x'].map((id, i) => ({ id, seat: i + 1 })) };

let sent = 0;
const send = ({ show }, seat, reply) =>
  show.submit({ seat, id: `r${++sent}`, sitter: show.formsAt(seat)?.sitter, ...reply });
const replies = ({ show }) =>
  show.forms().viewers.map(({ id, consent, answers }) => [id, consent, answers]);

test('a phone is asked for consent and answers in turn, and a restart loses none', async () => {
  const made = asking();
  const before = await openTheatre(made);
  const due = ({ show }) => show.formsAt(1).due;
  expect(due(before)).toBe('consent');
  expect(send(before, 1, { answers: { age: 30 } })).toMatchObject({ error: 'invalid' });
  expect(send(before, 1, { consent: true })).toEqual({ ok: true });
  expect(send(before, 1, { answers: { job: 'cook', age: 7 } })).toMatchObject({ error: 'invalid' });
  expect([due(before), before.show.formsAt(1).answered]).toEqual(['before', []]);
  const first = { id: 'first', answers: { age: '30', job: null } };
  send(before, 1, first);
  expect(due(before)).toBe(null);
  await before.run('answers', { seat: 1, answers: { age: 31 } });
  await before.show.close();

  const theatre = await running(made);
  // A retry does not undo the correction that came after it.
  expect(send(theatre, 1, first)).toEqual({ ok: true });
  await theatre.playOn();
  expect(due(theatre)).toBe('after');
  send(theatre, 1, { answers: { tired: 'YES' } });
  expect(replies(theatre)).toEqual([
    ['panel1-seat01', 'given', { age: 31, job: null, tired: 'yes' }],
  ]);
  const state = theatre.show.state();
  expect(state.viewers).toMatchObject([{ votes: 2, questions: { after: { answered: 1, of: 1 } } }]);
  expect(stateSchema.parse(state).viewers).toEqual(state.viewers);
  expect(formsSchema.parse(theatre.show.forms())).toEqual(theatre.show.forms());
});

test('replies go with a viewer who is named or moved, and never to the next in the seat', async () => {
  const theatre = await openTheatre(asking());
  send(theatre, 1, { consent: true, answers: { age: 40 } });
  await theatre.run('seat-all', named);
  const late = { sitter: theatre.show.formsAt(1).sitter, answers: { age: 41 } };
  expect(theatre.show.formsAt(3)).toBe(null);
  await theatre.run('seat', { id: 'ann-x', seat: 3 });
  await theatre.run('seat', { id: 'bob-x', seat: 1 });
  expect(send(theatre, 1, late)).toMatchObject({ error: 'refused' });
  expect([1, 3].map((seat) => theatre.show.formsAt(seat).consent)).toEqual(['pending', 'given']);
  expect(replies(theatre)).toEqual([
    ['ann-x', 'given', { age: 40 }],
    ['bob-x', 'pending', {}],
  ]);
});

test('those who agreed to another text are asked again', async () => {
  const made = asking();
  const theatre = await openTheatre(made);
  send(theatre, 1, { consent: true });
  send(theatre, 2, { consent: false });
  const late = { sitter: theatre.show.formsAt(3).sitter, consent: true };
  writeFileSync(made.file, readFileSync(made.file, 'utf8').replace('keep your votes', 'film you'));
  await theatre.run('load', { design: made.file });
  expect(send(theatre, 3, late)).toMatchObject({ error: 'refused' });
  expect([1, 2].map((seat) => theatre.show.formsAt(seat).due)).toEqual(['consent', null]);
  expect(theatre.show.state().warnings).toContainEqual(expect.stringContaining('at seats 1, 3.'));
});

test('only the phone that holds a seat replies for it', async () => {
  const theatre = await openTheatre(asking());
  send(theatre, 1, { phone: 'own', consent: true });
  expect(send(theatre, 1, { phone: 'other', consent: false })).toMatchObject({ error: 'refused' });
  expect(theatre.show.formsAt(1).consent).toBe('given');
});

test('GO warns of consent that is lacking, and one who declines is neither awaited nor stored', async () => {
  const theatre = await openTheatre(asking());
  await theatre.run('seat-all', { viewers: [...named.viewers, { id: 'cy', seat: 3 }] });
  await theatre.run('consent', { viewer: 'ann-x', given: true });
  await theatre.run('consent', { seat: 2, given: false });
  expect((await theatre.run('answers', { seat: 2, answers: { age: 30 } })).error).toBe('invalid');
  expect((await theatre.run('go')).message).toMatch(
    /No consent has been given at seat 3\..*declined at seat 2,.*not finished at seat 1\./,
  );
  const { seats } = await theatre.until(({ vote }) => vote);
  expect(seats.map(({ awaited, admitted }) => awaited || admitted)).toEqual([true, false, true]);
  expect([1, 2, 3].map((seat) => theatre.press(seat, [4]))).toEqual([
    'counted',
    'invalid',
    'counted',
  ]);
});

test.each([
  ['consent', { given: true }, 'but not both'],
  ['consent', { viewer: 'nobody', given: true }, 'no viewer "nobody"'],
  ['consent', { seat: 9, given: true }, 'Nobody is in seat 9'],
  ['answers', { seat: 1, answers: { colour: 'red' } }, 'Choose from age, job, tired'],
])('%s %j is refused, and leaves no stand-in behind', async (name, args, words) => {
  const theatre = await openTheatre(asking());
  expect(await theatre.run(name, args)).toMatchObject({ message: expect.stringContaining(words) });
  expect(theatre.show.state().viewers).toEqual([]);
});

test('an answer is in no log, state, history or list of commands, and OSC cannot send one', async () => {
  const lines = [];
  const log = pino({ level: 'debug' }, { write: (line) => lines.push(line) });
  const theatre = await openTheatre(asking(), {}, { log });
  const args = { seat: 1, answers: { job: 'lion tamer' } };
  const results = [
    await theatre.run('answers', args),
    await theatre.run('answers', { seat: 1, answers: { age: 'lion tamer' } }),
    await theatre.show.dispatch('answers', args, { via: 'osc' }),
    await theatre.show.dispatch('erase', { viewer: 'panel1-seat01' }, { via: 'osc' }),
  ];
  expect(results.map(({ error }) => error)).toEqual([undefined, 'invalid', 'unknown', 'unknown']);
  const { show } = theatre;
  const commands = theatre.record().events.filter(({ kind }) => kind === 'command');
  expect(JSON.stringify([results, lines, show.state(), show.history(), commands])).not.toContain(
    'lion',
  );
});

test('an erased viewer is in no file and no view, and a late press does not bring them back', async () => {
  const made = asking();
  const theatre = await openTheatre(made);
  const { show } = theatre;
  await theatre.run('seat-all', named);
  const reply = {
    id: 'again',
    sitter: show.formsAt(2).sitter,
    consent: true,
    answers: { job: 'lion tamer' },
  };
  send(theatre, 2, reply);
  await theatre.run('go');
  await theatre.until(({ vote }) => vote);
  const press = { id: 'held', at: theatre.clock.now() };
  theatre.press(2, [1], press);
  expect((await theatre.run('erase', { viewer: 'bob-x' })).error).toBe('refused');
  await theatre.run('pause');
  await theatre.playOn();
  await theatre.run('backup');
  show.history();

  expect((await theatre.run('erase', { viewer: 'Bob-x' })).error).toBe('invalid');
  expect(await theatre.run('erase', { viewer: 'bob-x' })).toMatchObject({ ok: true });
  expect(show.state()).toMatchObject({ phase: 'paused', pause: { cause: 'asked' }, cell: 2 });
  expect(theatre.press(2, [1], press)).toBe('invalid');
  expect(send(theatre, 2, reply)).toMatchObject({ error: 'refused' });
  await theatre.run('go');
  await theatre.playOn();

  expect(votesOf(theatre)).toEqual(['1 ann-x 3', '2 ann-x 3']);
  expect(show.history().log.map(({ text }) => text)).toContain('A viewer was erased.');
  const views = JSON.stringify([show.state(), show.history(), show.forms(), show.cues()]);
  const files = readdirSync(join(made.folder, 'data'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1'));
  expect([views, ...files].filter((text) => /bob-x|lion/i.test(text))).toHaveLength(0);
  expect(files.filter((text) => text.includes('ann-x')).length).toBeGreaterThan(1);
});
