// The algorithm exact beside the plain flow formulation on the same HiGHS, and its memory over many solves.
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { range, sum } from '../src/base/lists.js';
import { formatNumber } from '../src/base/text.js';
import { createNetwork, generateNetwork, mapSync } from '../src/index.js';
import type { MapOptions, MapResult, Network } from '../src/index.js';
import { midCases } from './support/cases.js';
import { timeCpu } from './support/measure.js';

const CAP_SECONDS = 2;
const SOLVES_A_ROUND = 1000;
const ROUNDS = 12;

function timed(network: Network, options: MapOptions): { seconds: number; result: MapResult } {
  return timeCpu(() => mapSync(network, { algorithm: 'exact', ...options }).result);
}

function benchSpeed(): void {
  const networks = midCases().map(({ document }) => createNetwork(document));
  const ours = networks.map((network) => timed(network, {}));
  const plain = networks.map((network) => timed(network, { formulation: 'flow', cold: true, timeLimit: CAP_SECONDS }));
  plain.forEach(({ result }, at) => {
    const { status, length } = ours[at].result;
    const agree = result.status === status && (status === 'infeasible' || result.length === length);
    if (!result.stopped && !agree) throw new Error('The flow formulation disagrees.');
  });
  const [fast, slow] = [ours, plain].map((runs) => sum(runs.map(({ seconds }) => seconds)));
  const capped = plain.filter(({ result }) => result.stopped).length;
  console.log(`Exact answers on ${networks.length} networks, CPU time:`);
  console.log(`  exact ${formatNumber(fast)} s`);
  console.log(`  plain flow formulation ${formatNumber(slow)} s, with ${capped} cut short at ${CAP_SECONDS} s`);
  console.log(`  ${capped > 0 ? 'more than ' : ''}${formatNumber(slow / fast)} times`);
}

/** The first rounds compile HiGHS and size the heaps. Garbage is collected before each reading, so that a leak shows. */
function benchMemory(): void {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const network = createNetwork(generateNetwork({ plant: 'harary', sites: 8, connectivity: 3, routers: 5 }));
  const readings = range(ROUNDS).map(() => {
    for (let solve = 0; solve < SOLVES_A_ROUND; solve++) mapSync(network, { algorithm: 'exact', cold: true });
    collect();
    return process.memoryUsage();
  });
  const megabytes = (kind: 'rss' | 'heapUsed'): string =>
    readings.map((reading) => (reading[kind] / 2 ** 20).toFixed(1)).join(', ');
  console.log(`MB after each ${formatNumber(SOLVES_A_ROUND)} solves:`);
  console.log(`  resident ${megabytes('rss')}`);
  console.log(`  live JavaScript heap ${megabytes('heapUsed')}`);
}

export function benchExact(): void {
  benchMemory();
  benchSpeed();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchExact();
