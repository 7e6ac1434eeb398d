import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { learnKeypads } from '../../../src/app/learn-keypads.js';
import { loadRig } from '../../../src/rig/load.js';
import { scratch } from '../../support/scratch.js';
import { fakeInput } from './fake-input.js';

const clock = { now: () => 0, after: (_, callback) => setImmediate(callback) };

function room(text) {
  const folder = scratch();
  const file = join(folder, 'rig.yaml');
  writeFileSync(file, text, { mode: 0o600 });
  const input = fakeInput(folder, clock.now);
  const own = input.plug('isa0060/serio0/input0', { name: 'Laptop' });

  /** Each step answers the next thing that is asked for. One that gives text types it as a line. */
  async function learn(steps, lesson = {}) {
    const said = [];
    const lines = [];
    let wake;
    const typeLine = (line) => (own.press(28), lines.push(line), wake?.());
    const teacher = {
      say(words) {
        said.push(words);
        if (words.startsWith('Press Enter')) return typeLine('');
        if (/^To pass|^Seat \d+ has/.test(words)) return;
        const line = steps.shift()();
        if (typeof line === 'string') typeLine(line);
      },
      async line() {
        while (lines.length === 0) await new Promise((resolve) => (wake = resolve));
        return lines.shift();
      },
    };
    const result = await learnKeypads(file, lesson, teacher, { devices: input.devices, clock });
    return { ...result, said };
  }
  return { file, input, own, learn };
}

test('identical pads are told apart by their ports, and the rest of the rig is kept', async () => {
  const text = '# The lab\r\nseats: 4 # in one row\r\nkeypads:\r\n  driver: simulated\r\n';
  const { file, input, own, learn } = room(text);
  const [a, b] = [input.plug('usb-1.1/input0'), input.plug('usb-1.2/input0')];
  const mouse = input.plug('usb-2/input0');
  const { said, without } = await learn([
    () => (mouse.press(0x110), own.type('1')),
    () => b.type('5'),
    () => b.type('N1N'),
    () => (expect([b.grabbed, a.grabbed, own.grabbed]).toEqual([true, undefined, undefined]), '1'),
    () => b.type('1'),
    () => a.type('1'),
    () => 'end',
  ]);
  expect(said.join('\n')).toMatch(/your own keyboard\. To give.*Press 1\..*belongs to seat 1/s);
  expect(loadRig(file).rig.keypads.pads).toEqual([
    { seat: 1, port: 'usb-1.2/input0', model: '04d9:1203' },
    { seat: 3, port: 'usb-1.1/input0', model: '04d9:1203' },
  ]);
  expect(without).toEqual([2, 4]);
  expect(readFileSync(file, 'utf8')).toMatch(/^# The lab\r\nseats: 4 # in one row\r\n/);
  expect([statSync(file).mode & 0o777, a.grabbed, b.grabbed]).toEqual([0o600, false, false]);

  const spare = input.plug('usb-1.4/input0');
  const { pads } = await learn([() => spare.type('1')], { seats: [3] });
  expect(pads.map(({ port }) => port)).toEqual(['usb-1.2/input0', 'usb-1.4/input0']);
});

test('buttons are learned in the order of their grades, for each seat of a device', async () => {
  const { input, learn } = room('seats: 2');
  const buzzers = input.plug('usb-3/input0');
  const presses = [705, 705, 704, 704, 710, 709].map((code) => () => buzzers.press(code));
  const { pads } = await learn(presses, { buttons: 2 });
  expect(pads.map(({ buttons }) => buttons)).toEqual([
    [705, 704],
    [710, 709],
  ]);
});

test('faders are learned by moving them', async () => {
  const { input, learn } = room('seats: 1');
  const desk = input.plugMidi();
  const moves = ['b0 00 10 00 11', '00 12 01 40', '00 7f 01 7f 20 7f'].map(
    (hex) => () => void desk.send(hex),
  );
  const { pads } = await learn(moves, { faders: 2 });
  expect(pads).toEqual([
    {
      seat: 1,
      port: 'usb-0000:00:14.0-1.2/midi0',
      model: '0944:0117',
      midi: { faders: [0xb000, 0xb001], send: 0xb020 },
    },
  ]);
});

test("the technician's keyboard is a seat's only if that is asked for", async () => {
  const { own, learn } = room('seats: 1');
  const { pads } = await learn([() => own.type('1')], { ownKeyboard: true });
  expect(pads[0].port).toBe('isa0060/serio0/input0');
});

test.each([
  ['seats: 2', {}, /No seat was given a pad/],
  ['seats: 2', { seats: [3] }, /no seat 3/],
  ['keypads: { driver: hub }\nlights: [{ name: a, driver: hub, output: 1 }]', {}, /needs a hub/],
])('the rig %j is left as it was', async (text, lesson, message) => {
  const { file, learn } = room(text);
  await expect(learn([() => 'end'], lesson)).rejects.toThrow(message);
  expect(readFileSync(file, 'utf8')).toBe(text);
});
