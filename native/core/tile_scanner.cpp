#include "core/tile_scanner.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

namespace crosslayer {
namespace {

// A row is one word of the lanes, and a column one bit of every word.
constexpr int kRows = Lanes::kWords;
constexpr int kColumns = Lanes::kWordBits;
constexpr uint32_t kStepsBetweenPolls = 128;

using Polynomial = std::array<double, kLargestScanSize + 1>;

Lanes everyRow(uint32_t columns) {
  Lanes lanes;
  std::fill_n(lanes.words, kRows, columns);
  return lanes;
}

bool any(const Lanes& lanes) {
  uint32_t joined = 0;
  for (const uint32_t word : lanes.words) joined |= word;
  return joined != 0;
}

Lanes without(Lanes lanes, const Lanes& removed) {
  for (int row = 0; row < kRows; row++) lanes.words[row] &= ~removed.words[row];
  return lanes;
}

// Multiplies the first `terms` coefficients in place.
void multiply(Polynomial& product, const double* factor, size_t terms) {
  for (size_t degree = terms; degree-- > 0;) {
    double sum = 0;
    for (size_t part = 0; part <= degree; part++) sum += product[part] * factor[degree - part];
    product[degree] = sum;
  }
}

}  // namespace

int64_t TileScanner::tileCount(int32_t classes) {
  const int64_t blocks = (int64_t{classes} + kColumns - 1) / kColumns;
  return blocks * (blocks + 1);
}

TileScanner::TileScanner(const FailureModel& model, const Scan& scan, Flood flood, std::function<bool()> shouldStop)
    : model_(model), scan_(scan), terms_(scan.size + 1), shouldStop_(std::move(shouldStop)), failed_(model, flood) {}

UnitResult TileScanner::scanUnit(int64_t unit, std::vector<int64_t> room) {
  result_ = {std::vector<double>(terms_), std::vector<std::vector<int32_t>>(terms_)};
  room_ = std::move(room);
  ended_ = false;
  const auto stripe = static_cast<int32_t>(unit % scan_.stripes);
  Lanes open = layOutTile(unit / scan_.stripes);
  Lanes fatal = failed_.split(open);
  if (stripe == 0) record(fatal);
  if (!model_.removesRouters) open = without(open, std::exchange(fatal, {}));

  for (int32_t first = stripe; scan_.size > 2 && first < firstRow_ + kRows - 1; first += scan_.stripes) {
    // A prefix stands only below its row's class.
    for (int row = 0; row <= first - firstRow_; row++) open.words[row] = fatal.words[row] = 0;
    if (ended_ || !any(open)) break;
    extend(first, open, fatal);
  }
  failed_.restore(0);
  return std::move(result_);
}

// Tiles with high classes have the most prefixes, so they come first and the incomplete ones are at the low end.
Lanes TileScanner::layOutTile(int64_t tile) {
  const int64_t fromLowest = tileCount(model_.classes()) - 1 - tile;
  const auto block = static_cast<int64_t>((std::sqrt(4.0 * static_cast<double>(fromLowest) + 1) - 1) / 2);
  const int32_t missing = (kColumns - model_.classes() % kColumns) % kColumns;
  firstColumn_ = static_cast<int32_t>(block * kColumns - missing);
  firstRow_ = static_cast<int32_t>((fromLowest - block * (block + 1)) * kRows - missing);

  Lanes valid{};
  for (int row = std::max(0, -firstRow_); row < kRows; row++) {
    const int32_t skipped = std::max(0, firstRow_ + row + 1 - firstColumn_);
    if (skipped < kColumns) valid.words[row] = ~0U << skipped;
    Lanes lanes{};
    lanes.words[row] = ~0U;
    failed_.fail(firstRow_ + row, lanes);
  }
  for (int column = std::max(0, -firstColumn_); column < kColumns; column++) {
    failed_.fail(firstColumn_ + column, everyRow(1U << column));
  }
  return valid;
}

// `fatal` holds those of the `open` lanes that are fatal without the added class.
void TileScanner::extend(int32_t added, Lanes open, Lanes fatal) {
  if (++steps_ % kStepsBetweenPolls == 0 && shouldStop_()) ended_ = true;
  const auto bypass = scan_.bypasses[added];
  const bool harmless = !bypass.empty() && !failed_.touches(bypass);
  const bool last = prefix_.size() + 3 == static_cast<size_t>(scan_.size);
  if (harmless && last && !model_.removesRouters) return;

  const size_t mark = failed_.mark();
  failed_.fail(added, everyRow(~0U));
  prefix_.push_back(added);
  if (!harmless) fatal = failed_.split(open);
  record(fatal);
  if (!model_.removesRouters) open = without(open, std::exchange(fatal, {}));
  if (!last && any(open)) {
    for (int32_t next = 0; next < added && !ended_; next++) extend(next, open, fatal);
  }
  prefix_.pop_back();
  failed_.restore(mark);
}

void TileScanner::record(const Lanes& fatal) {
  if (!any(fatal)) return;
  const size_t size = prefix_.size() + 2;
  for (int row = 0; row < kRows && room_[size] > 0; row++) list(row, fatal.words[row]);
  if (scan_.endWhenListed) {
    ended_ = ended_ || room_[scan_.size] <= 0;
    return;
  }

  // A set of the full size fails one risk of each class, so one coefficient is enough. Nearly all sets are such.
  if (size == static_cast<size_t>(scan_.size)) {
    double total = 0;
    for (int row = 0; row < kRows; row++) {
      if (fatal.words[row] == 0) continue;
      double columns = 0;
      for (uint32_t bits = fatal.words[row]; bits != 0; bits &= bits - 1) {
        columns += weightOf(firstColumn_ + std::countr_zero(bits))[1];
      }
      total += columns * weightOf(firstRow_ + row)[1];
    }
    for (const int32_t member : prefix_) total *= weightOf(member)[1];
    result_.totals[size] += total;
    return;
  }

  for (int row = 0; row < kRows; row++) {
    if (fatal.words[row] == 0) continue;
    Polynomial weight;
    std::fill_n(weight.begin(), terms_, 0);
    for (uint32_t bits = fatal.words[row]; bits != 0; bits &= bits - 1) {
      const double* column = weightOf(firstColumn_ + std::countr_zero(bits));
      for (size_t degree = 0; degree < terms_; degree++) weight[degree] += column[degree];
    }
    multiply(weight, weightOf(firstRow_ + row), terms_);
    for (const int32_t member : prefix_) multiply(weight, weightOf(member), terms_);
    multiply(weight, extensionsOf(prefix_.empty() ? firstRow_ + row : prefix_.back()), terms_);
    for (size_t degree = 0; degree < terms_; degree++) result_.totals[degree] += weight[degree];
  }
}

void TileScanner::list(int row, uint32_t columns) {
  const size_t size = prefix_.size() + 2;
  auto& sets = result_.fatalSets[size];
  for (; columns != 0 && room_[size] > 0; columns &= columns - 1, room_[size]--) {
    sets.insert(sets.end(), prefix_.rbegin(), prefix_.rend());
    sets.push_back(firstRow_ + row);
    sets.push_back(firstColumn_ + std::countr_zero(columns));
  }
}

}  // namespace crosslayer
