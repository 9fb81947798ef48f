#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/flood.hpp"
#include "core/graph.hpp"
#include "core/lanes.hpp"
#include "core/lists.hpp"

namespace crosslayer {

// A routed network as failure enumeration sees it. A class stands for all the risks that have one effect.
struct FailureModel {
  FailureModel(Graph logicalLayer, Lists classLinks, std::vector<int32_t> classRouter);

  int32_t classes() const { return links.size(); }

  Graph logical;
  Lists links;                  // the links that each class takes down
  std::vector<int32_t> router;  // the router that each class removes, or -1
  bool removesRouters = false;
};

// What is down in each of 512 lanes. Failures are undone in the reverse of their order.
class FailureLanes {
 public:
  FailureLanes(const FailureModel& model, Flood flood);

  void fail(int32_t failedClass, const Lanes& lanes);
  void failLink(int32_t link, const Lanes& lanes) { add(link, lanes); }
  size_t mark() const { return undo_.size(); }
  void restore(size_t mark);

  // Those of the `asked` lanes in which the routers fall apart.
  Lanes split(const Lanes& asked);

  // For a flood of the caller's own over these failures. An arc whose edge is `deadSlot` is down in every lane.
  FloodState floodState();
  int32_t deadSlot() const { return static_cast<int32_t>(down_.size()) - 1; }

 private:
  void add(int32_t slot, const Lanes& lanes);

  const FailureModel& model_;
  Flood flood_;
  std::vector<Lanes> down_;  // a slot for each link, one for each router, and the dead slot
  std::vector<int32_t> failures_;
  std::vector<int32_t> undo_;
  std::vector<Lanes> before_;
  std::vector<Lanes> reach_;
  std::vector<int32_t> pending_;
};

// For each scenario, a list of classes, whether it splits the routers.
std::vector<uint8_t> fatalAmong(const FailureModel& model, const Lists& scenarios, Flood flood);

// For each prefix, a bit for each class (in whole Lanes): whether the prefix and the class together split the routers
// if `link` is down as well, but not otherwise.
std::vector<int32_t> pivotalAmong(const FailureModel& model, int32_t link, const Lists& prefixes, Flood flood);

}  // namespace crosslayer
