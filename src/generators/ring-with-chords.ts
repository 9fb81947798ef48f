// IP layers as edges between sites: a ring through all routers, so that no link is a bridge, and chords.
import { adjacencyOf } from '../base/adjacency.js';
import { Frontier, NONE } from '../base/frontier.js';
import type { Graph } from '../base/graph.js';
import type { Random } from '../base/random.js';
import { ringEdges, type Edge } from './families.js';

/** A chord goes to one of this many nearest routers that have no link to its start yet. */
const NEAR_CHOICES = 3;

class Links {
  readonly edges: Edge[] = [];
  private readonly keys = new Set<number>();

  constructor(
    private readonly sites: number,
    ring: readonly number[],
  ) {
    for (const [a, b] of ringEdges(ring.length)) this.add(ring[a], ring[b]);
  }

  add(a: number, b: number): void {
    this.edges.push([a, b]);
    this.keys.add(a * this.sites + b).add(b * this.sites + a);
  }

  isNew(a: number, b: number): boolean {
    return a !== b && !this.keys.has(a * this.sites + b);
  }
}

/** The ring takes the routers in the order given, and chords join any two. */
export function farLayer(plant: Graph, routers: readonly number[], count: number, random: Random): Edge[] {
  const links = new Links(plant.nodes, routers);
  while (links.edges.length < count) {
    const [a, b] = [random.pick(routers), random.pick(routers)];
    if (links.isNew(a, b)) links.add(a, b);
  }
  return links.edges;
}

/** The ring goes on to the nearest router not yet visited, and chords join near routers. Distance is along fibers. */
export function nearLayer(
  plant: Graph,
  lengths: Float64Array,
  routers: readonly number[],
  count: number,
  random: Random,
): Edge[] {
  const nearest = nearestSites(plant, lengths);
  const ring = [routers[0]];
  const unvisited = new Set(routers.slice(1));
  while (unvisited.size > 0) {
    const [next] = nearest(ring[ring.length - 1], 1, (site) => unvisited.has(site));
    unvisited.delete(next);
    ring.push(next);
  }
  const links = new Links(plant.nodes, ring);
  const isRouter = new Set(routers);
  while (links.edges.length < count) {
    // In rounds, so that chords spread evenly and few routers are left with the ring alone.
    for (const start of random.shuffle(ring).slice(0, count - links.edges.length)) {
      const choices = nearest(start, NEAR_CHOICES, (site) => isRouter.has(site) && links.isNew(start, site));
      if (choices.length > 0) links.add(start, random.pick(choices));
    }
  }
  return links.edges;
}

type Nearest = (start: number, count: number, wanted: (site: number) => boolean) => number[];

function nearestSites(plant: Graph, lengths: Float64Array): Nearest {
  const { firstArc, arcHead, arcEdge } = adjacencyOf(plant);
  const frontier = new Frontier(plant.nodes);
  return (start, count, wanted) => {
    const found: number[] = [];
    frontier.start(start, 0);
    for (let site = frontier.settle(); site !== NONE; site = frontier.settle()) {
      if (wanted(site) && found.push(site) === count) break;
      for (let arc = firstArc[site]; arc < firstArc[site + 1]; arc++) {
        // Capped, since a sum of enormous lengths would otherwise make a site look unreachable.
        const distance = Math.min(frontier.distance[site] + lengths[arcEdge[arc]], Number.MAX_VALUE);
        frontier.offer(arcHead[arc], distance, arcEdge[arc]);
      }
    }
    return found;
  };
}
