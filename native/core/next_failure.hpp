// Tries each class as one more failure in all lanes. Classes form a tree of groups. A flood with a whole group down
// reaches most routers, and those stay reached for any part of the group, whose floods visit only the rest.
// A small, sparse layer is quicker to eliminate than to flood, and then needs no groups.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "core/elimination.hpp"
#include "core/failure_lanes.hpp"

namespace crosslayer {

struct Split {
  Lanes lanes;
  int32_t added;
};

class NextFailure {
 public:
  // `shouldStop` is polled every few floods.
  NextFailure(const FailureModel& model, FailureLanes& failed, Flood flood, std::function<bool()> shouldStop);

  // Lists in order the classes below `end` that split some of the `open` lanes, of which the `fatal` ones are split
  // already. Those are left out unless routers can fail. The list is incomplete once `stopped`.
  void tryEach(int32_t end, const Lanes& open, const Lanes& fatal, std::vector<Split>& splits);
  bool stopped() const { return stopped_; }

 private:
  // Level 0 has the classes themselves. Those that remove a router are in no group.
  struct Level {
    Lists arcs;  // for each group, the arcs of its links
    std::vector<int32_t> routers;
    std::vector<Lanes> reach;
  };

  void formGroups();
  void eliminateEach(Elimination& elimination, const Lanes& asked);
  void tryGroup(int level, int32_t group, const Lanes& asked, const Unreached* start);
  void flood(std::span<const int32_t> dead, const Lanes& asked, const Unreached* start, Unreached& left, Lanes& split);
  void addRouters(const Lanes& open, const Lanes& fatal);
  void step();

  const FailureModel& model_;
  FailureLanes& failed_;
  Flood flood_;
  std::function<bool()> shouldStop_;
  std::optional<Elimination> elimination_;
  std::vector<Level> levels_;
  std::vector<Arc> arcs_;
  FloodState state_{};
  std::vector<Split>* splits_ = nullptr;
  int32_t end_ = 0;
  uint32_t steps_ = 0;
  bool stopped_ = false;
};

}  // namespace crosslayer
