// The objective `resilience` beside A4 on the Harary networks of Tables 5.2 to 5.4. It takes about a quarter of an hour.
import { fileURLToPath } from 'node:url';
import { range, sum } from '../src/base/lists.js';
import { table } from '../src/cli/output.js';
import { createNetwork, generateNetwork, mapSync, verifySync, type MapOptions, type Network } from '../src/index.js';
import { hararyInstance } from '../src/study/tables.js';
import { timeCpu } from './support/measure.js';

const SITES = [50, 60, 70, 80, 90, 100];
const SEEDS = 20;

/** A4's percentages as printed in T.-C. Lin's dissertation, by connectivity, size from 2, and sites. One is a misprint. */
const PRINTED: Record<number, (number | undefined)[][]> = {
  3: [[86.426, 84.406, 83.375, 79.913, 79.367, 77.073]],
  4: [
    [97.367, 96.665, 96.235, 95.639, 95.018, 94.41],
    [90.263, 89.159, 86.984, 85.396, 83.819, 81.582],
  ],
  5: [
    [99.956, 99.935, 99.937, 99.916, 99.915, 99.899],
    [99.81, 99.771, 99.746, undefined, 99.725, 99.654],
  ],
};

interface Outcome {
  /** The percentage survived, by size from 2. */
  survived: number[];
  length: number;
  seconds: number;
}

function outcomeOf(network: Network, failures: number, options: MapOptions): Outcome {
  const { seconds, result: routed } = timeCpu(() => mapSync(network, { ...options, threads: 1 }));
  const counts = verifySync(routed, { failures, examples: 0 }).failures.slice(1);
  const survived = counts.map(
    ({ scenarios, disconnecting }) => 100 - (100 * Number(disconnecting)) / Number(scenarios),
  );
  return { survived, length: routed.result.length, seconds };
}

function rowsFor(connectivity: number, sites: number): string[][] {
  const failures = PRINTED[connectivity].length + 1;
  const runs = range(SEEDS).map((at) => {
    const seed = at + 1;
    const network = createNetwork(generateNetwork(hararyInstance(connectivity, sites, seed)));
    return {
      ours: outcomeOf(network, failures, { objective: 'resilience', failures, seed }),
      a4: outcomeOf(network, failures, { algorithm: 'gen-smart', variant: 'a4', augment: true, seed }),
      single: outcomeOf(network, 1, { algorithm: 'search', seed }),
    };
  });
  const mean = (read: (run: (typeof runs)[number]) => number): number => sum(runs.map(read)) / SEEDS;
  const extra = (of: 'ours' | 'a4'): string => (100 * mean((run) => run[of].length / run.single.length - 1)).toFixed(0);
  return PRINTED[connectivity].map((printed, size) => [
    ...[connectivity, sites, size + 2].map(String),
    printed[SITES.indexOf(sites)]?.toFixed(3) ?? '-',
    mean(({ a4 }) => a4.survived[size]).toFixed(3),
    mean(({ ours }) => ours.survived[size]).toFixed(3),
    `${extra('a4')}%`,
    `${extra('ours')}%`,
    Math.max(...runs.map(({ ours }) => ours.seconds)).toFixed(1),
  ]);
}

export function benchResilience(connectivities = [3, 4, 5]): void {
  const header = ['connectivity', 'sites', 'failures', 'printed A4', 'our A4', 'resilience'];
  const rows = connectivities.flatMap((connectivity) => SITES.flatMap((sites) => rowsFor(connectivity, sites)));
  console.log(`Percentage of scenarios survived, mean of ${SEEDS} seeds:`);
  console.log(table([[...header, 'A4 longer', 'ours longer', 'most CPU s'], ...rows]).join('\n'));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  benchResilience(process.argv.length > 2 ? process.argv.slice(2).map(Number) : undefined);
}
