import { range } from '../base/lists.js';
import { optionError } from '../base/options.js';
import { abortError, Run } from '../base/run.js';
import { emitWarning, warnerFor, wasWarned } from '../base/warnings.js';
import { currentKernel } from '../kernel/select.js';
import { Network } from '../network/network.js';
import type { StudyOptions } from '../study/options.js';
import { studyOf, type Study } from '../study/study.js';
import type { StudyRun } from '../study/task.js';
import { Call } from './call.js';
import { ownOptions } from './own-options.js';
import { keptPayload } from './payloads.js';
import { checkRoom, poolInfo, submit } from './pool.js';
import { onAbort } from './signals.js';

/**
 * Compares algorithms over instances and seeds. It is {@link studySync} with the runs spread over the worker pool. It
 * uses up to `threads` workers, and leaves one for other calls if the pool has more than one.
 *
 * @example
 * ```ts
 * const { cells } = await study({
 *   instances: [{ plant: 'mesh', sites: 40, routers: 12 }],
 *   algorithms: ['search', 'shortest-path'],
 *   seeds: 4,
 *   onProgress: ({ done, total }) => console.log(`${done} of ${total}`),
 * });
 * for (const { algorithm, survived } of cells) console.log(algorithm, survived[1].mean);
 * ```
 */
export function study(options: StudyOptions): Promise<Study> {
  return studyOnPool(options);
}

export async function studyOnPool(options: StudyOptions, interrupt?: AbortSignal): Promise<Study> {
  checkRoom();
  currentKernel();
  if (typeof options !== 'object' || options === null) throw optionError('options', 'an object', options);
  const { threads } = new Run(options);
  const { signal, onProgress, timeLimit } = options;
  const onWarning = studyWarner(options);
  const setup = keptPayload(portable(ownOptions(options)), 'options');

  // The first failure, of a run, of the callback or by the caller's signal, ends the other runs.
  const failed = new AbortController();
  const unwatch = onAbort(signal, () => signal && failed.abort(abortError(signal)));
  const fail = (error: unknown): void => failed.abort(error);
  try {
    const total = (await submit(new Call('countStudyTasks', setup, { signal: failed.signal, onWarning }))) as number;
    const run = new Run({
      timeLimit,
      onProgress: (progress) => void Promise.resolve(onProgress?.(progress)).catch(fail),
    });
    const width = Math.min(total, threads, Math.max(1, poolInfo().workers - 1));
    const runs: StudyRun[] = [];
    let [next, done] = [0, 0];
    run.report({ phase: 'study', done, total });
    const takeTasks = async (): Promise<void> => {
      while (next < total && !run.shouldStop() && !interrupt?.aborted) {
        const at = next++;
        const limits = { at, threads: Math.floor(threads / width), timeLimit: timeLimit && run.secondsLeft() };
        const call = new Call('runStudyTaskAt', setup, { ...limits, signal: failed.signal }, interrupt);
        const finished = (await submit(call)) as StudyRun | undefined;
        if (!finished) return;
        runs[at] = finished;
        run.report({ phase: 'study', done: ++done, total });
      }
    };
    await Promise.all(range(width).map(takeTasks));
    failed.signal.throwIfAborted();
    return studyOf(runs.filter(Boolean), done === total ? undefined : interrupt?.aborted ? 'interrupt' : 'time-limit');
  } catch (error) {
    fail(error);
    throw failed.signal.reason;
  } finally {
    unwatch();
  }
}

/** A worker reads the instances, and does not know which warnings they have had here. */
function studyWarner(options: StudyOptions): (message: string) => void {
  if (options.onWarning !== undefined) return warnerFor(undefined, options);
  return (message) => {
    const had = (instance: unknown): boolean =>
      wasWarned(instance instanceof Network ? instance.document : instance, message);
    if (!options.instances?.some(had)) emitWarning(message);
  };
}

/** The options as plain data. A function that is left is a mistake, and the worker names it by its option. */
function portable({ instances, ...rest }: StudyOptions): object {
  const plain = Object.entries(rest).map(([name, value]) => [name, typeof value === 'function' ? 'a function' : value]);
  const documents = Array.isArray(instances)
    ? instances.map((instance: unknown) => (instance instanceof Network ? instance.document : instance))
    : instances;
  return {
    ...(Object.fromEntries(plain) as object),
    instances: documents,
    signal: undefined,
    onProgress: undefined,
    onWarning: undefined,
  };
}
