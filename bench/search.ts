// The search beside the exact method started cold, and the command beside an empty Node process.
import { spawnSync } from 'node:child_process';
import { range, sum } from '../src/base/lists.js';
import { packageFile } from '../src/base/package-file.js';
import { createNetwork, mapSync } from '../src/index.js';
import { midCases, worldCase } from './support/cases.js';
import { assertAgrees, figure, median, printTable, timeOnce, timeRepeated } from './support/measure.js';
import { runOurs, scratchFile } from './support/programs.js';

const STARTS = 31;

function benchMid(): void {
  const networks = midCases()
    .map(({ name, document, expected }) => ({ name, expected, network: createNetwork(document) }))
    .filter(({ network }) => mapSync(network, { algorithm: 'exact' }).result.status === 'survivable');
  const runs = networks.map(({ name, network, expected }) => {
    const search = timeRepeated(() => mapSync(network, { algorithm: 'search' }).result, 0.1);
    const cold = timeOnce(() => mapSync(network, { algorithm: 'exact', cold: true }).result);
    const least = cold.result.length;
    assertAgrees(search.result.status === 'survivable' && least === (expected.shortestLength ?? least), name);
    return { search: search.seconds, cold: cold.seconds, excess: 100 * (search.result.length / least - 1) };
  });
  const excess = runs.map((run) => run.excess);
  printTable(`The search on ${runs.length} feasible networks of middle size`, [
    ['median time of search, ms', figure(1000 * median(runs.map(({ search }) => search)))],
    ['median time of exact started cold, ms', figure(1000 * median(runs.map(({ cold }) => cold)))],
    ['median ratio', figure(median(runs.map(({ search, cold }) => cold / search)))],
    ['mean length above the optimum, %', figure(sum(excess) / runs.length)],
    ['worst length above the optimum, %', figure(Math.max(...excess))],
  ]);
}

function benchWorld(): void {
  const { name, document, expected } = worldCase();
  const job = {
    task: 'map',
    file: scratchFile('world.json', JSON.stringify(document)),
    output: scratchFile('routed.json'),
  } as const;
  const [native, fallback] = [runOurs(job), runOurs(job, 'fallback')];
  assertAgrees(String(native.answer) === String(fallback.answer), `the fallback on ${name}`);
  const { knownLength } = expected;
  const share = knownLength
    ? `, at ${figure((100 * Number(native.answer[1])) / knownLength)}% of the known length`
    : '';
  printTable(`Loading and routing ${name}: ${native.answer[0]}${share}`, [
    ['kernel', 'seconds', 'peak MB'],
    ...Object.entries({ native, fallback }).map(([kernel, run]) => [
      kernel,
      figure(run.seconds),
      figure(run.megabytes),
    ]),
  ]);
}

function benchStartUp(): void {
  const feasible = midCases().filter(({ expected }) => expected.status !== 'infeasible');
  const files = feasible.map(({ name, document }) => scratchFile(`${name}.json`, JSON.stringify(document)));
  const start = (...args: string[]): number => timeOnce(() => spawnSync(process.execPath, args)).seconds;
  const runs = range(STARTS).map((at) => [
    start('-e', '0'),
    start(packageFile('dist', 'cli.js'), 'map', files[at % files.length]),
  ]);
  const [bare, ours] = [0, 1].map((which) => median(runs.map((run) => run[which])));
  printTable(`A whole process, median of ${STARTS}`, [
    ['node -e 0, ms', figure(1000 * bare)],
    ['crosslayer map, ms', figure(1000 * ours)],
    ['ratio', figure(ours / bare)],
  ]);
}

export function benchSearch(): void {
  benchMid();
  benchWorld();
  benchStartUp();
}
