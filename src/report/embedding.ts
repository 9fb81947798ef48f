import { breadthFirst, incidence, otherEnd, type Graph } from '../base/graph.js';
import { range, sum } from '../base/lists.js';

const PIVOTS = 30;
const POWER_STEPS = 60;

/**
 * Plane coordinates whose distances resemble hop counts, by Brandes and Pich's pivot MDS. Forces alone leave a large
 * plant folded over itself; from this start they need only a few steps.
 */
export function embed(graph: Graph): [number[], number[]] {
  const columns = doublyCentered(pivotDistances(graph));
  const products = columns.map((a) => columns.map((b) => dot(a, b)));
  const first = leadingVector(products);
  const project = (axis: number[]): number[] => {
    const values = range(graph.nodes).map((node) => sum(columns.map((column, at) => column[node] * axis[at])));
    const scale = dot(values, values) ** 0.25 || 1;
    return values.map((value) => value / scale);
  };
  return [project(first), project(leadingVector(products, first))];
}

/** Hops to every node from pivots that lie far from each other. */
function pivotDistances(graph: Graph): number[][] {
  const edges = incidence(graph);
  const nearest = new Float64Array(graph.nodes).fill(Infinity);
  return range(Math.min(PIVOTS, graph.nodes)).map(() => {
    const pivot = nearest.reduce((best, hops, node) => (hops > nearest[best] ? node : best), 0);
    const { order, reachedBy } = breadthFirst(graph, pivot, edges);
    const hops = new Array<number>(graph.nodes).fill(0);
    let apart = 0;
    for (const node of order) {
      // Other parts of the plant lie just beyond the farthest node of the pivot's own.
      if (reachedBy[node] < 0 && node !== pivot) apart ||= hops.reduce((a, b) => Math.max(a, b)) + 2;
      hops[node] = reachedBy[node] < 0 ? apart : hops[otherEnd(graph, reachedBy[node], node)] + 1;
      nearest[node] = Math.min(nearest[node], hops[node]);
    }
    return hops;
  });
}

function doublyCentered(distances: number[][]): number[][] {
  const columns = distances.map((column) => {
    const mean = dot(column, column) / column.length;
    return column.map((hops) => mean - hops * hops);
  });
  const means = columns[0].map((_, node) => sum(columns.map((column) => column[node])) / columns.length);
  return columns.map((column) => column.map((value, node) => value - means[node]));
}

/** The leading eigenvector of a symmetric matrix, or the next one after `known`. */
function leadingVector(matrix: number[][], known?: number[]): number[] {
  let vector = matrix.map((_, at) => Math.sin((known ? 2 : 1) * (at + 1)));
  for (let step = 0; step < POWER_STEPS; step++) {
    const product = matrix.map((row) => dot(row, vector));
    const overlap = known ? dot(product, known) : 0;
    const rest = product.map((value, at) => value - overlap * (known?.[at] ?? 0));
    const norm = Math.sqrt(dot(rest, rest)) || 1;
    vector = rest.map((value) => value / norm);
  }
  return vector;
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, value, at) => total + value * b[at], 0);
}
