// Packing, as ../kernels/v210.ts and bands.ts explain it. Each half of a vector has twelve pixels.
#pragma once
#include "vector.h"

inline Vector legal(Vector samples) { return least16(most16(samples, splat16(4)), splat16(1019)); }

// A group of six pixels is its luma and its chroma, each multiplied and then moved into its place.
inline Vector lumaFactors() { return shorts<4, 1, 16, 4, 1, 16, 0, 0>(); }
inline Vector lumaPlaces() { return picks<-1, 0, 1, -1, 2, 3, 4, 5, -1, 6, 7, -1, 8, 9, 10, 11>(); }
inline Vector chromaPlaces() { return picks<0, 1, 2, 3, -1, 4, 5, -1, 6, 7, 8, 9, -1, 10, 11, -1>(); }

// `pack` writes the 24 pixels that start at a sample of chroma.
template <class Pack> void writeRow(Pack pack, Byte *to, long width) {
  long x = 0;
  for (; 2 * x + 24 <= width; x += 12, to += 64) pack(x, to, stream);
  if (2 * x == width) return;
  // What lies beyond the last pixel must be zero. A pixel is two samples, and a word has three.
  uint32_t words[16];
  pack(x, (Byte *)words, store);
  for (long word = 0, left = 2 * (width - 2 * x); word < 16; word++, left -= 3) {
    if (left < 3) words[word] &= left > 0 ? (1u << 10 * left) - 1 : 0;
  }
  memcpy(to, words, sizeof words);
}

// `luma` and `chroma` give the samples from a place on in one half, and from a later one in the other.
template <class Luma, class Chroma>
void packRow(Luma luma, Chroma chroma, const Byte *cb, const Byte *cr, Byte *to, long width) {
  const auto group = [&](long x, Vector colours) {
    return either(swizzle(multiply16(legal(luma(x)), lumaFactors()), lumaPlaces()),
                  swizzle(colours, chromaPlaces()));
  };
  const auto pack = [&](long x, Byte *at, auto write) {
    const Vector b = multiply16(legal(chroma(cb, x)), shorts<1, 4, 16, 1, 4, 16, 0, 0>());
    const Vector r = multiply16(legal(chroma(cr, x)), shorts<16, 1, 4, 16, 1, 4, 0, 0>());
    const Vector low = zipLow16(b, r), next = slide<12>(low, zipHigh16(b, r));
    const Vector first = group(2 * x, low), second = group(2 * x + 6, next);
    write(at, halves<0, 0>(first, second));
    write(at + 32, halves<1, 1>(first, second));
  };
  writeRow(pack, to, width);
}

// For legal samples, with Cb and Cr in turns. A load that starts two samples early has a group in
// each half, so nothing crosses between the halves.
inline void packWoven(const Byte *luma, const Byte *chroma, Byte *to, long width) {
  const auto early = [](Vector factors) { return halves<0, 1>(slide<12>(factors, factors), factors); };
  const auto placed = [](Vector places) {
    // A pick that gave nought keeps its top bit.
    const Vector later = add16(both(places, splat16(0x8f8f)), splat16(0x0404));
    return halves<0, 1>(later, places);
  };
  const Vector factors[] = {early(lumaFactors()), early(shorts<1, 16, 4, 1, 16, 4, 0, 0>())};
  const Vector places[] = {placed(lumaPlaces()), placed(chromaPlaces())};
  const auto pack = [&](long x, Byte *at, auto write) {
    for (long twelve = 0; twelve < 2; twelve++) {
      const auto part = [&](const Byte *row, int i) {
        return swizzle(multiply16(load(row + 4 * x + 24 * twelve - 4), factors[i]), places[i]);
      };
      write(at + 32 * twelve, either(part(luma, 0), part(chroma, 1)));
    }
  };
  writeRow(pack, to, width);
}

inline Vector shortsAt(const Byte *row, long x, long apart) {
  return loadHalves(row + 2 * x, row + 2 * (x + apart));
}

inline void packV210(const Byte *y, const Byte *cb, const Byte *cr, Byte *to, long width) {
  packRow([=](long x) { return shortsAt(y, x, 12); },
          [](const Byte *row, long x) { return shortsAt(row, x, 6); }, cb, cr, to, width);
}

inline void bandFrom422(const Byte *y, long lumaStride, const Byte *cb, const Byte *cr,
                        long chromaStride, long width, long rows, Byte *to, long stride) {
  for (long row = 0; row < rows; row++) {
    const long along = row * chromaStride;
    packV210(y + row * lumaStride, cb + along, cr + along, to + row * stride, width);
  }
}

inline Vector threeToOne(Vector near, Vector far) {
  return add16(add16(near, far), add16(near, near));
}

inline void rowFromBytes(const Byte *y, const Byte *cb, const Byte *cr, long far, Byte *to,
                         long width) {
  const Vector spread = picks<0, -1, 1, -1, 2, -1, 3, -1, 4, -1, 5, -1, -1, -1, -1, -1>();
  const Vector later = picks<6, -1, 7, -1, 8, -1, 9, -1, 10, -1, 11, -1, -1, -1, -1, -1>();
  const Vector twelve = halves<0, 0>(spread, later);
  const auto luma = [=](long x) {
    return multiply16(swizzle(loadHalves(y + x, y + x + 12), spread), splat16(4));
  };
  const auto chroma = [=](const Byte *row, long x) {
    return threeToOne(swizzle(loadTwice(row + x), twelve), swizzle(loadTwice(row + far + x), twelve));
  };
  packRow(luma, chroma, cb, cr, to, width);
}

inline void rowFromShorts(const Byte *y, const Byte *cb, const Byte *cr, long far, Byte *to,
                          long width) {
  const auto chroma = [=](const Byte *row, long x) {
    return down16(add16(threeToOne(shortsAt(row, x, 6), shortsAt(row + far, x, 6)), splat16(2)), 2);
  };
  packRow([=](long x) { return shortsAt(y, x, 12); }, chroma, cb, cr, to, width);
}

inline void bandFrom420(const Byte *y, const Byte *cb, const Byte *cr, long width, long depth,
                        long first, long end, long height, Byte *to, long stride) {
  const long lumaBytes = depth == 8 ? width : width * 2, chromaBytes = lumaBytes / 2;
  for (long row = first; row < end; row++, y += lumaBytes, to += stride) {
    const long near = (row / 2 - first / 2) * chromaBytes;
    const bool atEdge = row == 0 || (row == height - 1 && row % 2);
    const long far = atEdge ? 0 : row % 2 ? chromaBytes : -chromaBytes;
    if (depth == 8) rowFromBytes(y, cb + near, cr + near, far, to, width);
    else rowFromShorts(y, cb + near, cr + near, far, to, width);
  }
}
