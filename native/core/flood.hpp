// Bit-parallel reachability: one flood answers, for 512 scenarios at once, whether the routers stay connected.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/graph.hpp"
#include "core/lanes.hpp"

namespace crosslayer {

// The routers that a flood has not reached in every lane.
struct Unreached {
  int32_t count;
  int32_t* routers;
  Lanes* reach;  // for each of those, the lanes in which it was reached; null if nobody needs them
};

struct FloodState {
  int32_t routers;
  const int32_t* firstArc;
  const Arc* arcs;
  const Lanes* down;  // for each link, the lanes in which it is down
  const Lanes* gone;  // for each router, the lanes that leave it out; null if there are none
  Lanes* reach;       // scratch, for each router
  // Null, or what an earlier flood on this `reach` left. That one had the same links down, or more, and was asked about
  // the same lanes, or more. Any flood since then must have gone on from it too.
  const Unreached* start;
  Unreached* left;  // needs room for the routers of `start`, or for all
};

// One step of an elimination, on slots of lanes that are down: it fills the next one with direct & (first | second).
struct Detour {
  int32_t direct;
  int32_t first;
  int32_t second;
};

struct EliminationState {
  const Detour* detours;
  const Detour* detoursEnd;
  const int32_t* isolated;  // slots that end up with the lanes in which some router is cut off
  const int32_t* isolatedEnd;
  const Lanes* slots;
  Lanes* results;  // the slot of the first detour
};

// Two ways to set `split` to those of the `asked` lanes in which the routers fall apart.
struct Flood {
  void (*sweep)(const FloodState& state, const Lanes& asked, Lanes& split);
  void (*eliminate)(const EliminationState& state, const Lanes& asked, Lanes& split);
};

// Each holds nulls where the compiler could not target its instruction set.
extern const Flood kFloodAvx512;
extern const Flood kFloodAvx2;

// The instruction sets that this machine can run, best first. The last is "portable".
std::vector<std::string> instructionSets();
Flood floodFor(const std::string& instructionSet);

}  // namespace crosslayer
