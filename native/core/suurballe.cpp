#include "core/suurballe.hpp"

#include "core/require.hpp"

namespace crosslayer {

Suurballe::Suurballe(const Graph& graph)
    : graph_(graph),
      frontier_(2 * graph.nodes()),
      potential_(2 * static_cast<size_t>(graph.nodes())),
      nodes_(graph.nodes()),
      tail_(graph.edges(), kNone) {}

const std::vector<int32_t>& Suurballe::run(int32_t source, std::span<const int32_t> targets, Costs costs,
                                           bool nodeDisjoint) {
  requireIndex(source, graph_.nodes(), "source");
  requireIndices(targets, graph_.nodes(), "target");
  reset();
  int32_t missing = 0;
  for (const int32_t target : targets) {
    if (target == source) continue;
    usedNodes_.push_back(target);
    nodes_[target].wanted++;
    missing++;
  }
  for (; missing > 0; missing--) {
    const int32_t reached = nodeDisjoint ? nearestSplitTarget(source, costs) : nearestTarget(source, costs);
    if (reached == kNone) break;
    if (missing > 1) updatePotentials(reached);
    augment(source, reached, nodeDisjoint);
  }
  for (const int32_t target : targets) {
    if (target == source || nodes_[target].arrived-- > 0) {
      trace(source, target);
    } else {
      paths_.push_back(kNone);
    }
  }
  return paths_;
}

void Suurballe::reset() {
  for (const int32_t state : shifted_) potential_[state] = 0;
  for (const int32_t node : usedNodes_) nodes_[node] = {};
  for (const int32_t edge : usedEdges_) tail_[edge] = kNone;
  shifted_.clear();
  usedNodes_.clear();
  usedEdges_.clear();
  paths_.clear();
}

inline double Suurballe::distanceOver(int32_t state, int32_t next, double cost) const {
  // Rounding can leave a reduced cost just below zero.
  const double reduced = cost + potential_[state] - potential_[next];
  return frontier_.distance(state) + (reduced > 0 ? reduced : 0);
}

inline void Suurballe::relax(int32_t state, int32_t next, double cost, int32_t edge) {
  frontier_.offer(next, distanceOver(state, next, cost), edge);
}

// Most of Dijkstra's time goes into the heap, and two kinds of node can do without it. One that is as near as the node
// last settled is final, which under potentials holds for most of the previous search's tree. One with two edges only
// passes its distance on, and does so again if a better one comes.
int32_t Suurballe::nearestTarget(int32_t source, Costs costs) {
  frontier_.start(source, 0);
  for (int32_t settled = frontier_.settle(); settled != kNone; settled = frontier_.settle()) {
    const double nearest = frontier_.distance(settled);
    for (pending_.assign(1, settled); !pending_.empty();) {
      const int32_t node = pending_.back();
      pending_.pop_back();
      if (nodes_[node].wanted > 0) return node;
      for (const auto [head, edge] : graph_.arcs(node)) {
        if (tail_[edge] == node) continue;
        const double distance = distanceOver(node, head, tail_[edge] == kNone ? costs[edge] : -costs[edge]);
        if (!frontier_.improve(head, distance, edge)) continue;
        if (distance == nearest || (graph_.arcs(head).size() <= 2 && nodes_[head].wanted == 0)) {
          pending_.push_back(head);
        } else {
          frontier_.enqueue(head);
        }
      }
    }
  }
  return kNone;
}

int32_t Suurballe::nearestSplitTarget(int32_t source, Costs costs) {
  const int32_t count = graph_.nodes();
  frontier_.start(source, 0);
  for (int32_t state = frontier_.settle(); state != kNone; state = frontier_.settle()) {
    if (state < count) {
      if (nodes_[state].crossed) relax(state, count + state, 0, kNone);
      for (const auto [head, edge] : graph_.arcs(state)) {
        if (tail_[edge] == kNone) relax(state, count + head, costs[edge], edge);
      }
      continue;
    }
    const int32_t node = state - count;
    if (nodes_[node].wanted > 0) return state;
    if (!nodes_[node].crossed && nodes_[node].arrived == 0) {
      relax(state, node, 0, kNone);
      continue;
    }
    for (const auto [head, edge] : graph_.arcs(node)) {
      if (tail_[edge] == head) relax(state, head, -costs[edge], edge);
    }
  }
  return kNone;
}

// Only states nearer than the target change, so every target that still wants a path keeps potential 0.
void Suurballe::updatePotentials(int32_t reached) {
  const double limit = frontier_.distance(reached);
  for (const int32_t state : frontier_.touched()) {
    if (frontier_.distance(state) >= limit) continue;
    if (potential_[state] == 0) shifted_.push_back(state);
    potential_[state] += frontier_.distance(state) - limit;
  }
}

void Suurballe::augment(int32_t source, int32_t reached, bool split) {
  const int32_t count = graph_.nodes();
  nodes_[reached % count].wanted--;
  nodes_[reached % count].arrived++;
  for (int32_t state = reached; state != source;) {
    const bool entering = state >= count;
    const int32_t edge = frontier_.via(state);
    int32_t node = entering ? state - count : state;
    if (edge == kNone) {
      nodes_[node].crossed = !entering;
      usedNodes_.push_back(node);
    } else {
      node = graph_.otherEnd(edge, node);
      tail_[edge] = tail_[edge] == kNone ? node : kNone;
      usedEdges_.push_back(edge);
    }
    state = split && !entering ? count + node : node;
  }
}

// Follows the flow back from the target and uses it up. Edges of cost 0 can form loops in it, which are dropped.
void Suurballe::trace(int32_t source, int32_t target) {
  const auto backTo = [this](int32_t node, size_t steps) {
    for (; walk_.size() > steps; walk_.pop_back()) {
      node = graph_.otherEnd(walk_.back(), node);
      nodes_[node].step = kNone;
    }
  };
  for (int32_t node = target; node != source;) {
    nodes_[node].step = static_cast<int32_t>(walk_.size());
    const Arc* arc = graph_.arcs(node).data();
    while (tail_[arc->edge] != arc->head) arc++;
    tail_[arc->edge] = kNone;
    walk_.push_back(arc->edge);
    node = arc->head;
    if (nodes_[node].step != kNone) backTo(node, nodes_[node].step);
  }
  paths_.push_back(static_cast<int32_t>(walk_.size()));
  paths_.insert(paths_.end(), walk_.rbegin(), walk_.rend());
  backTo(source, 0);
}

}  // namespace crosslayer
