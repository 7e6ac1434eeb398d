import { expect, it } from 'vitest';
import { directions } from '../../src/video/picture.js';
import { tinyDesign } from '../support/designs.js';
import { openTheatre } from '../support/theatre.js';

const seats = [8, 8, 12].map((distance, i) => ({ seat: i + 1, distance }));

/** The pictures are noted and not drawn: picture/ring.test.ts measures them. */
async function theatreWith(rig = { seats }, overrides = {}) {
  const theatre = await openTheatre(tinyDesign({ mode: '720p50' }), rig, overrides);
  const shown = [];
  theatre.playout.standBy = (content) => shown.push(content);
  theatre.playout.stop = (level) => shown.push({ kind: 'flat', level });
  const vision = () => theatre.show.state().vision;
  /** Calls back once for each ring, with its key and the acuity that it stands for at 8 heights. */
  function sit(answer, until = () => !vision().running) {
    for (let seen = vision().ring; !until(); theatre.clock.advance(400)) {
      const { gap } = shown.at(-1);
      if (!gap || vision().ring === seen) continue;
      seen = vision().ring;
      answer(directions.indexOf(gap.direction) + 1, (8 * 2.909e-4) / gap.width, seen);
    }
  }
  return Object.assign(theatre, { shown, vision, sit });
}
const other = (key) => (key % 4) + 1;
const entries = (theatre) =>
  theatre
    .record()
    .events.filter(({ kind }) => kind === 'vision')
    .map(({ detail }) => detail);

it('screens a panel on keypads and phones, and keeps the acuity from a chart', async () => {
  const theatre = await theatreWith();
  const { show, press } = theatre;
  const viewers = ['sharp', 'dim', 'silent'].map((id, i) => ({ id, seat: i + 1 }));
  await theatre.run('seat-all', { viewers: viewers.with(1, { ...viewers[1], acuity: 1.2 }) });
  expect((await theatre.run('vision')).message).toContain('not an eye examination');
  expect(theatre.lit.at(-1)).toMatchObject({ scene: 'viewing', scale: { min: 1, max: 4 } });
  expect(theatre.shown[0].below.join()).toContain('screening aid');
  expect(press(1, [1])).toBe('invalid');

  theatre.sit((key, acuity, ring) => {
    expect([press(1, [5]), press(1, [other(key)]), press(1, [key])]).toEqual([
      'invalid',
      'counted',
      'counted',
    ]);
    expect(show.answerRing(2, ring + 1, key)).toBe(false);
    expect(show.answerRing(2, ring, acuity < 0.7 ? key : other(key))).toBe(true);
  });

  expect(theatre.vision().results.map(({ viewer, text }) => `${viewer} ${text}`)).toEqual([
    'sharp passed, with an acuity of at least 1.00',
    "dim failed: read 0.66, but not 0.82; the chart's 1.2 is kept",
    'silent undecided: too few rings were answered',
  ]);
  const note = 'A screening aid, not an eye examination.';
  expect(entries(theatre)).toMatchObject([
    { viewer: 'sharp', by: 'keypad', vision: { outcome: 'passed', distance: 8, note } },
    { viewer: 'dim', by: 'phone', vision: { outcome: 'failed', note } },
  ]);
  expect(show.state().seats[1].viewer).toMatchObject({
    acuity: 1.2,
    failedVision: true,
    vision: { atLeast: 0.66 },
  });
  expect(theatre.record().votes).toEqual([]);
  expect(theatre.shown.at(-1)).toEqual({ kind: 'flat', level: 'grey' });
  expect(theatre.lit.at(-1)).toMatchObject({ scene: 'house', scale: { max: 5 } });
});

it('gives a press that is slow to arrive to the ring that it was made for', async () => {
  const theatre = await theatreWith();
  await theatre.run('vision', { seat: 1 });
  let held;
  theatre.sit((key) => {
    if (held) theatre.press(1, [held.key], { at: held.at });
    held = { key, at: theatre.clock.now() };
    expect(theatre.press(2, [key])).toBe('outside');
  });
  expect(theatre.vision().results).toMatchObject([{ viewer: 'panel1-seat01', outcome: 'passed' }]);
});

it('ends with no results if its rings may not have been seen', async () => {
  const theatre = await theatreWith();
  const { run, observe } = theatre;
  for (const [interrupt, words, mend] of [
    [() => run('panic'), 'Something else'],
    [() => run('roll-call'), 'roll call', () => run('roll-call', { on: false })],
    [() => run('vision', { on: false }), 'technician'],
    [() => run('scene', { name: 'house' }), 'lights'],
    [() => observe('left', 'shutter', 'It was shut.'), 'shut', () => observe('left', 'right')],
    [() => run('panel'), undefined],
    [() => run('go'), 'Something else'],
  ]) {
    await run('vision');
    theatre.sit(
      (key) => seats.forEach(({ seat }) => theatre.press(seat, [key])),
      () => theatre.vision().ring > 1,
    );
    await interrupt();
    expect(theatre.vision()?.stopped).toEqual(words && expect.stringContaining(words));
    theatre.clock.advance(2000);
    expect(theatre.shown.at(-1).kind).toBe('flat');
    expect(theatre.lit.at(-1).scale.max).toBe(5);
    await mend?.();
  }
  expect(entries(theatre)).toEqual([]);
});

it('gives no result for a seat that changed hands', async () => {
  const theatre = await theatreWith();
  await theatre.run('seat', { id: 'first', seat: 1 });
  await theatre.run('vision');
  const answer = (key) => theatre.press(1, [key]);
  theatre.sit(answer, () => theatre.vision().ring > 9);
  await theatre.run('seat', { id: 'second', seat: 1 });
  theatre.sit(answer);
  expect(entries(theatre)).toEqual([]);
});

it('needs a distance, and is answered by simulated viewers in a rehearsal', async () => {
  const theatre = await theatreWith({ seats: 2 }, { rehearse: true });
  expect(await theatre.run('vision')).toMatchObject({ ok: false, error: 'invalid' });
  await theatre.run('vision', { distance: 8 });
  theatre.sit(() => undefined);
  expect(entries(theatre).map(({ viewer }) => viewer)).toEqual([
    'simulated-panel1-seat01',
    'simulated-panel1-seat02',
  ]);
});
