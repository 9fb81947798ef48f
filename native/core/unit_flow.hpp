#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/costs.hpp"
#include "core/graph.hpp"

namespace crosslayer {

// Edges whose removal parts the nodes in `side` from the others. Both lists ascend.
struct EdgeCut {
  std::vector<int32_t> edges;
  std::vector<int32_t> side;
};

// A flow in which each edge carries at most one unit, grown by breadth-first searches that stop at the first sink.
class UnitFlow {
 public:
  static constexpr int32_t kNone = -1;

  UnitFlow(const Graph& graph, Costs costs)
      : graph_(graph), costs_(costs), sink_(graph.nodes()), via_(graph.nodes(), kUnseen), tail_(graph.edges(), kNone) {}

  bool isSink(int32_t node) const { return sink_[node] != 0; }
  void setSink(int32_t node, bool sink) { sink_[node] = static_cast<uint8_t>(sink); }

  // Sends up to `most` more units from the sources to the sinks, and returns how many went.
  int32_t send(std::span<const int32_t> sources, double most);
  void clear();

  // Searches along edges with room, never through a sink, for an arc that `wanted(tail, head)` accepts. Returns its
  // head, or kNone.
  template <typename Wanted>
  int32_t search(std::span<const int32_t> sources, Wanted wanted) {
    for (const int32_t node : reached_) via_[node] = kUnseen;
    reached_.assign(sources.begin(), sources.end());
    for (const int32_t node : sources) via_[node] = kNone;
    for (size_t next = 0; next < reached_.size(); next++) {
      const int32_t node = reached_[next];
      for (const auto [head, edge] : graph_.arcs(node)) {
        if (via_[head] != kUnseen || tail_[edge] == node || !costs_.present(edge)) continue;
        const bool found = wanted(node, head);
        if (!found && isSink(head)) continue;
        via_[head] = edge;
        reached_.push_back(head);
        if (found) return head;
      }
    }
    return kNone;
  }

  // The node from which the last search reached this one, or kNone at a source.
  int32_t previous(int32_t node) const { return via_[node] == kNone ? kNone : graph_.otherEnd(via_[node], node); }

  // The cut around all that the last search reached.
  EdgeCut reachedCut() const;

 private:
  static constexpr int32_t kUnseen = -2;

  const Graph& graph_;
  Costs costs_;
  std::vector<uint8_t> sink_;
  std::vector<int32_t> via_;
  std::vector<int32_t> tail_;  // the node that an edge's flow leaves, or kNone
  std::vector<int32_t> reached_;
  std::vector<int32_t> usedEdges_;
};

}  // namespace crosslayer
