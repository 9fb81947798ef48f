// Mirrors native/core/fundamental.cpp.
import { breadthFirst, otherEnd, type Graph } from '../../base/graph.js';
import { emptyLists } from '../../base/lists.js';
import { isPresent } from './costs.js';

/** Circuits can total the square of the graph's size. */
const MOST_ITEMS = 2 ** 26;

function rootTree(graph: Graph, branches: readonly number[]): { depth: Int32Array; up: Int32Array } {
  const ends = (side: Int32Array): Int32Array => Int32Array.from(branches, (branch) => side[branch]);
  const { order, reachedBy } = breadthFirst({ nodes: graph.nodes, from: ends(graph.from), to: ends(graph.to) });
  const up = reachedBy.map((at) => (at < 0 ? at : branches[at]));
  const depth = new Int32Array(graph.nodes);
  for (const node of order) if (up[node] >= 0) depth[node] = depth[otherEnd(graph, up[node], node)] + 1;
  return { depth, up };
}

export function fundamentalCircuits(graph: Graph, costs: Float64Array, tree: readonly number[]): number[][] {
  const isBranch = new Set(tree.filter((branch) => isPresent(costs, branch)));
  const { depth, up } = rootTree(graph, [...isBranch]);
  if (up.filter((branch) => branch >= 0).length !== tree.length) throw new Error('the tree must have no cycle');
  const circuits: number[][] = [];
  let items = 0;
  for (let chord = 0; chord < costs.length; chord++) {
    if (isBranch.has(chord) || !isPresent(costs, chord)) continue;
    const ends = [graph.from[chord], graph.to[chord]];
    const climbs = [[chord], []];
    while (ends[0] !== ends[1]) {
      const deeper = depth[ends[0]] >= depth[ends[1]] ? 0 : 1;
      const node = ends[deeper];
      if (depth[node] === 0) throw new Error('the tree must span the graph');
      climbs[deeper].push(up[node]);
      ends[deeper] = otherEnd(graph, up[node], node);
    }
    items += climbs[0].length + climbs[1].length;
    if (items > MOST_ITEMS) throw new Error('the circuits are too long to list');
    circuits.push(climbs[0].concat(climbs[1].reverse()));
  }
  return circuits;
}

export function fundamentalCutsets(graph: Graph, costs: Float64Array, tree: readonly number[]): number[][] {
  const crossing = emptyLists(costs.length);
  for (const [chord, ...branches] of fundamentalCircuits(graph, costs, tree)) {
    for (const branch of branches) crossing[branch].push(chord);
  }
  return tree.map((branch) => [branch, ...crossing[branch]]);
}
