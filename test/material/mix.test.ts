import { existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadDesign } from '../../src/preflight/load-design.js';
import { modeNamed } from '../../src/video/modes.js';
import { writeMix } from '../../src/material/mix.js';
import { openPair } from '../../src/material/pair.js';
import { weightForPsnr } from '../../src/material/weight-cache.js';
import { writeDpxSequence } from '../support/write-dpx.js';
import { createFrameSource } from '../../src/picture/frame-source.js';
import { loadRig } from '../../src/rig/load.js';
import { greyroom } from '../support/cli.js';
import { tinyDesign } from '../support/designs.js';
import { corpus, describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { decoded, framesOf, noise, synthetic, weightedByFfmpeg } from './clips.js';

const folder = scratch();
const at = (name) => join(folder, name);
const picture = (...place) => 40 + (noise(...place) >> 1);
const impaired =
  (strength) =>
  (...place) =>
    picture(...place) + (noise(9, ...place) % strength) - (strength >> 1);
const reference = synthetic(at('reference.y4m'), picture);
const coded = synthetic(at('coded.y4m'), impaired(21));
const mix = (...args) => greyroom(['mix', reference, coded, ...args, '--json']);

describe('mix', () => {
  it('is the reference at 0, the clip at 1, and within a code of the exact sum between', async () => {
    await mix('--weight', '0,0.3,1', '-o', at('w{level}.y4m'));
    const [a, b, between] = [reference, coded, at('w0.3.y4m')].map(framesOf);
    expect(framesOf(at('w0.y4m')).equals(a)).toBe(true);
    expect(framesOf(at('w1.y4m')).equals(b)).toBe(true);
    const misses = Array.from(between, (value, i) => value - (0.7 * a[i] + 0.3 * b[i]));
    expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1.001);
    expect(misses.reduce((sum, miss) => sum + miss) / misses.length).toBeCloseTo(0, 1);
  });

  it('writes a ladder, with a cubic that follows it', async () => {
    const { json } = await mix('--ladder', '4', '-o', at('ladder/{level}.y4m'));
    expect(readdirSync(at('ladder'))).toEqual(['0.2.y4m', '0.4.y4m', '0.6.y4m', '0.8.y4m']);
    for (const { weight, psnr } of json.levels) {
      const fitted = json.cubic.powers.reduce(
        (sum, value, power) => sum + value * psnr ** power,
        0,
      );
      expect(fitted).toBeCloseTo(weight, 1);
    }
    expect(json.problems.at(-1).message).toContain('lose realism');
  });

  it.each([20, 110])(
    'says what can be reached instead of %i dB, and writes nothing',
    async (db) => {
      const { status, json } = await mix('--psnr', `40,${db}`, '-o', at('none/{level}.y4m'));
      const [, least, most] = /reach from ([\d.]+) dB to ([\d.]+) dB/.exec(json.error);
      expect([status, existsSync(at('none'))]).toEqual([2, false]);
      for (const end of [least, most]) {
        await expect(
          weightForPsnr({ path: reference }, { path: coded }, Number(end)),
        ).resolves.toBeGreaterThan(0);
      }
    },
  );

  it.each([
    [['--weight', '1.5', '-o', at('x.y4m')], 'from 0 to 1'],
    [['--weight', '0.5', '--psnr', '40', '-o', at('x.y4m')], 'cannot be used with'],
    [['--psnr', '38,5', '-o', at('x.y4m')], 'only one file name'],
    [['--weight', '0.5', '-o', coded], 'would replace the input'],
    [['-o', at('x.y4m')], 'No level is given'],
  ])('refuses %j', async (args, words) => {
    expect(await mix(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });

  it('aims over the finite frames when others are untouched', async () => {
    const clip = synthetic(at('leader.y4m'), (frame, ...rest) =>
      (frame ? impaired(21) : picture)(frame, ...rest),
    );
    const { json } = await greyroom([
      'mix',
      reference,
      clip,
      '--psnr',
      '40',
      '-o',
      at('l.y4m'),
      '--json',
    ]);
    expect(Math.abs(json.psnr - 40)).toBeLessThanOrEqual(0.05);
    expect(json.problems[0].message).toContain('1 of the 3 frames');
  });

  it('finds the weight afresh when a clip changes', async () => {
    const clip = { path: synthetic(at('changing.y4m'), impaired(21)) };
    // File times move in ticks, and both versions could fall within one.
    utimesSync(clip.path, 1000, 1000);
    const before = await weightForPsnr({ path: reference }, clip, 40);
    synthetic(clip.path, impaired(41));
    expect((await weightForPsnr({ path: reference }, clip, 40)) / before).toBeCloseTo(0.5, 1);
  });
});

describe('a mix in a design', () => {
  const source = createFrameSource({ workers: 1 });
  afterAll(() => source.close());

  it.each([
    ['10-bit against 8-bit', { depth: 10 }, {}, 720],
    ['interlaced', {}, { scan: 'top-first' }, 720],
    ['centre-cut', {}, {}, 22],
  ])('is bit for bit the written mix when %s', async (_, format, declared, width) => {
    const scale = 2 ** ((format.depth ?? 8) - 8);
    const path = synthetic(
      join(scratch(), 'other.y4m'),
      (...place) => scale * picture(...place),
      format,
    );
    const specs = [path, coded].map((path) => ({ path, ...declared }));
    const written = join(scratch(), 'mix.y4m');
    await writeMix(openPair(...specs), 0.41, written);

    const window = { width, height: Math.min(width, 576) };
    const geometry = {
      mode: modeNamed('576i50'),
      packing: 'v210',
      window,
      safe: window,
      windows: [],
    };
    const clips = [
      { ...specs[1], mix: { reference: specs[0], weight: 0.41 } },
      { path: written },
      specs[1],
    ];
    const [live, file, unmixed] = await Promise.all(
      clips.map((clip) => source.render({ kind: 'clip', clip, frame: 1 }, geometry)),
    );
    expect([live.data.equals(file.data), live.data.equals(unmixed.data)]).toEqual([true, false]);
  });

  it("finds the weight for an RGB reference with the mode's matrix", async () => {
    const conditions = [
      { name: 'base', shown: false },
      { name: 'm', mix: { of: 'base', psnr: 40 } },
    ];
    const { file, folder, clip } = tinyDesign({
      method: 'acr',
      sources: ['a'],
      conditions,
      reference: 'rgb',
    });
    const red = Uint16Array.from({ length: 48 * 32 * 3 }, (_, i) => (i % 3 ? 0 : 1023));
    await writeDpxSequence(join(folder, 'rgb'), { width: 48, height: 32 }, [red, red, red]);
    // Red is 81.5, 90.25, 240 by BT.601, and 62.5, 102.25, 240 by BT.709.
    synthetic(clip('a', 'base'), (_, plane) => [91, 100, 230][plane]);

    const { planFor } = await loadDesign(file, loadRig());
    const { weight } = planFor(1).sessions[0].cells[0].segments[0].content.clip.mix;
    // Errors of 9.5, 9.75 and 10 codes are 27.79 dB.
    expect(weight).toBeCloseTo(10 ** ((27.79 - 40) / 20), 2);
  });

  it('plays bit for bit as the file that mix writes, by weight and by PSNR', async () => {
    const keys = { method: 'acr', sources: ['harbour'], timing: { caption: '40ms', vote: '40ms' } };
    const base = { name: 'base', shown: false };
    const live = tinyDesign({
      ...keys,
      conditions: [
        base,
        { name: 'a', mix: { of: 'base', weight: 0.37 } },
        { name: 'b', mix: { of: 'base', psnr: 41 } },
      ],
    });
    const files = tinyDesign({ ...keys, conditions: ['a', 'b'] });
    const pair = [
      synthetic(live.clip('harbour', 'original'), picture),
      synthetic(live.clip('harbour', 'base'), impaired(21)),
    ];
    await greyroom(['mix', ...pair, '--weight', '0.37', '-o', files.clip('harbour', 'a')]);
    await greyroom(['mix', ...pair, '--psnr', '41', '-o', files.clip('harbour', 'b')]);

    const captures = [];
    for (const { file, folder } of [live, files]) {
      const capture = join(folder, 'capture.v210');
      const run = await greyroom([
        'rehearse',
        file,
        '--data',
        join(folder, 'data'),
        '--fast',
        '--capture',
        capture,
        '--json',
      ]);
      expect(run.json.cells).toMatchObject({ shown: 2, spoiled: 0 });
      captures.push(readFileSync(capture));
    }
    expect(captures[0].length).toBeGreaterThan(6 * 1920 * 576);
    expect(captures[0].equals(captures[1])).toBe(true);
  });
});

describeWith(['corpus', 'ffmpeg'], 'mix on the corpus', () => {
  beforeAll(() => {
    decoded(folder, 'carphone_pristine.mp4', 'pristine.y4m');
    decoded(folder, 'carphone_distorted.mp4', 'distorted.y4m');
  });

  it('hits three targets on carphone, as ffmpeg measures them, and warns about realism', async () => {
    const pair = [at('pristine.y4m'), at('distorted.y4m')];
    const { json } = await greyroom([
      'mix',
      ...pair,
      '--psnr',
      '36,42,50',
      '-o',
      at('c{level}.y4m'),
      '--json',
    ]);
    expect(json.levels).toHaveLength(3);
    for (const { target, psnr, file } of json.levels) {
      expect(Math.abs(psnr - target)).toBeLessThanOrEqual(0.05);
      expect(weightedByFfmpeg(pair[0], file)).toBeCloseTo(psnr, 3);
    }
    expect(json.problems).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('realism') },
    ]);
  });

  it('hits a target on raw 10-bit clips', async () => {
    const pair = ['ref', 'coded'].map((kind) =>
      corpus('video', `sparks_${kind}_480x270_yuv420p10le.yuv`),
    );
    const raw = ['--size', '480x270', '--pixel-format', 'yuv420p10le', '--rate', '50'];
    const { json } = await greyroom([
      'mix',
      ...pair,
      ...raw,
      '--psnr',
      '55',
      '-o',
      at('s.y4m'),
      '--json',
    ]);
    const measured = await greyroom(['psnr', pair[0], at('s.y4m'), ...raw, '--json']);
    expect(measured.json.psnr).toBe(json.psnr);
    expect(Math.abs(json.psnr - 55)).toBeLessThanOrEqual(0.05);
  });
});
