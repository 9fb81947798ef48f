import { partsWithout, type Graph } from '../base/graph.js';
import type { UnionFind } from '../base/union-find.js';
import type { KernelGraph } from '../kernel/graph.js';
import { currentKernel } from '../kernel/select.js';

/** Puts one question about a graph's shape to the kernel, and frees the kernel's memory. */
export function askOnce<Answer>(graph: Graph, query: (held: KernelGraph) => Answer): Answer {
  const held = currentKernel().graph(graph, new Float64Array(graph.from.length));
  try {
    return query(held);
  } finally {
    held.dispose();
  }
}

/** The bridges, and the 2-edge-connected parts that they join. */
export function bridgedParts(graph: Graph): { bridges: number[]; parts: UnionFind } {
  const bridges = askOnce(graph, (held) => held.bridges());
  return { bridges, parts: partsWithout(graph, bridges) };
}
