// Detours and backups are lightpaths too, so each keeps its link's `avoid` and `maxLength`.
import { ascending } from '../../base/lists.js';
import type { Run } from '../../base/run.js';
import type { KernelGraph } from '../../kernel/graph.js';
import { linkSites, routeLength, type Layers, type Route } from '../../network/layers.js';
import { routeWithinLength } from '../../network/limits/occupancy.js';
import { limitsOf, longestAllowed } from '../../network/limits/stated.js';
import { mindClock } from './budget.js';

export interface LimitedPlant {
  /** Without `maxStretch`, which is about working routes: a way around a cut is long by its nature. */
  readonly layers: Layers;
  /** The plant, with its lengths. */
  readonly plant: KernelGraph;
  readonly run: Run;
}

export function longestPathOf(layers: Layers, link: number): number {
  return longestAllowed(limitsOf(layers, link));
}

export function isTooLong(layers: Layers, link: number, path: Route): boolean {
  return routeLength(layers, path) > longestPathOf(layers, link);
}

/** A cheap path within the link's limits; undefined only if there is none. It overwrites `costs`. */
export function cheapPath({ layers, plant }: LimitedPlant, link: number, costs: Float64Array): Route | undefined {
  for (const fiber of limitsOf(layers, link).avoid) costs[fiber] = Infinity;
  return routeWithinLength(plant, layers, link, costs);
}

/** The shortest path within the link's limits over the fibers that are open. */
export function shortestOpenPath(
  on: LimitedPlant,
  link: number,
  isOpen: (fiber: number) => boolean,
): Route | undefined {
  return cheapPath(
    on,
    link,
    on.layers.length.map((length, fiber) => (isOpen(fiber) ? length : Infinity)),
  );
}

/** Whether the link's own limits leave it no path once these fibers are lost. */
export function limitsLeaveNoPath(on: LimitedPlant, link: number, lost: readonly number[]): boolean {
  const limited = limitsOf(on.layers, link).avoid.length > 0 || longestPathOf(on.layers, link) < Infinity;
  if (!limited) return false;
  mindClock(on.run, on.layers.length.length);
  const costs = on.layers.length.slice();
  for (const fiber of lost) costs[fiber] = Infinity;
  return !cheapPath(on, link, costs);
}

/** Of the paths within the link's limits, one whose narrowest fiber is widest. A fiber of width 0 is absent. */
export function widestPath(on: LimitedPlant, link: number, widths: Float64Array): Route | undefined {
  const { layers, plant } = on;
  const { avoid } = limitsOf(layers, link);
  const open = avoid.length > 0 ? widths.slice() : widths;
  for (const fiber of avoid) open[fiber] = 0;
  const widest = plant.widestPath(...linkSites(layers, link), open);
  if (!widest || !isTooLong(layers, link, widest)) return widest;
  // Asking for more width never shortens the shortest path, so bisection finds the most that is within reach.
  const levels = [...new Set(open)].filter((width) => width > 0).sort(ascending);
  let best: Route | undefined;
  for (let [low, high] = [0, levels.length - 1]; low <= high;) {
    const middle = (low + high) >> 1;
    const path = shortestOpenPath(on, link, (fiber) => open[fiber] >= levels[middle]);
    if (path) [best, low] = [path, middle + 1];
    else high = middle - 1;
  }
  return best;
}
