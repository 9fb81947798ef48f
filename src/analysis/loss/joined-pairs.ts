import type { Graph } from '../../base/graph.js';

/** Disjoint sets whose joins can be undone, with the count of pairs of routers that share a set. */
class UndoableParts {
  pairs = 0;
  private readonly parent: Int32Array;
  private readonly size: Int32Array;
  private readonly routers: Int32Array;
  private readonly absorbed: number[] = [];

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
    const { size, routers } = this;
    const first = this.find(a);
    const second = this.find(b);
    if (first === second) return;
    const large = size[first] < size[second] ? second : first;
    const small = first + second - large;
    this.pairs += routers[large] * routers[small];
    this.parent[small] = large;
    size[large] += size[small];
    routers[large] += routers[small];
    this.absorbed.push(small);
  }

  undoTo(joins: number): void {
    const { parent, size, routers, absorbed } = this;
    while (absorbed.length > joins) {
      const small = absorbed.pop() ?? 0;
      const large = parent[small];
      parent[small] = -1;
      size[large] -= size[small];
      routers[large] -= routers[small];
      this.pairs -= routers[large] * routers[small];
    }
  }
}

/**
 * For each list of edges, how many pairs of routers the graph still joins without them and without the `absent` ones.
 * Routers stand at `routerNodes`, by default at every node.
 *
 * It halves the lists again and again, and joins each edge as soon as no list in the half holds it (offline dynamic
 * connectivity). The time is that of one pass over the graph, plus the lists' total length times two logarithms.
 */
export function joinedPairs(
  { nodes, from, to }: Graph,
  removals: readonly (readonly number[])[],
  { routerNodes, absent = [] }: { routerNodes?: Int32Array; absent?: readonly number[] } = {},
): Float64Array {
  const pairs = new Float64Array(removals.length);
  if (removals.length === 0) return pairs;
  const parts = new UndoableParts(nodes, routerNodes);
  const heldIn = new Int32Array(from.length);
  let visits = 0;
  const visit = (first: number, end: number, open: readonly number[]): void => {
    const joins = parts.joins;
    const half = ++visits;
    for (let at = first; at < end; at++) for (const edge of removals[at]) heldIn[edge] = half;
    for (const edge of open) if (heldIn[edge] !== half) parts.join(from[edge], to[edge]);
    const held =
      end - first > 1 ? open.filter((e) => heldIn[e] === half && parts.find(from[e]) !== parts.find(to[e])) : [];
    if (held.length === 0) pairs.fill(parts.pairs, first, end);
    else {
      visit(first, (first + end) >> 1, held);
      visit((first + end) >> 1, end, held);
    }
    parts.undoTo(joins);
  };
  const present: number[] = [];
  for (const edge of absent) heldIn[edge] = -1;
  for (let edge = 0; edge < from.length; edge++) if (heldIn[edge] === 0) present.push(edge);
  visit(0, removals.length, present);
  return pairs;
}
