// The flood itself, compiled once for each instruction set. It must call no inline function that other files share:
// the linker could keep this file's copy, with instructions that the machine lacks.
#pragma once

#include "core/flood.hpp"

namespace crosslayer {

// `Vector` holds one Lanes in registers, and is local to the file that instantiates this.
template <typename Vector>
void floodSweeps(const FloodState& state, const Lanes& asked, Lanes& split) {
  const auto [routers, firstArc, arcs, down, gone, reach, start, left] = state;
  int32_t* const pending = left->routers;
  const Vector all = Vector::ones();

  // Lanes that nobody asked about count as reached, so that routers finish early.
  const Vector unasked = all.without(Vector::load(asked));
  int32_t count = 0;
  if (start) {
    const Unreached from = *start;
    for (int32_t at = 0; at < from.count; at++) {
      const Vector reached = unasked | Vector::load(from.reach[at]);
      reached.store(reach[from.routers[at]]);
      pending[count++] = from.routers[at];
    }
  } else {
    // Each lane starts at its first router that is still there.
    for (Vector rootless = all; count < routers; count++) {
      const Vector absent = gone ? Vector::load(gone[count]) : Vector::zeros();
      (unasked | absent | rootless).store(reach[count]);
      rootless = rootless & absent;
      pending[count] = count;
    }
  }

  Vector everywhere = all;
  for (bool grew = true; grew && count > 0;) {
    Vector growth = Vector::zeros();
    everywhere = all;
    int32_t kept = 0;
    for (int32_t at = 0; at < count; at++) {
      const int32_t router = pending[at];
      const Vector before = Vector::load(reach[router]);
      Vector after = before;
      for (const Arc *arc = arcs + firstArc[router], *end = arcs + firstArc[router + 1]; arc != end; arc++) {
        after = after | Vector::load(reach[arc->head]).without(Vector::load(down[arc->edge]));
      }
      after.store(reach[router]);
      growth = growth | after.without(before);
      everywhere = everywhere & after;
      pending[kept] = router;
      kept += static_cast<int32_t>(all.without(after).any());
    }
    count = kept;
    // Sweeps alternate in direction, as a detour that runs against the order gains only one router in each.
    for (int32_t low = 0, high = count - 1; low < high; low++, high--) {
      const int32_t router = pending[low];
      pending[low] = pending[high];
      pending[high] = router;
    }
    grew = growth.without(everywhere).any();
  }
  all.without(everywhere).store(split);
  left->count = count;
  if (Lanes* const kept = left->reach) {
    for (int32_t at = 0; at < count; at++) Vector::load(reach[pending[at]]).store(kept[at]);
  }
}

template <typename Vector>
void eliminateRouters(const EliminationState& state, const Lanes& asked, Lanes& split) {
  const auto [detours, detoursEnd, isolated, isolatedEnd, slots, results] = state;
  Lanes* result = results;
  for (const Detour* detour = detours; detour != detoursEnd; detour++, result++) {
    const Vector around = Vector::load(slots[detour->first]) | Vector::load(slots[detour->second]);
    (Vector::load(slots[detour->direct]) & around).store(*result);
  }
  Vector apart = Vector::zeros();
  for (const int32_t* slot = isolated; slot != isolatedEnd; slot++) apart = apart | Vector::load(slots[*slot]);
  (apart & Vector::load(asked)).store(split);
}

}  // namespace crosslayer
