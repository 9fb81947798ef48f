#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/lanes.hpp"
#include "core/scan.hpp"

namespace crosslayer {

// Weighs the fatal lanes of a tile. A row's columns are summed a byte at a time, from tables.
class TileWeights {
 public:
  explicit TileWeights(const Scan& scan) : scan_(scan), terms_(scan.size + 1) {}

  void moveTo(int32_t firstRow, int32_t firstColumn);

  // Adds to `totals`, by number of risks, the weight of the lanes' pairs with the prefix and with all extensions.
  void add(std::span<const int32_t> prefix, const Lanes& fatal, std::span<double> totals);

 private:
  using ByteSums = std::array<std::array<double, 256>, 4>;

  void tabulate();
  // A class fails by one risk at least, so its coefficients start at degree 1.
  const double* weightOf(int32_t failedClass) const { return &scan_.weights[failedClass * terms_ + 1]; }
  const double* extensionsOf(int32_t failedClass) const { return &scan_.extensions[failedClass * terms_]; }

  const Scan& scan_;
  const size_t terms_;
  int32_t firstRow_ = 0;
  int32_t firstColumn_ = 0;
  std::vector<ByteSums> sums_;  // by degree; empty until these columns need it
};

}  // namespace crosslayer
