// A band of planar video, enlarged and packed in one call. ../direct.ts lays out the planes.
#pragma once
#include <algorithm>

#include "resample.h"
#include "v210.h"

// Addresses count from the start of the memory. `stored` holds the rows from `next` on.
struct Plane {
  uint32_t stored, rowBytes, ring, ringRows, stride, width;
  uint32_t acrossTable, downTable, ends, next;
};

constexpr long bandRows = 8;
// Whole vectors of chroma and whole groups of v210, in a strip that stays in the nearer caches.
constexpr long stripPixels = 960;

// Makes the rows at their new width that the band at `y` needs, from `used` bytes into what is stored.
// The two planes of chroma share one ring, in turns.
template <long depth, bool woven> void fillRing(Byte *memory, Plane *planes, long y, long &used) {
  Plane &plane = planes[0];
  const long needed = wordAt(memory + plane.ends + y / bandRows * 4), stride = plane.stride << woven;
  for (; plane.next < needed; plane.next += bandRows, used += bandRows * plane.rowBytes) {
    acrossRows<(depth + 7) / 8, woven>(
        memory + plane.stored + used, memory + planes[woven].stored + used, plane.rowBytes,
        memory + plane.ring + plane.next % plane.ringRows * stride, stride, bandRows, plane.width,
        memory + plane.acrossTable, depth);
  }
}

__attribute__((flatten)) inline void downAndPack(Six luma, Six chroma, Byte *to, long width) {
  // The packing reads a little beyond each end.
  alignas(32) Byte room[2][32 + stripPixels * 2 + 64];
  Byte *y = room[0] + 32, *c = room[1] + 32;
#pragma GCC unroll 2
  for (long x = 0; x < width; x += 16) store(y + 2 * x, luma.at(x, 4, 1019));
#pragma GCC unroll 2
  for (long x = 0; x < width; x += 16) store(c + 2 * x, chroma.at(x, 4, 1019));
  packWoven(y, c, to, width);
}

inline void bandEnlarged(Byte *memory, Plane *planes, long depth, long first, long end, Byte *to,
                         long stride) {
  long used[2] = {};
  for (long y = first, rows; y < end; y += rows) {
    rows = std::min(bandRows - y % bandRows, end - y);
    (depth == 8 ? fillRing<8, false> : fillRing<10, false>)(memory, planes, y, used[0]);
    (depth == 8 ? fillRing<8, true> : fillRing<10, true>)(memory, planes + 1, y, used[1]);
    for (long x = 0; x < planes[0].width; x += stripPixels) {
      for (long row = y; row < y + rows; row++) {
        const auto six = [&](int i) {
          const Byte *entry = memory + planes[i].downTable + row * entryBytes;
          return Six(memory + planes[i].ring + 2 * x, entry, 1 + i);
        };
        downAndPack(six(0), six(1), to + (row - first) * stride + x / 6 * 16,
                    std::min(stripPixels, planes[0].width - x));
      }
    }
  }
}
