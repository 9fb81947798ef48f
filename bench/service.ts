// `map` on the pool beside a loop of `mapSync`. Each has a process of its own, and they take turns, so that a change in
// the machine's speed meets both.
import { fork, type ChildProcess } from 'node:child_process';
import { loadavg } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { range, sum } from '../src/base/lists.js';
import { mapSync } from '../src/index.js';
import { midCases } from './support/cases.js';
import { assertAgrees, figure, printTable } from './support/measure.js';
import { bundled } from './support/programs.js';
import type { Load, Turn } from './support/serving.js';

const CLIENTS = 32;
/** The first turn is the warm-up, in which each thread compiles its code. */
const TURN_SECONDS = [4, 1, 1, 1, 1, 1, 1];

function ask<Answer>(child: ChildProcess, message: Load | number): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const ended = (): void => reject(new Error('A contestant ended before its answer.'));
    child.once('exit', ended).once('message', (answer) => {
      child.off('exit', ended);
      resolve(answer as Answer);
    });
    child.send(message);
  });
}

/** The turns of the loop, and those of the pool. */
async function race(program: string, load: Load): Promise<Turn[][]> {
  const children = range(2).map(() => fork(program, { execArgv: [] }));
  const turns: Turn[][] = [[], []];
  try {
    await Promise.all([ask(children[0], load), ask(children[1], { ...load, clients: CLIENTS })]);
    for (const seconds of TURN_SECONDS) {
      for (const [at, child] of children.entries()) turns[at].push(await ask(child, seconds));
    }
    return turns;
  } finally {
    for (const child of children) child.kill();
  }
}

function perCall(turns: Turn[], time: 'seconds' | 'cpuSeconds'): number {
  return sum(turns.map((turn) => turn[time])) / sum(turns.map(({ calls }) => calls));
}

function figuresOf([loopFirst, ...loop]: Turn[], [poolFirst, ...pool]: Turn[]): number[] {
  const [loopRate, poolRate, loopCold, poolCold] = [loop, pool, [loopFirst], [poolFirst]].map(
    (turns) => 1 / perCall(turns, 'seconds'),
  );
  const worst = (key: 'delayMilliseconds' | 'megabytes'): number =>
    Math.max(...[poolFirst, ...pool].map((turn) => turn[key]));
  const cpu = [loop, pool].map((turns) => 1000 * perCall(turns, 'cpuSeconds'));
  const ratios = [poolRate / loopRate, poolCold / loopCold];
  return [loopRate, poolRate, ...ratios, worst('delayMilliseconds'), worst('megabytes'), ...cpu];
}

export async function benchService(): Promise<void> {
  const [, program] = bundled('support', 'serving.ts');
  const cases = midCases();
  const all = cases.map(({ document }) => document);
  // The few that cannot survive take most of the time, and would hide the cost of the trip to a worker.
  const feasible = cases
    .filter(({ document, expected }) => (expected.status ?? mapSync(document).result.status) !== 'infeasible')
    .map(({ document }) => document);
  const loads: Load[] = [
    { documents: all, form: 'documents' },
    ...(['documents', 'Networks', 'new documents'] as const).map((form) => ({ documents: feasible, form })),
  ];
  const title = `map on the mid cases from ${CLIENTS} clients, at load average ${loadavg()[0].toFixed(1)}`;
  const rows = [
    ['cases', 'loop calls/s', 'pool calls/s', 'ratio', 'in warm-up', 'p99 ms', 'peak MB', 'loop CPU ms', 'pool CPU ms'],
  ];
  for (const load of loads) {
    const name = `${load.documents === all ? `all ${all.length}` : `${feasible.length} feasible`}, as ${load.form}`;
    const [loop, pool] = await race(program, load);
    const agrees = pool.every(({ results }) => isDeepStrictEqual(results, loop[0].results));
    assertAgrees(agrees, `the pool on ${name}`);
    rows.push([name, ...figuresOf(loop, pool).map(figure)]);
  }
  printTable(title, rows);
}
