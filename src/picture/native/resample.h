// Enlarging, as ../kernels/resample.ts explains it.
#pragma once
#include "vector.h"

inline void widen(const Byte *from, Byte *to, long count, long shift) {
  const Vector factor = splat16(1 << shift);
#pragma GCC unroll 4
  for (long x = 0; x < count; x += 16) store(to + 2 * x, multiply16(loadBytes(from + x), factor));
}

// What makes eight outputs, in any row.
struct Eight {
  long start;
  Vector picks, weights[3];

  Eight(const Byte *table, long x) : start(wordAt(table + x)) {
    const Byte *pattern = table + wordAt(table + x + 4);
    picks = load(pattern);
    for (int pair = 0; pair < 3; pair++) weights[pair] = load(pattern + 32 + 32 * pair);
  }

  // Makes it pick bytes, which it widens, from sixteen that start `earlier` samples before its own.
  void forBytes(long earlier) {
    picks = add16(down16(both(picks, splat16(0xff)), 1), splat16(0x8000 + earlier));
    start /= 2;
  }

  Vector in(const Byte *row, long sampleBytes, Vector bias, int shift) const {
    const auto pair = [&](int n) {
      return dot(swizzle(loadTwice(row + start + 2 * n * sampleBytes), picks), weights[n]);
    };
    return downSigned32(add32(add32(pair(0), pair(1)), add32(pair(2), bias)), shift);
  }
};

// Going down each strip of sixteen outputs keeps its patterns in registers. With `woven`, they are
// eight from each of two planes, in turns.
template <long sampleBytes, bool woven>
void acrossRows(const Byte *from, const Byte *other, long fromStride, Byte *to, long stride,
                long rows, long count, const Byte *table, long depth) {
  const Vector bias = splat32((1 << (depth - 3)) - (1 << (depth + 13)));
  const Vector inTurns = picks<0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15>();
  for (long x = 0; x < count; x += woven ? 8 : 16, to += 32) {
    Eight left(table, x), right(table, woven ? x : x + 8);
    if (sampleBytes == 1) {
      // Both then read the same bytes.
      right.forBytes(woven ? 0 : (right.start - left.start) / 2);
      left.forBytes(0);
      right.start = left.start;
    }
#pragma GCC unroll 2
    for (long y = 0, at = 0; y < rows; y++, at += fromStride) {
      const Vector mixed =
          narrowSigned(left.in(from + at, sampleBytes, bias, depth - 2),
                       right.in((woven ? other : from) + at, sampleBytes, bias, depth - 2));
      store(to + y * stride, woven ? swizzle(mixed, inTurns) : swapMiddleQuarters(mixed));
    }
  }
}

inline void acrossNear(const Byte *from, long fromStride, Byte *to, long stride, long rows,
                       long count, const Byte *table, long depth) {
  acrossRows<2, false>(from, from, fromStride, to, stride, rows, count, table, depth);
}

constexpr long entryBytes = 36;

// The six lines that make one row. `apart` is 2 if they are twice as long as the table has them.
struct Six {
  const Byte *lines[6];
  Vector weights[6];

  Six(const Byte *ring, const Byte *entry, long apart = 1) {
    for (int tap = 0; tap < 6; tap++) {
      lines[tap] = ring + wordAt(entry + 4 * tap) * apart;
      weights[tap] = splat16(wordAt(entry + 22 + 2 * tap) >> 16);
    }
  }

  Vector at(long x, int least, int most) const {
    const auto term = [&](int tap) { return fraction16(load(lines[tap] + 2 * x), weights[tap]); };
    const auto pair = [&](int tap) { return add16(term(tap), term(tap + 1)); };
    const Vector sum = addHeld16(add16(add16(pair(0), pair(2)), pair(4)), splat16(512 * 32 + 16));
    return least16(down16(mostSigned16(sum, splat16(least * 32)), 5), splat16(most));
  }
};

inline void downSix(const Byte *ring, const Byte *table, Byte *to, long stride, long rows,
                    long count) {
  for (; rows > 0; rows--, table += entryBytes, to += stride) {
    const Six six(ring, table);
    for (long x = 0; x < count; x += 16) store(to + 2 * x, six.at(x, 0, 1023));
  }
}
