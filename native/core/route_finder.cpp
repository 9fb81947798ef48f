#include "core/route_finder.hpp"

#include <algorithm>
#include <limits>

namespace crosslayer {
namespace {
constexpr double kInfinity = std::numeric_limits<double>::infinity();
// How many distances may be kept to guide searches.
constexpr int64_t kMostGuideEntries = int64_t{1} << 24;
// A search under a length limit gives up after this many partial routes for each fiber.
constexpr size_t kMostStepsAFiber = 64;
}  // namespace

RouteFinder::RouteFinder(const RoutingProblem& problem, Constraints& constraints)
    : problem_(problem),
      constraints_(constraints),
      cost_(problem.plant.nodes(), kInfinity),
      reachedBy_(problem.plant.nodes()),
      avoided_(problem.plant.edges()),
      guides_(problem.plant.nodes()),
      noGuide_(problem.plant.nodes()),
      unguidedEffort_(problem.plant.nodes()) {}

bool RouteFinder::find(int32_t link, const Tariff& tariff, double bound, Route& route) {
  const int32_t target = problem_.targets[link];
  const auto& guide = guideTo(target);
  const int64_t effortBefore = effort_;
  constraints_.startVisit();
  obstacles_.clear();
  heap_.clear();
  reached_.clear();
  double longest = kInfinity;
  if (problem_.limits) longest = problem_.limits->longest[link];
  markAvoided(link, 1);
  const bool found = longest < kInfinity ? cheapestWithin(longest, link, tariff, bound, guide, route)
                                         : cheapest(link, tariff, bound, guide, route);
  markAvoided(link, 0);
  unguidedEffort_[target] += effort_ - effortBefore;
  for (const int32_t site : reached_) cost_[site] = kInfinity;
  return found;
}

void RouteFinder::markAvoided(int32_t link, uint8_t mark) {
  if (!problem_.limits) return;
  for (const int32_t fiber : problem_.limits->avoid[link]) avoided_[fiber] = mark;
}

bool RouteFinder::cheapest(int32_t link, const Tariff& tariff, double bound, const Guide& guide, Route& route) {
  const int32_t source = problem_.sources[link];
  const int32_t target = problem_.targets[link];
  heap_.push(guide[source], source);
  cost_[source] = 0;
  reached_.push_back(source);

  while (!heap_.empty() && heap_.leastKey() < bound) {
    const auto [key, site] = heap_.pop();
    if (key > cost_[site] + guide[site]) continue;
    effort_++;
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
  if (cost_[target] == kInfinity) return false;
  route.clear();
  for (int32_t site = target; site != source; site = problem_.plant.otherEnd(reachedBy_[site], site)) {
    route.push_back(reachedBy_[site]);
  }
  std::reverse(route.begin(), route.end());
  return true;
}

// Partial routes leave the heap cheapest first, so one is worth extending only if it is shorter than all that reached
// its site before (bi-objective A*). That also keeps routes simple. Here `cost_` holds those least lengths.
bool RouteFinder::cheapestWithin(double longest, int32_t link, const Tariff& tariff, double bound, const Guide& guide,
                                 Route& route) {
  auto& shortest = cost_;
  steps_.assign(1, {problem_.sources[link], -1, -1, 0, 0});
  heap_.push(guide[problem_.sources[link]], 0);
  while (!heap_.empty() && steps_.size() < kMostStepsAFiber * problem_.length.size()) {
    const int32_t at = heap_.pop().node;
    const Step step = steps_[at];
    if (step.length >= shortest[step.site]) continue;
    if (step.site == problem_.targets[link]) {
      route.clear();
      for (int32_t last = at; last > 0; last = steps_[last].before) route.push_back(steps_[last].fiber);
      std::reverse(route.begin(), route.end());
      return true;
    }
    if (shortest[step.site] == kInfinity) reached_.push_back(step.site);
    shortest[step.site] = step.length;
    effort_++;
    for (const auto [site, fiber] : problem_.plant.arcs(step.site)) {
      const double further = step.length + problem_.length[fiber];
      double cost = step.cost + problem_.length[fiber];
      if (further >= shortest[site] || further + guide[site] > longest || cost + guide[site] >= bound) continue;
      cost += toll(link, fiber, tariff);
      if (!(cost + guide[site] < bound)) continue;
      heap_.push(cost + guide[site], static_cast<int32_t>(steps_.size()));
      steps_.push_back({site, fiber, at, cost, further});
    }
  }
  return false;
}

double RouteFinder::toll(int32_t link, int32_t fiber, const Tariff& tariff) {
  if (avoided_[fiber] != 0) return kInfinity;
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
