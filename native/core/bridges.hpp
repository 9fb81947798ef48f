#pragma once

#include <cstdint>
#include <vector>

#include "core/costs.hpp"
#include "core/graph.hpp"

namespace crosslayer {

// The edges that lie on no cycle, ascending, by Tarjan's low points.
std::vector<int32_t> bridges(const Graph& graph, Costs costs);

}  // namespace crosslayer
