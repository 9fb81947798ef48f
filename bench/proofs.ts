// How soon auto refutes two failures, and how close and how dear the bound on the length is.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range, sum } from '../src/base/lists.js';
import { packageFile } from '../src/base/package-file.js';
import { mapSync } from '../src/index.js';
import { gapBetween } from '../src/mapping/result.js';
import { crossedCase, hardCases, largeCases, midCases, type Case } from './support/cases.js';
import { assertAgrees, figure, printTable, timeCpu, timeOnce } from './support/measure.js';

const LARGER_SITES = [48, 64, 100];
const SEEDS = [1, 2];
const COMMAND_RUNS = 3;

export function benchRefutation(): void {
  const larger = LARGER_SITES.flatMap((sites) => SEEDS.map((seed) => crossedCase(sites, seed)));
  const rows = [...hardCases(), ...larger].map(({ name, document, expected }) => {
    const { seconds, result } = timeCpu(() => mapSync(document, { failures: 2 }).result);
    assertAgrees(result.status === (expected.status ?? result.status), name);
    return [name, result.status, figure(seconds), figure(result.conflict?.routers.length)];
  });
  printTable('auto against two failures', [['case', 'status', 'CPU seconds', 'routers in the conflict'], ...rows], 2);
}

/** In percent, for the cases that survive. */
function gapsOf(cases: readonly Case[], bound: boolean): number[] {
  return cases.flatMap(({ name, document, expected }) => {
    const { status, length, lowerBound } = mapSync(document, { bound }).result;
    if (status !== 'survivable') return [];
    assertAgrees(lowerBound <= (expected.shortestLength ?? expected.knownLength ?? length), `the bound of ${name}`);
    return [100 * gapBetween(length, lowerBound)];
  });
}

/** The least time of a few runs with the bound and without, in turns. */
function commandSeconds({ document }: Case): number[] {
  const folder = mkdtempSync(join(tmpdir(), 'crosslayer-'));
  try {
    const file = join(folder, 'network.json');
    writeFileSync(file, JSON.stringify(document));
    const timed = (flag: string): number => {
      const { seconds, result } = timeOnce(() =>
        spawnSync(process.execPath, [packageFile('dist', 'cli.js'), 'map', file, flag]),
      );
      if (result.stderr.length > 0) throw new Error(String(result.stderr));
      return seconds;
    };
    const runs = range(COMMAND_RUNS).map(() => ['--no-bound', '--bound'].map(timed));
    return range(2).map((flag) => Math.min(...runs.map((run) => run[flag])));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function benchBound(): void {
  const mayHold = ({ expected }: Case): boolean => expected.status !== 'infeasible';
  const sets = { mid: midCases().filter(mayHold), large: largeCases().filter(mayHold) };
  const mean = (values: readonly number[]): string => figure(sum(values) / values.length);
  printTable('The gap between length and lowerBound, in percent', [
    ['cases', 'count', 'mean without', 'mean with', 'worst with', 'proven optimal'],
    ...Object.entries(sets).map(([name, cases]) => {
      const gaps = gapsOf(cases, true);
      const [worst, closed] = [Math.max(...gaps), gaps.filter((gap) => gap === 0).length];
      return [name, figure(gaps.length), mean(gapsOf(cases, false)), mean(gaps), figure(worst), figure(closed)];
    }),
  ]);
  printTable('Seconds for the command map', [
    ['case', '--no-bound', '--bound', 'ratio'],
    ...[...sets.mid.filter((_, at) => at % 10 === 0), ...sets.large].map((one) => {
      const [without, bounded] = commandSeconds(one);
      return [one.name, figure(without), figure(bounded), figure(bounded / without)];
    }),
  ]);
}
