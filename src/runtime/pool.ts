import { setImmediate as nextTurn } from 'node:timers/promises';
import { CrosslayerError } from '../base/errors.js';
import { checkInteger, checkOptionNames } from '../base/options.js';
import { defaultThreads } from '../base/run.js';
import { plural } from '../base/text.js';
import type { Call } from './call.js';
import { Scheduler } from './scheduler.js';
import { Workers } from './workers.js';

/** Options of {@link configurePool}. */
export interface PoolOptions {
  /**
   * How many calls may run at once. Default: one for each core, and one more while those all run long calls, so that a
   * short call can pass them.
   */
  workers?: number;
  /** How many calls may wait for a worker. One more is refused with `QUEUE_FULL`. Default 20,000. */
  maxQueue?: number;
}

/** The pool's settings and its load. */
export interface PoolInfo extends Required<PoolOptions> {
  /** Calls that occupy a worker, or have one set aside. */
  running: number;
  /** Calls that wait for one. */
  queued: number;
}

const DEFAULT_MAX_QUEUE = 20_000;
const MOST_WORKERS = 1024;

let settings: PoolOptions = {};
const scheduler = new Scheduler({
  workers: started,
  size: () => ({ usual: settings.workers ?? defaultThreads(), most: mostWorkers() }),
});
let workers: Workers | undefined;
/** Workers that take no more calls, and end when their last call does. */
const retiring = new Set<Promise<void>>();

/**
 * Sets the size of the worker pool and of its queue. An option that is left out returns to its default. Calls that
 * are running or waiting carry on.
 *
 * @throws {@link CrosslayerError} `INVALID_OPTION`.
 * @example
 * ```ts
 * configurePool({ workers: 4, maxQueue: 100 });
 * ```
 */
export function configurePool(options: PoolOptions = {}): void {
  checkOptionNames(options, ['workers', 'maxQueue']);
  const { workers: size, maxQueue } = options;
  if (size !== undefined) checkInteger('workers', size, 1, MOST_WORKERS);
  if (maxQueue !== undefined && maxQueue !== Infinity) checkInteger('maxQueue', maxQueue, 0);
  if (size !== settings.workers) retire();
  settings = { workers: size, maxQueue };
  scheduler.advance();
}

/**
 * Tells how large the pool is and how busy, for a health check or a metric.
 *
 * @example
 * ```ts
 * const { running, queued } = poolInfo();
 * console.log(`${running} running, ${queued} waiting`);
 * ```
 */
export function poolInfo(): PoolInfo {
  const { calls, busyWorkers } = scheduler;
  const workers = mostWorkers();
  const running = Math.max(busyWorkers, Math.min(calls, workers));
  return { workers, maxQueue: settings.maxQueue ?? DEFAULT_MAX_QUEUE, running, queued: Math.max(0, calls - running) };
}

/**
 * Waits until no call is running or waiting, and then ends the workers. A later call starts new ones. A process can
 * exit without this, since idle workers never keep it alive.
 *
 * @example
 * ```ts
 * await map(loadNetwork('examples/backbone.json'));
 * await closePool();
 * ```
 */
export async function closePool(): Promise<void> {
  do {
    await scheduler.batchesDone();
    // Between two of its tasks, a study has none in the pool.
    await nextTurn();
  } while (!scheduler.idle);
  retire();
  await Promise.all(retiring);
}

/** Comes before a call is packed, so that a refusal costs nothing. Starting the workers can be refused too. */
export function checkRoom(): void {
  started();
  const { workers, maxQueue, running, queued } = poolInfo();
  if (running < workers || queued < maxQueue) return;
  const load = `All workers are busy, and the queue is full at ${plural(maxQueue, 'call')}.`;
  throw new CrosslayerError('QUEUE_FULL', `${load} Try again later, or raise maxQueue with configurePool.`);
}

export function submit(call: Call): Promise<unknown> {
  return scheduler.submit(call);
}

function mostWorkers(): number {
  return settings.workers ?? defaultThreads() + 1;
}

function started(): Workers {
  return (workers ??= new Workers(mostWorkers()));
}

function retire(): void {
  const old = workers;
  if (!old) return;
  workers = undefined;
  const ended = scheduler.batchesDone().then(async () => {
    await old.destroy();
    retiring.delete(ended);
  });
  retiring.add(ended);
}
