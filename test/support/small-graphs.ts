// Small graphs in integers, and the definitions of paths and cuts on them, written the slow and obvious way.
import fc from 'fast-check';

/** Multigraphs with loops, ties, fractions, and edges that are free or absent. */
export function smallGraphs(mostNodes = 6, mostEdges = 11) {
  return fc.integer({ min: 1, max: mostNodes }).chain((nodes) => {
    const node = fc.nat(nodes - 1);
    const cost = fc.constantFrom(0, 0, 0, 1, 1, 2, 3, 7, 0.1, 0.7, Infinity);
    const edges = fc.array(fc.noBias(fc.tuple(node, node, cost)), { maxLength: mostEdges, size: 'max' });
    return fc.noBias(fc.tuple(edges, fc.array(node, { minLength: 2, maxLength: 5 }))).map(([list, picks]) => ({
      graph: { nodes, from: Int32Array.from(list, (edge) => edge[0]), to: Int32Array.from(list, (edge) => edge[1]) },
      costs: Float64Array.from(list, (edge) => edge[2]),
      picks,
    }));
  });
}

export const upTo = (count) => Array.from({ length: count }, (_, at) => at);
export const presentEdges = (costs) => upTo(costs.length).filter((edge) => costs[edge] < Infinity);
export const costOfPaths = (costs, paths) => paths.flat().reduce((total, edge) => total + (costs[edge] ?? 0), 0);

export function allPaths(graph, costs, source, target, visited = [source]) {
  if (source === target) return [[]];
  return presentEdges(costs).flatMap((edge) => {
    const next = graph.from[edge] === source ? graph.to[edge] : graph.to[edge] === source ? graph.from[edge] : source;
    if (visited.includes(next)) return [];
    return allPaths(graph, costs, next, target, [...visited, next]).map((rest) => [edge, ...rest]);
  });
}

/** The most pairs that can have paths of which no two clash, and the least cost of that many. */
export function bestPacking(graph, costs, pairs, clash) {
  const choices = pairs.map(([source, target]) => allPaths(graph, costs, source, target));
  let best = { count: 0, cost: 0 };
  const extend = (paths) => {
    const at = paths.length;
    const count = paths.filter(Boolean).length;
    if (count + pairs.length - at < best.count) return;
    if (at === pairs.length) {
      const cost = costOfPaths(costs, paths);
      if (count > best.count || cost < best.cost) best = { count, cost };
      return;
    }
    for (const path of choices[at]) {
      const fits = paths.every((other, before) => !other || !clash(other, path, pairs[before], pairs[at]));
      if (fits) extend([...paths, path]);
    }
    extend([...paths, undefined]);
  };
  extend([]);
  return best;
}

export const shareEdge = (a, b) => a.some((edge) => b.includes(edge));

export function shareNode(graph, a, b, endsOfA, endsOfB) {
  const nodesOf = (path) => path.flatMap((edge) => [graph.from[edge], graph.to[edge]]);
  return nodesOf(a).some((node) => nodesOf(b).includes(node) && !(endsOfA.includes(node) && endsOfB.includes(node)));
}

export function reachable(graph, edges, start) {
  const reached = new Set([start]);
  for (const node of reached) {
    for (const edge of edges) {
      if (graph.from[edge] === node) reached.add(graph.to[edge]);
      if (graph.to[edge] === node) reached.add(graph.from[edge]);
    }
  }
  return [...reached].sort((a, b) => a - b);
}

/** Every set of nodes, with the edges that leave it. */
export function allCuts(graph, costs) {
  return upTo(2 ** graph.nodes).map((mask) => ({
    edges: presentEdges(costs).filter((edge) => ((mask >> graph.from[edge]) ^ (mask >> graph.to[edge])) & 1),
    side: upTo(graph.nodes).filter((node) => (mask >> node) & 1),
  }));
}

/** The cuts that split one connected part into two, each named by the side without the part's least node. */
export function allPrimaryCuts(graph, costs) {
  const present = presentEdges(costs);
  return allCuts(graph, costs).filter(({ edges, side }) => {
    if (edges.length === 0) return false;
    const rest = present.filter((edge) => !edges.includes(edge));
    const part = reachable(graph, present, side[0]);
    if (side.includes(part[0]) || reachable(graph, rest, side[0]).length !== side.length) return false;
    return reachable(graph, rest, part[0]).length + side.length === part.length;
  });
}
