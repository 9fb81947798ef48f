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

}  // namespace crosslayer
