#include "core/traffic.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/parallel.hpp"
#include "core/require.hpp"

namespace crosslayer {
namespace {

// Destinations times routers and links: a few gigabytes, and above the facade's limit.
constexpr double kMostEntries = 1e8;
// The rows that a thread fills together should stay in its cache beside one bundle.
constexpr size_t kDoublesInCache = size_t{1} << 16;
// What remains of a load that has all gone elsewhere.
constexpr double kResidue = 0x1p-40;

// Calls `visit(rank, lane, atFailedRouter)` for each router and destination without a path.
template <typename Visit>
void forEachCutOff(const Bundle& bundle, const Rerouter& rerouter, std::span<const int32_t> failed,
                   const Visit& visit) {
  if (bundle.connected && !rerouter.cutsOff()) return;
  const auto isDown = [&](int32_t router) { return std::find(failed.begin(), failed.end(), router) != failed.end(); };
  for (int32_t router = 0; static_cast<size_t>(router) < bundle.rank.size(); router++) {
    const int32_t at = bundle.rank[router];
    for (size_t lane = 0; lane < bundle.destinations.size(); lane++) {
      if (std::isinf(rerouter.distance(at).lane[lane]))
        visit(at, lane, isDown(router) || isDown(bundle.destinations[lane]));
    }
  }
}

}  // namespace

Traffic::Traffic(Ecmp ecmp, Graph logical, std::vector<double> metrics, Demands demands)
    : ecmp_(ecmp), logical_(std::move(logical)), metrics_(std::move(metrics)), sources_(std::move(demands.source)) {
  const int32_t routers = logical_.nodes();
  require(metrics_.size() == static_cast<size_t>(logical_.edges()), "metrics must have a number for each link");
  // With a wider range a link could tie in both directions, and traffic would go in circles.
  const double sum = std::accumulate(metrics_.begin(), metrics_.end(), 0.0);
  for (const double metric : metrics_) {
    require(metric > 0 && sum <= 1e300 && sum <= metric * 0x1p42, "metrics must be above 0, and not too far apart");
  }
  require(sources_.size() == demands.target.size() && sources_.size() == demands.amount.size() &&
              sources_.size() <= size_t{1} << 30,
          "source, target and amount must have the same length");
  requireIndices(sources_, routers, "router");
  requireIndices(demands.target, routers, "router");
  for (const double amount : demands.amount) require(amount >= 0 && amount <= 1e100, "an amount is out of range");

  demandsTo_.resize(routers);
  std::vector<bool> wanted(routers);
  for (size_t at = 0; at < sources_.size(); at++) {
    demandsTo_[demands.target[at]].push_back(static_cast<int32_t>(at));
    wanted[demands.target[at]] = true;
  }
  const auto destinations = static_cast<double>(std::count(wanted.begin(), wanted.end(), true));
  require(destinations * (routers + logical_.edges()) <= kMostEntries, "the matrix is too large");

  intact_.assign(2 * metrics_.size(), 0);
  Rerouter rerouter(ecmp_, routers, metrics_);
  for (auto& members : bundleUp(logical_, metrics_, std::move(wanted))) {
    Bundle& bundle = bundles_.emplace_back(logical_, metrics_, std::move(members));
    for (size_t lane = 0; lane < bundle.destinations.size(); lane++) {
      for (const int32_t demand : demandsTo_[bundle.destinations[lane]]) {
        bundle.own[bundle.rank[sources_[demand]]].lane[lane] += demands.amount[demand];
      }
    }
    rerouter.routeIntact(bundle, intact_.data());
  }
}

void Traffic::check(const Outages& outages) const {
  require(outages.links.size() == outages.routers.size(), "links and routers must have a list for each outage");
  requireIndices(outages.links.items(), logical_.edges(), "link");
  requireIndices(outages.routers.items(), logical_.nodes(), "router");
}

void Traffic::loads(const Outages& outages, int32_t threads, std::span<double> rows) const {
  check(outages);
  const int64_t count = outages.links.size();
  require(rows.size() >= static_cast<size_t>(count) * rowLength(), "rows must have room for a row for each outage");
  const auto fitting = static_cast<int64_t>(std::clamp<size_t>(kDoublesInCache / rowLength(), 16, 128));
  const int64_t chunk = std::clamp<int64_t>(count / std::max(threads, 1), 1, fitting);
  inParallel(static_cast<int32_t>((count + chunk - 1) / chunk), threads, [&] {
    return [&, rerouter = Rerouter(ecmp_, logical_.nodes(), metrics_)](int32_t task) mutable {
      const auto end = static_cast<int32_t>(std::min(count, (task + 1) * chunk));
      fillRows(outages, static_cast<int32_t>(task * chunk), end, rerouter, rows.data());
    };
  });
}

void Traffic::fillRows(const Outages& outages, int32_t first, int32_t end, Rerouter& rerouter, double* rows) const {
  const size_t arcs = intact_.size();
  std::fill(rows + first * rowLength(), rows + end * rowLength(), 0);
  for (const Bundle& bundle : bundles_) {
    rerouter.aim(bundle);
    for (int32_t outage = first; outage < end; outage++) {
      double* row = rows + outage * rowLength();
      rerouter.fail(outages.links[outage]);
      rerouter.shiftLoads(row);
      forEachCutOff(bundle, rerouter, outages.routers[outage], [&](int32_t at, size_t lane, bool atFailedRouter) {
        row[arcs + static_cast<size_t>(atFailedRouter)] += bundle.own[at].lane[lane];
      });
      rerouter.restore(outages.links[outage]);
    }
  }
  for (int32_t outage = first; outage < end; outage++) {
    double* row = rows + outage * rowLength();
    for (size_t arc = 0; arc < arcs; arc++) {
      const double load = intact_[arc] + row[arc];
      row[arc] = load > kResidue * intact_[arc] ? load : 0;
    }
  }
}

LongestPaths Traffic::longestPaths(const Outages& outages, std::span<const double> lengths, int32_t threads) const {
  check(outages);
  require(lengths.size() == metrics_.size(), "lengths must have a number for each link");
  for (const double length : lengths) requireAmount(length, "a length");
  const std::vector<int32_t> none(sources_.size(), -1);
  LongestPaths paths{std::vector<double>(sources_.size()), none, none};
  inParallel(static_cast<int32_t>(bundles_.size()), threads, [&] {
    return [&, rerouter = Rerouter(ecmp_, logical_.nodes(), metrics_)](int32_t at) mutable {
      findLongest(outages, lengths, bundles_[at], rerouter, paths);
    };
  });
  return paths;
}

void Traffic::findLongest(const Outages& outages, std::span<const double> lengths, const Bundle& bundle,
                          Rerouter& rerouter, LongestPaths& paths) const {
  std::vector<PerDestination> intact(bundle.rank.size());
  auto longest = intact;
  auto worst = intact;
  std::vector<int32_t> longestIn(intact.size() * kDestinations, -1);
  auto lostIn = longestIn;
  rerouter.aim(bundle);
  rerouter.stretch(lengths, intact, true);
  for (int32_t outage = 0; outage < outages.links.size(); outage++) {
    longest = intact;
    rerouter.fail(outages.links[outage]);
    rerouter.stretch(lengths, longest, false);
    for (size_t at = 0; at < intact.size(); at++) {
      for (int32_t lane = 0; lane < kDestinations; lane++) {
        if (longest[at].lane[lane] <= worst[at].lane[lane] * kTie) continue;
        worst[at].lane[lane] = longest[at].lane[lane];
        longestIn[at * kDestinations + lane] = outage;
      }
    }
    forEachCutOff(bundle, rerouter, outages.routers[outage], [&](size_t at, size_t lane, bool atFailedRouter) {
      if (!atFailedRouter && lostIn[at * kDestinations + lane] < 0) lostIn[at * kDestinations + lane] = outage;
    });
    rerouter.restore(outages.links[outage]);
  }
  for (size_t lane = 0; lane < bundle.destinations.size(); lane++) {
    for (const int32_t demand : demandsTo_[bundle.destinations[lane]]) {
      const size_t at = bundle.rank[sources_[demand]];
      paths.length[demand] = worst[at].lane[lane];
      paths.longestIn[demand] = longestIn[at * kDestinations + lane];
      paths.lostIn[demand] = lostIn[at * kDestinations + lane];
    }
  }
}

}  // namespace crosslayer
