// Connectivity without a flood. Routers are taken out one by one, and each two neighbors get a link that is up where
// both of theirs to it were. The layer is split in the lanes in which a router, at its turn, has no link up.
// The steps are the same whatever is down, so they are listed once and run with no branch. One more class
// changes only a few of them, and has a list of its own.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/failure_lanes.hpp"

namespace crosslayer {

class Elimination {
 public:
  // Empty if floods would be quicker.
  static std::optional<Elimination> ifShort(const FailureModel& model, Flood flood);

  // `down` has the lanes in which each link is down.
  void setDown(const Lanes* down);

  // Those of the `asked` lanes, which must be connected so far, in which the routers fall apart if `added` fails too.
  Lanes split(int32_t added, const Lanes& asked) { return run(byClass_[added], asked); }

 private:
  struct Steps {
    int32_t firstSlot = 0;
    std::vector<Detour> detours;
    std::vector<int32_t> isolated;
  };

  Elimination(int32_t links, Flood flood) : dead_(links), flood_(flood) { whole_.firstSlot = links + 1; }

  bool takeOutRouters(const Graph& logical);
  size_t listChanges(const Lists& classLinks);
  int32_t join(Steps& steps, Detour detour) const;
  Lanes run(const Steps& steps, const Lanes& asked);

  // There is a slot for each link, then this one that is always down, then the whole layer's detours, then a class's.
  int32_t dead_;
  Flood flood_;
  Steps whole_;
  std::vector<Steps> byClass_;
  std::vector<Lanes> slots_;
};

}  // namespace crosslayer
