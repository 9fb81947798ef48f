#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "core/graph.hpp"
#include "core/require.hpp"

namespace crosslayer {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A view of one cost for each edge; an edge of infinite cost is absent. A cost is checked when it is read, so that a
// short search in a large graph does not pay for all of them.
class Costs {
 public:
  Costs(const Graph& graph, std::span<const double> costs) : costs_(costs) {
    require(costs.size() == static_cast<size_t>(graph.edges()), "there must be one number for each edge");
  }

  double operator[](int32_t edge) const {
    const double cost = costs_[edge];
    require(cost >= 0, "an edge's number must not be negative");
    return cost;
  }

  bool present(int32_t edge) const { return (*this)[edge] < kInfinity; }

 private:
  std::span<const double> costs_;
};

}  // namespace crosslayer
