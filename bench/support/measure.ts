import Benchmark from 'benchmark';
import { ascending, sum } from '../../src/base/lists.js';
import { formatNumber } from '../../src/base/text.js';
import { table } from '../../src/cli/output.js';

export function timeOnce<Result>(action: () => Result): { seconds: number; result: Result } {
  const start = performance.now();
  const result = action();
  return { seconds: (performance.now() - start) / 1000, result };
}

/** The CPU time of the whole process, and so of the solver's thread too. */
export function timeCpu<Result>(action: () => Result): { seconds: number; result: Result } {
  const start = process.cpuUsage();
  const result = action();
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, result };
}

/** The mean time of a call by benchmark.js, or the time of a single call if that takes over a second. */
export function timeRepeated<Result>(action: () => Result, maxTime = 1): { seconds: number; result: Result } {
  const first = timeOnce(action);
  if (first.seconds > 1) return first;
  const { stats, error } = new Benchmark(action, { maxTime }).run() as Benchmark & { error?: Error };
  if (error) throw error;
  return { seconds: stats.mean, result: first.result };
}

export function median(values: readonly number[]): number {
  return values.toSorted(ascending)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

/** Three significant digits, or a dash for a figure that is missing. */
export function figure(value: number | undefined): string {
  return value === undefined || Number.isNaN(value) ? '-' : formatNumber(Number(value.toPrecision(3)));
}

export function printTable(title: string, rows: readonly (readonly string[])[], left = 1): void {
  console.log(`\n${title}\n${table(rows, left).join('\n')}`);
}

export function assertAgrees(agrees: boolean, what: string): void {
  if (!agrees) throw new Error(`The answers disagree: ${what}.`);
}
