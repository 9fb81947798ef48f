// The portable flood, and the choice of instruction set at run time.
#include "core/flood.hpp"

#include <algorithm>
#include <cstring>

#include "core/flood_sweeps.hpp"
#include "core/require.hpp"

namespace crosslayer {
namespace {

// GCC and Clang map this type to SSE2 or NEON, which every 64-bit machine has.
#ifdef __GNUC__
using Word = uint64_t __attribute__((vector_size(16)));
bool anyBit(Word word) { return (word[0] | word[1]) != 0; }
#else
using Word = uint64_t;
bool anyBit(Word word) { return word != 0; }
#endif

struct Portable {
  static constexpr size_t kWords = sizeof(Lanes) / sizeof(Word);
  static constexpr size_t kStep = Lanes::kWords / kWords;
  Word words[kWords];

  template <typename Make>
  static Portable each(Make make) {
    Portable result;
    for (size_t at = 0; at < kWords; at++) result.words[at] = make(at);
    return result;
  }

  static Portable zeros() { return {}; }
  static Portable ones() {
    return each([](size_t) { return ~Word{}; });
  }

  static Portable load(const Lanes& lanes) {
    return each([&](size_t at) {
      Word word;
      std::memcpy(&word, lanes.words + at * kStep, sizeof word);
      return word;
    });
  }

  void store(Lanes& lanes) const {
    for (size_t at = 0; at < kWords; at++) std::memcpy(lanes.words + at * kStep, &words[at], sizeof(Word));
  }

  Portable operator|(const Portable& other) const {
    return each([&](size_t at) { return words[at] | other.words[at]; });
  }
  Portable operator&(const Portable& other) const {
    return each([&](size_t at) { return words[at] & other.words[at]; });
  }
  Portable without(const Portable& other) const {
    return each([&](size_t at) { return words[at] & ~other.words[at]; });
  }

  bool any() const {
    Word joined{};
    for (const Word word : words) joined |= word;
    return anyBit(joined);
  }
};

}  // namespace

std::vector<std::string> instructionSets() {
  std::vector<std::string> sets;
#if defined(__GNUC__) && defined(__x86_64__)
  if (kFloodAvx512.sweep && __builtin_cpu_supports("avx512f")) sets.emplace_back("avx512");
  if (kFloodAvx2.sweep && __builtin_cpu_supports("avx2")) sets.emplace_back("avx2");
#endif
  sets.emplace_back("portable");
  return sets;
}

Flood floodFor(const std::string& instructionSet) {
  const auto sets = instructionSets();
  require(std::find(sets.begin(), sets.end(), instructionSet) != sets.end(), "this machine lacks the instruction set");
  if (instructionSet == "avx512") return kFloodAvx512;
  return instructionSet == "avx2" ? kFloodAvx2 : Flood{floodSweeps<Portable>, eliminateRouters<Portable>};
}

}  // namespace crosslayer
