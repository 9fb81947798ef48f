// A shortest path and a pair of disjoint paths, called from TypeScript, beside the peers in their own languages.
import { range } from '../src/base/lists.js';
import { Random } from '../src/base/random.js';
import { fallbackKernel } from '../src/kernel/fallback/index.js';
import type { KernelGraph } from '../src/kernel/graph.js';
import { loadAddon, nativeKernel } from '../src/kernel/native/index.js';
import { linkSites, routeLength, type Layers } from '../src/network/layers.js';
import { createNetwork } from '../src/network/network.js';
import type { SitePair } from '../src/paths/claims.js';
import { worldCase } from './support/cases.js';
import { assertAgrees, figure, printTable, timeRepeated } from './support/measure.js';
import { peers, type Report } from './support/programs.js';

const PAIRS = 200;

type Query = (graph: KernelGraph, pair: SitePair) => (number[] | undefined)[];

/** In the order of the peers' output. Only LEMON has the second. */
const QUERIES: [string, Query][] = [
  ['shortest path', (graph, [source, target]) => [graph.shortestPath(source, target)]],
  ['disjoint pair', (graph, [source, target]) => graph.disjointPaths(source, [target, target])],
];

function measure(graph: KernelGraph, layers: Layers, pairs: SitePair[], query: Query): Omit<Report, 'megabytes'> {
  const { seconds, result } = timeRepeated(() => {
    let total = 0;
    for (const pair of pairs) for (const path of query(graph, pair)) total += routeLength(layers, path ?? []);
    return total;
  });
  return { answer: result, seconds };
}

export function benchDisjointPaths(): void {
  const { name, document } = worldCase();
  const { layers } = createNetwork(document);
  const { plant, length } = layers;
  const random = new Random(1);
  const sample = (count: number): number[] => random.shuffle(range(count));
  const workloads: Record<string, SitePair[]> = {
    'ends of links': sample(layers.logical.from.length).map((link) => linkSites(layers, link)),
    'any two sites': range(PAIRS).map(() => sample(plant.nodes).slice(0, 2) as [number, number]),
  };
  const graphs = [nativeKernel(loadAddon()), fallbackKernel].map((kernel) => kernel.graph(plant, length));
  const fibers = range(length.length).map((fiber) => [plant.from[fiber], plant.to[fiber], length[fiber]]);
  const rows = Object.entries(workloads).flatMap(([between, pairs]) => {
    const theirs = peers().map(({ run }) =>
      run('paths', [[plant.nodes, fibers.length, pairs.length], ...fibers, ...pairs]),
    );
    return QUERIES.map(([query, ask], at) => {
      const [native, fallback] = graphs.map((graph) => measure(graph, layers, pairs, ask));
      const ratios = [fallback, ...theirs.map((reports) => reports.at(at))].map((other) => {
        if (other) assertAgrees(Math.abs(other.answer - native.answer) <= 1e-9 * native.answer, `${query}, ${between}`);
        return other && other.seconds / native.seconds;
      });
      return [query, between, ...[(1e6 * native.seconds) / pairs.length, ...ratios].map(figure)];
    });
  });
  const header = ['query', 'between', 'native µs', 'fallback', ...peers().map((peer) => peer.name)];
  printTable(`Paths on ${name}: how many times longer than native the others take`, [header, ...rows], 2);
}
