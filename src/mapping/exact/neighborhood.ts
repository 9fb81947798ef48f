import { damageOf } from '../../analysis/damage.js';
import { Frontier, NONE } from '../../base/frontier.js';
import { incidence, otherEnd, type Graph } from '../../base/graph.js';
import { union } from '../../base/lists.js';
import { fiberLinks, overloadedFibers, type Routes } from '../../network/layers.js';
import type { Problem } from '../problem.js';
import { fatalScenariosOf } from '../verifier.js';

/** Dijkstra from any seeds to all nodes. `order` has those that can be reached, nearest first. */
export function distancesFrom(
  graph: Graph,
  costOf: (edge: number) => number,
): (seeds: readonly number[]) => { order: number[]; distance: Float64Array } {
  const edges = incidence(graph);
  return (seeds) => {
    const frontier = new Frontier(graph.nodes);
    const { distance } = frontier;
    for (const seed of seeds) frontier.offer(seed, 0, NONE);
    const order: number[] = [];
    for (let node = frontier.settle(); node !== NONE; node = frontier.settle()) {
      order.push(node);
      for (const edge of edges[node]) frontier.offer(otherEnd(graph, edge, node), distance[node] + costOf(edge), edge);
    }
    return { order, distance };
  };
}

/** A place where a routing fails. */
export interface Trouble {
  readonly fibers: readonly number[];
  /** The ends of the links that are at fault. */
  readonly routers: readonly number[];
}

/** Up to `most` fatal scenarios, and as many overloaded fibers. */
export function troublesOf(problem: Problem, routes: Routes, most: number): Trouble[] {
  const { layers, threat } = problem;
  const { from, to } = layers.logical;
  const endsOf = (links: readonly number[]): number[] => union(links.map((link) => [from[link], to[link]]));
  const fatal = (fatalScenariosOf(problem, routes, most) ?? []).map((scenario): Trouble => {
    const { fibers, links, parts } = damageOf(layers, routes, threat.risks, scenario);
    const partOf = new Map(parts.flatMap((routers, part) => routers.map((router) => [router, part] as const)));
    const crossing = links.filter((link) => partOf.get(from[link]) !== partOf.get(to[link]));
    return { fibers, routers: crossing.length > 0 ? endsOf(crossing) : (parts.at(-1) ?? []) };
  });
  const riders = fiberLinks(layers, routes);
  const overloaded = overloadedFibers(layers, routes).slice(0, most);
  return [...fatal, ...overloaded.map((fiber) => ({ fibers: [fiber], routers: endsOf(riders[fiber]) }))];
}
