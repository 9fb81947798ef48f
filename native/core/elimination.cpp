#include "core/elimination.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace crosslayer {
namespace {

// Beyond these, floods by groups are quicker: their cost hardly grows with the layer.
constexpr int32_t kMostRouters = 256;
constexpr size_t kMostDetours = 1500;
constexpr size_t kMostDetoursPerLink = 8;
constexpr size_t kMostDetoursPerClass = 200;
constexpr int32_t kMostClasses = 2048;
constexpr int32_t kTakenOut = std::numeric_limits<int32_t>::max();

}  // namespace

std::optional<Elimination> Elimination::ifShort(const FailureModel& model, Flood flood) {
  const Graph& logical = model.logical;
  if (model.removesRouters || logical.nodes() > kMostRouters || model.classes() > kMostClasses) return std::nullopt;
  Elimination elimination(logical.edges(), flood);
  if (static_cast<size_t>(logical.edges()) > kMostDetours || !elimination.takeOutRouters(logical)) return std::nullopt;
  if (elimination.listChanges(model.links) > kMostDetoursPerClass * model.classes()) return std::nullopt;
  return elimination;
}

// The router with the fewest neighbors goes first. False if that takes too many steps.
bool Elimination::takeOutRouters(const Graph& logical) {
  const int32_t routers = logical.nodes();
  std::vector<std::vector<int32_t>> between(routers, std::vector<int32_t>(routers, dead_));
  std::vector<int32_t> degree(routers);
  const auto connect = [&](int32_t one, int32_t other, int32_t first, int32_t second) {
    const int32_t direct = between[one][other];
    if (direct == dead_) {
      degree[one]++;
      degree[other]++;
    }
    between[one][other] = between[other][one] = join(whole_, {direct, first, second});
  };
  for (int32_t link = 0; link < logical.edges(); link++) {
    if (logical.from(link) != logical.to(link)) connect(logical.from(link), logical.to(link), link, link);
  }

  std::vector<int32_t> neighbors;
  for (int32_t left = routers; left > 1; left--) {
    const auto router = std::min_element(degree.begin(), degree.end()) - degree.begin();
    const auto& slotTo = between[router];
    degree[router] = kTakenOut;
    neighbors.clear();
    int32_t isolated = dead_;
    for (int32_t neighbor = 0; neighbor < routers; neighbor++) {
      if (slotTo[neighbor] == dead_ || degree[neighbor] == kTakenOut) continue;
      degree[neighbor]--;
      for (const int32_t other : neighbors) connect(other, neighbor, slotTo[other], slotTo[neighbor]);
      neighbors.push_back(neighbor);
      isolated = join(whole_, {isolated, slotTo[neighbor], slotTo[neighbor]});
    }
    whole_.isolated.push_back(isolated);
    if (whole_.detours.size() > std::min(kMostDetours, kMostDetoursPerLink * logical.edges())) return false;
  }
  return true;
}

// Repeats for each class the steps that depend on its links. The others keep the slots of the whole layer.
// Returns how many steps are repeated in all.
size_t Elimination::listChanges(const Lists& classLinks) {
  const auto firstFree = static_cast<int32_t>(whole_.firstSlot + whole_.detours.size());
  std::vector<int32_t> standIn(firstFree);
  Steps steps{firstFree, {}, {}};
  size_t repeated = 0;
  for (int32_t added = 0; added < classLinks.size(); added++) {
    std::iota(standIn.begin(), standIn.end(), 0);
    for (const int32_t link : classLinks[added]) standIn[link] = dead_;
    steps.detours.clear();
    steps.isolated.clear();
    int32_t slot = whole_.firstSlot;
    for (const auto [direct, first, second] : whole_.detours) {
      const Detour now{standIn[direct], standIn[first], standIn[second]};
      if (now.direct != direct || now.first != first || now.second != second) standIn[slot] = join(steps, now);
      slot++;
    }
    for (const int32_t isolated : whole_.isolated) {
      if (standIn[isolated] != isolated) steps.isolated.push_back(standIn[isolated]);
    }
    byClass_.push_back(steps);
    repeated += steps.detours.size();
  }
  slots_.assign(firstFree + whole_.detours.size(), everyWord(~0U));
  return repeated;
}

// The slot of the lanes in which neither `direct` is up, nor both `first` and `second`.
int32_t Elimination::join(Steps& steps, Detour detour) const {
  if (detour.first == dead_ || detour.second == dead_) return detour.direct;
  if (detour.direct == dead_ && detour.first == detour.second) return detour.first;
  steps.detours.push_back(detour);
  return steps.firstSlot + static_cast<int32_t>(steps.detours.size()) - 1;
}

void Elimination::setDown(const Lanes* down) {
  std::copy_n(down, dead_, slots_.begin());
  run(whole_, {});
}

Lanes Elimination::run(const Steps& steps, const Lanes& asked) {
  const auto& [firstSlot, detours, isolated] = steps;
  Lanes split;
  flood_.eliminate({detours.data(), detours.data() + detours.size(), isolated.data(), isolated.data() + isolated.size(),
                    slots_.data(), slots_.data() + firstSlot},
                   asked, split);
  return split;
}

}  // namespace crosslayer
