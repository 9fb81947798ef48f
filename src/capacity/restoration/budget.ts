// A plan can be far larger than its network: on a ring, each fiber has a detour around all the others.
import { CrosslayerError } from '../../base/errors.js';
import type { Run } from '../../base/run.js';
import { formatNumber } from '../../base/text.js';
import type { Route } from '../../network/layers.js';

/** Fibers in all the paths of one task. More would not fit the heap. */
const MOST_LISTED = 50_000_000;
/** About what it takes to name, check and write a fiber of a path, and a scenario. */
const SECONDS = { fiber: 1e-6, scenario: 3e-5 };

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
