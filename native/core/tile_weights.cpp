#include "core/tile_weights.hpp"

#include <algorithm>

namespace crosslayer {
namespace {

using Polynomial = std::array<double, kLargestScanSize + 1>;

// Multiplies the first `terms` coefficients in place.
void multiply(Polynomial& product, const double* factor, size_t terms) {
  for (size_t degree = terms; degree-- > 0;) {
    double sum = 0;
    for (size_t part = 0; part <= degree; part++) sum += product[part] * factor[degree - part];
    product[degree] = sum;
  }
}

template <typename ByteSums>
double sumOf(const ByteSums& sums, uint32_t columns) {
  return (sums[0][columns & 255U] + sums[1][(columns >> 8U) & 255U]) +
         (sums[2][(columns >> 16U) & 255U] + sums[3][columns >> 24U]);
}

}  // namespace

void TileWeights::moveTo(int32_t firstRow, int32_t firstColumn) {
  if (firstColumn != firstColumn_) sums_.clear();
  firstRow_ = firstRow;
  firstColumn_ = firstColumn;
}

void TileWeights::tabulate() {
  sums_.resize(scan_.size - 1);
  for (size_t degree = 0; degree < sums_.size(); degree++) {
    for (int column = std::max(0, -firstColumn_); column < Lanes::kWordBits; column++) {
      auto& sums = sums_[degree][column / 8];
      const double weight = weightOf(firstColumn_ + column)[degree];
      const int bit = 1 << (column % 8);
      for (int lower = 0; lower < bit; lower++) sums[bit + lower] = sums[lower] + weight;
    }
  }
}

void TileWeights::add(std::span<const int32_t> prefix, const Lanes& fatal, std::span<double> totals) {
  if (sums_.empty()) tabulate();
  const size_t size = prefix.size() + 2;
  const size_t terms = terms_ - size;

  // A set of the full size fails one risk of each class, so one coefficient is enough. Nearly all sets are such.
  if (terms == 1) {
    double total = 0;
    for (int row = std::max(0, -firstRow_); row < Lanes::kWords; row++) {
      total += sumOf(sums_[0], fatal.words[row]) * *weightOf(firstRow_ + row);
    }
    for (const int32_t member : prefix) total *= *weightOf(member);
    totals[size] += total;
    return;
  }

  Polynomial total;
  std::fill_n(total.begin(), terms, 0);
  for (int row = 0; row < Lanes::kWords; row++) {
    if (fatal.words[row] == 0) continue;
    Polynomial weight;
    for (size_t degree = 0; degree < terms; degree++) weight[degree] = sumOf(sums_[degree], fatal.words[row]);
    multiply(weight, weightOf(firstRow_ + row), terms);
    if (prefix.empty()) multiply(weight, extensionsOf(firstRow_ + row), terms);
    for (size_t degree = 0; degree < terms; degree++) total[degree] += weight[degree];
  }
  for (const int32_t member : prefix) multiply(total, weightOf(member), terms);
  if (!prefix.empty()) multiply(total, extensionsOf(prefix.back()), terms);
  for (size_t degree = 0; degree < terms; degree++) totals[size + degree] += total[degree];
}

}  // namespace crosslayer
