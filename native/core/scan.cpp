#include "core/scan.hpp"

#include <algorithm>
#include <chrono>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "core/require.hpp"
#include "core/tile_scanner.hpp"

namespace crosslayer {
namespace {

constexpr int32_t kMostUnits = 1 << 16;
constexpr int32_t kMostListed = 1 << 22;
constexpr int32_t kMostThreads = 256;

void check(const FailureModel& model, const Scan& scan) {
  require(scan.size >= 2 && scan.size <= kLargestScanSize, "size is out of range");
  const size_t coefficients = static_cast<size_t>(model.classes()) * (scan.size + 1);
  require(scan.weights.size() == coefficients && scan.extensions.size() == coefficients,
          "weights and extensions must have size + 1 entries for each class");
  require(scan.stripes >= 1 && scan.stripes <= kMostUnits, "stripes is out of range");
  require(scan.firstUnit >= 0 && scan.units >= 0 && scan.units <= kMostUnits &&
              scan.firstUnit <= TileScanner::tileCount(model.classes()) * scan.stripes - scan.units,
          "the units are out of range");
  require(scan.listed >= 0 && scan.listed <= kMostListed, "listed is out of range");
  require(scan.threads >= 1 && scan.threads <= kMostThreads, "threads is out of range");
}

// Hands out units in order, and merges their results in that order whichever thread finished first.
class UnitQueue {
 public:
  explicit UnitQueue(const Scan& scan) : scan_(scan), results_(scan.units), room_(scan.size + 1, scan.listed) {}

  void work(const FailureModel& model, Flood flood) {
    try {
      TileScanner scanner(model, scan_, flood, [this] { return shouldStop(); });
      std::unique_lock lock(mutex_);
      while (next_ < scan_.units && !(scan_.endWhenListed && room_.back() <= 0) && !shouldStop()) {
        // Only earlier units have finished, so the room that they leave is never less than this unit needs.
        const int32_t unit = next_++;
        auto room = room_;
        lock.unlock();
        results_[unit] = scanner.scanUnit(scan_.firstUnit + unit, std::move(room));
        lock.lock();
        for (int32_t size = 2; size <= scan_.size; size++) {
          room_[size] -= static_cast<int64_t>(results_[unit].fatalSets[size].size()) / size;
        }
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
      stopped_ = true;
    }
  }

  std::optional<ScanResult> merge() const {
    if (failure_) std::rethrow_exception(failure_);
    if (stopped_) return std::nullopt;
    ScanResult merged{std::vector<double>(scan_.size + 1), {}};
    for (int32_t size = 0; size <= scan_.size; size++) {
      std::vector<int32_t> sets;
      for (int32_t unit = 0; unit < next_; unit++) {
        merged.totals[size] += results_[unit].totals[size];
        sets.insert(sets.end(), results_[unit].fatalSets[size].begin(), results_[unit].fatalSets[size].end());
      }
      sets.resize(std::min(sets.size(), static_cast<size_t>(scan_.listed) * size));
      merged.fatalSets.append(sets);
    }
    return merged;
  }

 private:
  bool shouldStop() {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    if (elapsed.count() >= scan_.seconds || (scan_.stopFlag && scan_.stopFlag->load() != 0)) stopped_ = true;
    return stopped_;
  }

  const Scan& scan_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::vector<UnitResult> results_;
  std::atomic<bool> stopped_ = false;
  std::mutex mutex_;
  std::vector<int64_t> room_;
  int32_t next_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

std::optional<ScanResult> scanFailures(const FailureModel& model, const Scan& scan, Flood flood) {
  check(model, scan);
  UnitQueue queue(scan);
  std::vector<std::thread> others;
  others.reserve(scan.threads);
  try {
    for (int32_t count = 1; count < std::min(scan.threads, scan.units); count++) {
      others.emplace_back([&] { queue.work(model, flood); });
    }
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads give the same result.
  }
  queue.work(model, flood);
  for (auto& thread : others) thread.join();
  return queue.merge();
}

}  // namespace crosslayer
