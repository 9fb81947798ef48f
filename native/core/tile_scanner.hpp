#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/failure_lanes.hpp"
#include "core/next_failure.hpp"
#include "core/scan.hpp"
#include "core/tile_weights.hpp"

namespace crosslayer {

struct UnitResult {
  std::vector<double> totals;
  std::vector<std::vector<int32_t>> fatalSets;  // by size, one set after another
};

// Scans one unit at a time: fails a tile's pairs of classes in their lanes, then walks the prefixes depth first.
class TileScanner {
 public:
  static int64_t tileCount(int32_t classes);

  // `shouldStop` is polled every few floods.
  TileScanner(const FailureModel& model, const Scan& scan, Flood flood, std::function<bool()> shouldStop);

  // `room` says how many more fatal sets of each size are wanted.
  UnitResult scanUnit(int64_t unit, std::vector<int64_t> room);

 private:
  void layOutTile(int64_t tile);
  void extend(int32_t added, Lanes open, const Lanes& fatal);
  void record(const Lanes& fatal);
  void list(int row, uint32_t columns);

  const FailureModel& model_;
  const Scan& scan_;
  const size_t terms_;
  FailureLanes failed_;
  NextFailure next_;
  TileWeights weights_;
  // What the stripes of the tile that is laid out share: its lanes, and those of them that are fatal with no prefix.
  Lanes valid_{};
  Lanes fatalPairs_{};
  int64_t tile_ = -1;
  int32_t firstRow_ = 0;
  int32_t firstColumn_ = 0;
  std::vector<int32_t> prefix_;
  std::vector<std::vector<Split>> splits_;  // by the length of the prefix: what one more class splits
  std::vector<int64_t> room_;
  UnitResult result_;
  bool ended_ = false;
};

}  // namespace crosslayer
