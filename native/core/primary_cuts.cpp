#include "core/primary_cuts.hpp"

#include <utility>

#include "core/require.hpp"

namespace crosslayer {

namespace {

// Nodes are near (the flow's sinks, always connected), far, or open. A cut must cross any path of open nodes from near
// to far, so the search branches on where it first does: branch b makes the path's first b nodes near and the next one
// far. Each level fixes another edge of the cut, so the depth is at most the cut's size. A branch is dropped when its
// far nodes cannot be connected, or when more flow gets across than the size allows.
class CutSearch {
 public:
  CutSearch(const Graph& graph, Costs costs, double maxSize)
      : graph_(graph), maxSize_(maxSize), flow_(graph, costs), isFar_(graph.nodes()) {}

  void resume(std::span<const int32_t> cursor) {
    require(!cursor.empty(), "the cursor is not from this search");
    for (const int32_t branch : cursor) {
      auto path = levels_.empty() ? connectedOrder() : openPath();
      require(branch >= 0 && static_cast<size_t>(branch) <= path.size() && (levels_.empty() || !path.empty()),
              "the cursor is not from this search");
      descend(std::move(path));
      for (int32_t skipped = 0; skipped < branch; skipped++) advance();
    }
  }

  CutBatch run(int32_t steps) {
    CutBatch batch;
    for (; steps > 0 && !levels_.empty(); steps--) {
      if (viable()) {
        if (auto path = openPath(); !path.empty()) {
          descend(std::move(path));
          continue;
        }
        if (const EdgeCut cut = flow_.reachedCut(); !cut.edges.empty()) {
          batch.edges.append(cut.edges);
          batch.sides.append(cut.side);
        }
      }
      advance();
    }
    for (const Level& level : levels_) batch.cursor.push_back(static_cast<int32_t>(level.branch));
    return batch;
  }

 private:
  struct Level {
    std::vector<int32_t> path;
    size_t branch;
  };

  // The top level's "path": all nodes, each after a neighbor unless it is the first of its part.
  std::vector<int32_t> connectedOrder() {
    std::vector<int32_t> order;
    std::vector<bool> listed(graph_.nodes());
    const auto list = [&](int32_t /*tail*/, int32_t node) {
      order.push_back(node);
      listed[node] = true;
      return false;
    };
    for (int32_t root = 0; root < graph_.nodes(); root++) {
      if (listed[root]) continue;
      list(root, root);
      flow_.search({&root, 1}, list);
    }
    return order;
  }

  bool viable() {
    if (far_.empty()) return false;
    if (maxSize_ < graph_.edges()) {
      const int32_t sent = flow_.send(far_, maxSize_ + 1);
      flow_.clear();
      if (sent > maxSize_) return false;
    }
    size_t missing = far_.size() - 1;
    const auto foundAll = [&](int32_t /*tail*/, int32_t head) { return isFar_[head] && --missing == 0; };
    return missing == 0 || flow_.search({&far_.back(), 1}, foundAll) != UnitFlow::kNone;
  }

  // A shortest path of open nodes from near to far. If there is none, the search has reached the cut's whole side.
  std::vector<int32_t> openPath() {
    std::vector<int32_t> path;
    const int32_t end =
        flow_.search(far_, [this](int32_t tail, int32_t head) { return flow_.isSink(head) && !isFar_[tail]; });
    if (end == UnitFlow::kNone) return path;
    for (int32_t node = flow_.previous(end); !isFar_[node]; node = flow_.previous(node)) path.push_back(node);
    return path;
  }

  void descend(std::vector<int32_t> path) {
    levels_.push_back({std::move(path), 0});
    markFar();
  }

  void advance() {
    while (levels_.back().branch == levels_.back().path.size()) {
      for (const int32_t node : levels_.back().path) flow_.setSink(node, false);
      levels_.pop_back();
      if (levels_.empty()) return;
    }
    isFar_[far_.back()] = false;
    flow_.setSink(far_.back(), true);
    far_.pop_back();
    levels_.back().branch++;
    markFar();
  }

  void markFar() {
    const auto& [path, branch] = levels_.back();
    if (branch == path.size()) return;
    isFar_[path[branch]] = true;
    far_.push_back(path[branch]);
  }

  const Graph& graph_;
  double maxSize_;
  UnitFlow flow_;
  std::vector<bool> isFar_;
  std::vector<int32_t> far_;
  std::vector<Level> levels_;
};

}  // namespace

CutBatch primaryCuts(const Graph& graph, Costs costs, double maxSize, std::span<const int32_t> cursor, int32_t steps) {
  require(maxSize >= 0, "maxSize must not be negative");
  CutSearch search(graph, costs, maxSize);
  search.resume(cursor);
  return search.run(steps);
}

}  // namespace crosslayer
