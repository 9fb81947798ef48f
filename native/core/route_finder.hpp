#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/constraints.hpp"
#include "core/heap.hpp"

namespace crosslayer {

// What a search pays for offending against a rule.
struct Tariff {
  int32_t closed = -1;         // a rule whose fibers are closed altogether
  std::optional<double> flat;  // paid in place of each rule's price; infinity forbids offending
};

// A* for one link's cheapest route. Rules are judged only when the search reaches one of their fibers.
class RouteFinder {
 public:
  RouteFinder(const RoutingProblem& problem, Constraints& constraints);

  // Whether a route costs less than `bound`. If so, `route` is the cheapest.
  bool find(int32_t link, const Tariff& tariff, double bound, Route& route);

  int64_t effort() const { return effort_; }

  // The rules that the last search was forbidden to offend against.
  const std::vector<int32_t>& obstacles() const { return obstacles_; }

 private:
  // The last fiber of a partial route.
  struct Step {
    int32_t site;
    int32_t fiber;
    int32_t before;
    double cost;
    double length;
  };
  using Guide = std::vector<double>;

  bool cheapest(int32_t link, const Tariff& tariff, double bound, const Guide& guide, Route& route);
  bool cheapestWithin(double longest, int32_t link, const Tariff& tariff, double bound, const Guide& guide,
                      Route& route);
  void markAvoided(int32_t link, uint8_t mark);
  double toll(int32_t link, int32_t fiber, const Tariff& tariff);
  const std::vector<double>& guideTo(int32_t target);
  std::vector<double> distancesTo(int32_t target);

  const RoutingProblem& problem_;
  Constraints& constraints_;
  Heap heap_;
  std::vector<double> cost_;
  std::vector<int32_t> reachedBy_;
  std::vector<int32_t> reached_;
  std::vector<Step> steps_;
  std::vector<uint8_t> avoided_;
  std::vector<int32_t> obstacles_;
  std::vector<std::vector<double>> guides_;
  std::vector<double> noGuide_;
  std::vector<int64_t> unguidedEffort_;
  int64_t guideEntries_ = 0;
  int64_t effort_ = 0;
};

}  // namespace crosslayer
