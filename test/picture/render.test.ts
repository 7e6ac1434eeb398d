import { existsSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { json } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { writeDpxSequence } from '../support/write-dpx.js';
import { cliPath, greyroom } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { cut, exactCodes, greatestErrors } from './reference.js';
import { ffmpeg, noise, saved, withBytes } from './support.js';

const size = { width: 48, height: 16 };
const pictures = Array.from({ length: 9 }, (_, seed) => noise(size, seed));
const raw = (rate) => [
  saved(...pictures).path,
  ...['--size', '48x16', '--pixel-format', 'yuv420p', '--rate', rate],
];
const frameBytes = 1920 * 576;

async function dpxClip(frames) {
  const folder = scratch();
  await writeDpxSequence(folder, size, Array(frames).fill(new Uint16Array(48 * 16 * 3)));
  return folder;
}

describeWith(['ffmpeg'], 'render, read back', () => {
  it.each([
    ['25', [0, 1, 2, 3, 4, 5, 6, 7, 8]],
    ['10', [0, 0, 0, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8, 8]],
  ])('has every frame in its place at %s frames/s', async (rate, order) => {
    const output = join(scratch(), 'new folder', 'out.v210');
    const { json } = await greyroom([
      'render',
      ...raw(rate),
      '--mode',
      '576i50',
      '-o',
      output,
      '--json',
    ]);
    expect(json).toMatchObject({ frames: order.length, bytes: order.length * frameBytes });
    const input = ['-f', 'v210', '-s', '720x576', '-i', output];
    const bytes = ffmpeg([...input, '-vf', 'crop=48:16:336:280', '-f', 'rawvideo', '-']);
    expect(bytes.length).toBe(order.length * 48 * 16 * 4);
    order.forEach((source, n) => {
      const shown = withBytes(
        noise({ ...size, chroma: '422', depth: 10 }),
        bytes.subarray(n * 48 * 16 * 4),
      );
      const expected = cut(exactCodes(pictures[source]), { x: 0, y: 0, ...size });
      expect(Math.max(...greatestErrors(shown.planes, expected))).toBeLessThan(1e-6);
    });
  });
});

describe('render', () => {
  it('writes the same frames to standard output as to a file', async () => {
    const args = ['render', ...raw('25'), '--mode', '576i50', '-o'];
    const output = join(scratch(), 'out.v210');
    await greyroom([...args, output]);
    const piped = execFileSync(process.execPath, [cliPath, ...args, '-'], { maxBuffer: 2 ** 28 });
    expect(piped.length).toBe(9 * frameBytes);
    expect(piped.equals(readFileSync(output))).toBe(true);
  });

  it("plays DPX with no rate at the mode's", async () => {
    const args = ['--mode', '720p60', '--packing', 'r210', '-o', '/dev/null', '--json'];
    const { json } = await greyroom(['render', await dpxClip(3), ...args]);
    expect(json).toMatchObject({ frames: 3, bytes: 3 * 1280 * 720 * 4, problems: [] });
  });

  it('leaves no file when a later frame is bad', async () => {
    const [clip, folder] = [await dpxClip(8), scratch()];
    writeFileSync(join(clip, '000007.dpx'), 'SDPX');
    const { status, stderr } = await greyroom([
      'render',
      clip,
      '--mode',
      '576i50',
      '-o',
      join(folder, 'out'),
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/000007.dpx: .*truncated/)]);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('answers in JSON when it is interrupted, and leaves no file', async () => {
    const folder = scratch();
    const args = [...raw('0.01'), '--mode', '576i50', '-o', join(folder, 'out'), '--json'];
    const watcher = watch(folder);
    const child = spawn(process.execPath, [cliPath, 'render', ...args]);
    const ended = Promise.all([json(child.stdout), once(child, 'close')]);
    await once(watcher, 'change').finally(() => watcher.close());
    child.kill('SIGINT');
    expect(await ended).toEqual([{ error: 'Interrupted.' }, [1, null]]);
    expect(readdirSync(folder)).toEqual([]);
  });

  it.each([
    [['--rate', '50'], /frames would be left out/],
    [['--size', '864x2'], /larger than the 720×576/],
    [['--size', '48x15'], /frame 10: The frame is truncated/],
    [['--window', '15x16'], /even sides/],
    [['-o', '-', '--json'], /together with --json/],
  ])('refuses %j', async (extra, message) => {
    const output = join(scratch(), 'out.v210');
    const { status, stderr } = await greyroom([
      'render',
      ...raw('25'),
      '--mode',
      '576i50',
      '-o',
      output,
      ...extra,
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(existsSync(output)).toBe(false);
  });

  it('never writes over its input', async () => {
    const args = raw('25');
    const { status } = await greyroom(['render', ...args, '--mode', '576i50', '-o', args[0]]);
    expect([status, readFileSync(args[0]).length]).toEqual([2, 9 * 1152]);
  });

  it('never writes over a frame of its input', async () => {
    const clip = await dpxClip(2);
    const frame = join(clip, '000001.dpx');
    const before = readFileSync(frame);
    const { status, stderr } = await greyroom(['render', clip, '--mode', '576i50', '-o', frame]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/raw frames, not a .dpx file/)]);
    expect(readFileSync(frame)).toEqual(before);
  });
});
