// Equal-cost multipath (ECMP) routing to 32 destinations at once, one in each vector lane. Each router splits what it
// holds equally over its next hops: its links that lie on a shortest path.
//
// Every quantity is the one solution of equations between neighbors, and each sum runs in the order of a router's
// links. So neither the order in which routers are visited nor the instruction set can change a bit of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace crosslayer {

constexpr int32_t kDestinations = 32;
// A path ties with the shortest if it costs at most this many times as much, so that 0.1 + 0.2 ties with 0.3.
constexpr double kTie = 1 + 0x1p-43;

// A bit for each destination.
using Destinations = uint32_t;
// 1 for a router that is in a set. Unlike uint8_t it aliases nothing, so a store makes the compiler reload nothing.
using Mark = char8_t;

struct alignas(64) PerDestination {
  double lane[kDestinations];
};

// A link seen from one end. Its `arc` is 2 * link, plus 1 if it runs from the link's `to` to its `from`.
struct Hop {
  int32_t head;
  int32_t arc;
  int32_t back;  // the same link's hop at the other end
};

// Plain pointers, because code that is compiled for wider instructions may call no shared inline function.
struct EcmpState {
  size_t words;  // of 64 marks, in each set of routers
  const int32_t* firstHop;
  const Hop* hops;
  const double* cost;                 // for each link: its metric, or infinity while it is down
  const PerDestination* own;          // the traffic that starts at each router
  const PerDestination* intactShare;  // `share` with nothing failed
  const Destinations* intactNext;     // `next` with nothing failed
  const Destinations* detoured;       // for each router: where it has lost all its next hops
  PerDestination* distance;
  PerDestination* share;  // what each router sends on each of its next hops
  PerDestination* ways;   // how many next hops each router has, or 1 for none
  Destinations* next;     // for each hop: where it is a next hop
  Mark* pending;          // the routers to visit
  Mark* changed;          // the routers whose next hops or share may differ from the intact ones
};

struct Ecmp {
  // Finds the distances of the `pending` routers, and then the next hops of the `changed` ones. Leaves pending those
  // whose traffic may have changed, and tells whether a detoured router has no path.
  bool (*route)(const EcmpState& state);
  // Passes the traffic on, and adds to each arc's load what has changed in it.
  void (*forward)(const EcmpState& state, double* loads);
};

// Each is null where the compiler could not target its instruction set.
extern const Ecmp kEcmpAvx512;
extern const Ecmp kEcmpAvx2;

Ecmp ecmpFor(const std::string& instructionSet);

}  // namespace crosslayer
