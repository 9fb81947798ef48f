// Failure enumeration: weighs and lists the fatal sets of 2 to `size` classes. src/kernel/failures.ts defines the
// terms. The result does not depend on the thread count or the instruction set.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/failure_lanes.hpp"
#include "core/flood.hpp"
#include "core/lists.hpp"

namespace crosslayer {

constexpr int32_t kLargestScanSize = 64;

struct Scan {
  int32_t size = 2;
  std::vector<double> weights;
  std::vector<double> extensions;
  int32_t stripes = 1;
  int64_t firstUnit = 0;
  int32_t units = 0;
  int32_t listed = 0;
  bool endWhenListed = false;
  int32_t threads = 1;
  double seconds = 0;
  const std::atomic<int32_t>* stopFlag = nullptr;
};

struct ScanResult {
  std::vector<double> totals;
  Lists fatalSets;
};

// Empty if time ran out or the flag was set.
std::optional<ScanResult> scanFailures(const FailureModel& model, const Scan& scan, Flood flood);

}  // namespace crosslayer
