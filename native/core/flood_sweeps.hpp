// The flood itself, compiled once for each instruction set. It must call no inline function that other files share:
// the linker could keep this file's copy, with instructions that the machine lacks.
#pragma once

#include "core/flood.hpp"

namespace crosslayer {

// `Vector` holds one Lanes in registers, and is local to the file that instantiates this.
template <typename Vector>
void floodSweeps(const FloodState& state, const Lanes& asked, Lanes& split) {
  const auto [routers, firstArc, arcs, down, gone, reach, pending] = state;
  const Vector all = Vector::ones();

  // Lanes that nobody asked about count as reached, so that routers finish early. Each lane starts at its first router
  // that is still there.
  const Vector unasked = all.without(Vector::load(asked));
  Vector rootless = all;
  for (int32_t router = 0; router < routers; router++) {
    const Vector absent = gone ? Vector::load(gone[router]) : Vector::zeros();
    (unasked | absent | rootless).store(reach[router]);
    rootless = rootless & absent;
    pending[router] = router;
  }

  int32_t count = routers;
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
}

}  // namespace crosslayer
