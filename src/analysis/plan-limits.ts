// What a link's limits mean for a saved plan's detours, apart from the code that finds them.
import { adjacencyOf, type Adjacency } from '../base/adjacency.js';
import { Frontier, NONE } from '../base/frontier.js';
import { formatNumber } from '../base/text.js';
import { linkSites, type Layers, type Route } from '../network/layers.js';
import { exceeds, limitsOf, withLimits } from '../network/limits/stated.js';
import { ownViolations } from '../network/limits/violations.js';
import { namesOf } from '../network/names.js';
import type { Network } from '../network/network.js';

export class DetourLimits {
  private readonly layers: Layers;
  private plant?: Adjacency;

  constructor(
    private readonly network: Network,
    maxLength: number | undefined,
  ) {
    this.layers = withLimits(network.layers, { maxLength });
  }

  /** Each completes "The detour ...". */
  faultsOf(link: number, detour: Route): string[] {
    return ownViolations(this.layers, link, detour).map(({ limit, fibers, needed = 0, allowed = 0 }) =>
      limit === 'avoid'
        ? `takes ${namesOf(this.network.document).fibers(this.network.fiberIds(fibers))}, which the link must avoid`
        : `is ${formatNumber(needed)} long, above its ${limit} of ${formatNumber(allowed)}`,
    );
  }

  /** Whether a link whose ends are still joined has a path within its limits. */
  allowDetour(link: number, failed: readonly number[]): boolean {
    const { layers } = this;
    const { avoid, maxLength } = limitsOf(layers, link);
    if (avoid.length === 0 && maxLength === Infinity) return true;
    const { firstArc, arcHead, arcEdge, nodes } = (this.plant ??= adjacencyOf(layers.plant));
    const closed = new Set([...avoid, ...failed]);
    const [source, target] = linkSites(layers, link);
    const frontier = new Frontier(nodes);
    frontier.start(source, 0);
    for (let site = frontier.settle(); site !== NONE; site = frontier.settle()) {
      if (exceeds(frontier.distance[site], maxLength)) return false;
      if (site === target) return true;
      for (let arc = firstArc[site]; arc < firstArc[site + 1]; arc++) {
        if (closed.has(arcEdge[arc])) continue;
        frontier.offer(arcHead[arc], frontier.distance[site] + layers.length[arcEdge[arc]], NONE);
      }
    }
    return false;
  }
}
