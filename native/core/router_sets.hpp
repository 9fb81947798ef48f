// Sets of routers as bits. Everything is static, so that each instruction set gets a copy of its own.
#pragma once

#include <bit>
#include <cstdint>

namespace crosslayer {

static inline void addIf(uint64_t* set, int32_t router, bool wanted) {
  set[router >> 6] |= static_cast<uint64_t>(wanted) << (router & 63);
}

template <typename Visit>
static inline void forEachIn(const uint64_t* set, int32_t words, const Visit& visit) {
  for (int32_t word = 0; word < words; word++) {
    for (uint64_t bits = set[word]; bits != 0; bits &= bits - 1) visit(64 * word + std::countr_zero(bits));
  }
}

// Visits and removes routers, which may add others, in alternating sweeps until none is left.
template <typename Visit>
static inline void drain(uint64_t* set, int32_t words, bool upward, const Visit& visit) {
  for (bool any = true; any; upward = !upward) {
    any = false;
    for (int32_t step = 0; step < words; step++) {
      const int32_t word = upward ? step : words - 1 - step;
      for (uint64_t ahead = set[word]; ahead != 0;) {
        const int32_t at = upward ? std::countr_zero(ahead) : 63 - std::countl_zero(ahead);
        const uint64_t bit = uint64_t{1} << at;
        set[word] ^= bit;
        visit(64 * word + at);
        // Looking for added routers only now and then lets the processor start a visit before the last has ended.
        ahead ^= bit;
        if (ahead == 0) ahead = set[word] & (upward ? 0 - bit : bit - 1);
        any = true;
      }
    }
  }
}

}  // namespace crosslayer
