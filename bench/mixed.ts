// The promise API as a service uses it: mixed calls beside an exact solve, and then aborts.
import { loadavg } from 'node:os';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { range } from '../src/base/lists.js';
import { formatNumber } from '../src/base/text.js';
import { table } from '../src/cli/output.js';
import * as sync from '../src/index.js';
import * as pooled from '../src/runtime/index.js';

const CALLS = 10_000;
const CLIENTS = 32;
const STAGES = 5;
const ABORTS = 8;

type Job = [call: () => Promise<unknown>, expected: unknown];

/** Networks, plain documents and uploads, through six operations. */
function mixedJobs(): Job[] {
  return range(8).flatMap((seed): Job[] => {
    const plant = { plant: 'mesh', sites: 20 + 4 * seed, routers: 10 + seed, seed } as const;
    const search = { algorithm: 'search', seed } as const;
    const document = sync.mapSync(
      sync.generateNetwork({ ...plant, demands: [10, 50], capacities: [200, 400] }),
      search,
    );
    const network = sync.createNetwork(document);
    const upload = JSON.stringify(document);
    const paths = { pairs: range(2).map(() => ['s1', 's9'] as const) };
    return [
      [() => pooled.map(network, search), sync.mapSync(network, search)],
      [() => pooled.verify(network, { failures: 2 }), sync.verifySync(network, { failures: 2 })],
      [() => pooled.verify(document), sync.verifySync(document)],
      [() => pooled.sample(network, { samples: 200 }), sync.sampleSync(network, { samples: 200 })],
      [() => pooled.provision(network), sync.provisionSync(network)],
      [() => pooled.findDisjointPathsAsync(network, paths), sync.findDisjointPaths(network, paths)],
      [() => pooled.parseNetworkAsync(upload), sync.parseNetwork(upload)],
    ];
  });
}

/** Returns how many answers differ from the synchronous ones. */
async function serve(jobs: readonly Job[], calls: number): Promise<number> {
  let [next, wrong] = [0, 0];
  const client = async (): Promise<void> => {
    while (next < calls) {
      const [call, expected] = jobs[next++ % jobs.length];
      if (!isDeepStrictEqual(await call(), expected)) wrong++;
    }
  };
  await Promise.all(range(CLIENTS).map(client));
  return wrong;
}

async function mixedCalls(jobs: readonly Job[], company: string): Promise<void> {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const megabytes = (bytes: number): string => formatNumber(Math.round(bytes / 2 ** 20));
  const stages = [['calls', 'seconds', 'process MB', 'main heap MB']];
  const start = performance.now();
  let wrong = 0;
  delay.enable();
  for (const stage of range(STAGES)) {
    wrong += await serve(jobs, CALLS / STAGES);
    const { rss, heapUsed } = process.memoryUsage();
    const done = [((stage + 1) * CALLS) / STAGES, Math.round((performance.now() - start) / 1000)];
    stages.push([...done.map(formatNumber), megabytes(rss), megabytes(heapUsed)]);
  }
  delay.disable();
  const [median, p99, most] = [50, 99, 100].map((share) => (delay.percentile(share) / 1e6).toFixed(1));
  console.log(`Mixed calls from ${CLIENTS} clients ${company}, at load average ${loadavg()[0].toFixed(1)}:`);
  console.log(table(stages).join('\n'));
  console.log(`Event loop delay in ms: median ${median}, p99 ${p99}, most ${most}. Answers that differ: ${wrong}.`);
  if (wrong > 0) process.exitCode = 1;
}

/** Milliseconds from an abort until the call rejects, and until its worker is free. */
async function abortTimes(start: (signal: AbortSignal) => Promise<unknown>, after: number): Promise<number[]> {
  const controller = new AbortController();
  const outcome = start(controller.signal).catch((error: sync.CrosslayerError) => error.code);
  await sleep(after);
  const aborted = performance.now();
  controller.abort();
  if ((await outcome) !== 'ABORTED') throw new Error('The call ended before its abort.');
  const rejected = performance.now() - aborted;
  while (pooled.poolInfo().running > 0) await sleep(1);
  return [rejected, performance.now() - aborted];
}

export async function benchMixed(): Promise<void> {
  const shape = { plant: 'harary', sites: 150, connectivity: 6, layer: 'far', routers: 100, links: 400 } as const;
  const hard = sync.createNetwork(sync.mapSync(sync.generateNetwork(shape), { algorithm: 'shortest-path' }));
  const solve = (signal: AbortSignal): Promise<unknown> =>
    pooled.map(hard, { algorithm: 'exact', cold: true, timeLimit: 3600, signal });
  const jobs = mixedJobs();

  // First, since the solver's memory grows with its search and would hide that of the calls.
  await mixedCalls(jobs, 'alone');
  const background = new AbortController();
  const solveOn = async (): Promise<never> => {
    for (;;) await solve(background.signal);
  };
  const solving = solveOn().catch((error: sync.CrosslayerError) => error.code);
  await mixedCalls(jobs, 'beside an exact solve');
  background.abort();
  if ((await solving) !== 'ABORTED') throw new Error('The exact solve failed.');

  const long: Record<string, typeof solve> = {
    'exact (HiGHS)': solve,
    counting: (signal) => pooled.verify(hard, { failures: 6, signal }),
    sampling: (signal) => pooled.sample(hard, { failures: 3, samples: 1e9, signal }),
  };
  const rows = [['aborted', 'rejected ms', 'worker free ms']];
  for (const [name, call] of Object.entries(long)) {
    const times: number[][] = [];
    for (const round of range(ABORTS)) times.push(await abortTimes(call, 300 * (round + 1)));
    rows.push([name, ...[0, 1].map((column) => Math.max(...times.map((each) => each[column])).toFixed(1))]);
  }
  console.log(`The slowest of ${ABORTS} aborts each:\n${table(rows, 1).join('\n')}`);
  await pooled.closePool();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await benchMixed();
