import { Run } from '../../base/run.js';
import type { StudyOptions } from '../../study/options.js';
import { studyOf, type Study } from '../../study/study.js';
import type { StudyRun } from '../../study/task.js';
import { studyTasks } from '../../study/tasks.js';
import { ownOptions } from '../own-options.js';
import { checkIsObject } from './connection.js';
import type { SubmitOptions } from './options.js';
import { spread, type Piece } from './spread.js';

/** Options of {@link studyOnQueue}. Each worker chooses its own threads. */
export interface QueueStudyOptions extends Omit<StudyOptions, 'threads'>, SubmitOptions {}

/**
 * Runs a study with one job for each run, and gives the result of {@link crosslayer!studySync}. It waits until workers
 * come. When `timeLimit` runs out it returns the runs that have finished.
 *
 * @throws {@link crosslayer!CrosslayerError} `QUEUE_UNAVAILABLE` if the server cannot be used or is lost,
 * `PRECONDITION` if a worker has another version, `WORKER_DIED` if a job keeps failing, and `ABORTED`.
 * @example
 * ```ts
 * const redis = process.env.REDIS_URL ?? '';
 * const worker = await startWorker({ redis });
 * const { cells } = await studyOnQueue({ redis, instances: [{ plant: 'mesh', sites: 40, routers: 12 }], seeds: 4 });
 * console.log(cells[0].length?.mean);
 * await worker.close();
 * ```
 */
export async function studyOnQueue(options: QueueStudyOptions): Promise<Study> {
  checkIsObject(options);
  const { redis, queue, signal, ...study } = ownOptions(options);
  const pieces = studyTasks(study).map(({ source, ...task }): Piece => ({
    work: { kind: 'run', task },
    input: source,
  }));
  const run = new Run(study);
  const answers = await spread(pieces, { redis, queue, signal }, run, 'study');
  const runs = answers.filter((answer) => answer !== undefined) as StudyRun[];
  return studyOf(runs, runs.length < pieces.length ? run.stopped : undefined);
}
