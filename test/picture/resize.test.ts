import { expect, it } from 'vitest';
import { modeNamed } from '../../src/video/modes.js';
import { resizeOf } from '../../src/video/resize.js';
import { describeWith } from '../support/needs.js';
import { makePlane } from './reference.js';
import { ffmpeg, geometryFor, middle, noise, saved, sharedSource } from './support.js';

const { show, showClip } = sharedSource();
const geometry = geometryFor('576i50');

/** The part of each plane of 4:2:2 that a rectangle covers. */
const cutOut = (planes, { x, y, width, height }) =>
  planes.map((plane, i) => {
    const step = i && plane.width < planes[0].width ? 2 : 1;
    return makePlane(
      width / step,
      height,
      (u, v) => plane.data[(y + v) * plane.width + x / step + u],
    );
  });

async function resized(picture, filter, width, height, output = geometry) {
  const resize = { filter, width, height };
  return cutOut(await showClip({ ...saved(picture), resize }, output), middle(resize, output.mode));
}

const worst = (a, b) =>
  a.data.reduce((most, code, i) => Math.max(most, Math.abs(code - b.data[i])), 0);

describeWith(['ffmpeg'], 'resizing', () => {
  it.each([
    ['lanczos', { width: 96, height: 64 }, 144, 96],
    ['lanczos', { width: 64, height: 36, depth: 10 }, 202, 110],
    ['lanczos', { width: 108, height: 80, chroma: '422', depth: 10 }, 144, 80],
    ['lanczos', { width: 400, height: 240, chroma: '444', depth: 16 }, 104, 66],
    ['lanczos', { width: 320, height: 200, range: 'full' }, 160, 100],
    ['bicubic', { width: 96, height: 64 }, 144, 96],
    ['bilinear', { width: 200, height: 120 }, 144, 96],
    ['nearest', { width: 48, height: 32, chroma: '422' }, 144, 96],
  ])('by %s of %j agrees with zscale', async (filter, format, width, height) => {
    const picture = noise(format);
    // Shrinking, zscale goes down first, so what overshoots every code is clipped otherwise.
    if (width < format.width)
      for (const { data } of picture.planes)
        data.forEach((code, i) => (data[i] = 2 ** (picture.depth - 2) + (code >> 1)));
    const { path, pixelFormat } = saved(picture);
    const scale = `zscale=${width}:${height}:f=${filter === 'nearest' ? 'point' : filter}:cin=left:c=left:rin=${picture.range}:r=limited`;
    const input = ['-s', `${format.width}x${format.height}`, '-pix_fmt', pixelFormat, '-i', path];
    const bytes = ffmpeg([...input, '-vf', `${scale},format=yuv422p10le`, '-f', 'rawvideo', '-']);
    let next = 0;
    for (const plane of await resized(picture, filter, width, height)) {
      const theirs = makePlane(plane.width, height, () =>
        Math.min(1019, Math.max(4, bytes.readUInt16LE(2 * next++))),
      );
      expect(worst(plane, theirs)).toBeLessThanOrEqual(2);
    }
  });
});

it('is within a tenth of a code of exact Lanczos, before it rounds', async () => {
  const picture = noise({ width: 256, height: 64, chroma: '422', depth: 10 });
  const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
  const exact = makePlane(256, 84, () => 0);
  exact.data = Float64Array.from(exact.data, (_, i) => {
    const at = (Math.floor(i / 256) + 6.5) / 1.5 - 0.5;
    const lines = [-2, -1, 0, 1, 2, 3].map((n) => Math.floor(at) + n);
    const weights = lines.map((line) => sinc(line - at) * sinc((line - at) / 3));
    const terms = lines.map(
      (line, n) => weights[n] * picture.planes[0].data[line * 256 + (i % 256)],
    );
    const sum = (all) => all.reduce((a, b) => a + b);
    return Math.min(1019, Math.max(4, sum(terms) / sum(weights)));
  });
  const planes = await resized(picture, 'lanczos', 256, 96);
  const [luma] = cutOut(planes, { x: 0, y: 6, width: 256, height: 84 });
  expect(worst(luma, exact)).toBeLessThan(0.6);
});

it('keeps the fields of an interlaced clip apart, each at its own height', async () => {
  // Each field is a ramp down the frame, and the two are far apart.
  const level = (line, field) => 100 + 400 * field + 4 * line;
  const picture = noise({ width: 32, height: 64, depth: 10, scan: 'top-first' });
  picture.planes = picture.planes.map(({ width, height }, i) =>
    makePlane(width, height, (_, y) => level(i ? 2 * y + 0.5 : y, y % 2)),
  );
  for (const plane of await resized(picture, 'bicubic', 64, 160)) {
    for (let y = 24; y < 136; y++) {
      expect(
        Math.abs(plane.data[y * plane.width + 5] - level((y + 0.5) / 2.5 - 0.5, y % 2)),
      ).toBeLessThanOrEqual(0.6);
    }
  }
});

it('keeps RGB as RGB on the way to an RGB output', async () => {
  const picture = noise({
    width: 24,
    height: 16,
    colour: 'rgb',
    chroma: '444',
    depth: 10,
    range: 'limited',
  });
  const planes = await resized(
    picture,
    'nearest',
    48,
    32,
    geometryFor('576i50', { packing: 'r210' }),
  );
  planes.forEach((plane, i) => {
    const code = (x, y) =>
      Math.min(1019, Math.max(4, picture.planes[i].data[(y >> 1) * 24 + (x >> 1)]));
    expect(worst(plane, makePlane(48, 32, code))).toBe(0);
  });
});

it('shows in a split screen the very samples of the whole resized picture', async () => {
  const [small, large] = [noise({ width: 64, height: 40 }), noise({ width: 160, height: 100 })];
  const resize = { filter: 'lanczos', width: 160, height: 100 };
  const split = {
    kind: 'split',
    left: { ...saved(small), resize },
    right: saved(large),
    half: 'right',
    frame: 0,
  };
  const half = { x: 0, y: 0, width: 80, height: 100 };
  const shown = cutOut(await show(split, geometry), {
    ...middle(resize, geometry.mode),
    width: 80,
  });
  const whole = cutOut(await resized(small, 'lanczos', 160, 100), { ...half, x: 80 });
  expect(shown.map((plane, i) => worst(plane, whole[i]))).toEqual([0, 0, 0]);
});

it.each([
  [[640, 360], [1280, 720], '1080p25', [1280, 720]],
  [[1440, 1080, 4 / 3], [1440, 1080, 4 / 3], '1080p25', [1920, 1080]],
  [[426, 240], undefined, '1080p25', [1920, 1080]],
  [[3840, 1600], undefined, '1080p25', [1920, 800]],
  [[720, 576, 16 / 15], undefined, '1080i50', [1440, 1080]],
  [[1920, 1080], undefined, '576i50', [720, 576]],
  [[720, 576, 64 / 45], [720, 576, 64 / 45], '576i50', undefined],
  [[1920, 1080], undefined, '1080p25', undefined],
])('brings %j, with the reference %j in %s, to %j', (clip, reference, mode, size) => {
  const shape = ([width, height, pixelAspect]) => ({ width, height, pixelAspect });
  const resize = resizeOf('lanczos', shape(clip), reference && shape(reference), modeNamed(mode));
  expect(resize && [resize.width, resize.height]).toEqual(size);
});
