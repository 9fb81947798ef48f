import type { Graph } from '../../base/graph.js';

/** Disjoint sets whose joins can be undone, with the count of pairs of routers that share a set. */
export class UndoableParts {
  pairs = 0;
  protected readonly parent: Int32Array;
  /** Of each set, at its root. */
  protected readonly routers: Int32Array;
  private readonly size: Int32Array;
  private readonly absorbed: number[] = [];

  /** Routers stand at `routerNodes`, by default at every node. */
  constructor(nodes: number, routerNodes?: Int32Array) {
    this.parent = new Int32Array(nodes).fill(-1);
    this.size = new Int32Array(nodes).fill(1);
    this.routers = new Int32Array(nodes).fill(routerNodes ? 0 : 1);
    for (const node of routerNodes ?? []) this.routers[node] = 1;
  }

  get joins(): number {
    return this.absorbed.length;
  }

  find(node: number): number {
    while (this.parent[node] >= 0) node = this.parent[node];
    return node;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    if (first === second) return;
    const small = this.size[first] < this.size[second] ? first : second;
    this.attach(small, first + second - small);
    this.absorbed.push(small);
  }

  undoTo(joins: number): void {
    while (this.absorbed.length > joins) {
      const small = this.absorbed.pop() ?? 0;
      this.detach(small, this.parent[small]);
    }
  }

  protected attach(small: number, large: number): void {
    this.pairs += this.routers[large] * this.routers[small];
    this.parent[small] = large;
    this.size[large] += this.size[small];
    this.routers[large] += this.routers[small];
  }

  protected detach(small: number, large: number): void {
    this.parent[small] = -1;
    this.size[large] -= this.size[small];
    this.routers[large] -= this.routers[small];
    this.pairs -= this.routers[large] * this.routers[small];
  }
}

/** Lists of edges, each of which is taken out of a graph in turn, along with the edges that are `absent` throughout. */
export interface Removals {
  readonly lists: readonly (readonly number[])[];
  readonly absent?: readonly number[];
}

/**
 * Calls `visit` for each removal, while `parts` are those of what is left of the graph.
 *
 * It halves the removals again and again, and joins each edge as soon as none in the half holds it (offline dynamic
 * connectivity). The time is that of one pass over the graph, plus the lists' total length times two logarithms.
 */
export function visitParts(
  { from, to }: Graph,
  parts: UndoableParts,
  { lists, absent = [] }: Removals,
  visit: (at: number) => void,
): void {
  if (lists.length === 0) return;
  const heldIn = new Int32Array(from.length);
  let halves = 0;
  const descend = (first: number, end: number, open: readonly number[]): void => {
    const { joins } = parts;
    const half = ++halves;
    for (let at = first; at < end; at++) for (const edge of lists[at]) heldIn[edge] = half;
    for (const edge of open) if (heldIn[edge] !== half) parts.join(from[edge], to[edge]);
    const matters = (edge: number): boolean => heldIn[edge] === half && parts.find(from[edge]) !== parts.find(to[edge]);
    const held = end - first > 1 ? open.filter(matters) : [];
    if (held.length === 0) for (let at = first; at < end; at++) visit(at);
    else {
      descend(first, (first + end) >> 1, held);
      descend((first + end) >> 1, end, held);
    }
    parts.undoTo(joins);
  };
  const present: number[] = [];
  for (const edge of absent) heldIn[edge] = -1;
  for (let edge = 0; edge < from.length; edge++) if (heldIn[edge] === 0) present.push(edge);
  descend(0, lists.length, present);
}

/** For each removal, how many pairs of routers the graph still joins. */
export function joinedPairs(graph: Graph, removals: Removals, routerNodes?: Int32Array): Float64Array {
  const pairs = new Float64Array(removals.lists.length);
  if (pairs.length === 0) return pairs;
  const parts = new UndoableParts(graph.nodes, routerNodes);
  visitParts(graph, parts, removals, (at) => (pairs[at] = parts.pairs));
  return pairs;
}
