#include "core/next_failure.hpp"

#include <algorithm>
#include <utility>

namespace crosslayer {
namespace {

constexpr int kPartBits = 2;
constexpr int32_t kParts = 1 << kPartBits;
// With more of the links down than this, a flood reaches too little to help the group's parts.
constexpr double kMostDown = 0.3;
constexpr uint32_t kStepsBetweenPolls = 128;

}  // namespace

NextFailure::NextFailure(const FailureModel& model, FailureLanes& failed, Flood flood, std::function<bool()> shouldStop)
    : model_(model), failed_(failed), flood_(flood), shouldStop_(std::move(shouldStop)) {}

void NextFailure::formGroups() {
  const Graph& logical = model_.logical;
  arcs_.assign(logical.allArcs(), logical.allArcs() + logical.firstArcs()[logical.nodes()]);
  state_ = failed_.floodState();
  state_.arcs = arcs_.data();

  std::vector<int32_t> firstOfLink(logical.edges(), -1);
  std::vector<int32_t> nextOfLink(arcs_.size());
  for (int32_t arc = 0; arc < std::ssize(arcs_); arc++) {
    nextOfLink[arc] = std::exchange(firstOfLink[arcs_[arc].edge], arc);
  }
  std::vector<int32_t> takenBy(logical.edges());
  std::vector<int32_t> arcs;
  for (int64_t width = 1; levels_.empty() || levels_.back().arcs.size() > 1; width *= kParts) {
    Level& level = levels_.emplace_back();
    level.routers.resize(logical.nodes());
    if (width > 1) level.reach.resize(logical.nodes());
    std::fill(takenBy.begin(), takenBy.end(), -1);
    for (int64_t first = 0; first < model_.classes(); first += width) {
      const auto end = static_cast<int32_t>(std::min<int64_t>(first + width, model_.classes()));
      arcs.clear();
      for (auto member = static_cast<int32_t>(first); member < end; member++) {
        if (model_.router[member] >= 0) continue;
        for (const int32_t link : model_.links[member]) {
          if (std::exchange(takenBy[link], end) == end) continue;
          for (int32_t arc = firstOfLink[link]; arc >= 0; arc = nextOfLink[arc]) arcs.push_back(arc);
        }
      }
      level.arcs.append(arcs);
    }
  }
}

void NextFailure::tryEach(int32_t end, const Lanes& open, const Lanes& fatal, std::vector<Split>& splits) {
  if (levels_.empty() && !elimination_) {
    elimination_ = Elimination::ifShort(model_, flood_);
    if (!elimination_) formGroups();
  }
  step();
  splits.clear();
  splits_ = &splits;
  end_ = std::min(end, model_.classes());
  const Lanes asked = without(open, fatal);
  if (end_ > 0 && any(asked)) {
    if (elimination_) {
      eliminateEach(*elimination_, asked);
    } else {
      tryGroup(static_cast<int>(levels_.size()) - 1, 0, asked, nullptr);
    }
  }
  if (model_.removesRouters) addRouters(open, fatal);
}

void NextFailure::eliminateEach(Elimination& elimination, const Lanes& asked) {
  elimination.setDown(failed_.floodState().down);
  for (int32_t added = 0; added < end_ && !stopped_; added++) {
    step();
    const Lanes split = elimination.split(added, asked);
    if (any(split)) splits_->push_back({split, added});
  }
}

void NextFailure::tryGroup(int level, int32_t group, const Lanes& asked, const Unreached* start) {
  Level& here = levels_[level];
  const auto dead = here.arcs[group];
  if (dead.empty()) return;
  Unreached left{0, here.routers.data(), level > 0 ? here.reach.data() : nullptr};
  Lanes split;
  if (level == 0) {
    flood(dead, asked, start, left, split);
    if (left.count > 0) splits_->push_back({split, group});
    return;
  }
  const int32_t first = group * kParts;
  const int32_t last = std::min(first + kParts - 1, (end_ - 1) >> (kPartBits * (level - 1)));
  const bool helps = first < last && static_cast<double>(dead.size()) <= kMostDown * static_cast<double>(arcs_.size());
  if (helps) {
    flood(dead, asked, start, left, split);
    if (left.count == 0) return;
  }
  for (int32_t part = first; part <= last && !stopped_; part++) {
    tryGroup(level - 1, part, helps ? split : asked, helps ? &left : start);
  }
}

void NextFailure::flood(std::span<const int32_t> dead, const Lanes& asked, const Unreached* start, Unreached& left,
                        Lanes& split) {
  step();
  const int32_t deadSlot = failed_.deadSlot();
  const Arc* whole = model_.logical.allArcs();
  for (const int32_t arc : dead) arcs_[arc].edge = deadSlot;
  state_.start = start;
  state_.left = &left;
  flood_.sweep(state_, asked, split);
  for (const int32_t arc : dead) arcs_[arc].edge = whole[arc].edge;
}

// Removing a router can mend a fatal lane, so such a class gets a whole flood. Under any other the lane stays fatal.
void NextFailure::addRouters(const Lanes& open, const Lanes& fatal) {
  const std::vector<Split> byLinks = std::exchange(*splits_, {});
  auto next = byLinks.begin();
  for (int32_t added = 0; added < end_ && !stopped_; added++) {
    Lanes split = fatal;
    if (model_.router[added] >= 0) {
      step();
      const size_t mark = failed_.mark();
      failed_.fail(added, everyWord(~0U));
      split = failed_.split(open);
      failed_.restore(mark);
    } else if (next != byLinks.end() && next->added == added) {
      split = either(split, (next++)->lanes);
    }
    if (any(split)) splits_->push_back({split, added});
  }
}

void NextFailure::step() {
  if (++steps_ % kStepsBetweenPolls == 0 && shouldStop_()) stopped_ = true;
}

}  // namespace crosslayer
