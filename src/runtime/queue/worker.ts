import type { Job } from 'bullmq';
import type { Piscina } from 'piscina';
import { CrosslayerError } from '../../base/errors.js';
import { lazyRequire } from '../../base/lazy.js';
import { checkNumber, checkOptionNames, optionError } from '../../base/options.js';
import { Run, STOP } from '../../base/run.js';
import { threadSettings } from '../../base/threads.js';
import { currentKernel } from '../../kernel/select.js';
import { checkIsObject, connect, fullError, isOutOfMemory, type Connection } from './connection.js';
import { endsWithin } from './ends-within.js';
import type { QueueAddress } from './options.js';
import { STORED, VERSION, type JobData, type Outcome, type Returned } from './protocol.js';
import type { Assignment } from './queue-thread.js';

/** Options of {@link startWorker}. */
export interface WorkerOptions extends QueueAddress {
  /** How many jobs run at once, each on a thread of its own. Default: one for each core. */
  threads?: number;
  /** Seconds of silence after which this worker counts as dead, and its jobs go to others. Default 15. */
  lockTime?: number;
  /** Told of trouble that the worker outlives, such as a lost connection or a job of another version. */
  onWarning?: (message: string) => void;
}

/** A running worker. It keeps the process alive until it is closed. */
export interface QueueWorker {
  /** The Redis server's host and port, without credentials. */
  readonly server: string;
  /** How many jobs it runs at once. */
  readonly threads: number;
  /** Stops the running jobs, hands them back to the queue, and disconnects. */
  close(): Promise<void>;
}

interface Workshop {
  readonly connection: Connection;
  readonly pool: Piscina<Assignment, Outcome | undefined>;
  readonly closing: AbortSignal;
  /** For each running job, what stops it. */
  readonly stops: Set<() => void>;
  readonly warn: (message: string) => void;
}

const LEASE_CHECK_MS = 250;
/** A job that outlives this many workers is probably what kills them. */
const MOST_STALLS = 5;
const CLOSE_MS = 5000;
/** A plain HSET would bring back a lease that has just ended, and with no expiry. */
const SET_IF_LEASED = "if redis.call('EXISTS', KEYS[1]) == 1 then redis.call('HSET', KEYS[1], ARGV[1], ARGV[2]) end";

/**
 * Runs jobs from {@link studyOnQueue} and {@link verifyOnQueue} in this process, as `crosslayer worker` does.
 *
 * @throws {@link crosslayer!CrosslayerError} `QUEUE_UNAVAILABLE` if the server cannot be used, and `PRECONDITION` if
 * `bullmq` or `ioredis` is missing.
 * @example
 * ```ts
 * const worker = await startWorker({ redis: process.env.REDIS_URL ?? '', threads: 2 });
 * console.log(`Taking jobs from ${worker.server}.`);
 * await worker.close();
 * ```
 */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  checkIsObject(options);
  checkOptionNames(options, ['redis', 'queue', 'threads', 'lockTime', 'onWarning']);
  const { threads } = new Run({ threads: options.threads });
  const lockDuration = Math.round(1000 * checkNumber('lockTime', options.lockTime ?? 15, 0.5, 3600));
  const warn = withoutRepeats(options.onWarning);
  // A missing addon is reported here, once, and not by each job.
  currentKernel();
  const settings = threadSettings('queue');
  const connection = await connect(options, { maxRetriesPerRequest: null });
  const { bullmq, client, queueName, server, explain } = connection;
  const Pool = lazyRequire<{ Piscina: typeof Piscina }>('piscina')().Piscina;
  const pool: Workshop['pool'] = new Pool({
    ...settings,
    env: { CROSSLAYER_KERNEL: process.env.CROSSLAYER_KERNEL ?? '' },
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 60_000,
    // A thread needs its event loop between jobs, to clear away the solver's thread.
    atomics: 'disabled',
  });
  const closer = new AbortController();
  const workshop: Workshop = { connection, pool, closing: closer.signal, stops: new Set(), warn };
  const worker = new bullmq.Worker<JobData, Returned>(queueName, (job, token) => handle(workshop, job, token), {
    connection: client,
    concurrency: threads,
    lockDuration,
    stalledInterval: Math.ceil(lockDuration / 2),
    maxStalledCount: MOST_STALLS,
  });
  worker.on('error', (error) => closer.signal.aborted || warn(`Redis at ${server}: ${explain(error)}.`));
  worker.on('failed', (_, error) => warn(`A job failed: ${explain(error)}.`));
  pool.on('error', (error) => warn(`A thread failed: ${explain(error)}.`));

  // An exit waits for every thread, and one that is in the kernel would finish its count first.
  const stopJobs = (): void => workshop.stops.forEach((stop) => stop());
  process.on('exit', stopJobs);

  const shutDown = async (): Promise<void> => {
    closer.abort();
    stopJobs();
    process.off('exit', stopJobs);
    // Without a server the jobs cannot be handed back. Their locks expire instead.
    await endsWithin(CLOSE_MS, worker.close(client.status !== 'ready'));
    client.disconnect();
    await pool.destroy();
  };
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => (closed ??= shutDown());
  try {
    await worker.waitUntilReady();
  } catch (error) {
    await close();
    throw new CrosslayerError('QUEUE_UNAVAILABLE', `Cannot use the Redis server at ${server}: ${explain(error)}.`);
  }
  return { server, threads, close };
}

async function handle(workshop: Workshop, job: Job<JobData>, token?: string): Promise<Returned> {
  const { connection, closing, warn } = workshop;
  const { version, lease } = job.data;
  if (version !== VERSION) {
    const message = `A worker runs crosslayer ${VERSION}, and the submitter ${version}. Install one version on all machines.`;
    warn(`Refused a job. ${message}`);
    return { refusal: { code: 'PRECONDITION', message } };
  }
  const outcome = await runOnThread(workshop, job.data);
  if (!(await connection.client.exists(lease))) {
    // Nobody is left to collect it.
    job.opts.removeOnComplete = true;
    return undefined;
  }
  if (outcome) return store(connection, job.data, outcome);
  if (!closing.aborted) throw new Error('it ended without an answer');
  await job.moveToWait(token);
  throw new connection.bullmq.WaitingError();
}

async function store({ client, server }: Connection, data: JobData, outcome: Outcome): Promise<Returned> {
  if (data.outcome === undefined) return outcome;
  try {
    await client.eval(SET_IF_LEASED, 1, data.lease, data.outcome, JSON.stringify(outcome));
    return STORED;
  } catch (error) {
    if (!isOutOfMemory(error)) throw error;
    const { code, message } = fullError(server);
    return { refusal: { code, message } };
  }
}

/** Undefined if the submitter has left or the worker is closing. */
async function runOnThread(
  { connection, pool, closing, stops }: Workshop,
  data: JobData,
): Promise<Outcome | undefined> {
  const { client } = connection;
  const input = await client.hget(data.lease, data.input);
  if (input === null || closing.aborted) return undefined;
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  const stop = (): void => void Atomics.store(stopFlag, 0, STOP.abandon);
  stops.add(stop);
  const watch = setInterval(() => {
    if (client.status !== 'ready') return;
    client.exists(data.lease).then(
      (held) => held || stop(),
      () => undefined,
    );
  }, LEASE_CHECK_MS);
  try {
    return await pool.run({ work: data.work, input, stopFlag });
  } finally {
    clearInterval(watch);
    stops.delete(stop);
    stop();
  }
}

/** A lost connection repeats its error twice a second. */
function withoutRepeats(onWarning: WorkerOptions['onWarning']): (message: string) => void {
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw optionError('onWarning', 'a function', onWarning);
  let last = { message: '', time: 0 };
  return (message) => {
    if (message === last.message && performance.now() - last.time < 60_000) return;
    last = { message, time: performance.now() };
    onWarning?.(message);
  };
}
