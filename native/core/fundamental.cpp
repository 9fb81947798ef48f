#include "core/fundamental.hpp"

#include <vector>

#include "core/require.hpp"

namespace crosslayer {

namespace {

// Circuits can total the square of the graph's size.
constexpr size_t kMostItems = size_t{1} << 26;

struct Rooted {
  std::vector<int32_t> depth;
  std::vector<int32_t> up;
};

Rooted rootTree(const Graph& graph, const std::vector<bool>& isBranch, size_t branches) {
  Rooted tree{std::vector<int32_t>(graph.nodes(), -1), std::vector<int32_t>(graph.nodes(), -1)};
  std::vector<int32_t> order;
  size_t next = 0;
  size_t used = 0;
  for (int32_t root = 0; root < graph.nodes(); root++) {
    if (tree.depth[root] >= 0) continue;
    tree.depth[root] = 0;
    for (order.push_back(root); next < order.size(); next++) {
      for (const auto [head, edge] : graph.arcs(order[next])) {
        if (!isBranch[edge] || tree.depth[head] >= 0) continue;
        tree.depth[head] = tree.depth[order[next]] + 1;
        tree.up[head] = edge;
        order.push_back(head);
        used++;
      }
    }
  }
  require(used == branches, "the tree must have no cycle");
  return tree;
}

}  // namespace

Lists fundamentalCircuits(const Graph& graph, Costs costs, std::span<const int32_t> tree) {
  requireIndices(tree, graph.edges(), "branch");
  std::vector<bool> isBranch(graph.edges());
  for (const int32_t branch : tree) isBranch[branch] = costs.present(branch);
  const auto [depth, up] = rootTree(graph, isBranch, tree.size());
  Lists circuits;
  std::vector<int32_t> rising;
  std::vector<int32_t> falling;
  for (int32_t chord = 0; chord < graph.edges(); chord++) {
    if (isBranch[chord] || !costs.present(chord)) continue;
    rising.assign(1, chord);
    falling.clear();
    for (int32_t from = graph.from(chord), to = graph.to(chord); from != to;) {
      const bool fromIsDeeper = depth[from] >= depth[to];
      int32_t& node = fromIsDeeper ? from : to;
      require(depth[node] > 0, "the tree must span the graph");
      (fromIsDeeper ? rising : falling).push_back(up[node]);
      node = graph.otherEnd(up[node], node);
    }
    rising.insert(rising.end(), falling.rbegin(), falling.rend());
    require(circuits.items().size() + rising.size() <= kMostItems, "the circuits are too long to list");
    circuits.append(rising);
  }
  return circuits;
}

Lists fundamentalCutsets(const Graph& graph, Costs costs, std::span<const int32_t> tree) {
  const Lists circuits = fundamentalCircuits(graph, costs, tree);
  std::vector<std::vector<int32_t>> crossing(graph.edges());
  for (const int32_t branch : tree) crossing[branch].push_back(branch);
  for (int32_t at = 0; at < circuits.size(); at++) {
    for (const int32_t branch : circuits[at].subspan(1)) crossing[branch].push_back(circuits[at].front());
  }
  Lists cutsets;
  for (const int32_t branch : tree) cutsets.append(crossing[branch]);
  return cutsets;
}

}  // namespace crosslayer
