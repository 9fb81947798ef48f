#include "core/unit_flow.hpp"

#include <algorithm>

namespace crosslayer {

int32_t UnitFlow::send(std::span<const int32_t> sources, double most) {
  int32_t sent = 0;
  for (; sent < most; sent++) {
    int32_t node = search(sources, [this](int32_t /*tail*/, int32_t head) { return isSink(head); });
    if (node == kNone) break;
    while (via_[node] != kNone) {
      const int32_t edge = via_[node];
      node = graph_.otherEnd(edge, node);
      tail_[edge] = tail_[edge] == kNone ? node : kNone;
      usedEdges_.push_back(edge);
    }
  }
  return sent;
}

void UnitFlow::clear() {
  for (const int32_t edge : usedEdges_) tail_[edge] = kNone;
  usedEdges_.clear();
}

EdgeCut UnitFlow::reachedCut() const {
  EdgeCut cut{{}, reached_};
  for (const int32_t node : reached_) {
    for (const auto [head, edge] : graph_.arcs(node)) {
      if (via_[head] == kUnseen && costs_.present(edge)) cut.edges.push_back(edge);
    }
  }
  std::sort(cut.edges.begin(), cut.edges.end());
  std::sort(cut.side.begin(), cut.side.end());
  return cut;
}

}  // namespace crosslayer
