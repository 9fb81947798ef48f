import { adjacencyOf } from '../../base/adjacency.js';
import type { Graph } from '../../base/graph.js';
import type { KernelGraph } from '../graph.js';
import { bridges } from './bridges.js';
import { forEachEdge } from './costs.js';
import { Dijkstra } from './dijkstra.js';
import { fundamentalCircuits, fundamentalCutsets } from './fundamental.js';
import { minimumCut } from './minimum-cut.js';
import { CutSearch } from './primary-cuts.js';
import { Suurballe } from './suurballe.js';
import { UnitFlow } from './unit-flow.js';

function inRange(indices: readonly number[], count: number): readonly number[] {
  for (const index of indices) if (!(index >= 0 && index < count)) throw new Error(`index ${index} is out of range`);
  return indices;
}

export function fallbackGraph(graph: Graph, givenCosts: Float64Array): KernelGraph {
  const own = forEachEdge(graph, givenCosts).slice();
  const adjacency = adjacencyOf(graph);
  const dijkstra = new Dijkstra(adjacency);
  const suurballe = new Suurballe(adjacency);
  const { nodes } = graph;
  const flow =
    (split: boolean): KernelGraph['disjointPaths'] =>
    (source, targets, costs = own) => {
      inRange([source], nodes);
      return suurballe.run(source, inRange(targets, nodes), forEachEdge(graph, costs), split);
    };
  return {
    shortestPath(source, target, costs = own) {
      inRange([source, target], nodes);
      return dijkstra.shortest(source, target, forEachEdge(graph, costs));
    },
    widestPath(source, target, widths) {
      inRange([source, target], nodes);
      return dijkstra.widest(source, target, own, forEachEdge(graph, widths));
    },
    disjointPaths: flow(false),
    nodeDisjointPaths: flow(true),
    minimumCut: (terminals, below) => minimumCut(new UnitFlow(adjacency, own), inRange(terminals, nodes), below),
    bridges: () => bridges(adjacency, own),
    fundamentalCircuits: (tree) => fundamentalCircuits(graph, own, inRange(tree, own.length)),
    fundamentalCutsets: (tree) => fundamentalCutsets(graph, own, inRange(tree, own.length)),
    primaryCuts: (maxSize, cursor, steps) => new CutSearch(adjacency, own, maxSize, cursor).run(steps),
    dispose: () => undefined,
  };
}
