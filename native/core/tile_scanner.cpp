#include "core/tile_scanner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace crosslayer {
namespace {

// A row is one word of the lanes, and a column one bit of every word.
constexpr int kRows = Lanes::kWords;
constexpr int kColumns = Lanes::kWordBits;

// The lanes that `added` splits, from a list that is read once in the order of the classes.
Lanes splitBy(int32_t added, const std::vector<Split>& splits, size_t& at) {
  while (at < splits.size() && splits[at].added < added) at++;
  return at < splits.size() && splits[at].added == added ? splits[at].lanes : Lanes{};
}

}  // namespace

int64_t TileScanner::tileCount(int32_t classes) {
  const int64_t blocks = (int64_t{classes} + kColumns - 1) / kColumns;
  return blocks * (blocks + 1);
}

TileScanner::TileScanner(const FailureModel& model, const Scan& scan, Flood flood, std::function<bool()> shouldStop)
    : model_(model),
      scan_(scan),
      terms_(scan.size + 1),
      failed_(model, flood),
      next_(model, failed_, flood, std::move(shouldStop)),
      weights_(scan),
      splits_(scan.size) {}

UnitResult TileScanner::scanUnit(int64_t unit, std::vector<int64_t> room) {
  result_ = {std::vector<double>(terms_), std::vector<std::vector<int32_t>>(terms_)};
  room_ = std::move(room);
  const auto stripe = static_cast<int32_t>(unit % scan_.stripes);
  if (unit / scan_.stripes != tile_) layOutTile(unit / scan_.stripes);
  ended_ = next_.stopped();
  if (stripe == 0) record(fatalPairs_);

  Lanes open = model_.removesRouters ? valid_ : without(valid_, fatalPairs_);
  size_t at = 0;
  for (int32_t first = stripe; scan_.size > 2 && first < firstRow_ + kRows - 1; first += scan_.stripes) {
    // A prefix stands only below its row's class.
    for (int row = 0; row <= first - firstRow_; row++) open.words[row] = 0;
    if (ended_ || !any(open)) break;
    extend(first, open, without(splitBy(first, splits_[0], at), without(valid_, open)));
  }
  return std::move(result_);
}

// Tiles with high classes have the most prefixes, so they come first and the incomplete ones are at the low end.
void TileScanner::layOutTile(int64_t tile) {
  tile_ = tile;
  failed_.restore(0);
  const int64_t fromLowest = tileCount(model_.classes()) - 1 - tile;
  const auto block = static_cast<int64_t>((std::sqrt(4.0 * static_cast<double>(fromLowest) + 1) - 1) / 2);
  const int32_t missing = (kColumns - model_.classes() % kColumns) % kColumns;
  firstColumn_ = static_cast<int32_t>(block * kColumns - missing);
  firstRow_ = static_cast<int32_t>((fromLowest - block * (block + 1)) * kRows - missing);

  valid_ = {};
  for (int row = std::max(0, -firstRow_); row < kRows; row++) {
    const int32_t skipped = std::max(0, firstRow_ + row + 1 - firstColumn_);
    if (skipped < kColumns) valid_.words[row] = ~0U << skipped;
    Lanes lanes{};
    lanes.words[row] = ~0U;
    failed_.fail(firstRow_ + row, lanes);
  }
  for (int column = std::max(0, -firstColumn_); column < kColumns; column++) {
    failed_.fail(firstColumn_ + column, everyWord(1U << column));
  }
  weights_.moveTo(firstRow_, firstColumn_);
  fatalPairs_ = failed_.split(valid_);
  if (scan_.size > 2) next_.tryEach(firstRow_ + kRows - 1, valid_, fatalPairs_, splits_[0]);
}

// `fatal` holds those of the `open` lanes that are fatal with the added class.
void TileScanner::extend(int32_t added, Lanes open, const Lanes& fatal) {
  prefix_.push_back(added);
  record(fatal);
  const size_t size = prefix_.size() + 2;
  if (size < static_cast<size_t>(scan_.size) && added > 0 && !ended_) {
    const size_t mark = failed_.mark();
    failed_.fail(added, everyWord(~0U));
    auto& splits = splits_[prefix_.size()];
    next_.tryEach(added, open, fatal, splits);
    ended_ = next_.stopped();
    if (!model_.removesRouters) open = without(open, fatal);
    if (size + 1 == static_cast<size_t>(scan_.size)) {
      for (size_t at = 0; at < splits.size() && !ended_; at++) extend(splits[at].added, open, splits[at].lanes);
    } else if (any(open)) {
      size_t at = 0;
      for (int32_t next = 0; next < added && !ended_; next++) extend(next, open, splitBy(next, splits, at));
    }
    failed_.restore(mark);
  }
  prefix_.pop_back();
}

void TileScanner::record(const Lanes& fatal) {
  if (!any(fatal)) return;
  const size_t size = prefix_.size() + 2;
  for (int row = 0; row < kRows && room_[size] > 0; row++) list(row, fatal.words[row]);
  if (scan_.endWhenListed) {
    ended_ = ended_ || room_[scan_.size] <= 0;
  } else {
    weights_.add(prefix_, fatal, result_.totals);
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
