// Families of graphs on nodes 0 .. n - 1, each k-edge-connected.
import { range } from '../base/lists.js';

export type Edge = readonly [number, number];

/** On two nodes, two parallel edges. */
export function ringEdges(n: number): Edge[] {
  return range(n).map((node) => [node, (node + 1) % n]);
}

/** Harary's H(k,n), for 2 <= k < n: k-connected with the fewest edges possible, kn/2 rounded up. */
export function hararyEdges(n: number, k: number): Edge[] {
  const edges: Edge[] = [];
  for (let step = 1; 2 * step <= k; step++) for (const node of range(n)) edges.push([node, (node + step) % n]);
  if (k % 2 === 1) for (const node of range(Math.ceil(n / 2))) edges.push([node, node + Math.floor(n / 2)]);
  return edges;
}

/** G(n,k) of Lin's section 4.3, for k < n: each node is joined to the next k, so the last k + 1 form a clique. */
export function gnkEdges(n: number, k: number): Edge[] {
  return range(n).flatMap((node) => range(Math.min(k, n - 1 - node)).map((step): Edge => [node, node + step + 1]));
}
