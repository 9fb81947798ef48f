import { Run, type StopReason } from '../base/run.js';
import { aggregateStudy, type StudyCell } from './aggregate.js';
import type { StudyOptions } from './options.js';
import { runStudyTask, type StudyRun } from './task.js';
import { studyTasks } from './tasks.js';

/** What {@link studySync} measured. */
export interface Study {
  /** Means for each instance and algorithm. */
  cells: StudyCell[];
  /** Every run that finished. */
  runs: StudyRun[];
  /** Present if some runs are missing. Those that are there are the same as in a full study. */
  stopped?: StopReason;
}

/**
 * Runs each algorithm on each instance with each seed, and measures the share of scenarios that the routes survive.
 *
 * @throws {@link CrosslayerError} for bad input or options. An unmet precondition is a run with the status `refused`.
 * @example
 * ```ts
 * const { cells } = studySync({
 *   instances: [{ plant: 'mesh', sites: 40, routers: 12 }],
 *   algorithms: ['search', { algorithm: 'gen-smart', variant: 'a3', augment: true }],
 *   seeds: 3,
 *   scenarioSizes: [1, 2],
 * });
 * for (const { algorithm, survived } of cells) console.log(algorithm, survived[2].mean);
 * ```
 */
export function studySync(options: StudyOptions): Study {
  const tasks = studyTasks(options);
  const run = new Run(options);
  const runs: StudyRun[] = [];
  run.report({ phase: 'study', done: 0, total: tasks.length });
  for (const task of tasks) {
    const limits = { threads: run.threads, stopFlag: run.stopFlag, timeLimit: options.timeLimit && run.secondsLeft() };
    const finished = run.shouldStop() ? undefined : runStudyTask(task, limits);
    if (!finished) {
      run.markStopped();
      break;
    }
    run.report({ phase: 'study', done: runs.push(finished), total: tasks.length });
  }
  return studyOf(runs, run.stopped);
}

export function studyOf(runs: StudyRun[], stopped?: StopReason): Study {
  return { cells: aggregateStudy(runs), runs, ...(stopped && { stopped }) };
}
