import type { EdgeCut } from '../graph.js';
import type { UnitFlow } from './unit-flow.js';

/** Mirrors native/core/minimum_cut.cpp, which describes the method. The flow must be new. */
export function minimumCut(flow: UnitFlow, terminals: readonly number[], below: number): EdgeCut | undefined {
  let least: EdgeCut | undefined;
  terminals.forEach((terminal, at) => {
    if (at > 0 && !flow.sink[terminal]) {
      const sent = flow.send([terminal], below);
      if (sent < below) {
        below = sent;
        least = flow.reachedCut();
      }
    }
    flow.sink[terminal] = 1;
  });
  return least;
}
