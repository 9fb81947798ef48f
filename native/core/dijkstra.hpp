#pragma once

#include <cstdint>
#include <vector>

#include "core/costs.hpp"
#include "core/frontier.hpp"
#include "core/graph.hpp"

namespace crosslayer {

// Dijkstra's algorithm between two nodes. It keeps its memory from one query to the next.
class Dijkstra {
 public:
  explicit Dijkstra(const Graph& graph) : graph_(graph), frontier_(graph.nodes()) {}

  // Finds a path of least cost, and says whether there is one.
  bool shortest(int32_t source, int32_t target, Costs costs);

  // Finds the cheapest of the paths whose narrowest edge is widest. An edge of width 0 is absent.
  bool widest(int32_t source, int32_t target, Costs costs, Costs widths);

  // The edges of the path last found, from its source.
  const std::vector<int32_t>& path() const { return path_; }

 private:
  template <typename Extend>
  bool search(int32_t source, int32_t target, double start, Extend extend);

  const Graph& graph_;
  Frontier frontier_;
  std::vector<int32_t> path_;
};

}  // namespace crosslayer
