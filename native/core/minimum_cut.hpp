#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/unit_flow.hpp"

namespace crosslayer {

// A cut with the fewest edges that parts some terminals from the first one, if it has fewer than `below`. Its side
// does not hold the first terminal.
std::optional<EdgeCut> minimumCut(const Graph& graph, Costs costs, std::span<const int32_t> terminals, double below);

}  // namespace crosslayer
