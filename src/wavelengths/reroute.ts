// Moves links so that the wavelengths suffice. Backups, pinned links and links with given channels or regenerators stay.
import type { Problem } from '../analysis/problem.js';
import { sameList } from '../base/lists.js';
import { Random } from '../base/random.js';
import type { Conflict } from '../mapping/conflict.js';
import { mapSync } from '../mapping/map.js';
import { passes } from '../mapping/verdict.js';
import { fatalScenariosOf } from '../mapping/verifier.js';
import { Effort } from '../milp/effort.js';
import { type Route } from '../network/layers.js';
import { lightpathsOf } from '../network/lightpaths.js';
import { exceeds, limitOptionsOf } from '../network/limits/stated.js';
import { withinLimits } from '../network/limits/violations.js';
import { createNetwork, requireRoutes, type Network } from '../network/network.js';
import type { Coloring } from './coloring.js';
import { Assigner } from './fewest.js';
import { Mover } from './mover.js';
import { sectionsOf, type Path } from './sections.js';

const MOST_MAPPINGS = 6;
const MOVING_EFFORT = 1e8;

/**
 * A complete coloring on routes that survive within their limits, or a proof that no routes fit, or neither. It moves
 * single links onto free channels. Where that is stuck, it maps all links anew with fewer allowed on the fibers at fault.
 */
export function reroute(
  network: Network,
  problem: Problem,
  start: Path[],
  reach: number,
): { coloring?: Coloring; conflict?: Conflict } {
  const { layers, threat, kernel, run } = problem;
  const pinned = layers.pinned.slice();
  const lightpaths = lightpathsOf(network);
  for (const { link, role, channels, regenerators } of lightpaths)
    if (role === 'route' && (channels ?? regenerators.at(0))) pinned[link] = 1;
  const allowed = layers.wavelengths.map((most, fiber) => (exceeds(layers.length[fiber], reach) ? 0 : most));
  const moving = { ...problem, layers: { ...layers, pinned, wavelengths: allowed.slice() } };
  const plant = kernel.graph(layers.plant, layers.length);
  const effort = new Effort(run.timed ? Infinity : MOVING_EFFORT);
  const random = new Random(run.seed);
  let routes = requireRoutes(network);
  try {
    for (let mappings = 0; !run.shouldStop(); mappings++) {
      const paths = start.map((path, at) =>
        at >= routes.length || sameList(path.route, routes[at]) ? path : pathOn(routes[at]),
      );
      let blamed: number[] = [];
      if (fatalScenariosOf(moving, routes)?.length === 0) {
        const { coloring } = new Assigner(paths, layers.wavelengths, run);
        const mover = new Mover({ ...moving, plant }, coloring, pathOn, effort);
        if (mover.placeAll(random) && withinLimits(moving, mover.routes())) return { coloring };
        blamed = coloring.unplaced.map((path) => random.pick(coloring.paths[path].route));
      }
      if (mappings === MOST_MAPPINGS) break;
      const trial = allowed.slice();
      const load = (fiber: number): number => paths.filter(({ route }) => route.includes(fiber)).length;
      if (mappings > 0)
        for (const fiber of blamed) trial[fiber] = Math.max(0, Math.min(allowed[fiber], load(fiber) - 1));
      const document = network.toJSON();
      document.physical.links.forEach((fiber, at) => trial[at] < Infinity && (fiber.wavelengths = trial[at]));
      document.logical?.links.forEach((link, at) => (link.pinned = pinned[at] === 1));
      const { stopFlag, threads } = run;
      const mapped = mapSync(document, {
        ...{
          failures: threat.failures,
          risks: threat.kinds,
          avoidableOnly: threat.avoidableOnly ?? false,
          ...limitOptionsOf(layers),
        },
        ...{
          seed: run.seed + mappings,
          threads,
          stopFlag,
          ...(run.timed && { timeLimit: run.secondsLeft() / 2 }),
        },
        onProgress: (progress) => run.report(progress),
      });
      if (passes(mapped.result)) {
        routes = requireRoutes(createNetwork(mapped));
        allowed.set(trial);
      } else if (mappings === 0) return { conflict: mapped.result.conflict };
    }
    return {};
  } finally {
    plant.dispose();
  }

  function pathOn(route: Route): Path {
    return { route, sections: sectionsOf(route, layers.length, reach) };
  }
}
