// A shortest path and a pair of disjoint paths, called from TypeScript, beside LEMON called from C++.
import Benchmark from 'benchmark';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { range } from '../src/base/lists.js';
import { packageFile } from '../src/base/package-file.js';
import { Random } from '../src/base/random.js';
import { table } from '../src/cli/output.js';
import { readNetwork } from '../src/formats/load.js';
import { generateNetwork } from '../src/generators/index.js';
import { fallbackKernel } from '../src/kernel/fallback/index.js';
import type { KernelGraph } from '../src/kernel/graph.js';
import { loadAddon, nativeKernel } from '../src/kernel/native/index.js';
import { linkSites, routeLength, type Layers } from '../src/network/layers.js';
import { createNetwork } from '../src/network/network.js';
import type { SitePair } from '../src/paths/claims.js';

const WORLD = packageFile('..', 'shared', 'cases', 'large', 'world-near-1000-s2.json');
const PAIRS = 200;

type Query = (graph: KernelGraph, pair: SitePair) => (number[] | undefined)[];

/** In the order of the peer's output. */
const QUERIES: [string, Query][] = [
  ['shortest path', (graph, [source, target]) => [graph.shortestPath(source, target)]],
  ['disjoint pair', (graph, [source, target]) => graph.disjointPaths(source, [target, target])],
];

/** The length of all paths, and the CPU seconds of the fastest pass over the pairs. */
interface Measure {
  total: number;
  seconds: number;
}

function buildPeer(): string | undefined {
  mkdirSync(packageFile('build'), { recursive: true });
  const program = packageFile('build', 'lemon_paths');
  const source = packageFile('bench', 'peers', 'lemon_paths.cpp');
  if (spawnSync('c++', ['-std=c++17', '-O3', '-DNDEBUG', source, '-o', program]).status === 0) return program;
  console.log('LEMON is left out, as it did not compile. Install it with: apt-get install g++ liblemon-dev');
  return undefined;
}

function measurePeer(program: string, { plant, length }: Layers, pairs: readonly SitePair[]): Measure[] {
  const fibers = range(length.length).map((fiber) => [plant.from[fiber], plant.to[fiber], length[fiber]]);
  const input = [[plant.nodes, fibers.length, pairs.length], ...fibers, ...pairs].flat().join(' ');
  const { status, stdout } = spawnSync(program, { input, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed.`);
  return QUERIES.map((_, line) => {
    const [total, seconds] = stdout.split('\n')[line].split(' ').map(Number);
    return { total, seconds };
  });
}

function measure(graph: KernelGraph, layers: Layers, pairs: readonly SitePair[], query: Query): Measure {
  const result = { total: 0, seconds: Infinity };
  const pass = (): void => {
    const start = process.cpuUsage();
    let total = 0;
    for (const pair of pairs) for (const path of query(graph, pair)) total += routeLength(layers, path ?? []);
    const { user, system } = process.cpuUsage(start);
    result.total = total;
    result.seconds = Math.min(result.seconds, (user + system) / 1e6);
  };
  const { error } = new Benchmark(pass, { maxTime: 0.5, minSamples: 8 }).run() as { error?: Error };
  if (error) throw error;
  return result;
}

export function benchDisjointPaths(): void {
  const network = existsSync(WORLD)
    ? readNetwork(WORLD)
    : createNetwork(generateNetwork({ plant: 'mesh', sites: 4000, routers: 1000 }));
  const { layers } = network;
  const random = new Random(1);
  const sample = (count: number): number[] => random.shuffle(range(count));
  const workloads: Record<string, SitePair[]> = {
    'ends of links': sample(layers.logical.from.length).map((link) => linkSites(layers, link)),
    'any two sites': range(PAIRS).map(() => sample(layers.plant.nodes).slice(0, 2) as [number, number]),
  };
  const graphs = [nativeKernel(loadAddon()), fallbackKernel].map((kernel) => kernel.graph(layers.plant, layers.length));
  const peer = buildPeer();
  const rows = [['query', 'between', 'native µs', 'fallback µs', 'LEMON µs', 'LEMON / native']];
  for (const [between, pairs] of Object.entries(workloads)) {
    const theirs = peer === undefined ? undefined : measurePeer(peer, layers, pairs);
    QUERIES.forEach(([name, query], at) => {
      const [native, fallback] = graphs.map((graph) => measure(graph, layers, pairs, query));
      const lemon = theirs?.[at];
      for (const { total } of lemon ? [fallback, lemon] : [fallback]) {
        if (!(Math.abs(total - native.total) <= 1e-9 * total)) throw new Error(`The answers for ${name} disagree.`);
      }
      const times = [native, fallback, lemon].map((one) =>
        one ? ((1e6 * one.seconds) / pairs.length).toFixed(1) : '-',
      );
      rows.push([name, between, ...times, lemon ? (lemon.seconds / native.seconds).toFixed(2) : '-']);
    });
  }
  console.log(`Paths on ${network.document.name}, CPU time of one query:\n${table(rows, 2).join('\n')}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchDisjointPaths();
