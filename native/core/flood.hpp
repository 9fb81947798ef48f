// Bit-parallel reachability: one flood answers, for 512 scenarios at once, whether the routers stay connected.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/graph.hpp"
#include "core/lanes.hpp"

namespace crosslayer {

struct FloodState {
  int32_t routers;
  const int32_t* firstArc;
  const Arc* arcs;
  const Lanes* down;  // for each link, the lanes in which it is down
  const Lanes* gone;  // for each router, the lanes that leave it out; null if there are none
  Lanes* reach;       // scratch, for each router
  int32_t* pending;   // scratch, for each router
};

// Sets `split` to those of the `asked` lanes in which the routers fall apart.
using Flood = void (*)(const FloodState& state, const Lanes& asked, Lanes& split);

// Each is null where the compiler could not target its instruction set.
extern const Flood kFloodAvx512;
extern const Flood kFloodAvx2;

// The instruction sets that this machine can run, best first. The last is "portable".
std::vector<std::string> instructionSets();
Flood floodFor(const std::string& instructionSet);

}  // namespace crosslayer
