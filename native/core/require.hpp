// Checks at the core's doors, so that no argument can reach an unchecked index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>

namespace crosslayer {

inline void require(bool holds, const char* problem) {
  if (!holds) throw std::invalid_argument(problem);
}

// Refuses NaN too. Infinity passes.
inline void requireAmount(double amount, const char* name) {
  if (!(amount >= 0)) throw std::invalid_argument(std::string(name) + " must not be negative");
}

inline void requireIndex(int32_t index, size_t count, const char* name) {
  if (index < 0 || static_cast<size_t>(index) >= count) {
    throw std::invalid_argument(std::string(name) + " " + std::to_string(index) + " is out of range");
  }
}

inline void requireIndices(std::span<const int32_t> indices, size_t count, const char* name) {
  for (const int32_t index : indices) requireIndex(index, count, name);
}

}  // namespace crosslayer
