import { range } from '../base/lists.js';
import { memo } from '../base/memo.js';
import type { Kernel } from '../kernel/kernel.js';
import { lengthsWithout, linkSites, type Layers, type Routes } from '../network/layers.js';
import { limitsOf } from '../network/limits/stated.js';
import { pathFinderFor } from './hub-paths.js';

const known = memo<Layers, Routes>();

/**
 * Each link's shortest route, off what it must avoid if it can, or its own where it is pinned. Their total length bounds
 * every routing from below.
 */
export function shortestRoutes(kernel: Kernel, layers: Layers): Routes {
  let routes = known.get(layers);
  if (routes) return routes;
  const plant = kernel.graph(layers.plant, layers.length);
  const paths = pathFinderFor(layers, plant);
  routes = range(layers.pinned.length).map((link) => {
    if (layers.pinned[link]) return layers.routes[link];
    const { avoid } = limitsOf(layers, link);
    const avoiding =
      avoid.length > 0 ? plant.shortestPath(...linkSites(layers, link), lengthsWithout(layers, avoid)) : undefined;
    return avoiding ?? paths.shortestPath(...linkSites(layers, link));
  });
  plant.dispose();
  return known.set(layers, routes);
}
