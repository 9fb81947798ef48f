// Routes that change in place, one move at a time. KernelRouting in src/kernel/routing.ts documents each move; the
// search that chooses among them is in TypeScript.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/constraints.hpp"
#include "core/lists.hpp"
#include "core/route_finder.hpp"

namespace crosslayer {

class Routing {
 public:
  explicit Routing(RoutingProblem problem);
  Routing(const Routing&) = delete;
  Routing& operator=(const Routing&) = delete;

  void addRules(const Rules& rules) { constraints_.add(rules, routes_); }
  int32_t broken() const { return static_cast<int32_t>(constraints_.broken().size()); }
  double length() const { return total_; }
  int64_t effort() const { return finder_.effort(); }
  Lists routes() const;
  std::vector<int32_t> detoured() const;
  std::vector<int32_t> offenders(int32_t nth);

  void setRoute(int32_t link, const Route& route);
  int32_t relieve(int32_t nth, int32_t frozen, double most, double growth, double step);
  bool shortcut(int32_t link, double share);
  void shorten(bool all);

  void resetPrices(double base);
  void commit();
  void rollBack();

 private:
  bool isDetoured(int32_t link) const;
  bool mayHaveEased(int32_t link);
  double lengthOf(const Route& route) const;
  void change(int32_t link, const Route& route);
  void swapRoute(int32_t link, Route& route);

  const RoutingProblem problem_;
  Constraints constraints_;
  RouteFinder finder_;
  std::vector<Route> routes_;
  std::vector<double> lengths_;
  double total_ = 0;
  double committedTotal_ = 0;
  // What kept each link from being shorter when that was last tried, and the clock then (-1 once it has moved).
  std::vector<std::vector<int32_t>> obstacles_;
  std::vector<int64_t> triedAt_;
  std::vector<std::pair<int32_t, Route>> routeJournal_;
  std::vector<int32_t> surcharged_;
  Route found_;
  Route best_;
};

}  // namespace crosslayer
