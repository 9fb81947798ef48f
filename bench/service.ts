// `map` on the pool beside a loop of `mapSync`, each in a process of its own.
import { loadavg } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { mapSync } from '../src/index.js';
import { midCases } from './support/cases.js';
import { assertAgrees, figure, printTable } from './support/measure.js';
import { bundled, output } from './support/programs.js';
import type { Load, Served } from './support/serving.js';

const CLIENTS = 32;
const SECONDS = 4;

export function benchService(): void {
  const program = bundled('support', 'serving.ts');
  const serve = (load: Load): Served => JSON.parse(output(program, JSON.stringify(load))) as Served;
  const cases = midCases();
  const all = cases.map(({ document }) => document);
  // The few that cannot survive take most of the time, and would hide the cost of the trip to a worker.
  const feasible = cases
    .filter(({ document, expected }) => (expected.status ?? mapSync(document).result.status) !== 'infeasible')
    .map(({ document }) => document);
  const loads = [
    [`all ${all.length}, as documents`, all, false],
    [`${feasible.length} feasible, as documents`, feasible, false],
    [`${feasible.length} feasible, as Networks`, feasible, true],
  ] as const;
  const title = `map on the mid cases from ${CLIENTS} clients, at load average ${loadavg()[0].toFixed(1)}`;
  const rows = loads.map(([name, documents, networks]) => {
    const [loop, pool] = [undefined, CLIENTS].map((clients) =>
      serve({ documents, networks, clients, seconds: SECONDS }),
    );
    assertAgrees(isDeepStrictEqual(loop.results, pool.results), `the pool on ${name}`);
    const rates = [loop.callsPerSecond, pool.callsPerSecond, pool.callsPerSecond / loop.callsPerSecond];
    const costs = [pool.delayMilliseconds, pool.megabytes, loop.cpuMilliseconds, pool.cpuMilliseconds];
    return [name, ...[...rates, ...costs].map(figure)];
  });
  printTable(title, [
    ['cases', 'loop calls/s', 'pool calls/s', 'ratio', 'p99 delay ms', 'peak MB', 'loop CPU ms', 'pool CPU ms'],
    ...rows,
  ]);
}
