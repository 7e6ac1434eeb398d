// The filters' weights, laid out as kernels/resample.ts reads them.
import { planeSize, type Chroma, type PlaneFormat } from '../media/format.js';
import type { Size } from '../video/modes.js';
import type { Resize } from '../video/resize.js';
import { bandRows } from './image.js';
import { tapsFor, type Taps } from './taps.js';
import type { Columns } from './unpack.js';

/** For one plane. Its size is the new one, and `stride` suits the rows that either pass makes. */
export interface PlaneTables extends Size {
  stride: number;
  storedHeight: number;
  across: AcrossTable;
  down: DownTable;
}

interface AcrossTable {
  /** Whether it is for `acrossNear`, or else for `acrossFar`. */
  near: boolean;
  taps: number;
  /** Pairs of a byte of the row and a byte of this table, and then the patterns that those name. */
  words: Int32Array;
}

interface DownTable {
  taps: number;
  /** Each band is made of the whole bands from a top to an end. `kept` is the most that any needs. */
  tops: Int32Array;
  ends: Int32Array;
  kept: number;
  words: Int32Array;
}

/** The widest kernel makes this many samples at a time. */
const vectorSamples = 16;

const known = new Map<string, PlaneTables[]>();

/** For the three planes of some columns of a resized picture, whose sampling is to be `chroma`. */
export function resizeTables(
  from: PlaneFormat,
  resize: Resize,
  columns: Columns,
  chroma: Chroma,
): PlaneTables[] {
  const key = JSON.stringify([
    from.width,
    from.height,
    from.chroma,
    from.scan,
    resize,
    columns,
    chroma,
  ]);
  if (known.has(key)) return known.get(key)!;
  if (known.size >= 16) known.clear();
  const [luma, colour] = [0, 1].map((index) => planeTables(from, resize, columns, chroma, index));
  return known.set(key, [luma!, colour!, colour!]).get(key)!;
}

/** Pixels from one sample of a plane to the next. */
const spacing = (chroma: Chroma, index: number): { x: number; y: number } => ({
  x: index > 0 && chroma !== '444' ? 2 : 1,
  y: index > 0 && chroma === '420' ? 2 : 1,
});

function planeTables(
  image: PlaneFormat,
  resize: Resize,
  columns: Columns,
  chroma: Chroma,
  index: number,
): PlaneTables {
  const [from, to] = [spacing(image.chroma, index), spacing(chroma, index)];
  const { width, height } = planeSize(
    { width: columns.width, height: resize.height, chroma },
    index,
  );
  const stored = planeSize(image, index);
  const fields = image.scan === 'progressive' || stored.height < 2 ? 1 : 2;
  const stride = Math.ceil(width / vectorSamples) * vectorSamples * 2;
  const [wider, taller] = [image.width / resize.width, image.height / resize.height];
  const [xs, ys]: [number[], number[]] = [[], []];
  // Chroma lies on the even columns, and half way between the two lines that share it.
  for (let i = 0; i < stride / 2; i++) {
    xs.push(((columns.x + (i < width ? i : width - 1) * to.x + 0.5) * wider - 0.5) / from.x);
  }
  for (let i = 0; i < height; i++) {
    ys.push((((i + 0.5) * to.y * taller) / from.y - 0.5 - (i % fields)) / fields);
  }
  const lines = [0, 1].slice(0, fields).map((field) => Math.ceil((stored.height - field) / fields));
  return {
    width,
    height,
    stride,
    storedHeight: stored.height,
    across: acrossTable(tapsFor(resize.filter, (wider * to.x) / from.x, xs, [stored.width])),
    down: downTable(tapsFor(resize.filter, (taller * to.y) / from.y, ys, lines), fields, stride),
  };
}

const mostTaps = ({ sets }: Taps, multiple: number): number =>
  Math.ceil(Math.max(...sets.map(({ length }) => length)) / multiple) * multiple;

/** Each set of weights as `taps` of them, two to a word. */
const inPairs = ({ sets }: Taps, taps: number): number[][] =>
  sets.map((weights) =>
    Array.from(
      { length: taps / 2 },
      (_, pair) => ((weights[2 * pair] ?? 0) & 0xffff) | ((weights[2 * pair + 1] ?? 0) << 16),
    ),
  );

/** The usual ratios repeat after a few samples, so their few patterns stay in the nearest cache. */
function acrossTable(all: Taps): AcrossTable {
  const { firsts, kinds } = all;
  let near = mostTaps(all, 6) === 6;
  for (let i = 0; near && i < firsts.length; i += 8) near = firsts[i + 7]! - firsts[i]! <= 6;
  const [taps, together] = [mostTaps(all, 8), near ? 8 : 1];
  const pairs = inPairs(all, taps);
  const words = new Array<number>((2 * firsts.length) / together).fill(0);
  const places = new Map<string, number>();
  for (let i = 0; i < firsts.length; i += together) {
    const first = firsts[i]!;
    let key = '';
    for (let n = i; n < i + together; n++) key += `${firsts[n]! - first} ${kinds[n]} `;
    if (!places.has(key)) {
      const pattern = near ? nearPattern(all, pairs, i) : pairs[kinds[i]!]!;
      // No vector of a pattern lies across two cache lines.
      while (words.length % 8 !== 0) words.push(0);
      places.set(key, (words.push(...pattern) - pattern.length) * 4);
    }
    words[(2 * i) / together] = first * 2;
    words[(2 * i) / together + 1] = places.get(key)!;
  }
  return { near, taps, words: new Int32Array(words) };
}

/** For eight outputs from `at`: the bytes that hold each one's first two taps, and then its weights. */
function nearPattern({ firsts, kinds }: Taps, pairs: number[][], at: number): number[] {
  const picks = firsts
    .slice(at, at + 8)
    .map((first) => (first - firsts[at]!) * 0x2020202 + 0x3020100);
  const eight = kinds.slice(at, at + 8);
  return picks.concat(...[0, 1, 2].map((pair) => eight.map((kind) => pairs[kind]![pair]!)));
}

/** Each row's taps count the lines of its own field. The rows that they weigh are `stride` bytes apart. */
function downTable(all: Taps, fields: number, stride: number): DownTable {
  const { firsts, kinds, sets } = all;
  const taps = mostTaps(all, 6);
  const tops = new Int32Array(Math.ceil(firsts.length / bandRows)).fill(2 ** 30);
  const ends = new Int32Array(tops.length);
  for (let y = 0; y < firsts.length; y++) {
    const band = (y / bandRows) | 0;
    const top = firsts[y]! * fields + (y % fields);
    const last = top + (sets[kinds[y]!]!.length - 1) * fields;
    if (top < tops[band]!) tops[band] = top - (top % bandRows);
    if (last >= ends[band]!) ends[band] = last - (last % bandRows) + bandRows;
  }
  const kept = Math.max(...ends.map((end, band) => end - tops[band]!)) / bandRows;
  const [pairs, ringRows] = [inPairs(all, taps), kept * bandRows];
  const size = taps * 1.5;
  const words = new Int32Array(firsts.length * size);
  // Rows at the same place in the ring, with the same weights, have the same entry.
  const earlier = new Map<number, number>();
  for (let y = 0; y < firsts.length; y++) {
    const top = (firsts[y]! * fields + (y % fields)) % ringRows;
    const key = kinds[y]! * ringRows + top;
    const same = earlier.get(key);
    if (same !== undefined) {
      words.copyWithin(y * size, same, same + size);
      continue;
    }
    earlier.set(key, y * size);
    for (let start = 0, at = y * size; start < taps; start += 6, at += 9) {
      for (let tap = 0; tap < 6; tap++) {
        words[at + tap] = ((top + (start + tap) * fields) % ringRows) * stride;
      }
      words.set(pairs[kinds[y]!]!.slice(start / 2, start / 2 + 3), at + 6);
    }
  }
  return { taps, tops, ends, kept, words };
}
