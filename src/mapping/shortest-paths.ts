import { range } from '../base/lists.js';
import type { Kernel } from '../kernel/kernel.js';
import { linkSites, type Layers, type Routes } from '../network/layers.js';

const known = new WeakMap<Layers, Routes>();

/** Each link's shortest route, or its own where it is pinned. Their total length bounds every routing from below. */
export function shortestRoutes(kernel: Kernel, layers: Layers): Routes {
  let routes = known.get(layers);
  if (routes) return routes;
  const plant = kernel.graph(layers.plant, layers.length);
  routes = range(layers.pinned.length).map((link) => {
    return layers.pinned[link] ? layers.routes[link] : plant.shortestPath(...linkSites(layers, link));
  });
  plant.dispose();
  known.set(layers, routes);
  return routes;
}
