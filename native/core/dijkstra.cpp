#include "core/dijkstra.hpp"

#include <algorithm>

#include "core/require.hpp"

namespace crosslayer {

// `extend` gives a path's distance after one more edge, which must not be less than before.
template <typename Extend>
bool Dijkstra::search(int32_t source, int32_t target, double start, Extend extend) {
  requireIndex(source, graph_.nodes(), "source");
  requireIndex(target, graph_.nodes(), "target");
  path_.clear();
  frontier_.start(source, start);
  for (int32_t node = frontier_.settle(); node != target; node = frontier_.settle()) {
    if (node == Frontier::kNone) return false;
    const double distance = frontier_.distance(node);
    for (const auto [head, edge] : graph_.arcs(node)) frontier_.offer(head, extend(distance, edge), edge);
  }
  for (int32_t node = target; node != source; node = graph_.otherEnd(path_.back(), node)) {
    path_.push_back(frontier_.via(node));
  }
  std::reverse(path_.begin(), path_.end());
  return true;
}

bool Dijkstra::shortest(int32_t source, int32_t target, Costs costs) {
  return search(source, target, 0, [costs](double distance, int32_t edge) { return distance + costs[edge]; });
}

bool Dijkstra::widest(int32_t source, int32_t target, Costs costs, Costs widths) {
  // Widths are negated, so that the least distance is the greatest width.
  const auto narrow = [=](double distance, int32_t edge) {
    return costs.present(edge) && widths[edge] > 0 ? std::max(distance, -widths[edge]) : kInfinity;
  };
  if (!search(source, target, -kInfinity, narrow)) return false;
  const double width = -frontier_.distance(target);
  return search(source, target, 0, [=](double distance, int32_t edge) {
    return widths[edge] >= width ? distance + costs[edge] : kInfinity;
  });
}

}  // namespace crosslayer
