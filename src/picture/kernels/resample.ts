// Resizing, across and then down. Weights are signed, and sum to 2^14. Between the two passes samples
// have 16 bits, less 2^15 to make them signed. ../resize-tables.ts lays out the tables.

/** Four outputs, whose six taps start within the same eight samples. `a`, `b` and `c` are two apart. */
function fourNear(a: v128, b: v128, c: v128, pattern: usize): v128 {
  const picks = v128.load(pattern);
  return i32x4.add(
    i32x4.add(
      i32x4.dot_i16x8_s(i8x16.swizzle(a, picks), v128.load(pattern, 32)),
      i32x4.dot_i16x8_s(i8x16.swizzle(b, picks), v128.load(pattern, 64)),
    ),
    i32x4.dot_i16x8_s(i8x16.swizzle(c, picks), v128.load(pattern, 96)),
  );
}

/** Added to a sum of samples of some depth, it rounds them and makes them signed. */
function bias(depth: i32): v128 {
  return i32x4.splat((1 << (depth - 3)) - (1 << (depth + 13)));
}

function shifted(low: v128, high: v128, half: v128, shift: i32): v128 {
  return i16x8.narrow_i32x4_s(
    i32x4.shr_s(i32x4.add(low, half), shift),
    i32x4.shr_s(i32x4.add(high, half), shift),
  );
}

function rowNear(row: usize, to: usize, count: usize, table: usize, depth: i32): void {
  const half = bias(depth);
  const end = to + count * 2;
  let entry = table;
  do {
    const from = row + load<u32>(entry);
    const pattern = table + load<u32>(entry, 4);
    const a = v128.load(from);
    const b = v128.load(from, 4);
    const c = v128.load(from, 8);
    const low = inline.always(fourNear(a, b, c, pattern));
    const high = inline.always(fourNear(a, b, c, pattern + 16));
    v128.store(to, inline.always(shifted(low, high, half, depth - 2)));
    entry += 8;
    to += 16;
  } while (to < end);
}

/** For enlarging. Each entry of `table` is a byte of the row and one of the table, for eight outputs. */
export function acrossNear(
  from: usize,
  fromStride: usize,
  to: usize,
  stride: usize,
  rows: i32,
  count: usize,
  table: usize,
  depth: i32,
): void {
  for (; rows > 0; rows--, from += fromStride, to += stride) {
    // A constant shift is quicker.
    if (depth === 10) inline.always(rowNear(from, to, count, table, 10));
    else rowNear(from, to, count, table, depth);
  }
}

function partialSums(row: usize, table: usize, entry: usize, bytes: usize): v128 {
  const from = row + load<u32>(entry);
  const weights = table + load<u32>(entry, 4);
  let sums = i32x4.splat(0);
  let i: usize = 0;
  do {
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(v128.load(from + i), v128.load(weights + i)));
    i += 16;
  } while (i < bytes);
  return sums;
}

function addNeighbours(a: v128, b: v128): v128 {
  return i32x4.add(v128.shuffle<u32>(a, b, 0, 2, 4, 6), v128.shuffle<u32>(a, b, 1, 3, 5, 7));
}

function twoFar(row: usize, table: usize, entry: usize, bytes: usize): v128 {
  const first = inline.always(partialSums(row, table, entry, bytes));
  const second = inline.always(partialSums(row, table, entry + 8, bytes));
  return inline.always(addNeighbours(first, second));
}

/** For any number of `taps`. Each entry of `table` is for one output. */
export function acrossFar(
  from: usize,
  fromStride: usize,
  to: usize,
  stride: usize,
  rows: i32,
  count: usize,
  table: usize,
  depth: i32,
  taps: usize,
): void {
  const half = bias(depth);
  for (; rows > 0; rows--, from += fromStride, to += stride) {
    let x: usize = 0;
    do {
      const first = inline.always(twoFar(from, table, table + x * 8, taps * 2));
      const second = inline.always(twoFar(from, table, table + x * 8 + 16, taps * 2));
      const four = inline.always(addNeighbours(first, second));
      v128.store64_lane(to + x * 2, inline.always(shifted(four, four, half, depth - 2)), 0);
      x += 4;
    } while (x < count);
  }
}

function lowPairs(a: v128, b: v128, weights: v128): v128 {
  return i32x4.dot_i16x8_s(v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11), weights);
}

function highPairs(a: v128, b: v128, weights: v128): v128 {
  return i32x4.dot_i16x8_s(v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15), weights);
}

/** Six rows' places within `ring`, and then their weights. */
const entryBytes: usize = 36;

/**
 * Weighs the six rows of an entry. More taps take several calls: each adds the `sums` of the one
 * before, if it has any, and all but the last have a `depth` of 0 and leave their own.
 */
function weighSix(
  ring: usize,
  entry: usize,
  to: usize,
  count: usize,
  depth: i32,
  sums: usize,
): void {
  const a = ring + load<u32>(entry);
  const b = ring + load<u32>(entry, 4);
  const c = ring + load<u32>(entry, 8);
  const d = ring + load<u32>(entry, 12);
  const e = ring + load<u32>(entry, 16);
  const f = ring + load<u32>(entry, 20);
  const ab = v128.load32_splat(entry, 24);
  const cd = v128.load32_splat(entry, 28);
  const ef = v128.load32_splat(entry, 32);
  const shift = 30 - depth;
  const half = i32x4.splat((1 << (shift - 1)) + (1 << 29));
  const top = i16x8.shr_u(i16x8.splat(-1), 16 - depth);
  let i: usize = 0;
  do {
    let one = v128.load(a + i);
    let other = v128.load(b + i);
    let low = inline.always(lowPairs(one, other, ab));
    let high = inline.always(highPairs(one, other, ab));
    one = v128.load(c + i);
    other = v128.load(d + i);
    low = i32x4.add(low, inline.always(lowPairs(one, other, cd)));
    high = i32x4.add(high, inline.always(highPairs(one, other, cd)));
    one = v128.load(e + i);
    other = v128.load(f + i);
    low = i32x4.add(low, inline.always(lowPairs(one, other, ef)));
    high = i32x4.add(high, inline.always(highPairs(one, other, ef)));
    if (sums) {
      low = i32x4.add(low, v128.load(sums + i * 2));
      high = i32x4.add(high, v128.load(sums + i * 2, 16));
    }
    if (depth) {
      low = i32x4.shr_s(i32x4.add(low, half), shift);
      high = i32x4.shr_s(i32x4.add(high, half), shift);
      v128.store(to + i, i16x8.min_u(i16x8.narrow_i32x4_u(low, high), top));
    } else {
      v128.store(to + i * 2, low);
      v128.store(to + i * 2, high, 16);
    }
    i += 16;
  } while (i < count * 2);
}

function term(line: usize, weight: v128): v128 {
  return i16x8.q15mulr_sat_s(v128.load(line), weight);
}

/**
 * The usual case, of six taps and 10 bits, stays in 16-bit lanes. Each term is rounded to 1/32 of a
 * code, so the sum is within 0.1 of a code of the exact one.
 */
export function downSix(
  ring: usize,
  table: usize,
  to: usize,
  stride: usize,
  rows: i32,
  count: usize,
): void {
  const half = i16x8.splat(512 * 32 + 16);
  for (; rows > 0; rows--, table += entryBytes, to += stride) {
    const a = ring + load<u32>(table);
    const b = ring + load<u32>(table, 4);
    const c = ring + load<u32>(table, 8);
    const d = ring + load<u32>(table, 12);
    const e = ring + load<u32>(table, 16);
    const f = ring + load<u32>(table, 20);
    const ofA = v128.load16_splat(table, 24);
    const ofB = v128.load16_splat(table, 26);
    const ofC = v128.load16_splat(table, 28);
    const ofD = v128.load16_splat(table, 30);
    const ofE = v128.load16_splat(table, 32);
    const ofF = v128.load16_splat(table, 34);
    let i: usize = 0;
    do {
      let sum = i16x8.add(inline.always(term(a + i, ofA)), inline.always(term(b + i, ofB)));
      sum = i16x8.add(sum, inline.always(term(c + i, ofC)));
      sum = i16x8.add(sum, inline.always(term(d + i, ofD)));
      sum = i16x8.add(sum, inline.always(term(e + i, ofE)));
      sum = i16x8.add(sum, inline.always(term(f + i, ofF)));
      v128.store(to + i, i16x8.shr_u(i16x8.max_s(i16x8.add_sat_s(sum, half), i16x8.splat(0)), 5));
      i += 16;
    } while (i < count * 2);
  }
}

/** Each row is made of `taps`, a multiple of six. `sums` is room for a row of 32-bit numbers. */
export function down(
  ring: usize,
  table: usize,
  to: usize,
  stride: usize,
  rows: i32,
  count: usize,
  depth: i32,
  taps: usize,
  sums: usize,
): void {
  for (; rows > 0; rows--, to += stride) {
    for (let tap: usize = 0; tap < taps; tap += 6, table += entryBytes) {
      const last = tap + 6 === taps;
      weighSix(ring, table, last ? to : sums, count, last ? depth : 0, tap ? sums : 0);
    }
  }
}
