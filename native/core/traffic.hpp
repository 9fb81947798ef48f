// Link loads and path lengths under failures, for one traffic matrix. src/kernel/traffic.ts defines the terms.
// One thread sums each result, in the order of the bundles, so the thread count changes nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/bundle.hpp"
#include "core/ecmp.hpp"
#include "core/graph.hpp"
#include "core/lists.hpp"
#include "core/rerouter.hpp"

namespace crosslayer {

struct Demands {
  std::vector<int32_t> source;
  std::vector<int32_t> target;
  std::vector<double> amount;
};

struct Outages {
  Lists links;
  Lists routers;
};

struct LongestPaths {
  std::vector<double> length;
  std::vector<int32_t> longestIn;
  std::vector<int32_t> lostIn;
};

class Traffic {
 public:
  Traffic(Ecmp ecmp, Graph logical, std::vector<double> metrics, Demands demands);

  // Fills a row for each outage: the load of each arc, the traffic lost, and the traffic of failed routers.
  void loads(const Outages& outages, int32_t threads, std::span<double> rows) const;

  LongestPaths longestPaths(const Outages& outages, std::span<const double> lengths, int32_t threads) const;

 private:
  size_t rowLength() const { return intact_.size() + 2; }
  void check(const Outages& outages) const;
  void fillRows(const Outages& outages, int32_t first, int32_t end, Rerouter& rerouter, double* rows) const;
  void findLongest(const Outages& outages, std::span<const double> lengths, const Bundle& bundle, Rerouter& rerouter,
                   LongestPaths& paths) const;

  Ecmp ecmp_;
  Graph logical_;
  std::vector<double> metrics_;
  std::vector<int32_t> sources_;
  std::vector<std::vector<int32_t>> demandsTo_;  // for each router
  std::vector<Bundle> bundles_;
  std::vector<double> intact_;  // each arc's load with nothing failed
};

}  // namespace crosslayer
