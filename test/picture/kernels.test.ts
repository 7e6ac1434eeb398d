import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { findBuilt } from '../../src/decklink/setup/parts.js';
import { writeDpxSequence } from '../support/write-dpx.js';
import { chooseKernels } from '../../src/picture/native-kernels.js';
import { scratch } from '../support/scratch.js';
import { at, cut, exactCodes, greatestErrors } from './reference.js';
import { geometryFor, hasNativeKernels, noise, saved, sharedSource } from './support.js';

const { showClip } = sharedSource();

/** Not a real mode, so that whole rasters can be small. */
function rasterOf(width, height, matrix = 'bt709') {
  const geometry = geometryFor('720p50', { window: { width, height } });
  return { ...geometry, mode: { ...geometry.mode, width, height, matrix } };
}

describe.each([1280, 2048, 4096])('a clip that fills a raster %i wide', (width) => {
  it.each([
    { chroma: '420', depth: 8 },
    { chroma: '420', depth: 10 },
    { chroma: '422', depth: 8 },
    { chroma: '422', depth: 10 },
    { colour: 'rgb', chroma: '444', depth: 10, range: 'full' },
  ])('is converted exactly from %j in BT.2020', async (format) => {
    const picture = noise({ width, height: 36, ...format });
    const shown = await showClip(saved(picture), rasterOf(width, 36, 'bt2020'));
    const errors = greatestErrors(shown, exactCodes(picture, { matrix: 'bt2020' }));
    expect(Math.max(...errors)).toBeLessThan(format.colour ? 0.65 : 0.5001);
  });
});

it('holds chroma at its lowest code where limited-range DPX goes beyond yellow or cyan', async () => {
  const [width, height] = [48, 2];
  const [yellow, cyan] = [
    [1023, 1023, 0],
    [0, 1023, 1023],
  ].map((rgb) => Array(width).fill(rgb));
  const path = scratch();
  await writeDpxSequence(path, { width, height }, [Uint16Array.from([yellow, cyan].flat(2))]);
  const [, cb, cr] = await showClip({ path, range: 'limited' }, rasterOf(width, height));
  expect([at(cb, 5, 0), at(cr, 5, 1)]).toEqual([4, 4]);
});

it.each([
  [8, 'bt709'],
  [10, 'bt709'],
  [10, 'bt2020'],
])('takes %i-bit 4:2:0 in %s the short way to xr30, within a code', async (depth, matrix) => {
  const picture = noise({ width: 720, height: 35, depth });
  const shown = await showClip(saved(picture), { ...rasterOf(720, 35, matrix), packing: 'xr30' });
  const errors = greatestErrors(shown, exactCodes(picture, { matrix, packing: 'xr30' }));
  expect(Math.max(...errors)).toBeLessThan(0.75);
});

it.each([
  [{ width: 320, height: 90 }],
  [{ width: 200, height: 70, depth: 10, scan: 'top-first' }],
  [{ width: 450, height: 300, depth: 12, chroma: '422' }],
  [{ width: 240, height: 50, colour: 'rgb', chroma: '444', depth: 10, range: 'full' }],
])('resizes %j to fill a raster as it does within a larger one', async (format) => {
  const clip = { ...saved(noise(format)), resize: { filter: 'lanczos', width: 480, height: 132 } };
  const [filled, within] = [
    await showClip(clip, rasterOf(480, 132)),
    await showClip(clip, rasterOf(488, 132)),
  ];
  expect(greatestErrors(filled, cut(within, { x: 4, y: 0, width: 480, height: 132 }))).toEqual([
    0, 0, 0,
  ]);
});

it.each([
  ['lanczos', { width: 1600, height: 200, depth: 10 }, 212],
  ['bicubic', { width: 1001, height: 101, chroma: '422', scan: 'bottom-first' }, 150],
  ['nearest', { width: 640, height: 90 }, 90],
])('cuts a clip that %s enlarges from %j to the window', async (filter, format, height) => {
  const clip = { ...saved(noise(format)), resize: { filter, width: 2048, height } };
  const whole = await showClip(clip, rasterOf(2048, height));
  const shown = await showClip(clip, rasterOf(2048, height - 44));
  const part = cut(whole, { x: 0, y: 22, width: 2048, height: height - 44 });
  expect(greatestErrors(shown, part)).toEqual([0, 0, 0]);
});

describe.runIf(hasNativeKernels)('the choice of kernels', () => {
  afterEach(() => vi.unstubAllEnvs());

  it('is the native ones, where the processor has their instructions', () => {
    const hasAvx2 = /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'utf8'));
    expect(chooseKernels().name).toBe(
      process.arch === 'arm64' ? 'neon' : hasAvx2 ? 'avx2' : 'wasm',
    );
  });

  it('is WebAssembly when that is asked for', () => {
    vi.stubEnv('GREYROOM_KERNELS', 'wasm');
    expect(chooseKernels()).toEqual({ name: 'wasm' });
  });

  it('is WebAssembly, with the remedy, when the build is missing or damaged', () => {
    const path = findBuilt('kernels');
    const folder = join(scratch(), basename(dirname(path)));
    vi.stubEnv('GREYROOM_SDI_DIR', dirname(folder));
    expect(chooseKernels()).toEqual({ name: 'wasm', remedy: expect.stringContaining('setup-sdi') });
    mkdirSync(folder);
    writeFileSync(join(folder, basename(path)), 'not a library');
    expect(chooseKernels()).toEqual({
      name: 'wasm',
      remedy: expect.stringContaining(`Delete ${folder}`),
    });
  });
});
