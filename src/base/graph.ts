import { emptyLists } from './lists.js';
import { UnionFind } from './union-find.js';

/** An undirected multigraph on nodes 0 .. nodes - 1. Edge `e` joins `from[e]` and `to[e]`. */
export interface Graph {
  readonly nodes: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

export function graphOf(nodes: number, edges: readonly (readonly [number, number])[]): Graph {
  return { nodes, from: Int32Array.from(edges, ([from]) => from), to: Int32Array.from(edges, ([, to]) => to) };
}

export function otherEnd({ from, to }: Graph, edge: number, node: number): number {
  return from[edge] === node ? to[edge] : from[edge];
}

/** The nodes on a path of edges, from `start` on. */
export function nodesAlong(graph: Graph, start: number, path: readonly number[]): number[] {
  const nodes = [start];
  for (const edge of path) nodes.push(otherEnd(graph, edge, nodes[nodes.length - 1]));
  return nodes;
}

/** Each node's edges, ascending. */
export function incidence({ nodes, from, to }: Graph): number[][] {
  const edges = emptyLists(nodes);
  for (let edge = 0; edge < from.length; edge++) {
    edges[from[edge]].push(edge);
    if (to[edge] !== from[edge]) edges[to[edge]].push(edge);
  }
  return edges;
}

/** The connected parts that remain without the given edges. */
export function partsWithout({ nodes, from, to }: Graph, removed: Iterable<number> = []): UnionFind {
  const gone = new Uint8Array(from.length);
  for (const edge of removed) gone[edge] = 1;
  const parts = new UnionFind(nodes);
  for (let edge = 0; edge < from.length; edge++) if (!gone[edge]) parts.join(from[edge], to[edge]);
  return parts;
}

/** A breadth-first forest: the nodes in the order reached, and the edge that reached each (-1 at a root). */
export function breadthFirst(
  graph: Graph,
  root = 0,
  edges = incidence(graph),
): { order: number[]; reachedBy: Int32Array } {
  const UNSEEN = -2;
  const reachedBy = new Int32Array(graph.nodes).fill(UNSEEN);
  const order: number[] = [];
  for (let offset = 0, next = 0; offset < graph.nodes; offset++) {
    const start = (root + offset) % graph.nodes;
    if (reachedBy[start] !== UNSEEN) continue;
    reachedBy[start] = -1;
    for (order.push(start); next < order.length; next++) {
      for (const edge of edges[order[next]]) {
        const neighbor = otherEnd(graph, edge, order[next]);
        if (reachedBy[neighbor] !== UNSEEN) continue;
        reachedBy[neighbor] = edge;
        order.push(neighbor);
      }
    }
  }
  return { order, reachedBy };
}
