// The body of `Ecmp`, compiled once for each instruction set. `Simd` supplies a `Vector` of doubles, `lessEqual`,
// which gives a bit for each lane, `keep`, which zeroes the lanes without a bit, and `sum`, which adds by halves.
#pragma once

#include <cfloat>
#include <cstdint>

#include "core/ecmp.hpp"
#include "core/router_sets.hpp"

namespace crosslayer {

template <typename Simd>
class EcmpSweeps {
 public:
  static void route(const EcmpState& given) {
    const EcmpState state = given;
    drain(state.pending, state.words, true, [&](int32_t router) { relax(state, router); });
    forEachIn(state.changed, state.words, [&](int32_t router) { chooseHops(state, router); });
  }

  static void forward(const EcmpState& given, double* loads) {
    const EcmpState state = given;
    drain(state.pending, state.words, false, [&](int32_t router) { split(state, router); });
    forEachIn(state.changed, state.words, [&](int32_t router) { addChange(state, router, loads); });
  }

 private:
  using Vector = typename Simd::Vector;
  static constexpr int32_t kWidth = sizeof(Vector) / sizeof(double);
  static constexpr int32_t kParts = kDestinations / kWidth;
  static constexpr Destinations kAll = ~Destinations{0} >> (32 - kDestinations);

  static Vector* parts(PerDestination& values) { return reinterpret_cast<Vector*>(values.lane); }
  static const Vector* parts(const PerDestination& values) { return reinterpret_cast<const Vector*>(values.lane); }
  static Vector least(Vector one, Vector other) { return one < other ? one : other; }
  static Vector keep(Destinations where, int32_t part, Vector values) {
    return Simd::keep(where >> (part * kWidth), values);
  }

  // One step of Bellman and Ford.
  static void relax(const EcmpState& state, int32_t router) {
    const int32_t first = state.firstHop[router];
    const int32_t end = state.firstHop[router + 1];
    Vector* distance = parts(state.distance[router]);
    Vector best[kParts];
    for (int32_t part = 0; part < kParts; part++) best[part] = distance[part];
    for (int32_t hop = first; hop < end; hop++) {
      const Vector* onward = parts(state.distance[state.hops[hop].head]);
      const double cost = state.cost[state.hops[hop].arc >> 1];
      for (int32_t part = 0; part < kParts; part++) best[part] = least(best[part], onward[part] + cost);
    }
    Destinations nearer = kAll;
    for (int32_t part = 0; part < kParts; part++) {
      nearer ^= Simd::lessEqual(distance[part], best[part]) << (part * kWidth);
      distance[part] = best[part];
    }
    if (nearer == 0) return;
    for (int32_t hop = first; hop < end; hop++) {
      const int32_t head = state.hops[hop].head;
      addIf(state.pending, head, (state.detoured[head] & nearer) != 0);
    }
  }

  static void chooseHops(const EcmpState& state, int32_t router) {
    Vector limit[kParts];
    for (int32_t part = 0; part < kParts; part++) {
      limit[part] = least(parts(state.distance[router])[part] * kTie, Vector{} + DBL_MAX);
    }
    addIf(state.pending, router, true);
    for (int32_t hop = state.firstHop[router], end = state.firstHop[router + 1]; hop < end; hop++) {
      const int32_t head = state.hops[hop].head;
      const double cost = state.cost[state.hops[hop].arc >> 1];
      Destinations next = 0;
      for (int32_t part = 0; part < kParts; part++) {
        next |= Simd::lessEqual(parts(state.distance[head])[part] + cost, limit[part]) << (part * kWidth);
      }
      addIf(state.pending, head, next != state.intactNext[hop]);
      state.next[hop] = next;
    }
  }

  static void split(const EcmpState& state, int32_t router) {
    const int32_t first = state.firstHop[router];
    const int32_t end = state.firstHop[router + 1];
    const Vector one = Vector{} + 1.0;
    Vector held[kParts];
    Vector ways[kParts] = {};
    for (int32_t part = 0; part < kParts; part++) held[part] = parts(state.own[router])[part];
    for (int32_t hop = first; hop < end; hop++) {
      const Vector* sent = parts(state.share[state.hops[hop].head]);
      const Destinations inward = state.next[state.hops[hop].back];
      for (int32_t part = 0; part < kParts; part++) {
        held[part] += keep(inward, part, sent[part]);
        ways[part] += keep(state.next[hop], part, one);
      }
    }
    Vector* share = parts(state.share[router]);
    Destinations differs = kAll;
    for (int32_t part = 0; part < kParts; part++) {
      const Vector each = held[part] / (ways[part] < one ? one : ways[part]);
      differs ^= (Simd::lessEqual(each, share[part]) & Simd::lessEqual(share[part], each)) << (part * kWidth);
      share[part] = each;
    }
    addIf(state.changed, router, differs != 0);
    for (int32_t hop = first; hop < end; hop++) {
      addIf(state.pending, state.hops[hop].head, (state.next[hop] & differs) != 0);
    }
  }

  static void addChange(const EcmpState& state, int32_t router, double* loads) {
    const Vector* now = parts(state.share[router]);
    const Vector* before = parts(state.intactShare[router]);
    for (int32_t hop = state.firstHop[router], end = state.firstHop[router + 1]; hop < end; hop++) {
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
