// Destinations that lie close together, and so share most of their paths: a failure disturbs the same routers for all.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/ecmp.hpp"
#include "core/graph.hpp"

namespace crosslayer {

// What a failure changes. See `EcmpState`.
struct Forwarding {
  std::vector<PerDestination> distance;
  std::vector<PerDestination> share;
  std::vector<PerDestination> ways;
  std::vector<Destinations> next;
};

// Its routers are numbered by rank, the nearest to its destinations first, so that one sweep follows most paths.
struct Bundle {
  // No router has a path yet, but for each destination to itself.
  Bundle(const Graph& graph, std::span<const double> metrics, std::vector<int32_t> members);

  std::vector<int32_t> destinations;
  std::vector<int32_t> rank;
  std::vector<int32_t> firstHop;
  std::vector<Hop> hops;
  std::vector<int32_t> hopOfLink;  // one of its two, or -1 for a loop
  std::vector<PerDestination> own;
  Forwarding intact;
  bool connected = true;  // whether every router has a path to every destination with nothing failed
};

// Parts the routers that are `wanted` into lists of at most `kDestinations`, from the network's rim inward.
std::vector<std::vector<int32_t>> bundleUp(const Graph& graph, std::span<const double> metrics,
                                           std::vector<bool> wanted);

}  // namespace crosslayer
