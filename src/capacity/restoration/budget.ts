// A plan can be far larger than its network: on a ring, each fiber has a detour around all the others.
import { CrosslayerError } from '../../base/errors.js';
import { breadthFirst, incidence, otherEnd, type Graph } from '../../base/graph.js';
import type { Run } from '../../base/run.js';
import { formatNumber } from '../../base/text.js';
import type { Route } from '../../network/layers.js';

/** Fibers in all the paths of one task. More would not fit the heap. */
const MOST_LISTED = 50_000_000;
/** About what it takes to name, check and write a fiber of a path, and a scenario. */
const SECONDS = { fiber: 1e-6, scenario: 3e-5 };

/** Scenarios times fibers, the fibers at one site, and the fibers on the shortest way from the first site to another. */
const ORDINARY = { loads: 50_000_000, degree: 256, hops: 500 };

/** Whether the first plan is worth waiting for past a stop. A hub or a long ring makes it grow with the square of the plant. */
export function isOrdinary(plant: Graph, scenarios: number): boolean {
  if (scenarios * plant.from.length > ORDINARY.loads) return false;
  const fibersAt = incidence(plant);
  const { order, reachedBy } = breadthFirst(plant, 0, fibersAt);
  const hops = new Int32Array(plant.nodes);
  for (const site of order) if (reachedBy[site] >= 0) hops[site] = hops[otherEnd(plant, reachedBy[site], site)] + 1;
  return order.every((site) => fibersAt[site].length < ORDINARY.degree && hops[site] < ORDINARY.hops);
}

/** Ends a search for first paths that has gone on too long past a stop. `steps` are the fibers that it has scanned. */
export function mindClock(run: Run, steps: number): void {
  if (run.isOverdue(steps)) throw run.stopError('looking for the first plan', 'Raise the limit.');
}

/** Counts what a plan will list, and keeps back the time to check and write that. */
export class Listing {
  private fibers = 0;

  constructor(private readonly run: Run) {}

  addScenario(): void {
    this.run.reserve(SECONDS.scenario);
  }

  add(path: Route = []): void {
    this.run.reserve(SECONDS.fiber * path.length);
    if ((this.fibers += path.length) <= MOST_LISTED) return;
    const size = `The plan's paths would list more than ${formatNumber(MOST_LISTED)} fibers in all.`;
    throw new CrosslayerError('LIMIT', `${size} Merge the fibers of long chains, or plan one region at a time.`);
  }
}
