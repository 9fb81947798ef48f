#include "core/rerouter.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "core/router_sets.hpp"

namespace crosslayer {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace

Rerouter::Rerouter(Ecmp ecmp, int32_t routers, std::span<const double> metrics)
    : ecmp_(ecmp),
      metrics_(metrics),
      words_((routers + 63) / 64),
      cost_(metrics.begin(), metrics.end()),
      detoured_(routers),
      anyDetoured_(64 * words_),
      pending_(64 * words_),
      changed_(64 * words_) {}

EcmpState Rerouter::state() {
  return {words_,
          bundle_->firstHop.data(),
          bundle_->hops.data(),
          cost_.data(),
          bundle_->own.data(),
          bundle_->intact.share.data(),
          bundle_->intact.next.data(),
          detoured_.data(),
          now_.distance.data(),
          now_.share.data(),
          now_.ways.data(),
          now_.next.data(),
          pending_.data(),
          changed_.data()};
}

void Rerouter::addAll(std::vector<Mark>& set) const {
  for (size_t router = 0; router < detoured_.size(); router++) addIf(set.data(), router, true);
}

void Rerouter::routeIntact(Bundle& bundle, double* loads) {
  aim(bundle);
  std::fill(detoured_.begin(), detoured_.end(), ~Destinations{0});
  for (size_t lane = 0; lane < bundle.destinations.size(); lane++) {
    detoured_[bundle.rank[bundle.destinations[lane]]] ^= Destinations{1} << lane;
  }
  addAll(pending_);
  addAll(changed_);
  ecmp_.route(state());
  shiftLoads(loads);
  bundle.intact = now_;
  for (const auto& away : now_.distance) {
    if (*std::max_element(away.lane, away.lane + bundle.destinations.size()) == kInfinity) bundle.connected = false;
  }
  std::fill(detoured_.begin(), detoured_.end(), 0);
  std::fill(changed_.begin(), changed_.end(), 0);
}

void Rerouter::aim(const Bundle& bundle) {
  bundle_ = &bundle;
  now_ = bundle.intact;
}

void Rerouter::fail(std::span<const int32_t> links) {
  for (const int32_t link : links) {
    cost_[link] = kInfinity;
    if (bundle_->hopOfLink[link] < 0) continue;
    for (const int32_t hop : {bundle_->hopOfLink[link], bundle_->hops[bundle_->hopOfLink[link]].back}) {
      addIf(pending_.data(), bundle_->hops[bundle_->hops[hop].back].head, now_.next[hop] != 0);
      now_.next[hop] = 0;
    }
  }
  drain(pending_.data(), words_, true, [this](size_t router) { findDetoured(router); });
  pending_ = anyDetoured_;
  cutsOff_ = ecmp_.route(state());
}

inline void Rerouter::findDetoured(size_t router) {
  const Hop* hops = bundle_->hops.data();
  const int32_t first = bundle_->firstHop[router];
  const int32_t end = bundle_->firstHop[router + 1];
  addIf(changed_.data(), router, true);
  Destinations had = 0;
  Destinations kept = detoured_[router];
  for (int32_t hop = first; hop < end; hop++) {
    had |= bundle_->intact.next[hop];
    kept |= now_.next[hop] & ~detoured_[hops[hop].head];
  }
  const Destinations lost = had & ~kept;
  if (lost == 0) return;
  detoured_[router] |= lost;
  addIf(anyDetoured_.data(), router, true);
  for (int32_t hop = first; hop < end; hop++) {
    addIf(pending_.data(), hops[hop].head, (now_.next[hops[hop].back] & lost) != 0);
  }
}

void Rerouter::restore(std::span<const int32_t> links) {
  const Forwarding& intact = bundle_->intact;
  for (const int32_t link : links) cost_[link] = metrics_[link];
  forEachIn(anyDetoured_.data(), words_, [&](size_t router) {
    now_.distance[router] = intact.distance[router];
    detoured_[router] = 0;
  });
  forEachIn(changed_.data(), words_, [&](size_t router) {
    now_.share[router] = intact.share[router];
    now_.ways[router] = intact.ways[router];
  });
  now_.next = intact.next;
  std::fill(anyDetoured_.begin(), anyDetoured_.end(), 0);
  std::fill(changed_.begin(), changed_.end(), 0);
}

void Rerouter::stretch(std::span<const double> lengths, std::vector<PerDestination>& longest, bool afresh) {
  if (afresh) addAll(pending_);
  drain(pending_.data(), words_, true, [&](size_t router) {
    const int32_t first = bundle_->firstHop[router];
    const int32_t end = bundle_->firstHop[router + 1];
    PerDestination most{};
    for (int32_t hop = first; hop < end; hop++) {
      const auto [head, arc, back] = bundle_->hops[hop];
      for (Destinations next = now_.next[hop]; next != 0; next &= next - 1) {
        const int32_t lane = std::countr_zero(next);
        most.lane[lane] = std::max(most.lane[lane], longest[head].lane[lane] + lengths[arc >> 1]);
      }
    }
    Destinations differs = 0;
    for (int32_t lane = 0; lane < kDestinations; lane++) {
      differs |= static_cast<Destinations>(most.lane[lane] != longest[router].lane[lane]) << lane;
    }
    longest[router] = most;
    for (int32_t hop = first; hop < end; hop++) {
      addIf(pending_.data(), bundle_->hops[hop].head, (now_.next[bundle_->hops[hop].back] & differs) != 0);
    }
  });
}

}  // namespace crosslayer
