#include "core/minimum_cut.hpp"

#include "core/require.hpp"

namespace crosslayer {

// Each terminal sends flow to all those before it, and then joins them. The flow so far only circulates among the
// sinks, so it can stay; that keeps later searches short, even around a long ring.
std::optional<EdgeCut> minimumCut(const Graph& graph, Costs costs, std::span<const int32_t> terminals, double below) {
  requireIndices(terminals, graph.nodes(), "terminal");
  UnitFlow flow(graph, costs);
  std::optional<EdgeCut> least;
  for (size_t at = 0; at < terminals.size(); at++) {
    if (at > 0 && !flow.isSink(terminals[at])) {
      const int32_t sent = flow.send(terminals.subspan(at, 1), below);
      if (sent < below) {
        below = sent;
        least = flow.reachedCut();
      }
    }
    flow.setSink(terminals[at], true);
  }
  return least;
}

}  // namespace crosslayer
