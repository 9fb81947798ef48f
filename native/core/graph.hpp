#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace crosslayer {

// One end's view of an edge.
struct Arc {
  int32_t head;
  int32_t edge;
};

// An immutable undirected multigraph in compressed rows. Each node's arcs are in the order of their edges, which is
// what makes every search's tie-breaking the same in both kernels. Self-loops have no arcs.
class Graph {
 public:
  Graph(int32_t nodes, std::vector<int32_t> from, std::vector<int32_t> to);

  int32_t nodes() const { return static_cast<int32_t>(firstArc_.size()) - 1; }
  int32_t edges() const { return static_cast<int32_t>(from_.size()); }
  int32_t from(int32_t edge) const { return from_[edge]; }
  int32_t to(int32_t edge) const { return to_[edge]; }
  int32_t otherEnd(int32_t edge, int32_t node) const { return from_[edge] ^ to_[edge] ^ node; }

  std::span<const Arc> arcs(int32_t node) const {
    return {arcs_.data() + firstArc_[node], arcs_.data() + firstArc_[node + 1]};
  }

  // The rows themselves, for the flood, which may call no shared inline function.
  const int32_t* firstArcs() const { return firstArc_.data(); }
  const Arc* allArcs() const { return arcs_.data(); }

 private:
  std::vector<int32_t> from_;
  std::vector<int32_t> to_;
  std::vector<int32_t> firstArc_;
  std::vector<Arc> arcs_;
};

}  // namespace crosslayer
