#include "core/bridges.hpp"

#include <algorithm>

namespace crosslayer {

std::vector<int32_t> bridges(const Graph& graph, Costs costs) {
  struct Visit {
    int32_t entered = 0;
    int32_t low = 0;
    int32_t via = -1;
    uint32_t nextArc = 0;
  };
  std::vector<Visit> visits(graph.nodes());
  std::vector<int32_t> found;
  int32_t clock = 0;
  for (int32_t root = 0; root < graph.nodes(); root++) {
    if (visits[root].entered > 0) continue;
    visits[root].entered = visits[root].low = ++clock;
    for (int32_t node = root;;) {
      Visit& visit = visits[node];
      if (visit.nextArc < graph.arcs(node).size()) {
        const auto [head, edge] = graph.arcs(node)[visit.nextArc++];
        if (edge == visit.via || !costs.present(edge)) continue;
        if (visits[head].entered > 0) {
          visit.low = std::min(visit.low, visits[head].entered);
        } else {
          clock++;
          visits[head] = {clock, clock, edge, 0};
          node = head;
        }
        continue;
      }
      if (node == root) break;
      if (visit.low == visit.entered) found.push_back(visit.via);
      node = graph.otherEnd(visit.via, node);
      visits[node].low = std::min(visits[node].low, visit.low);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace crosslayer
