// The body of `Ecmp`, compiled once for each instruction set. `Simd` supplies a `Vector` of doubles, `lessEqual`
// and `unequal`, which give a bit for each lane, `keep`, which zeroes the lanes without a bit, `addWhere`, which adds
// those with one, and `sum`, which adds by halves.
#pragma once

#include <cfloat>
#include <cstdint>

#include "core/ecmp.hpp"
#include "core/router_sets.hpp"

namespace crosslayer {

template <typename Simd>
class EcmpSweeps {
 public:
  static bool route(const EcmpState& given) {
    const EcmpState state = given;
    forEachIn(state.pending, state.words, [&](size_t router) { forgetDistance(state, router); });
    drain(state.pending, state.words, true, [&](size_t router) { relax(state, router); });
    Destinations stranded = 0;
    forEachIn(state.changed, state.words,
              [&](size_t router) { stranded |= state.detoured[router] & ~chooseHops(state, router); });
    return stranded != 0;
  }

  static void forward(const EcmpState& given, double* loads) {
    const EcmpState state = given;
    drain(state.pending, state.words, false, [&](size_t router) { split(state, router); });
    forEachIn(state.changed, state.words, [&](size_t router) { addChange(state, router, loads); });
  }

 private:
  using Vector = typename Simd::Vector;
  static constexpr int32_t kWidth = sizeof(Vector) / sizeof(double);
  static constexpr int32_t kParts = kDestinations / kWidth;

  static Vector* parts(PerDestination& values) { return reinterpret_cast<Vector*>(values.lane); }
  static const Vector* parts(const PerDestination& values) { return reinterpret_cast<const Vector*>(values.lane); }
  static Vector least(Vector one, Vector other) { return one < other ? one : other; }
  static Vector keep(Destinations where, int32_t part, Vector values) {
    return Simd::keep(where >> (part * kWidth), values);
  }

  // Adds infinity where the router is detoured, in two halves because `keep` takes only finite values.
  static void forgetDistance(const EcmpState& state, size_t router) {
    for (int32_t part = 0; part < kParts; part++) {
      const Vector half = keep(state.detoured[router], part, Vector{} + DBL_MAX);
      parts(state.distance[router])[part] += half + half;
    }
  }

  // One step of Bellman and Ford.
  static void relax(const EcmpState& state, size_t router) {
    const size_t first = state.firstHop[router];
    const size_t end = state.firstHop[router + 1];
    Vector* distance = parts(state.distance[router]);
    Vector best[kParts];
    for (int32_t part = 0; part < kParts; part++) best[part] = distance[part];
    for (size_t hop = first; hop < end; hop++) {
      const Vector* onward = parts(state.distance[state.hops[hop].head]);
      const double cost = state.cost[state.hops[hop].arc >> 1];
      for (int32_t part = 0; part < kParts; part++) best[part] = least(best[part], onward[part] + cost);
    }
    Destinations nearer = 0;
    for (int32_t part = 0; part < kParts; part++) {
      nearer |= Simd::unequal(distance[part], best[part]) << (part * kWidth);
      distance[part] = best[part];
    }
    if (nearer == 0) return;
    for (size_t hop = first; hop < end; hop++) {
      const size_t head = state.hops[hop].head;
      addIf(state.pending, head, (state.detoured[head] & nearer) != 0);
    }
  }

  // Returns where the router has a next hop.
  static Destinations chooseHops(const EcmpState& state, size_t router) {
    const Vector one = Vector{} + 1.0;
    Vector limit[kParts];
    Vector ways[kParts] = {};
    for (int32_t part = 0; part < kParts; part++) {
      limit[part] = least(parts(state.distance[router])[part] * kTie, Vector{} + DBL_MAX);
    }
    addIf(state.pending, router, true);
    Destinations served = 0;
    for (size_t hop = state.firstHop[router], end = state.firstHop[router + 1]; hop < end; hop++) {
      const size_t head = state.hops[hop].head;
      const double cost = state.cost[state.hops[hop].arc >> 1];
      Destinations next = 0;
      for (int32_t part = 0; part < kParts; part++) {
        const Destinations ties = Simd::lessEqual(parts(state.distance[head])[part] + cost, limit[part]);
        ways[part] = Simd::addWhere(ties, ways[part], one);
        next |= ties << (part * kWidth);
      }
      addIf(state.pending, head, next != state.intactNext[hop]);
      state.next[hop] = next;
      served |= next;
    }
    for (int32_t part = 0; part < kParts; part++) parts(state.ways[router])[part] = ways[part] < one ? one : ways[part];
    return served;
  }

  static void split(const EcmpState& state, size_t router) {
    const size_t first = state.firstHop[router];
    const size_t end = state.firstHop[router + 1];
    Vector held[kParts];
    for (int32_t part = 0; part < kParts; part++) held[part] = parts(state.own[router])[part];
    for (size_t hop = first; hop < end; hop++) {
      const Vector* sent = parts(state.share[state.hops[hop].head]);
      const Destinations inward = state.next[state.hops[hop].back];
      for (int32_t part = 0; part < kParts; part++)
        held[part] = Simd::addWhere(inward >> (part * kWidth), held[part], sent[part]);
    }
    Vector* share = parts(state.share[router]);
    Destinations differs = 0;
    for (int32_t part = 0; part < kParts; part++) {
      const Vector each = held[part] / parts(state.ways[router])[part];
      differs |= Simd::unequal(each, share[part]) << (part * kWidth);
      share[part] = each;
    }
    addIf(state.changed, router, differs != 0);
    for (size_t hop = first; hop < end; hop++) {
      addIf(state.pending, state.hops[hop].head, (state.next[hop] & differs) != 0);
    }
  }

  static void addChange(const EcmpState& state, size_t router, double* loads) {
    const Vector* now = parts(state.share[router]);
    const Vector* before = parts(state.intactShare[router]);
    for (size_t hop = state.firstHop[router], end = state.firstHop[router + 1]; hop < end; hop++) {
      Vector change[kParts];
      for (int32_t part = 0; part < kParts; part++) {
        change[part] = keep(state.next[hop], part, now[part]) - keep(state.intactNext[hop], part, before[part]);
      }
      for (int32_t half = kParts / 2; half > 0; half /= 2) {
        for (int32_t part = 0; part < half; part++) change[part] += change[part + half];
      }
      loads[state.hops[hop].arc] += Simd::sum(change[0]);
    }
  }
};

}  // namespace crosslayer
