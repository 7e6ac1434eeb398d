import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inspectClip, openClip } from '../../src/media/clip.js';
import { encodeDpx } from '../support/write-dpx.js';
import { cut, exactCodes, greatestErrors, unpacked } from '../picture/reference.js';
import { ffmpeg, geometryFor, middle, noise, sharedSource, withBytes } from '../picture/support.js';
import { corpus, describeWith } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { makeDpx } from './dpx-maker.js';
import { fileWith, frameOf, problemsIn } from './support.js';

const { source } = sharedSource();
const rgb = { colour: 'rgb', chroma: '444', range: 'full' };

/** The worst difference, in 10-bit codes, between what a file shows and what `picture` should. */
async function errorOf(path, picture, packing) {
  const geometry = geometryFor('576i50', { packing });
  const frame = await source.render({ kind: 'clip', clip: { path }, frame: 0 }, geometry);
  const rect = middle(picture, geometry.mode);
  const stride = frame.data.length / 576;
  const rows = frame.data.subarray(rect.y * stride, (rect.y + rect.height) * stride);
  const shown = cut(unpacked(rows, { ...rect, width: 720 }, packing), { ...rect, y: 0 });
  frame.release();
  return Math.max(...greatestErrors(shown, exactCodes(picture, { packing, matrix: 'bt601' })));
}

function decodedByFfmpeg(path, picture) {
  // Dropping alpha would take ffmpeg through a conversion that is not exact.
  const alpha = openClip({ path }).layout.components[0].step === 4;
  const format = picture.depth === 8 ? 'gbrp' : `gbr${alpha ? 'a' : ''}p${picture.depth}le`;
  const bytes = ffmpeg(['-i', path, '-pix_fmt', format, '-f', 'rawvideo', '-']);
  const [g, b, r] = withBytes(picture, bytes).planes;
  return { ...picture, planes: [r, g, b] };
}

const commonKinds = [
  { depth: 8 },
  { depth: 8, align: 1 },
  { depth: 8, descriptor: 51 },
  { depth: 8, descriptor: 52 },
  { depth: 10, offset: 8192 },
  { depth: 10, little: true, offset: 1664 },
  { depth: 10, packing: 2 },
  { depth: 10, packing: 2, little: true },
  { depth: 10, descriptor: 51 },
  { depth: 12 },
  { depth: 12, packing: 2, little: true, align: 2 },
  { depth: 12, packing: 0 },
  { depth: 12, packing: 0, little: true, descriptor: 51 },
  { depth: 16 },
  { depth: 16, little: true, align: 2 },
  { depth: 16, descriptor: 51 },
];
// ffmpeg refuses these, or passes over the field in question.
const rarerKinds = [
  { depth: 10, packing: 0 },
  { depth: 10, packing: 0, little: true },
  { depth: 10, fields: { 804: [0, 2] } },
  { depth: 10, blank: 255, fields: { 804: [0xffff, 2] } },
  { depth: 10, fields: { 4: [0xffffffff, 4], 808: [2048, 4] } },
  { depth: 10, linePadding: 12 },
  { depth: 10, trailer: 4096 },
  { depth: 10, orientation: 1 },
  { depth: 10, orientation: 2 },
  { depth: 12, packing: 0, orientation: 3 },
  { depth: 10, runOn: true, descriptor: 51 },
  { depth: 10, runOn: true, descriptor: 6, little: true, orientation: 2 },
  { depth: 10, runOn: true, descriptor: 100 },
  { depth: 10, runOn: true, packing: 0, orientation: 1 },
  { depth: 12, runOn: true, packing: 0 },
  ...[8, 10, 12, 16].map((depth) => ({ depth, descriptor: 6, little: depth > 10 })),
  ...[8, 10, 16].flatMap((depth) => [100, 102].map((descriptor) => ({ depth, descriptor }))),
];

function pictureFor({ depth, descriptor = 50 }, width) {
  if (descriptor >= 100)
    return noise({ width, height: 5, depth, chroma: descriptor === 100 ? '422' : '444' });
  const picture = noise({ width, height: 5, depth, ...rgb });
  return descriptor === 6 ? { ...picture, planes: Array(3).fill(picture.planes[0]) } : picture;
}

describe('kinds of DPX', () => {
  it.each([...commonKinds, ...rarerKinds])('shows %j', async (kind) => {
    for (const width of kind.descriptor === 100 ? [38] : [37, 38, 720]) {
      const picture = pictureFor(kind, width);
      const path = fileWith('a.dpx', makeDpx(picture, kind));
      expect(await errorOf(path, picture, 'v210')).toBeLessThan(0.65);
      expect(await errorOf(path, picture, 'r210')).toBeLessThan(0.65);
    }
  });

  it.each([
    [{ 772: [2 ** 31, 4] }, /2147483648×5, but a side must be from 1 to 8192/],
    [{ 776: [0, 4] }, /a side must be/],
    [{ 772: [8192, 4], 776: [8192, 4] }, /truncated: it has 160 of its 268435456 bytes/],
    [{ 803: [32, 1] }, /at 32 bits is not supported/],
    [{ 800: [150, 1] }, /descriptor 150/],
    [{ 800: [6, 1], 770: [2, 2] }, /separate elements/],
    [{ 806: [1, 2] }, /run-length/],
    [{ 768: [4, 2] }, /stored in columns/],
    [{ 4: [12, 4] }, /does not say where the picture is/],
    [{ 0: [0x89504e47, 4] }, /not a DPX file/],
  ])('refuses a header with %j', async (fields, message) => {
    const path = fileWith('a.dpx', makeDpx(pictureFor({ depth: 10 }, 8), { fields }));
    expect(await problemsIn({ path })).toEqual([expect.stringMatching(message)]);
  });

  it('takes a rate only from a header that has one', () => {
    const file = encodeDpx(
      { width: 8, height: 8, rate: { num: 24000, den: 1001 } },
      new Uint16Array(192),
    );
    expect(openClip({ path: fileWith('a.dpx', file) }).rate).toEqual({ num: 24000, den: 1001 });
    const short = makeDpx(pictureFor({ depth: 10 }, 40), { offset: 1664 });
    short.writeFloatBE(24, 1724);
    expect(openClip({ path: fileWith('a.dpx', short) }).rate).toBeUndefined();
  });
});

describeWith(['ffmpeg'], "the tests' DPX files", () => {
  it.each(commonKinds)('are what ffmpeg takes %j to be', (kind) => {
    const picture = pictureFor(kind, 37);
    const path = fileWith('a.dpx', makeDpx(picture, kind));
    const { planes } = decodedByFfmpeg(path, picture);
    expect(greatestErrors(planes, picture.planes)).toEqual([0, 0, 0]);
  });
});

describeWith(['ffmpeg', 'corpus'], 'DPX from other programs', () => {
  it('shows each file as ffmpeg decodes it', async () => {
    const names = readdirSync(corpus('dpx'));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const path = corpus('dpx', name);
      const { width, height, depth } = openClip({ path });
      const blank = { width, height, depth, ...rgb, planes: Array(3).fill({ width, height }) };
      expect(await errorOf(path, decodedByFfmpeg(path, blank), 'v210'), name).toBeLessThan(0.65);
    }
  });
});

describe('DPX sequences', () => {
  const frame = (value, width = 2) =>
    encodeDpx({ width, height: 1 }, new Uint16Array(width * 3).fill(value));
  function folderOf(files) {
    const path = scratch();
    for (const [name, bytes] of files) writeFileSync(join(path, name), bytes);
    return { path };
  }
  const numbered = (names) => folderOf(names.map((name, i) => [name, frame(i)]));

  it.each([
    [['8.dpx', '9.dpx', '10.dpx']],
    [['reel 2.0086399.DPX', 'reel 2.0086400.dpx', 'reel 2.0086401.dpx']],
    [['a_1080p_99_v3.dpx', 'a_1080p_100_v3.dpx', 'a_1080p_101_v3.dpx']],
    [['still.dpx']],
  ])('puts %j in order, passing over stray files', (names) => {
    const spec = numbered(names);
    for (const stray of [
      '.DS_Store',
      `._${names[0]}`,
      'Thumbs.db',
      'notes.txt',
      `${names[0]}.md5`,
    ]) {
      writeFileSync(join(spec.path, stray), 'junk');
    }
    const clip = openClip(spec);
    const values = Array.from(
      { length: clip.frames },
      (_, n) => frameOf(clip, n).readUInt32BE() >>> 22,
    );
    expect(values).toEqual(names.map((_, i) => i));
  });

  it('follows each frame to its own data offset', () => {
    const picture = pictureFor({ depth: 10 }, 8);
    const clip = openClip(
      folderOf([2048, 4100].map((offset, i) => [`${i}.dpx`, makeDpx(picture, { offset })])),
    );
    expect(frameOf(clip, 1)).toEqual(frameOf(clip, 0));
  });

  it('lists every fault at once', async () => {
    const spec = folderOf([
      ['f1.dpx', ''],
      ['f2.dpx', frame(0)],
      ['f4.dpx', frame(0).subarray(0, -1)],
      ['f5.dpx', frame(0, 4)],
      ['f9.dpx', frame(0)],
      ['f09.dpx', frame(0)],
    ]);
    expect(await problemsIn(spec)).toEqual(
      [
        /frame 3: .*gap between "f2.dpx" and "f4.dpx"/,
        /frames 6 to 8: .*gap/,
        /"f09.dpx" and "f9.dpx" have the same number/,
        /f1.dpx: The DPX header is truncated/,
        /f4.dpx: .*7 of its 8 bytes/,
        /f5.dpx: The frame is 4×1 10-bit RGB, but f2.dpx is 2×1/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(() => openClip(spec)).toThrow('gap');
  });

  it('sums up a flood of faults', async () => {
    const files = Array.from({ length: 100 }, (_, i) => [`${i}.dpx`, frame(0, i ? 4 : 2)]);
    const { problems } = await inspectClip(folderOf(files));
    expect([problems.length, problems.at(-1).message]).toEqual([
      21,
      'The clip has 79 more problems.',
    ]);
  });

  it.each([
    [[], /no .dpx files/],
    [['a1.dpx', 'a2.dpx', 'b3.dpx'], /not of one numbered sequence/],
    [['a1.dpx', 'a2.dpx', 'a2 copy.dpx'], /not of one numbered sequence/],
    [['left.dpx', 'right.dpx'], /not of one numbered sequence/],
  ])('refuses a folder of %j', async (names, message) => {
    expect(await problemsIn(numbered(names))).toEqual([expect.stringMatching(message)]);
  });
});
