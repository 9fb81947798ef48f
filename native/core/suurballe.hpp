#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/costs.hpp"
#include "core/frontier.hpp"
#include "core/graph.hpp"

namespace crosslayer {

// Disjoint paths from one source to several targets: as many as exist and, among those, of least total cost. This is
// Suurballe's algorithm in its general form, a min-cost flow by successive shortest paths with potentials.
//
// For node-disjoint paths each node is split in two states joined by an arc of capacity 1: edges leave state `node`
// and enter state `nodes + node`. Paths then meet only at the source and at a target that they share.
class Suurballe {
 public:
  explicit Suurballe(const Graph& graph);

  // For each target in turn: the number of edges on its simple path and then those edges, or -1 if it got no path.
  const std::vector<int32_t>& run(int32_t source, std::span<const int32_t> targets, Costs costs, bool nodeDisjoint);

 private:
  static constexpr int32_t kNone = Frontier::kNone;

  struct Node {
    int32_t wanted = 0;   // paths that may still end here
    int32_t arrived = 0;  // paths that end here and are not yet traced
    int32_t step = kNone;
    bool crossed = false;
  };

  void reset();
  int32_t nearestTarget(int32_t source, Costs costs);
  int32_t nearestSplitTarget(int32_t source, Costs costs);
  double distanceOver(int32_t state, int32_t next, double cost) const;
  void relax(int32_t state, int32_t next, double cost, int32_t edge);
  void updatePotentials(int32_t reached);
  void augment(int32_t source, int32_t reached, bool split);
  void trace(int32_t source, int32_t target);

  const Graph& graph_;
  Frontier frontier_;
  std::vector<double> potential_;
  std::vector<Node> nodes_;
  std::vector<int32_t> tail_;  // the node that an edge's flow leaves, or kNone
  std::vector<int32_t> shifted_;
  std::vector<int32_t> usedNodes_;
  std::vector<int32_t> usedEdges_;
  std::vector<int32_t> pending_;
  std::vector<int32_t> walk_;
  std::vector<int32_t> paths_;
};

}  // namespace crosslayer
