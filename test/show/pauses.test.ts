import { renameSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openTheatre } from '../support/theatre.js';
import { design, inClip, running } from './support.js';

const why = ({ show }) => [show.state().pause?.cause, show.state().reason];
const stopped = ({ phase }) => phase === 'paused';

test('a pause, a panic and a restart are told apart', async () => {
  const made = design();
  const theatre = await running(made);
  expect(theatre.show.state()).toMatchObject({ pause: null, begun: true });
  await theatre.run('pause');
  expect(why(theatre)).toEqual(['asked', null]);
  await theatre.playOn();
  expect(why(theatre)).toEqual(['asked', null]);
  await theatre.run('go');
  await theatre.until(inClip);
  await theatre.run('panic', { level: 'black' });
  expect([...why(theatre), theatre.show.state().panic]).toEqual(['panic', 'Panic.', 'black']);
  await theatre.show.close();

  const again = await openTheatre(made);
  expect(why(again)).toEqual(['interrupted', 'Cell 2 was interrupted. Panic.']);
  await again.run('skip', { reason: 'No time' });
  expect(why(again)).toEqual(['asked', null]);
});

test('a missing clip is a fault for as long as it is missing and needed', async () => {
  const made = design();
  const theatre = await openTheatre(made);
  const clip = made.clip(theatre.show.state().next.source, 'x');
  const move = async (from, to) => {
    renameSync(from, to);
    await theatre.playout.step(51);
    return why(theatre);
  };
  const missing = [
    'fault',
    expect.stringMatching(/^\[a clip\] has changed or gone.*turn it off to see/),
  ];
  renameSync(clip, `${clip}.away`);
  expect(await theatre.run('go')).toMatchObject({ error: 'failed' });
  await theatre.run('skip', { cell: 3, reason: 'Another cell' });
  expect(why(theatre)).toEqual(missing);
  expect(await move(`${clip}.away`, clip)).toEqual([
    'mended',
    expect.stringContaining('put right'),
  ]);
  expect(await move(clip, `${clip}.away`)).toEqual(missing);
  const refused = await theatre.run('load', { design: made.file });
  expect(refused.error).toBe('invalid');
  expect(JSON.stringify([refused, theatre.show.state().problems])).not.toContain('x.y4m');
  await theatre.run('skip', { reason: 'It is lost' });
  expect(why(theatre)).toEqual(['asked', null]);
});

test('a closed shutter is mended by opening it, but not by a projector that goes off', async () => {
  const theatre = await running();
  theatre.observe('beamer', 'shutter', 'The shutter is closed.');
  await theatre.until(stopped);
  expect(why(theatre)).toEqual(['fault', expect.stringContaining('Open the shutter.')]);
  theatre.observe('beamer', 'projector', 'It is off.');
  expect(why(theatre)).toEqual(['fault', expect.stringMatching(/^It is off\. Switch/)]);
  theatre.observe('beamer', 'right');
  expect(why(theatre)).toEqual(['mended', expect.stringMatching(/^A shutter was closed\. That/)]);
});

test('a fault that cannot be seen from a pause is never called mended', async () => {
  const theatre = await running();
  await theatre.until(stopped);
  expect(why(theatre)).toEqual(['fault', expect.stringContaining('Nobody voted.')]);
});

test('an output that fails during a pause is its reason until it is back', async () => {
  const theatre = await running();
  await theatre.run('panic');
  const trouble = vi.spyOn(theatre.playout, 'trouble').mockReturnValue('The card has gone.');
  expect(why(theatre)).toEqual(['fault', 'The card has gone.']);
  trouble.mockRestore();
  expect(why(theatre)).toEqual(['panic', 'Panic.']);
});

test('a rest that is ended early is noted', async () => {
  const theatre = await running(design({ session: { length: '3.3s', rest: '10min' } }));
  await theatre.playOn();
  theatre.clock.advance(75_000);
  await theatre.run('go');
  expect(theatre.show.history().log.at(-1).text).toMatch(/rested for 75 s of the 600 s/);
});

test('a rest goes on through a restart', async () => {
  const made = design({ session: { length: '3.3s', rest: '10min' } });
  const before = await running(made);
  expect((await before.playOn()).rest.secondsLeft).toBe(600);
  await before.show.close();
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 400_000);
  onTestFinished(() => later.mockRestore());
  const { secondsLeft } = (await openTheatre(made)).show.state().rest;
  expect(secondsLeft).toBeLessThanOrEqual(200);
  expect(secondsLeft).toBeGreaterThan(0);
});
