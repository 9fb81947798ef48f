import { breadthFirst, incidence, otherEnd, type Graph } from '../base/graph.js';
import { pack, range, sameList, union } from '../base/lists.js';
import type { FailureModel } from '../kernel/failures.js';
import { switchover, unfolded } from '../network/backups.js';
import type { Layers, Routes } from '../network/layers.js';
import { riskLinks, type Risk } from '../network/risks.js';

/** Risks merged by their effect on one routing, which is all that the kernel needs to know of them. */
export interface FailureClasses {
  readonly model: FailureModel;
  /** The risks of each class, ascending. */
  readonly members: readonly (readonly number[])[];
  /** The class of each risk, or -1 for a risk that takes nothing down. */
  readonly classOf: Int32Array;
  /** The risks that take nothing down. */
  readonly idle: readonly number[];
  /** The router that each of the model's stands for. */
  readonly routerOrder: readonly number[];
  /** Whether the routers are connected when nothing has failed. */
  readonly connected: boolean;
  /** Whether a fatal scenario stays fatal when more fails. It may not if the routers cut off then fail themselves. */
  readonly monotone: boolean;
}

/** Tells which links are down, ascending, when some classes fail. `standIns` has one risk of each class. */
export function linksDownWith(
  layers: Layers,
  routes: Routes,
  standIns: readonly Risk[],
): (set: readonly number[]) => number[] {
  const both = unfolded(layers, routes);
  const [classLinks, afterHit] = [riskLinks(both.layers, both.routes, standIns), switchover(both)];
  return (set) => afterHit(union(set.map((at) => classLinks[at]))).down;
}

/** A link without a route counts as down. A backup is a parallel link in the model. */
export function classifyRisks(given: Layers, working: Routes, risks: readonly Risk[]): FailureClasses {
  const { layers, routes } = unfolded(given, working);
  const { logical, linkOrder, routerOrder, routerRank, connected } = floodOrder(layers.logical, routes);
  const ordered = linkOrder.map((link) => routes[link]);
  const down = riskLinks(layers, ordered, risks);
  const idle: number[] = [];
  const members: number[][] = [];
  const byHash = new Map<number, number[]>();
  risks.forEach(({ router }, risk) => {
    const links = down[risk];
    if (links.length === 0 && router < 0) return void idle.push(risk);
    const hash = links.reduce((mixed, link) => (Math.imul(mixed, 0x9e3779b1) + link + 1) & 0x3fffffff, router + 2);
    const known = byHash.get(hash);
    // Risks whose hashes merely collide stay apart, which costs only time.
    if (known && risks[known[0]].router === router && sameList(down[known[0]], links)) known.push(risk);
    else byHash.set(hash, members[members.push([risk]) - 1]);
  });
  // Neighbors in this order share a tile and a group, which then touch one region of the layer.
  const lastLink = down.map((links) => (links.length > 0 ? links[links.length - 1] : -1));
  members.sort((a, b) => lastLink[a[0]] - lastLink[b[0]]);

  const classOf = new Int32Array(risks.length).fill(-1);
  members.forEach((list, at) => list.forEach((risk) => (classOf[risk] = at)));
  const removed = members.map((list) => risks[list[0]].router);
  const router = new Int32Array(removed.map((at) => (at < 0 ? -1 : routerRank[at])));
  const model = { logical, links: pack(members.map((list) => down[list[0]])), router };
  return { model, members, classOf, idle, routerOrder, connected, monotone: removed.every((at) => at < 0) };
}

interface FloodOrder {
  logical: Graph;
  linkOrder: number[];
  routerOrder: number[];
  routerRank: Int32Array;
  connected: boolean;
}

/** Renumbers routers breadth first from the best connected one, and the routed links as a flood meets them. */
function floodOrder({ nodes, from, to }: Graph, routes: Routes): FloodOrder {
  const subgraph = (links: number[], rank: (router: number) => number): Graph => ({
    nodes,
    from: new Int32Array(links.map((link) => rank(from[link]))),
    to: new Int32Array(links.map((link) => rank(to[link]))),
  });
  const routed = range(from.length).filter((link) => routes[link]);
  const present = routed.length === from.length ? { nodes, from, to } : subgraph(routed, (router) => router);
  const edges = incidence(present);
  const root = edges.reduce((best, list, router) => (list.length > edges[best].length ? router : best), 0);
  const { order, reachedBy } = breadthFirst(present, root, edges);
  const routerRank = new Int32Array(nodes);
  order.forEach((router, rank) => (routerRank[router] = rank));
  const linkOrder: number[] = [];
  for (const router of order) {
    for (const edge of edges[router]) {
      if (routerRank[otherEnd(present, edge, router)] > routerRank[router]) linkOrder.push(routed[edge]);
    }
  }
  const connected = order.every((router) => router === root || reachedBy[router] >= 0);
  return {
    logical: subgraph(linkOrder, (router) => routerRank[router]),
    linkOrder,
    routerOrder: order,
    routerRank,
    connected,
  };
}
