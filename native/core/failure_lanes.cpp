#include "core/failure_lanes.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/require.hpp"

namespace crosslayer {

FailureModel::FailureModel(Graph logicalLayer, Lists classLinks, std::vector<int32_t> classRouter)
    : logical(std::move(logicalLayer)), links(std::move(classLinks)), router(std::move(classRouter)) {
  requireIndices(links.items(), logical.edges(), "link");
  require(router.size() == static_cast<size_t>(classes()), "router must have an entry for each class");
  for (const int32_t removed : router) {
    if (removed == -1) continue;
    requireIndex(removed, logical.nodes(), "router");
    removesRouters = true;
  }
}

FailureLanes::FailureLanes(const FailureModel& model, Flood flood)
    : model_(model),
      flood_(flood),
      down_(model.logical.edges() + (model.removesRouters ? model.logical.nodes() : 0) + 1),
      failures_(down_.size()),
      reach_(model.logical.nodes()),
      pending_(model.logical.nodes()) {
  down_.back() = everyWord(~0U);
}

void FailureLanes::fail(int32_t failedClass, const Lanes& lanes) {
  for (const int32_t link : model_.links[failedClass]) add(link, lanes);
  if (model_.router[failedClass] >= 0) add(model_.logical.edges() + model_.router[failedClass], lanes);
}

void FailureLanes::add(int32_t slot, const Lanes& lanes) {
  Lanes joined = down_[slot];
  if (failures_[slot]++ > 0) before_.push_back(joined);
  undo_.push_back(slot);
  for (int word = 0; word < Lanes::kWords; word++) joined.words[word] |= lanes.words[word];
  down_[slot] = joined;
}

void FailureLanes::restore(size_t mark) {
  for (; undo_.size() > mark; undo_.pop_back()) {
    const int32_t slot = undo_.back();
    if (--failures_[slot] == 0) {
      down_[slot] = {};
    } else {
      down_[slot] = before_.back();
      before_.pop_back();
    }
  }
}

FloodState FailureLanes::floodState() {
  const Graph& logical = model_.logical;
  const Lanes* gone = model_.removesRouters ? down_.data() + logical.edges() : nullptr;
  return {logical.nodes(), logical.firstArcs(), logical.allArcs(), down_.data(), gone, reach_.data(), nullptr, nullptr};
}

Lanes FailureLanes::split(const Lanes& asked) {
  Unreached left{0, pending_.data(), nullptr};
  FloodState state = floodState();
  state.left = &left;
  Lanes result;
  flood_.sweep(state, asked, result);
  return result;
}

namespace {

// Fails each of the scenarios from `first` on in a lane of its own, and returns the lanes in use.
template <typename ClassesOf>
Lanes layOut(FailureLanes& failed, int32_t first, int32_t end, ClassesOf classesOf) {
  Lanes used{};
  for (int32_t lane = 0; lane < std::min(Lanes::kCount, end - first); lane++) {
    Lanes one{};
    one.words[lane / Lanes::kWordBits] = 1U << (lane % Lanes::kWordBits);
    used.words[lane / Lanes::kWordBits] |= one.words[lane / Lanes::kWordBits];
    for (const int32_t failedClass : classesOf(first + lane)) failed.fail(failedClass, one);
  }
  return used;
}

}  // namespace

std::vector<uint8_t> fatalAmong(const FailureModel& model, const Lists& scenarios, Flood flood) {
  requireIndices(scenarios.items(), model.classes(), "class");
  FailureLanes failed(model, flood);
  std::vector<uint8_t> fatal(scenarios.size());
  for (int32_t first = 0; first < scenarios.size(); first += Lanes::kCount) {
    const Lanes split =
        failed.split(layOut(failed, first, scenarios.size(), [&](int32_t at) { return scenarios[at]; }));
    for (int32_t lane = 0; lane < std::min(Lanes::kCount, scenarios.size() - first); lane++) {
      fatal[first + lane] = (split.words[lane / Lanes::kWordBits] >> (lane % Lanes::kWordBits)) & 1U;
    }
    failed.restore(0);
  }
  return fatal;
}

std::vector<int32_t> pivotalAmong(const FailureModel& model, int32_t link, const Lists& prefixes, Flood flood) {
  requireIndex(link, model.logical.edges(), "link");
  requireIndices(prefixes.items(), model.classes(), "class");
  const size_t words = static_cast<size_t>((model.classes() + Lanes::kCount - 1) / Lanes::kCount) * Lanes::kWords;
  constexpr size_t kMostWords = size_t{1} << 26;
  require(words * prefixes.size() <= kMostWords, "there are too many prefixes");
  FailureLanes failed(model, flood);
  std::vector<int32_t> pivotal(words * prefixes.size());
  for (int32_t first = 0; first < model.classes(); first += Lanes::kCount) {
    const Lanes used = layOut(failed, first, model.classes(), [](int32_t at) { return std::array{at}; });
    const size_t laidOut = failed.mark();
    for (int32_t prefix = 0; prefix < prefixes.size(); prefix++) {
      for (const int32_t failedClass : prefixes[prefix]) failed.fail(failedClass, used);
      const size_t linkUp = failed.mark();
      failed.failLink(link, used);
      const Lanes fatal = failed.split(used);
      failed.restore(linkUp);
      const Lanes anyway = failed.split(fatal);
      failed.restore(laidOut);
      for (int word = 0; word < Lanes::kWords; word++) {
        pivotal[prefix * words + first / Lanes::kWordBits + word] =
            static_cast<int32_t>(fatal.words[word] & ~anyway.words[word]);
      }
    }
    failed.restore(0);
  }
  return pivotal;
}

}  // namespace crosslayer
