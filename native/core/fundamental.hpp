// The fundamental circuits and cutsets of a spanning tree, whose edges are its branches; the others are its chords.
// The tree must span each connected part of the graph.
#pragma once

#include <cstdint>
#include <span>

#include "core/costs.hpp"
#include "core/graph.hpp"
#include "core/lists.hpp"

namespace crosslayer {

// For each chord, ascending: the chord, then the branches on the way from its `from` to its `to`.
Lists fundamentalCircuits(const Graph& graph, Costs costs, std::span<const int32_t> tree);

// For each branch, in the order given: the branch, then the chords that cross its cut, ascending.
Lists fundamentalCutsets(const Graph& graph, Costs costs, std::span<const int32_t> tree);

}  // namespace crosslayer
