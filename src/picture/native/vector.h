// A vector of two 128-bit halves, in AVX2 or in NEON. Unless it says otherwise, an operation treats
// each half as the WebAssembly kernels treat a whole vector.
#pragma once
#include <cstdint>
#include <cstring>

using Byte = uint8_t;

#if defined(__x86_64__)
#include <immintrin.h>

#define INSTRUCTIONS "avx2"
// For code that runs before it is known whether the processor has AVX2.
#define ANY_PROCESSOR __attribute__((target("no-avx")))
#define PROCESSOR_SUITS __builtin_cpu_supports("avx2")

using Vector = __m256i;

inline __m128i half(const void *at) { return _mm_loadu_si128((const __m128i *)at); }
inline Vector load(const void *at) { return _mm256_loadu_si256((const Vector *)at); }
inline Vector loadTwice(const void *at) { return _mm256_broadcastsi128_si256(half(at)); }
inline Vector loadHalves(const void *a, const void *b) {
  return _mm256_inserti128_si256(_mm256_castsi128_si256(half(a)), half(b), 1);
}
inline Vector loadBytes(const void *at) { return _mm256_cvtepu8_epi16(half(at)); }
inline void store(void *at, Vector v) { _mm256_storeu_si256((Vector *)at, v); }
inline void storeHalves(void *a, void *b, Vector v) {
  _mm_storeu_si128((__m128i *)a, _mm256_castsi256_si128(v));
  _mm_storeu_si128((__m128i *)b, _mm256_extracti128_si256(v, 1));
}
// A frame is too large for the cache, so writing past it spares reading what is to be replaced.
inline void stream(void *aligned, Vector v) { _mm256_stream_si256((Vector *)aligned, v); }
inline void endStream() { _mm_sfence(); }

inline Vector splat32(int32_t x) { return _mm256_set1_epi32(x); }
inline Vector both(Vector a, Vector b) { return _mm256_and_si256(a, b); }
inline Vector either(Vector a, Vector b) { return _mm256_or_si256(a, b); }
inline Vector add16(Vector a, Vector b) { return _mm256_add_epi16(a, b); }
inline Vector add32(Vector a, Vector b) { return _mm256_add_epi32(a, b); }
inline Vector addHeld16(Vector a, Vector b) { return _mm256_adds_epi16(a, b); }
inline Vector multiply16(Vector a, Vector b) { return _mm256_mullo_epi16(a, b); }
inline Vector fraction16(Vector a, Vector b) { return _mm256_mulhrs_epi16(a, b); }
inline Vector dot(Vector a, Vector b) { return _mm256_madd_epi16(a, b); }
inline Vector least16(Vector a, Vector b) { return _mm256_min_epu16(a, b); }
inline Vector most16(Vector a, Vector b) { return _mm256_max_epu16(a, b); }
inline Vector mostSigned16(Vector a, Vector b) { return _mm256_max_epi16(a, b); }
inline Vector down16(Vector v, int bits) { return _mm256_srli_epi16(v, bits); }
inline Vector down32(Vector v, int bits) { return _mm256_srli_epi32(v, bits); }
inline Vector downSigned32(Vector v, int bits) { return _mm256_srav_epi32(v, splat32(bits)); }
inline Vector narrowSigned(Vector a, Vector b) { return _mm256_packs_epi32(a, b); }
inline Vector narrowUnsigned(Vector a, Vector b) { return _mm256_packus_epi32(a, b); }
inline Vector swizzle(Vector v, Vector picks) { return _mm256_shuffle_epi8(v, picks); }
inline Vector zipLow16(Vector a, Vector b) { return _mm256_unpacklo_epi16(a, b); }
inline Vector zipHigh16(Vector a, Vector b) { return _mm256_unpackhi_epi16(a, b); }
inline Vector zipLow64(Vector a, Vector b) { return _mm256_unpacklo_epi64(a, b); }
inline Vector zipHigh64(Vector a, Vector b) { return _mm256_unpackhi_epi64(a, b); }
template <int bytes> Vector slide(Vector a, Vector b) { return _mm256_alignr_epi8(b, a, bytes); }

// These cross between the halves.
template <int ofA, int ofB> Vector halves(Vector a, Vector b) {
  return _mm256_permute2x128_si256(a, b, ofA | (2 + ofB) << 4);
}
inline Vector swapMiddleQuarters(Vector v) { return _mm256_permute4x64_epi64(v, 0xd8); }

#elif defined(__aarch64__)
#include <arm_neon.h>

#define INSTRUCTIONS "neon"
#define ANY_PROCESSOR
#define PROCESSOR_SUITS true

struct Vector {
  uint8x16_t low, high;
};

inline uint8x16_t half(const void *at) { return vld1q_u8((const Byte *)at); }
inline Vector loadHalves(const void *a, const void *b) { return {half(a), half(b)}; }
inline Vector load(const void *at) { return loadHalves(at, (const Byte *)at + 16); }
inline Vector loadTwice(const void *at) { return loadHalves(at, at); }
inline Vector loadBytes(const void *at) {
  return {(uint8x16_t)vmovl_u8(vget_low_u8(half(at))), (uint8x16_t)vmovl_high_u8(half(at))};
}
inline void storeHalves(void *a, void *b, Vector v) {
  vst1q_u8((Byte *)a, v.low);
  vst1q_u8((Byte *)b, v.high);
}
inline void store(void *at, Vector v) { storeHalves(at, (Byte *)at + 16, v); }
inline void stream(void *aligned, Vector v) { store(aligned, v); }
inline void endStream() {}

inline Vector splat32(int32_t x) { return {(uint8x16_t)vdupq_n_s32(x), (uint8x16_t)vdupq_n_s32(x)}; }

// Defines an operation by what it does to `a` and `b`, the same half of each vector.
#define BY_HALVES(name, Lanes, result)                                                             \
  inline Vector name(Vector x, Vector y) {                                                         \
    const auto of = [](Lanes a, Lanes b) { return (uint8x16_t)(result); };                         \
    return {of((Lanes)x.low, (Lanes)y.low), of((Lanes)x.high, (Lanes)y.high)};                     \
  }

BY_HALVES(both, uint8x16_t, vandq_u8(a, b))
BY_HALVES(either, uint8x16_t, vorrq_u8(a, b))
BY_HALVES(add16, uint16x8_t, vaddq_u16(a, b))
BY_HALVES(add32, uint32x4_t, vaddq_u32(a, b))
BY_HALVES(addHeld16, int16x8_t, vqaddq_s16(a, b))
BY_HALVES(multiply16, uint16x8_t, vmulq_u16(a, b))
BY_HALVES(fraction16, int16x8_t, vqrdmulhq_s16(a, b))
BY_HALVES(dot, int16x8_t,
          vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)))
BY_HALVES(least16, uint16x8_t, vminq_u16(a, b))
BY_HALVES(most16, uint16x8_t, vmaxq_u16(a, b))
BY_HALVES(mostSigned16, int16x8_t, vmaxq_s16(a, b))
BY_HALVES(shift16, uint16x8_t, vshlq_u16(a, (int16x8_t)b))
BY_HALVES(shift32, uint32x4_t, vshlq_u32(a, (int32x4_t)b))
BY_HALVES(shiftSigned32, int32x4_t, vshlq_s32(a, b))
BY_HALVES(narrowSigned, int32x4_t, vqmovn_high_s32(vqmovn_s32(a), b))
BY_HALVES(narrowUnsigned, int32x4_t, vqmovun_high_s32(vqmovun_s32(a), b))
BY_HALVES(swizzle, uint8x16_t, vqtbl1q_u8(a, b))
BY_HALVES(zipLow16, uint16x8_t, vzip1q_u16(a, b))
BY_HALVES(zipHigh16, uint16x8_t, vzip2q_u16(a, b))
BY_HALVES(zipLow64, uint64x2_t, vzip1q_u64(a, b))
BY_HALVES(zipHigh64, uint64x2_t, vzip2q_u64(a, b))

inline Vector down16(Vector v, int bits) { return shift16(v, splat32((-bits & 0xff) * 0x10001)); }
inline Vector down32(Vector v, int bits) { return shift32(v, splat32(-bits)); }
inline Vector downSigned32(Vector v, int bits) { return shiftSigned32(v, splat32(-bits)); }
template <int bytes> Vector slide(Vector a, Vector b) {
  return {vextq_u8(a.low, b.low, bytes), vextq_u8(a.high, b.high, bytes)};
}

template <int ofA, int ofB> Vector halves(Vector a, Vector b) {
  return {ofA ? a.high : a.low, ofB ? b.high : b.low};
}
inline Vector swapMiddleQuarters(Vector v) {
  const uint64x2_t low = (uint64x2_t)v.low, high = (uint64x2_t)v.high;
  return {(uint8x16_t)vzip1q_u64(low, high), (uint8x16_t)vzip2q_u64(low, high)};
}

#else
#error "There are native kernels only for x86-64 and for 64-bit Arm."
#endif

inline Vector splat16(uint16_t x) { return splat32(x * 0x10001u); }

inline int32_t wordAt(const Byte *at) {
  int32_t word;
  memcpy(&word, at, sizeof word);
  return word;
}

// The same lanes in both halves. A pick of -1 gives nought.
template <int16_t... lanes> Vector shorts() {
  static const int16_t all[16] = {lanes..., lanes...};
  return load(all);
}
template <int8_t... lanes> Vector picks() {
  static const int8_t all[32] = {lanes..., lanes...};
  return load(all);
}
