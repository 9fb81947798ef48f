// The threaded scan on its own, because ThreadSanitizer cannot run inside Node. A ring of routers with one class for
// each link falls apart exactly when two or more classes fail, so the counts are binomials.
#include <atomic>
#include <cstdlib>
#include <iostream>
#include <numeric>
#include <thread>
#include <vector>

#include "core/scan.hpp"
#include "core/tile_scanner.hpp"
#include "core/traffic.hpp"

namespace {

using crosslayer::FailureModel;
using crosslayer::Lists;
using crosslayer::Scan;

constexpr int32_t kRouters = 200;

void expect(bool holds, const char* claim) {
  if (holds) return;
  std::cerr << "failed: " << claim << '\n';
  std::exit(1);
}

std::vector<int32_t> countFrom(int32_t first, int32_t count) {
  std::vector<int32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

// With `lastRouter`, the last class removes a router too, which turns off the closed forms and makes a scan long.
FailureModel ring(bool lastRouter) {
  auto next = countFrom(1, kRouters);
  next.back() = 0;
  std::vector<int32_t> removed(kRouters, -1);
  if (lastRouter) removed.back() = 0;
  return {{kRouters, countFrom(0, kRouters), next}, Lists(countFrom(0, kRouters + 1), countFrom(0, kRouters)), removed};
}

Scan scanOf(int32_t size, int32_t threads) {
  Scan scan;
  scan.size = size;
  for (int32_t below = 0; below < kRouters; below++) {
    double ways = 1;
    for (int32_t degree = 0; degree <= size; degree++) {
      scan.weights.push_back(degree == 1 ? 1 : 0);
      scan.extensions.push_back(ways);
      ways = ways * (below - degree) / (degree + 1);
    }
  }
  scan.stripes = 4;
  scan.units = static_cast<int32_t>(crosslayer::TileScanner::tileCount(kRouters)) * scan.stripes;
  scan.listed = 3000;
  scan.threads = threads;
  scan.seconds = 600;
  return scan;
}

void checkCounts(crosslayer::Flood flood) {
  const auto alone = scanFailures(ring(false), scanOf(3, 1), flood);
  const auto shared = scanFailures(ring(false), scanOf(3, 8), flood);
  expect(shared && shared->totals == std::vector<double>{0, 0, 19900, 1313400}, "the counts are binomials");
  expect(alone && shared && alone->fatalSets.items() == shared->fatalSets.items(), "threads list the same sets");
}

void checkStop(crosslayer::Flood flood) {
  std::atomic<int32_t> flag = 0;
  Scan endless = scanOf(8, 4);
  endless.stopFlag = &flag;
  std::thread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    flag = 1;
  });
  expect(!scanFailures(ring(true), endless, flood), "the flag stops every thread");
  stopper.join();
}

void checkTraffic(crosslayer::Ecmp ecmp) {
  const FailureModel model = ring(false);
  crosslayer::Demands demands;
  crosslayer::Outages outages;
  for (int32_t router = 0; router < kRouters; router++) {
    demands.source.push_back(7 * router % kRouters);
    demands.target.push_back(router);
    demands.amount.push_back(router / 3.0);
    outages.links.append(std::vector{router});
    outages.routers.append({});
  }
  const std::vector<double> ones(kRouters, 1);
  const crosslayer::Traffic traffic(ecmp, model.logical, ones, demands);
  std::vector<double> alone(size_t{kRouters} * (2 * kRouters + 2));
  auto shared = alone;
  traffic.loads(outages, 1, alone);
  traffic.loads(outages, 8, shared);
  expect(alone == shared, "threads find the same loads");
  expect(traffic.longestPaths(outages, ones, 1).length == traffic.longestPaths(outages, ones, 8).length,
         "threads find the same paths");
}

}  // namespace

int main() try {
  for (const auto& name : crosslayer::instructionSets()) {
    checkCounts(crosslayer::floodFor(name));
    checkStop(crosslayer::floodFor(name));
    checkTraffic(crosslayer::ecmpFor(name));
  }
  std::cout << "The threaded scan passed.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
