// Mirrors native/core/bundle.cpp, which explains the terms.
import type { Adjacency } from '../../base/adjacency.js';
import { Heap } from '../../base/heap.js';

/** The destinations of a bundle. Router `r` has its number for lane `l` at `LANES * r + l`. */
export const LANES = 32;

export interface Forwarding {
  readonly distance: Float64Array;
  readonly share: Float64Array;
  readonly next: Int32Array;
}

export class Bundle {
  readonly rank: Int32Array;
  readonly firstHop: Int32Array;
  readonly head: Int32Array;
  readonly arc: Int32Array;
  readonly back: Int32Array;
  readonly hopOfLink: Int32Array;
  readonly own: Float64Array;
  readonly intact: Forwarding;
  connected = true;

  constructor(
    graph: Adjacency,
    metrics: Float64Array,
    readonly destinations: readonly number[],
  ) {
    const { nodes, from, firstArc, arcHead, arcEdge } = graph;
    const order = nearestFirst(graph, metrics, destinations);
    this.rank = new Int32Array(nodes);
    order.forEach((router, at) => (this.rank[router] = at));
    this.firstHop = new Int32Array(nodes + 1);
    [this.head, this.arc, this.back] = [0, 1, 2].map(() => new Int32Array(arcHead.length));
    this.hopOfLink = new Int32Array(from.length).fill(-1);
    let hop = 0;
    order.forEach((router, at) => {
      for (let arc = firstArc[router]; arc < firstArc[router + 1]; arc++, hop++) {
        const link = arcEdge[arc];
        this.head[hop] = this.rank[arcHead[arc]];
        this.arc[hop] = 2 * link + Number(from[link] !== router);
        this.back[hop] = this.hopOfLink[link];
        if (this.back[hop] >= 0) this.back[this.back[hop]] = hop;
        this.hopOfLink[link] = hop;
      }
      this.firstHop[at + 1] = hop;
    });
    this.own = new Float64Array(LANES * nodes);
    const distance = this.own.slice().fill(Infinity);
    destinations.forEach((router, lane) => (distance[LANES * this.rank[router] + lane] = 0));
    this.intact = { distance, share: this.own.slice(), next: new Int32Array(hop) };
  }
}

export function bundleUp(graph: Adjacency, metrics: Float64Array, destinations: Iterable<number>): number[][] {
  const wanted = new Set(destinations);
  const bundles: number[][] = [];
  if (wanted.size === 0) return bundles;
  for (const seed of nearestFirst(graph, metrics, [0]).reverse()) {
    if (!wanted.has(seed)) continue;
    const members = nearestFirst(graph, metrics, [seed]).filter((router) => wanted.has(router));
    bundles.push(members.slice(0, LANES));
    for (const router of members.slice(0, LANES)) wanted.delete(router);
  }
  return bundles;
}

function nearestFirst(graph: Adjacency, metrics: Float64Array, starts: readonly number[]): number[] {
  const { nodes, firstArc, arcHead, arcEdge } = graph;
  const distance = new Float64Array(nodes).fill(Infinity);
  const order: number[] = [];
  const heap = new Heap();
  for (const start of starts) heap.push((distance[start] = 0), start);
  while (heap.size > 0) {
    const key = heap.leastKey();
    const router = heap.pop();
    if (key > distance[router]) continue;
    order.push(router);
    for (let arc = firstArc[router]; arc < firstArc[router + 1]; arc++) {
      const through = key + metrics[arcEdge[arc]];
      if (through >= distance[arcHead[arc]]) continue;
      distance[arcHead[arc]] = through;
      heap.push(through, arcHead[arc]);
    }
  }
  for (let router = 0; router < nodes; router++) if (distance[router] === Infinity) order.push(router);
  return order;
}
