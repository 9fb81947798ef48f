#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/lists.hpp"
#include "core/unit_flow.hpp"

namespace crosslayer {

struct CutBatch {
  Lists edges;
  Lists sides;
  // Where to resume; empty after the last cut.
  std::vector<int32_t> cursor;
};

// The next primary cuts (bonds: both sides are connected) of at most `maxSize` edges, after at most `steps` steps of
// the search. The first cursor is {0}. A side never holds the least node of its connected part.
CutBatch primaryCuts(const Graph& graph, Costs costs, double maxSize, std::span<const int32_t> cursor, int32_t steps);

}  // namespace crosslayer
