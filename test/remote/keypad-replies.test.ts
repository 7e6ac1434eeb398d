import { expect, it } from 'vitest';
import { openDoors } from '../support/doors.js';
import { tinyDesign } from '../support/designs.js';
import { openTheatre } from '../support/theatre.js';
import { client } from './theatre.js';

it("takes replies and rings only from the seat's own phone, and gives no answer back", async () => {
  const design = tinyDesign({
    ...{ mode: '720p50', language: 'fr', consent: 'Je participe librement.' },
    words: { keypad: { rest: 'Détente' } },
    questionnaire: [{ id: 'job', kind: 'text', text: 'Votre métier ?' }],
  });
  const theatre = await openTheatre(design);
  const [url, token] = (await openDoors(theatre)).keypadLink(1).split('/keypad#');
  const { json, post } = client(url, token);
  theatre.show.connectKeypad(1, 'own');
  expect(await json('/api/keypad/texts')).toMatchObject({
    words: { language: 'fr', keypad: { rest: 'Détente' } },
    questions: [{ id: 'job' }],
  });
  const { sitter } = (await json('/api/keypad/state?phone=own')).forms;
  expect((await json('/api/keypad/state?phone=other')).forms).toBeNull();

  const reply = (phone, id, body) =>
    post(`/api/keypad/reply?phone=${phone}`, { id, sitter, ...body });
  const answers = { job: 'luthière' };
  expect((await reply('own', 'empty', {})).http).toBe(400);
  expect((await reply('own', 'early', { answers })).http).toBe(400);
  expect((await reply('other', 'theirs', { consent: true })).http).toBe(409);
  const stored = await reply('own', 'both', { consent: true, answers });
  expect(stored.forms).toEqual({ sitter, consent: 'given', due: null, answered: ['job'] });
  expect(JSON.stringify(stored)).not.toContain(answers.job);

  const ring = (phone, body) => post(`/api/keypad/ring?phone=${phone}`, body);
  expect((await ring('own', { ring: 1, key: 2 })).http).toBe(409);
  expect((await theatre.run('vision', { distance: 6 })).message).toContain('these seats: 2-3.');
  theatre.clock.advance(9000);
  expect((await ring('own', { ring: 1, key: 5 })).http).toBe(400);
  expect((await ring('other', { ring: 1, key: 3 })).http).toBe(409);
  expect((await ring('own', { ring: 1, key: 2 })).vision).toMatchObject({ ring: 1, key: 2 });
});
