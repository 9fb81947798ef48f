import { Frontier, NONE } from '../base/frontier.js';
import { incidence, otherEnd, type Graph } from '../base/graph.js';
import { range } from '../base/lists.js';
import type { KernelGraph } from '../kernel/graph.js';
import type { Layers } from '../network/layers.js';

const LEAST_HUB_FIBERS = 256;
const MOST_HUBS = 16;

/** What finds the shortest paths of many links soonest: `HubPaths` if the plant has hubs, or else the kernel's graph of it. */
export function pathFinderFor({ plant, length }: Layers, graph: KernelGraph): HubPaths | KernelGraph {
  const hubs = hubsOf(plant);
  return hubs.length > 0 ? new HubPaths(plant, length, hubs) : graph;
}

/** The sites with so many fibers that scanning them all again for each link would take most of the time. */
function hubsOf({ nodes, from, to }: Graph): number[] {
  if (from.length < LEAST_HUB_FIBERS) return [];
  const fibers = new Int32Array(nodes);
  for (const ends of [from, to]) for (const site of ends) fibers[site]++;
  return range(nodes)
    .filter((site) => fibers[site] >= LEAST_HUB_FIBERS)
    .sort((a, b) => fibers[b] - fibers[a])
    .slice(0, MOST_HUBS);
}

/** Shortest paths where there are hubs. A path through a hub is read off its tree, so no later search scans a hub. */
export class HubPaths {
  private readonly fibers: number[][];
  private readonly isHub: Uint8Array;
  private readonly trees: Frontier[];
  private readonly frontier: Frontier;

  constructor(
    private readonly plant: Graph,
    private readonly lengths: Float64Array,
    hubs: readonly number[],
  ) {
    this.fibers = incidence(plant);
    this.isHub = new Uint8Array(plant.nodes);
    this.frontier = new Frontier(plant.nodes);
    this.trees = hubs.map((hub) => {
      const tree = new Frontier(plant.nodes);
      this.reaches(tree, hub, NONE, Infinity);
      return tree;
    });
    for (const hub of hubs) this.isHub[hub] = 1;
  }

  shortestPath(source: number, target: number): number[] | undefined {
    const through = ({ distance }: Frontier): number => distance[source] + distance[target];
    const best = this.trees.reduce((least, tree) => (through(tree) < through(least) ? tree : least));
    if (!this.isHub[target] && this.reaches(this.frontier, source, target, through(best))) {
      return this.toRoot(this.frontier, target).reverse();
    }
    if (through(best) === Infinity) return undefined;
    const [up, down] = [this.toRoot(best, source), this.toRoot(best, target)];
    while (up.length > 0 && up.at(-1) === down.at(-1)) {
      up.pop();
      down.pop();
    }
    return up.concat(down.reverse());
  }

  /** Whether a path of at most that length gets there through no hub. */
  private reaches(frontier: Frontier, source: number, target: number, longest: number): boolean {
    frontier.start(source, 0);
    for (let site = frontier.settle(); site !== NONE && frontier.distance[site] <= longest; site = frontier.settle()) {
      if (site === target) return true;
      if (this.isHub[site]) continue;
      for (const fiber of this.fibers[site]) {
        frontier.offer(otherEnd(this.plant, fiber, site), frontier.distance[site] + this.lengths[fiber], fiber);
      }
    }
    return false;
  }

  private toRoot({ via }: Frontier, start: number): number[] {
    const path: number[] = [];
    for (let site = start; via[site] !== NONE; site = otherEnd(this.plant, via[site], site)) path.push(via[site]);
    return path;
  }
}
