// Which links use which rules, and which rules that breaks. src/kernel/routing.ts defines the terms.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/basis.hpp"
#include "core/graph.hpp"
#include "core/lists.hpp"

namespace crosslayer {

using Route = std::vector<int32_t>;

struct LinkLimits {
  std::vector<double> longest;
  Lists avoid;
  std::vector<int32_t> diverseSet;
};

struct RoutingProblem {
  Graph plant;
  std::vector<double> length;
  std::vector<int32_t> sources;
  std::vector<int32_t> targets;
  std::vector<double> shortest;
  std::vector<uint8_t> pinned;
  Lists routes;
  std::vector<uint64_t> signatures;
  int32_t signatureWords;
  std::optional<LinkLimits> limits;

  int32_t links() const { return routes.size(); }
};

constexpr int32_t kDiversity = -2;

struct Rules {
  Lists fibers;
  Lists sites;
  std::vector<int32_t> limits;
};

struct Rule {
  uint64_t visit = 0;  // scratch: the last visit that met it, and whether that visit's link would offend
  bool offended = false;
  int32_t limit;
  double surcharge = 0;  // on top of the base price
  Basis basis;           // the links that use its fibers
  std::vector<int32_t> sites;
  int32_t brokenAt = -1;  // its position among the broken rules
  int64_t easedAt = 0;    // the clock when a link last left it
};

class Constraints {
 public:
  explicit Constraints(const RoutingProblem& problem) : problem_(problem), rulesOf_(problem.plant.edges()) {}

  void add(const Rules& rules, const std::vector<Route>& routes);

  Rule& operator[](int32_t rule) { return rules_[rule]; }
  const std::vector<int32_t>& broken() const { return broken_; }
  const std::vector<int32_t>& rulesOf(int32_t fiber) const { return rulesOf_[fiber]; }

  void setBasePrice(double price) { basePrice_ = price; }
  double price(const Rule& rule) const { return basePrice_ + rule.surcharge; }

  // Counts the changes of route.
  int64_t clock() const { return clock_; }

  // Starts a visit: `offends` remembers its answers until the next one.
  void startVisit() { visits_++; }

  // Whether the link, if it used the rule's fibers, would offend against it.
  bool offends(int32_t link, Rule& rule) const {
    if (rule.visit != visits_) rule.offended = judge(link, rule);
    rule.visit = visits_;
    return rule.offended;
  }

  // The prices of the rules that the link would offend against on this route, each once.
  double penalty(int32_t link, const Route& route);

  void move(int32_t link, const Route& before, const Route& after);

 private:
  Basis::Signature signatureOf(int32_t link) const;
  bool judge(int32_t link, const Rule& rule) const;
  bool endsAt(int32_t link, const Rule& rule) const;
  bool meetsPartner(int32_t link, const Rule& rule) const;
  bool isBroken(const Rule& rule) const;
  void visitRules(const Route& route, int32_t firstRule, std::vector<int32_t>& met);
  void review(int32_t index);

  const RoutingProblem& problem_;
  std::vector<Rule> rules_;
  std::vector<std::vector<int32_t>> rulesOf_;
  std::vector<int32_t> broken_;
  std::vector<int32_t> left_;
  std::vector<int32_t> joined_;
  double basePrice_ = 0;
  int64_t clock_ = 0;
  uint64_t visits_ = 0;
};

}  // namespace crosslayer
