// graphology on the inputs of lemon_count.cpp and lemon_paths.cpp. Usage: TASK < INPUT.
import { readFileSync } from 'node:fs';
import graphology from 'graphology';
import components from 'graphology-components';
import shortestPath from 'graphology-shortest-path';
import { range, sum } from '../../src/base/lists.js';
import { peakKilobytes } from '../support/peak-memory.js';

const numbers = readFileSync(0, 'utf8').split(' ').map(Number);
let next = 0;
const take = (count: number): number[] => numbers.slice(next, (next += count));

function report(work: () => number): void {
  let [answer, fastest] = [0, Infinity];
  for (let pass = 0; pass < 3; pass++) {
    const start = performance.now();
    answer = work();
    fastest = Math.min(fastest, (performance.now() - start) / 1000);
  }
  console.log(`${answer} ${fastest} ${peakKilobytes()}`);
}

function count(): void {
  const [routers, links, fibers, size, scenarios] = take(5);
  const ends = range(links).map(() => take(2));
  const riders = range(fibers).map(() => take(take(1)[0]));
  const failed = range(scenarios).map(() => take(size));
  const graph = new graphology.MultiUndirectedGraph();
  const addLink = (link: number): string => graph.addEdgeWithKey(link, ends[link][0], ends[link][1]);
  for (const router of range(routers)) graph.addNode(router);
  range(links).forEach(addLink);
  const splits = (cut: number[]): boolean => {
    const down = new Set(cut.flatMap((fiber) => riders[fiber]));
    for (const link of down) graph.dropEdge(link);
    const parts = components.countConnectedComponents(graph);
    down.forEach(addLink);
    return parts > 1;
  };
  report(() => failed.filter(splits).length);
}

function paths(): void {
  const [sites, fibers, pairs] = take(3);
  const edges = range(fibers).map(() => take(3));
  const wanted = range(pairs).map(() => take(2));
  const graph = new graphology.UndirectedGraph<object, { weight: number }>();
  for (const site of range(sites)) graph.addNode(site);
  // Of parallel fibers the shortest is merged last, and so is the one that stays.
  for (const [from, to, weight] of edges.sort((a, b) => b[2] - a[2])) graph.mergeEdge(from, to, { weight });
  const distance = ([source, target]: number[]): number => {
    const way = shortestPath.dijkstra.bidirectional(graph, source, target);
    return sum(way.slice(1).map((site, at) => graph.getEdgeAttribute(way[at], site, 'weight')));
  };
  report(() => sum(wanted.map(distance)));
}

if (process.argv[2] === 'count') count();
else paths();
