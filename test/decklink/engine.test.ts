import { expect, it, onTestFinished } from 'vitest';
import { openEngine } from '../../src/playout/open-engine.js';
import { openDeckLinkOutput } from '../../src/playout/sdi/output.js';
import { rigSchema } from '../../src/rig/schema.js';
import { judge } from '../../src/show/verdict.js';
import { frameBytes } from '../../src/video/modes.js';
import { manualClock } from '../support/clock.js';
import { describeWith } from '../support/needs.js';
import { range, steppedBench } from './support.js';

const segments = [{ name: 'bars', frames: 20, content: { kind: 'pattern', name: 'counter' } }];

// On its own thread, a card moves on between any two looks at it.
it.each([1, 7, 11, 13, 17])(
  'running free, loses no frame to a card that catches up at every %i looks',
  async (every) => {
    let [position, scheduled, looks] = [0, 0, 0];
    const openOutput = async (_config, _settings, { report }) => ({
      schedule(index) {
        scheduled = index + 1;
        setImmediate(() => {
          position = Math.max(position, index + 1);
          report(index, 'completed', 0);
        });
      },
      position: () => (++looks % every === 0 ? (position = scheduled) : position),
      start() {},
      close: async () => {},
    });
    const source = { render: async () => ({ retain() {}, release() {} }) };
    const setup = { ...rigSchema.parse({}), mode: '720p60', fast: true };
    const end = await new Promise((ended) => {
      const events = { reached() {}, ended };
      void openEngine(setup, { clock: manualClock(), source, openOutput }, events).then(
        ({ engine }) =>
          engine.enqueue({
            id: 1,
            segments: [{ ...segments[0], frames: 100 }],
            column: '',
            stretch: 0,
          }),
      );
    });
    expect(end.outputs).toMatchObject([{ shown: 100, dropped: 0 }]);
  },
);

describeWith(['g++'], 'playout on a card with its own clock, and a minimum preroll', () => {
  const bench = steppedBench('virtual-card', { awkward: true });

  /** Plays three cues through the engine. */
  async function play(outputs, preroll, meanwhile = () => {}) {
    for (const device of [0, 1]) bench.card.setLockTime(device, 0);
    const rig = rigSchema.parse({
      outputs: outputs.map((keys) => ({ driver: 'virtual-card', ...keys })),
      preroll,
    });
    const data = Buffer.alloc(frameBytes({ width: 720, height: 576 }, 'v210'), 0x55);
    const parts = {
      clock: bench.clock,
      source: { render: async () => ({ data, retain() {}, release() {} }) },
      openOutput: (...args) => openDeckLinkOutput(...args, bench.clock),
    };
    const told = { expected: [], reached: [], ended: [], reference: [], fault: [] };
    const events = Object.fromEntries(
      Object.keys(told).map((name) => [name, (it) => told[name].push(it)]),
    );
    const { engine, close } = await openEngine({ ...rig, mode: '576i50' }, parts, events);
    onTestFinished(close);
    for (const id of range(1, 3)) engine.enqueue({ id, segments, column: '', stretch: 0 });
    await bench.advance(1);
    for (let frame = 0; frame < 200 && told.ended.length < 3; frame++) {
      await bench.advance(40);
      meanwhile(told, engine.feeds[0].health());
    }
    await close();
    return told;
  }

  it.each([
    [3, '16.0'],
    [6, '16.0'],
    [3, '10.11'],
  ])('loses no frame with a preroll of 3 and a lead of %i, on driver %s', async (lead, driver) => {
    bench.card.setLead(0, lead);
    bench.card.setDriver(driver, { older: true });
    const { ended } = await play([{ name: 'screen' }], 3);
    const whole = { shown: 20, late: 0, dropped: 0, repeated: 0, setup: { lead } };
    expect(ended).toMatchObject(Array(3).fill({ outputs: [whole] }));
  });

  it("times boundaries by the host's clock, whatever the card's says", async () => {
    const { reached } = await play([{ name: 'screen' }]);
    expect(reached).toHaveLength(6);
    for (const { frame, at } of reached) expect(at).toBeCloseTo(frame * 40, 0);
  });

  it('starts the watched outputs together, and no other with them', async () => {
    const outputs = ['left', 'right', 'desk'].map((name, device) => ({ name, device }));
    bench.card.setReference(2, false);
    outputs[2].watched = false;
    const { ended } = await play(outputs);
    expect(ended[0].outputs).toMatchObject([
      { offsetMs: 0, setup: { grouped: true } },
      { offsetMs: 0, setup: { grouped: true } },
      { offsetMs: 8, setup: { grouped: false } },
    ]);
  });

  it.each([0, 19])('spoils just the cue whose frame %i has one pixel altered', async (frame) => {
    const healths = new Set();
    const { ended } = await play(
      [{ name: 'screen', loopback: { device: 1 } }],
      8,
      (told, health) => {
        const start = told.expected.find(({ cue }) => cue === 2);
        if (start) bench.card.breakCable(0, 'alter', start.frame + frame);
        healths.add(health.reason);
      },
    );
    const evidence = { segments, boundaries: [], lapses: [], stabilised: true, votes: 1 };
    const words = `Frames on the loop-back of "screen": 1 altered, from frame ${frame} of the cell. Its pixels differed.`;
    expect(ended.map((end) => judge({ ...evidence, ...end }).reasons)).toEqual([
      [],
      [{ kind: 'wire', words }],
      [],
    ]);
    expect(ended.map(({ outputs }) => outputs[0].wire.verified)).toEqual([20, 19, 20]);
    expect(healths).toContain('Frames are altered on the loop-back. Its pixels differed.');
  });
});
