import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { buildParts } from '../../src/decklink/setup/build.js';
import { kernelsPart } from '../../src/picture/native-kernels.js';
import { hasPackage } from '../support/debian.js';
import { modeNamed } from '../../src/video/modes.js';
import { seededRandom } from '../../src/common/random.js';
import { encodeDpx } from '../support/write-dpx.js';
import { createFrameSource } from '../../src/picture/frame-source.js';
import { scratch } from '../support/scratch.js';
import { makePlane, unpacked } from './reference.js';

export const ffmpeg = (args, input?) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { input, maxBuffer: 2 ** 28 });

export function geometryFor(name, changes = {}) {
  const mode = modeNamed(name);
  const window = changes.window ?? { width: mode.width, height: mode.height };
  return { mode, packing: 'v210', window, safe: window, windows: [], ...changes };
}

export const hasNativeKernels =
  process.platform === 'linux' && Boolean(kernelsPart.flags) && hasPackage('g++');

/** Paints in WebAssembly. Each clip is painted by the native kernels too, and must come out the same. */
function checkedSource() {
  const source = createFrameSource({ workers: 1, kernels: { name: 'wasm' } });
  let native;
  beforeAll(async () => {
    if (!hasNativeKernels) return;
    await buildParts(['kernels']);
    native = createFrameSource({ workers: 1 });
  });
  afterAll(() => Promise.all([source.close(), native?.close()]));
  async function render(picture, geometry, burnIn?) {
    const frame = await source.render(picture, geometry, burnIn);
    if (!native || !['clip', 'split'].includes(picture.kind)) return frame;
    const twin = await native.render(picture, geometry, burnIn);
    const same = twin.data.equals(frame.data);
    twin.release();
    expect(same, 'the native kernels give the same frame').toBe(true);
    return frame;
  }
  return { render, preview: source.preview.bind(source), reserve: source.reserve.bind(source) };
}

/** A frame source for one test file. `show` gives a picture's planes as the card would get them. */
export function sharedSource() {
  const source = checkedSource();
  async function show(picture, geometry, burnIn?) {
    const frame = await source.render(picture, geometry, burnIn);
    const planes = unpacked(frame.data, geometry.mode, geometry.packing);
    frame.release();
    return planes;
  }
  const showClip = (clip, geometry, frame = 0) => show({ kind: 'clip', clip, frame }, geometry);
  return { source, show, showClip };
}

/** Noise over every code, which leaves no error of place or of rounding a way to hide. */
export function noise(format, seed = 0) {
  const defaults = {
    colour: 'ycbcr',
    chroma: '420',
    depth: 8,
    range: 'limited',
    scan: 'progressive',
  };
  const picture = { ...defaults, ...format };
  const { width, height, chroma, depth } = picture;
  const random = seededRandom(JSON.stringify(format), seed);
  const planes = [0, 1, 2].map((i) =>
    makePlane(
      i && chroma !== '444' ? Math.ceil(width / 2) : width,
      i && chroma === '420' ? Math.ceil(height / 2) : height,
      () => random.below(2 ** depth),
    ),
  );
  return { ...picture, planes };
}

export function planarBytes({ planes, depth }) {
  const Samples = depth > 8 ? Uint16Array : Uint8Array;
  return Buffer.concat(planes.map(({ data }) => Buffer.from(Samples.from(data).buffer)));
}

/** Planes out of bytes in a picture's format. */
export function withBytes(picture, bytes) {
  let next = 0;
  const read = () => (picture.depth > 8 ? bytes.readUInt16LE(2 * next++) : bytes[next++]);
  return {
    ...picture,
    planes: picture.planes.map(({ width, height }) => makePlane(width, height, read)),
  };
}

/** Saves pictures as a raw YUV clip, or one 10-bit RGB picture as DPX, and gives the clip's spec. */
export function saved(...pictures) {
  const [{ width, height, colour, chroma, depth, range, scan, planes }] = pictures;
  const path = join(scratch(), colour === 'rgb' ? 'clip.dpx' : 'clip.yuv');
  if (colour === 'rgb') {
    const rgb = Uint16Array.from(
      { length: width * height * 3 },
      (_, i) => planes[i % 3].data[(i / 3) | 0],
    );
    writeFileSync(path, encodeDpx({ width, height }, rgb));
    return { path, range };
  }
  writeFileSync(path, Buffer.concat(pictures.map(planarBytes)));
  const pixelFormat = `yuv${chroma}p${depth > 8 ? `${depth}le` : ''}`;
  return { path, size: { width, height }, pixelFormat, range, scan };
}

/** Where a picture that fits belongs. */
export const middle = ({ width, height }, mode) => ({
  x: Math.floor((mode.width - width) / 4) * 2,
  y: Math.floor((mode.height - height) / 4) * 2,
  width,
  height,
});

/** The distinct values of each plane outside a rectangle. */
export function valuesOutside(planes, { x, y, width, height }) {
  return planes.map((plane) => {
    const step = planes[0].width / plane.width;
    const values = new Set();
    plane.data.forEach((value, n) => {
      const [i, j] = [(n % plane.width) * step, Math.floor(n / plane.width)];
      if (i < x || i >= x + width || j < y || j >= y + height) values.add(value);
    });
    return [...values].sort((a, b) => a - b);
  });
}
