// The subgraphs that SMART tries, smallest first. Each is a list of links, ascending.
import { breadthFirst, graphOf, incidence, type Graph } from '../../base/graph.js';
import { ascending, range } from '../../base/lists.js';
import type { Random } from '../../base/random.js';
import type { Run } from '../../base/run.js';
import { UnionFind } from '../../base/union-find.js';
import type { RouterPair } from '../../network/layers.js';
import { askOnce } from '../../paths/structure.js';

/** Edge `i` of the graph is link `links[i]`, and each node is a piece that one of them ends at. */
export interface Subgraph {
  readonly graph: Graph;
  readonly links: readonly number[];
}

const CYCLE_ROUNDS = 4;

export function contracted(ends: readonly RouterPair[], pieces: UnionFind, links: readonly number[]): Subgraph {
  const nodes = new Map<number, number>();
  const nodeOf = (router: number): number => {
    const piece = pieces.find(router);
    const node = nodes.get(piece) ?? nodes.size;
    nodes.set(piece, node);
    return node;
  };
  const edges = links.map((link): RouterPair => [nodeOf(ends[link][0]), nodeOf(ends[link][1])]);
  return { graph: graphOf(nodes.size, edges), links };
}

/** The shortest cycle through each link and then, until there is `enough`, shortest cycles under random weights. */
export function* shortCycles(
  { graph, links }: Subgraph,
  random: Random,
  run: Run,
  enough: () => boolean,
): Generator<number[]> {
  for (let round = 0; round < CYCLE_ROUNDS && !enough(); round++) {
    const weights = Float64Array.from(links, () => (round === 0 ? 1 : random.fraction()));
    const cycles = askOnce(graph, (held) =>
      range(links.length).flatMap((edge) => {
        if (run.shouldStop()) return [];
        const weight = weights[edge];
        weights[edge] = Infinity;
        const path = held.shortestPath(graph.from[edge], graph.to[edge], weights);
        weights[edge] = weight;
        return path ? [[edge, ...path].sort(ascending).map((at) => links[at])] : [];
      }),
    );
    cycles.sort((a, b) => a.length - b.length);
    // Contraction shortens the longer cycles, so those wait for the next look at the graph.
    for (const cycle of cycles) if (cycle.length <= cycles[0].length + 1 || !enough()) yield cycle;
  }
}

/** Subgraphs of that edge connectivity among the pieces nearest to each piece, in ever wider circles. */
export function* denseSubgraphs(
  { graph, links }: Subgraph,
  connectivity: number,
  run: Run,
  enough: () => boolean,
): Generator<number[]> {
  const edgesAt = incidence(graph);
  const ends = links.map((_, edge): RouterPair => [graph.from[edge], graph.to[edge]]);
  const unmerged = new UnionFind(graph.nodes);
  const denseIn = (edges: number[]): number[][] => {
    if (edges.length < connectivity || run.shouldStop()) return [];
    const part = contracted(ends, unmerged, edges).graph;
    const cut = askOnce(part, (held) => held.minimumCut(range(part.nodes), connectivity));
    if (!cut) return [edges];
    const side = new Set(cut.side);
    const within = (inside: boolean): number[] =>
      edges.filter((_, at) => side.has(part.from[at]) === inside && side.has(part.to[at]) === inside);
    return [...denseIn(within(true)), ...denseIn(within(false))];
  };

  for (const [source, target] of ends) {
    const parallel = edgesAt[source].filter((edge) => ends[edge].includes(target));
    if (parallel.length >= connectivity) yield parallel.map((edge) => links[edge]);
  }
  for (let size = 4; size < 2 * graph.nodes && !enough(); size *= 2) {
    // Wide circles overlap so much that a few centers will do.
    for (let center = 0; center < graph.nodes && !run.shouldStop(); center += size >> 2) {
      const near = new Set(breadthFirst(graph, center, edgesAt).order.slice(0, size));
      const edges = range(links.length).filter((edge) => near.has(graph.from[edge]) && near.has(graph.to[edge]));
      for (const dense of denseIn(edges)) yield dense.map((edge) => links[edge]);
    }
  }
}
