import type { Adjacency } from '../../base/adjacency.js';
import { NONE } from '../../base/frontier.js';
import { otherEnd } from '../../base/graph.js';
import { ascending } from '../../base/lists.js';
import { isPresent } from './costs.js';

/** Mirrors native/core/bridges.cpp: Tarjan's low points. */
export function bridges(graph: Adjacency, costs: Float64Array): number[] {
  const { nodes, firstArc, arcHead, arcEdge } = graph;
  const entered = new Int32Array(nodes);
  const low = new Int32Array(nodes);
  const via = new Int32Array(nodes).fill(NONE);
  const nextArc = firstArc.slice();
  const found: number[] = [];
  let clock = 0;
  for (let root = 0; root < nodes; root++) {
    if (entered[root] > 0) continue;
    entered[root] = low[root] = ++clock;
    for (let node = root; ;) {
      if (nextArc[node] < firstArc[node + 1]) {
        const head = arcHead[nextArc[node]];
        const edge = arcEdge[nextArc[node]++];
        if (edge === via[node] || !isPresent(costs, edge)) continue;
        if (entered[head] > 0) low[node] = Math.min(low[node], entered[head]);
        else {
          entered[head] = low[head] = ++clock;
          via[head] = edge;
          node = head;
        }
        continue;
      }
      if (node === root) break;
      if (low[node] === entered[node]) found.push(via[node]);
      const parent = otherEnd(graph, via[node], node);
      low[parent] = Math.min(low[parent], low[node]);
      node = parent;
    }
  }
  return found.sort(ascending);
}
