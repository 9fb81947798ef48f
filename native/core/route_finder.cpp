#include "core/route_finder.hpp"

#include <algorithm>
#include <limits>

namespace crosslayer {
namespace {
constexpr double kInfinity = std::numeric_limits<double>::infinity();
// How many distances may be kept to guide searches.
constexpr int64_t kMostGuideEntries = int64_t{1} << 24;
}  // namespace

RouteFinder::RouteFinder(const RoutingProblem& problem, Constraints& constraints)
    : problem_(problem),
      constraints_(constraints),
      cost_(problem.plant.nodes(), kInfinity),
      reachedBy_(problem.plant.nodes()),
      guides_(problem.plant.nodes()),
      noGuide_(problem.plant.nodes()),
      unguidedEffort_(problem.plant.nodes()) {}

bool RouteFinder::find(int32_t link, const Tariff& tariff, double bound, Route& route) {
  const int32_t source = problem_.sources[link];
  const int32_t target = problem_.targets[link];
  const auto& guide = guideTo(target);
  int64_t visited = 0;
  constraints_.startVisit();
  obstacles_.clear();
  heap_.clear();
  heap_.push(guide[source], source);
  cost_[source] = 0;
  reached_.assign(1, source);

  while (!heap_.empty() && heap_.leastKey() < bound) {
    const auto [key, site] = heap_.pop();
    if (key > cost_[site] + guide[site]) continue;
    visited++;
    for (const auto [head, fiber] : problem_.plant.arcs(site)) {
      double next = cost_[site] + problem_.length[fiber];
      if (next >= cost_[head] || next + guide[head] >= bound) continue;
      next += toll(link, fiber, tariff);
      if (!(next < cost_[head]) || next + guide[head] >= bound) continue;
      if (cost_[head] == kInfinity) reached_.push_back(head);
      cost_[head] = next;
      reachedBy_[head] = fiber;
      if (head == target) {
        bound = next;
      } else {
        heap_.push(next + guide[head], head);
      }
    }
  }
  effort_ += visited;
  unguidedEffort_[target] += visited;

  const bool found = cost_[target] < kInfinity;
  for (const int32_t site : reached_) cost_[site] = kInfinity;
  if (!found) return false;
  route.clear();
  for (int32_t site = target; site != source; site = problem_.plant.otherEnd(reachedBy_[site], site)) {
    route.push_back(reachedBy_[site]);
  }
  std::reverse(route.begin(), route.end());
  return true;
}

double RouteFinder::toll(int32_t link, int32_t fiber, const Tariff& tariff) {
  double total = 0;
  for (const int32_t index : constraints_.rulesOf(fiber)) {
    if (index == tariff.closed) return kInfinity;
    Rule& rule = constraints_[index];
    if (!constraints_.offends(link, rule)) continue;
    if (tariff.flat == kInfinity) {
      obstacles_.push_back(index);
      return kInfinity;
    }
    total += tariff.flat.value_or(constraints_.price(rule));
  }
  return total;
}

// Distances to the target, computed once searches without them have cost about as much as computing them.
const std::vector<double>& RouteFinder::guideTo(int32_t target) {
  const int32_t nodes = problem_.plant.nodes();
  auto& guide = guides_[target];
  if (guide.empty() && 2 * unguidedEffort_[target] >= nodes && guideEntries_ + nodes <= kMostGuideEntries) {
    guide = distancesTo(target);
    guideEntries_ += nodes;
  }
  return guide.empty() ? noGuide_ : guide;
}

std::vector<double> RouteFinder::distancesTo(int32_t target) {
  std::vector<double> distance(problem_.plant.nodes(), kInfinity);
  distance[target] = 0;
  heap_.clear();
  heap_.push(0, target);
  while (!heap_.empty()) {
    const auto [key, site] = heap_.pop();
    if (key > distance[site]) continue;
    for (const auto [head, fiber] : problem_.plant.arcs(site)) {
      const double next = key + problem_.length[fiber];
      if (next >= distance[head]) continue;
      distance[head] = next;
      heap_.push(next, head);
    }
  }
  return distance;
}

}  // namespace crosslayer
