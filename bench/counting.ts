// Exact failure counts beside one LEMON union-find pass for each scenario, which is timed on a sample.
import Benchmark from 'benchmark';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { classifyRisks } from '../src/analysis/failure-classes.js';
import { testScenarios } from '../src/analysis/fatal-scenarios.js';
import { uniformScenario } from '../src/analysis/sample.js';
import { ascending, range, sum } from '../src/base/lists.js';
import { packageFile } from '../src/base/package-file.js';
import { Random } from '../src/base/random.js';
import { formatNumber } from '../src/base/text.js';
import { table } from '../src/cli/output.js';
import { createNetwork, generateNetwork, loadNetwork, mapSync, verifySync, type Network } from '../src/index.js';
import { currentKernel } from '../src/kernel/select.js';
import { fiberLinks } from '../src/network/layers.js';
import { threatOf } from '../src/network/risks.js';

const ROUTED = packageFile('..', 'shared', 'cases', 'routed');
const LARGEST_K = {
  'harary5-100-s1': 4,
  'germany50-near-30-s1': 5,
  'north_america-near-100-s1': 3,
  'gabriel500-far-250-s1': 3,
};

function cases(): [string, Network, number][] {
  if (!existsSync(ROUTED)) {
    return [['mesh-300', createNetwork(mapSync(generateNetwork({ plant: 'mesh', sites: 300, routers: 120 }))), 3]];
  }
  return Object.entries(LARGEST_K).map(([name, k]) => [name, createNetwork(loadNetwork(`${ROUTED}/${name}.json`)), k]);
}

/** Runs of consecutive scenarios, in which the peer's branches are as predictable as in a full enumeration. */
function sampleOf(fibers: number, size: number): number[][] {
  const random = new Random(1);
  return range(300).flatMap(() => {
    const prefix = uniformScenario(random, fibers, size - 1).sort(ascending);
    return range(fibers).flatMap((last) => (prefix.includes(last) ? [] : [[...prefix, last]]));
  });
}

function lemonSecondsEach(program: string, { layers }: Network, size: number): number {
  const { logical, routes, length } = layers;
  const scenarios = sampleOf(length.length, size);
  const input = [
    [logical.nodes, routes.length, length.length, size, scenarios.length],
    ...routes.map((_, link) => [logical.from[link], logical.to[link]]),
    ...fiberLinks(layers, routes).map((links) => [links.length, ...links]),
    ...scenarios,
  ];
  const [fatal, seconds] = spawnSync(program, { input: input.flat().join(' '), encoding: 'utf8' })
    .stdout.split(' ')
    .map(Number);
  const classes = classifyRisks(layers, routes, threatOf(layers).risks);
  if (fatal !== sum(testScenarios(currentKernel(), classes, scenarios)))
    throw new Error('LEMON disagrees on the sample.');
  return seconds / scenarios.length;
}

export function benchCounting(): void {
  mkdirSync(packageFile('build'), { recursive: true });
  const program = packageFile('build', 'lemon_count');
  const source = packageFile('bench', 'peers', 'lemon_count.cpp');
  if (spawnSync('c++', ['-std=c++17', '-O3', '-DNDEBUG', source, '-o', program]).status !== 0) {
    return console.log('LEMON did not compile. Install it with: apt-get install g++ liblemon-dev');
  }
  const rows = [['case', 'k', 'scenarios', 'ours ms', 'LEMON s', 'LEMON / ours']];
  const ratios = cases().map(([name, network, failures]) => {
    const count = (): bigint => verifySync(network, { failures, threads: 1 }).failures[failures - 1].scenarios;
    const scenarios = Number(count());
    const ours = new Benchmark(count, { maxTime: 1 }).run().stats.mean;
    const theirs = scenarios * lemonSecondsEach(program, network, failures);
    rows.push([name, ...[failures, scenarios, 1000 * ours, theirs, Math.round(theirs / ours)].map(formatNumber)]);
    return theirs / ours;
  });
  const mean = Math.exp(sum(ratios.map(Math.log)) / ratios.length);
  console.log(
    `Failure counting on one thread:\n${table(rows, 1).join('\n')}\nGeometric mean: ${Math.round(mean)} times`,
  );
}
