// Makes the calls of one load from standard input, in a loop or from many clients, and prints what it measured.
import { readFileSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { range } from '../../src/base/lists.js';
import { closePool, createNetwork, map, mapSync, type NetworkDocument } from '../../src/index.js';
import { peakKilobytes } from './peak-memory.js';

export interface Load {
  documents: NetworkDocument[];
  /** Whether each is made a `Network` beforehand. */
  networks: boolean;
  /** None for a loop of `mapSync`. */
  clients?: number;
  /** For warming up, and then as long for measuring. */
  seconds: number;
}

export interface Served {
  callsPerSecond: number;
  cpuMilliseconds: number;
  delayMilliseconds: number;
  megabytes: number;
  /** Each document's last result. */
  results: unknown[];
}

const { documents, networks, clients, seconds } = JSON.parse(readFileSync(0, 'utf8')) as Load;
const inputs = documents.map((document) => (networks ? createNetwork(document) : document));
const results: unknown[] = [];

/** Goes through all inputs until the time is up, and returns the number of calls. */
async function serve(): Promise<number> {
  const end = performance.now() + 1000 * seconds;
  let calls = 0;
  const client = async (): Promise<void> => {
    while (calls % inputs.length !== 0 || performance.now() < end) {
      const at = calls++ % inputs.length;
      results[at] = clients ? await map(inputs[at]) : mapSync(inputs[at]);
    }
  };
  await Promise.all(range(clients ?? 1).map(client));
  return calls;
}

await serve();
const delay = monitorEventLoopDelay({ resolution: 1 });
delay.enable();
const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
const calls = await serve();
const { user, system } = process.cpuUsage(cpuBefore);
const served: Served = {
  callsPerSecond: (1000 * calls) / (performance.now() - start),
  cpuMilliseconds: (user + system) / 1000 / calls,
  delayMilliseconds: delay.percentile(99) / 1e6,
  megabytes: peakKilobytes() / 1024,
  results,
};
delay.disable();
await closePool();
console.log(JSON.stringify(served));
