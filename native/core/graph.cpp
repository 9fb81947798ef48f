#include "core/graph.hpp"

#include <numeric>
#include <utility>

#include "core/require.hpp"

namespace crosslayer {

namespace {
// Above the facade's limits, and low enough that a wrong count cannot exhaust memory.
constexpr int32_t kMostNodes = 1 << 22;
constexpr size_t kMostEdges = size_t{1} << 24;
}  // namespace

Graph::Graph(int32_t nodes, std::vector<int32_t> from, std::vector<int32_t> to)
    : from_(std::move(from)), to_(std::move(to)) {
  require(nodes >= 0 && nodes <= kMostNodes && from_.size() <= kMostEdges, "the graph's size is out of range");
  require(from_.size() == to_.size(), "from and to must have the same length");
  requireIndices(from_, nodes, "node");
  requireIndices(to_, nodes, "node");

  firstArc_.assign(nodes + 1, 0);
  for (int32_t edge = 0; edge < edges(); edge++) {
    if (from_[edge] == to_[edge]) continue;
    firstArc_[from_[edge] + 1]++;
    firstArc_[to_[edge] + 1]++;
  }
  std::partial_sum(firstArc_.begin(), firstArc_.end(), firstArc_.begin());
  arcs_.resize(firstArc_.back());
  std::vector<int32_t> next = firstArc_;
  for (int32_t edge = 0; edge < edges(); edge++) {
    if (from_[edge] == to_[edge]) continue;
    arcs_[next[from_[edge]]++] = {to_[edge], edge};
    arcs_[next[to_[edge]]++] = {from_[edge], edge};
  }
}

}  // namespace crosslayer
