#pragma once

#include <cstdint>

namespace crosslayer {

// One bit for each of 512 scenarios. The width is the same under every instruction set, so that the work is divided
// and summed in the same order on every machine.
struct alignas(64) Lanes {
  static constexpr int kWords = 16;
  static constexpr int kWordBits = 32;
  static constexpr int kCount = kWords * kWordBits;
  uint32_t words[kWords];
};

// The floods must not call these: see flood_sweeps.hpp.
inline Lanes everyWord(uint32_t bits) {
  Lanes lanes;
  for (uint32_t& word : lanes.words) word = bits;
  return lanes;
}

inline bool any(const Lanes& lanes) {
  uint32_t joined = 0;
  for (const uint32_t word : lanes.words) joined |= word;
  return joined != 0;
}

inline Lanes without(Lanes lanes, const Lanes& removed) {
  for (int word = 0; word < Lanes::kWords; word++) lanes.words[word] &= ~removed.words[word];
  return lanes;
}

inline Lanes either(Lanes lanes, const Lanes& more) {
  for (int word = 0; word < Lanes::kWords; word++) lanes.words[word] |= more.words[word];
  return lanes;
}

}  // namespace crosslayer
