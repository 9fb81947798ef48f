#include "core/constraints.hpp"

#include <algorithm>

#include "core/require.hpp"

namespace crosslayer {

void Constraints::add(const Rules& rules, const std::vector<Route>& routes) {
  const int32_t count = rules.fibers.size();
  require(rules.sites.size() == count && rules.limits.size() == static_cast<size_t>(count),
          "fibers, sites and limits must have an entry for each rule");
  requireIndices(rules.fibers.items(), problem_.plant.edges(), "fiber");

  const auto first = static_cast<int32_t>(rules_.size());
  if (first == 0) rules_.reserve(count);
  for (int32_t at = 0; at < count; at++) {
    const auto sites = rules.sites[at];
    rules_.push_back(
        {.limit = rules.limits[at], .basis = Basis(problem_.signatureWords), .sites = {sites.begin(), sites.end()}});
    for (const int32_t fiber : rules.fibers[at]) rulesOf_[fiber].push_back(first + at);
  }
  for (int32_t link = 0; link < problem_.links(); link++) {
    visitRules(routes[link], first, joined_);
    for (const int32_t rule : joined_) rules_[rule].basis.insert(link, signatureOf(link));
  }
  for (int32_t at = 0; at < count; at++) review(first + at);
}

double Constraints::penalty(int32_t link, const Route& route) {
  startVisit();
  double total = 0;
  for (const int32_t fiber : route) {
    for (const int32_t index : rulesOf_[fiber]) {
      Rule& rule = rules_[index];
      if (rule.visit != visits_ && offends(link, rule)) total += price(rule);
    }
  }
  return total;
}

void Constraints::move(int32_t link, const Route& before, const Route& after) {
  clock_++;
  visitRules(before, 0, left_);
  visitRules(after, 0, joined_);
  const uint64_t onNewRoute = visits_;
  startVisit();
  for (const int32_t index : left_) {
    Rule& rule = rules_[index];
    if (rule.visit == onNewRoute) {
      rule.visit = visits_;
      continue;
    }
    rule.basis.remove(link);
    rule.easedAt = clock_;
    review(index);
  }
  for (const int32_t index : joined_) {
    if (rules_[index].visit != onNewRoute) continue;
    rules_[index].basis.insert(link, signatureOf(link));
    review(index);
  }
  startVisit();
}

Basis::Signature Constraints::signatureOf(int32_t link) const {
  const size_t words = problem_.signatureWords;
  return {&problem_.signatures[link * words], words};
}

bool Constraints::judge(int32_t link, const Rule& rule) const {
  if (rule.limit >= 0) return rule.basis.size() - static_cast<int32_t>(rule.basis.find(link) >= 0) >= rule.limit;
  // A link whose own router fails has no way around the scenario, and no need of one.
  if (endsAt(link, rule)) return false;
  return rule.limit == kDiversity ? meetsPartner(link, rule) : rule.basis.dependsOnOthers(link, signatureOf(link));
}

bool Constraints::endsAt(int32_t link, const Rule& rule) const {
  const auto isEnd = [&](int32_t site) { return site == problem_.sources[link] || site == problem_.targets[link]; };
  return !rule.sites.empty() && std::any_of(rule.sites.begin(), rule.sites.end(), isEnd);
}

bool Constraints::meetsPartner(int32_t link, const Rule& rule) const {
  if (!problem_.limits) return false;
  const auto& sets = problem_.limits->diverseSet;
  if (sets[link] < 0) return false;
  for (int32_t slot = 0; slot < rule.basis.size(); slot++) {
    const int32_t other = rule.basis.member(slot);
    if (other != link && sets[other] == sets[link] && !endsAt(other, rule)) return true;
  }
  return false;
}

bool Constraints::isBroken(const Rule& rule) const {
  if (rule.limit >= 0) return rule.basis.size() > rule.limit;
  // Each router that a scenario removes is a part of its own, and so accounts for one dependency.
  if (rule.limit != kDiversity) return static_cast<size_t>(rule.basis.dependencies()) > rule.sites.size();
  for (int32_t slot = 0; slot < rule.basis.size(); slot++) {
    if (judge(rule.basis.member(slot), rule)) return true;
  }
  return false;
}

// Collects the rules from `firstRule` on that a route meets, each once.
void Constraints::visitRules(const Route& route, int32_t firstRule, std::vector<int32_t>& met) {
  startVisit();
  met.clear();
  for (const int32_t fiber : route) {
    for (const int32_t index : rulesOf_[fiber]) {
      if (index < firstRule || rules_[index].visit == visits_) continue;
      rules_[index].visit = visits_;
      met.push_back(index);
    }
  }
}

void Constraints::review(int32_t index) {
  Rule& rule = rules_[index];
  const bool broken = isBroken(rule);
  if (broken == (rule.brokenAt >= 0)) return;
  if (broken) {
    rule.brokenAt = static_cast<int32_t>(broken_.size());
    broken_.push_back(index);
    return;
  }
  rules_[broken_.back()].brokenAt = rule.brokenAt;
  broken_[rule.brokenAt] = broken_.back();
  broken_.pop_back();
  rule.brokenAt = -1;
}

}  // namespace crosslayer
