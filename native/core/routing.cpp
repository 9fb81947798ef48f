#include "core/routing.hpp"

#include <algorithm>
#include <limits>

#include "core/require.hpp"

namespace crosslayer {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Lengths that differ by less than this factor are equal but for rounding.
constexpr double kClearlyLess = 1 - 1e-12;
constexpr Tariff kNoOffense{-1, kInfinity};

RoutingProblem checked(RoutingProblem problem) {
  const size_t links = problem.links();
  require(problem.length.size() == static_cast<size_t>(problem.plant.edges()), "length must have one entry a fiber");
  for (const double length : problem.length) requireAmount(length, "length");
  require(problem.sources.size() == links && problem.targets.size() == links && problem.shortest.size() == links &&
              problem.pinned.size() == links,
          "sources, targets, shortest and pinned must have one entry a link");
  require(problem.signatureWords > 0 && problem.signatures.size() == links * problem.signatureWords,
          "signatures must have signatureWords words a link");
  requireIndices(problem.sources, problem.plant.nodes(), "site");
  requireIndices(problem.targets, problem.plant.nodes(), "site");
  requireIndices(problem.routes.items(), problem.plant.edges(), "fiber");
  if (const auto& limits = problem.limits) {
    require(limits->longest.size() == links && limits->avoid.size() == problem.links() &&
                limits->diverseSet.size() == links,
            "longest, avoid and diverseSet must have one entry a link");
    requireIndices(limits->avoid.items(), problem.plant.edges(), "fiber");
  }
  return problem;
}

}  // namespace

Routing::Routing(RoutingProblem problem)
    : problem_(checked(std::move(problem))),
      constraints_(problem_),
      finder_(problem_, constraints_),
      obstacles_(problem_.links()),
      triedAt_(problem_.links(), -1) {
  routes_.reserve(problem_.links());
  lengths_.reserve(problem_.links());
  for (int32_t link = 0; link < problem_.links(); link++) {
    routes_.emplace_back(problem_.routes[link].begin(), problem_.routes[link].end());
    lengths_.push_back(lengthOf(routes_.back()));
    total_ += lengths_.back();
  }
  committedTotal_ = total_;
}

Lists Routing::routes() const {
  Lists lists;
  for (const Route& route : routes_) lists.append(route);
  return lists;
}

std::vector<int32_t> Routing::detoured() const {
  std::vector<int32_t> links;
  for (int32_t link = 0; link < problem_.links(); link++) {
    if (isDetoured(link)) links.push_back(link);
  }
  return links;
}

std::vector<int32_t> Routing::offenders(int32_t nth) {
  requireIndex(nth, broken(), "broken rule");
  Rule& rule = constraints_[constraints_.broken()[nth]];
  std::vector<int32_t> links;
  for (int32_t slot = 0; slot < rule.basis.size(); slot++) {
    constraints_.startVisit();
    if (constraints_.offends(rule.basis.member(slot), rule)) links.push_back(rule.basis.member(slot));
  }
  return links;
}

void Routing::setRoute(int32_t link, const Route& route) {
  requireIndex(link, problem_.links(), "link");
  requireIndices(route, problem_.plant.edges(), "fiber");
  change(link, route);
}

int32_t Routing::relieve(int32_t nth, int32_t frozen, double most, double growth, double step) {
  const auto candidates = offenders(nth);
  requireAmount(growth, "growth");
  requireAmount(step, "step");
  const int32_t index = constraints_.broken()[nth];
  Rule& rule = constraints_[index];
  int32_t mover = -1;
  double least = most;
  for (const int32_t link : candidates) {
    if (link == frozen || problem_.pinned[link]) continue;
    const double staying = lengths_[link] + (constraints_.penalty(link, routes_[link]) - constraints_.price(rule));
    if (!finder_.find(link, {index, std::nullopt}, staying + least, found_)) continue;
    const double cost = lengthOf(found_) + constraints_.penalty(link, found_) - staying;
    if (cost >= least) continue;
    least = cost;
    mover = link;
    best_.swap(found_);
  }
  if (mover < 0) return -1;
  if (rule.surcharge == 0) surcharged_.push_back(index);
  rule.surcharge = growth * std::max(rule.surcharge, least) + step;
  change(mover, best_);
  return mover;
}

bool Routing::shortcut(int32_t link, double share) {
  requireIndex(link, problem_.links(), "link");
  requireAmount(share, "share");
  if (!isDetoured(link)) return false;
  const double toll = share * (lengths_[link] - problem_.shortest[link]);
  if (!finder_.find(link, {-1, toll}, lengths_[link] * kClearlyLess, found_)) return false;
  change(link, found_);
  return true;
}

void Routing::shorten(bool all) {
  if (all) std::fill(triedAt_.begin(), triedAt_.end(), -1);
  for (int64_t clock = -1; clock != constraints_.clock();) {
    clock = constraints_.clock();
    for (int32_t link = 0; link < problem_.links(); link++) {
      if (!isDetoured(link) || !mayHaveEased(link)) continue;
      if (finder_.find(link, kNoOffense, lengths_[link] * kClearlyLess, found_)) change(link, found_);
      obstacles_[link] = finder_.obstacles();
      triedAt_[link] = constraints_.clock();
    }
  }
}

void Routing::resetPrices(double base) {
  requireAmount(base, "base");
  constraints_.setBasePrice(base);
  for (const int32_t rule : surcharged_) constraints_[rule].surcharge = 0;
  surcharged_.clear();
}

void Routing::commit() {
  routeJournal_.clear();
  committedTotal_ = total_;
}

void Routing::rollBack() {
  for (; !routeJournal_.empty(); routeJournal_.pop_back()) {
    swapRoute(routeJournal_.back().first, routeJournal_.back().second);
  }
  total_ = committedTotal_;
}

bool Routing::isDetoured(int32_t link) const {
  return problem_.shortest[link] < lengths_[link] * kClearlyLess && !problem_.pinned[link];
}

bool Routing::mayHaveEased(int32_t link) {
  const auto eased = [&](int32_t rule) { return constraints_[rule].easedAt > triedAt_[link]; };
  return triedAt_[link] < 0 || std::any_of(obstacles_[link].begin(), obstacles_[link].end(), eased);
}

double Routing::lengthOf(const Route& route) const {
  double total = 0;
  for (const int32_t fiber : route) total += problem_.length[fiber];
  return total;
}

void Routing::change(int32_t link, const Route& route) {
  swapRoute(link, routeJournal_.emplace_back(link, route).second);
}

void Routing::swapRoute(int32_t link, Route& route) {
  const double length = lengthOf(route);
  constraints_.move(link, routes_[link], route);
  total_ += length - lengths_[link];
  routes_[link].swap(route);
  lengths_[link] = length;
  triedAt_[link] = -1;
}

}  // namespace crosslayer
