#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "core/require.hpp"

namespace crosslayer {

// Does tasks 0 .. tasks - 1. Each thread calls `makeWorker` once, and then what that returns for each task it takes.
template <typename MakeWorker>
void inParallel(int32_t tasks, int32_t threads, const MakeWorker& makeWorker) {
  require(threads >= 1 && threads <= 256, "threads is out of range");
  std::atomic<int64_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&] {
    try {
      auto worker = makeWorker();
      for (int64_t task = next++; task < tasks; task = next++) worker(static_cast<int32_t>(task));
    } catch (...) {
      const std::lock_guard lock(mutex);
      failure = std::current_exception();
      next = tasks;
    }
  };
  std::vector<std::thread> others;
  others.reserve(threads);
  try {
    for (int32_t count = 1; count < std::min(threads, tasks); count++) others.emplace_back(work);
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads give the same result.
  }
  work();
  for (auto& thread : others) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace crosslayer
