import { sum } from '../base/lists.js';
import type { StudyRun } from './task.js';

/** A mean over seeds. */
export interface StudyMean {
  /** The mean. */
  mean: number;
  /** Its standard error. Absent for a single run. */
  standardError?: number;
}

/** All runs of one algorithm on one instance. Means leave out the runs that were refused. */
export interface StudyCell {
  /** The instance's name. */
  instance: string;
  /** The algorithm's label. */
  algorithm: string;
  /** How many runs there were. */
  runs: number;
  /** How many of them had each status. */
  statuses: Partial<Record<NonNullable<StudyRun['status']>, number>>;
  /** The total length of the routes. */
  length?: StudyMean;
  /** The number of links added. */
  added?: StudyMean;
  /** The survivability index, by number of failures. */
  survived: Record<number, StudyMean>;
}

/** Give the runs in the order of the tasks, so that sums round alike however the tasks were spread. */
export function aggregateStudy(runs: readonly StudyRun[]): StudyCell[] {
  const groups = new Map<string, StudyRun[]>();
  for (const run of runs) {
    const key = JSON.stringify([run.instance, run.algorithm]);
    const group = groups.get(key) ?? [];
    group.push(run);
    groups.set(key, group);
  }
  return [...groups.values()].map(cellOf);
}

/** The numbers of failures that any of the rows measured, ascending. */
export function measuredSizes(rows: readonly { survived: object }[]): number[] {
  return [...new Set(rows.flatMap(({ survived }) => Object.keys(survived)))].map(Number).sort((a, b) => a - b);
}

function cellOf(runs: readonly StudyRun[]): StudyCell {
  const [{ instance, algorithm }] = runs;
  const cell: StudyCell = { instance, algorithm, runs: runs.length, statuses: {}, survived: {} };
  for (const { status } of runs) if (status) cell.statuses[status] = (cell.statuses[status] ?? 0) + 1;
  for (const key of ['length', 'added'] as const) {
    const values = runs.flatMap((run) => run[key] ?? []);
    if (values.length > 0) cell[key] = meanOf(values);
  }
  for (const size of measuredSizes(runs)) cell.survived[size] = meanOf(runs.flatMap((run) => run.survived[size] ?? []));
  return cell;
}

function meanOf(values: readonly number[]): StudyMean {
  const count = values.length;
  const mean = sum(values) / count;
  if (count === 1) return { mean };
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (count - 1);
  return { mean, standardError: Math.sqrt(variance / count) };
}
