// Sets of routers, a byte for each: marking one then waits for no other. Everything is static, so that each instruction
// set gets a copy of its own.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "core/ecmp.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace crosslayer {

static inline void addIf(Mark* set, size_t router, bool wanted) { set[router] |= static_cast<Mark>(wanted); }

// A bit for each of 64 marks.
static inline uint64_t wordAt(const Mark* marks) {
  uint64_t bits = 0;
#ifdef __AVX2__
  for (size_t at = 0; at < 64; at += 32) {
    const __m256i some = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(marks + at));
    bits |= uint64_t{static_cast<uint32_t>(_mm256_movemask_epi8(_mm256_slli_epi16(some, 7)))} << at;
  }
#else
  for (size_t at = 0; at < 64; at += 8) {
    uint64_t some = 0;
    for (size_t byte = 0; byte < 8; byte++) some |= uint64_t{marks[at + byte]} << (8 * byte);
    // The product has the lowest bit of each byte in its highest byte.
    bits |= (some * 0x0102040810204080) >> 56 << at;
  }
#endif
  return bits;
}

template <typename Visit>
static inline void forEachIn(const Mark* set, size_t words, const Visit& visit) {
  for (size_t first = 0; first < 64 * words; first += 64) {
    for (uint64_t bits = wordAt(set + first); bits != 0; bits &= bits - 1) visit(first + std::countr_zero(bits));
  }
}

// Visits and removes routers, which may add others, in alternating sweeps until none is left.
template <typename Visit>
static inline void drain(Mark* set, size_t words, bool upward, const Visit& visit) {
  for (bool any = true; any; upward = !upward) {
    any = false;
    for (size_t step = 0; step < words; step++) {
      const size_t first = 64 * (upward ? step : words - 1 - step);
      for (uint64_t ahead = wordAt(set + first); ahead != 0;) {
        const size_t at = upward ? std::countr_zero(ahead) : 63 - std::countl_zero(ahead);
        const uint64_t bit = uint64_t{1} << at;
        set[first + at] = 0;
        visit(first + at);
        // Looking for added routers only now and then lets the processor start a visit before the last has ended.
        ahead ^= bit;
        if (ahead == 0) ahead = wordAt(set + first) & (upward ? 0 - bit : bit - 1);
        any = true;
      }
    }
  }
}

}  // namespace crosslayer
