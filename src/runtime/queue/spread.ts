import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { CrosslayerError } from '../../base/errors.js';
import { abortError, checkSignal, type Run } from '../../base/run.js';
import { onAbort } from '../signals.js';
import { connect, fullError, isOutOfMemory, type Connection } from './connection.js';
import { endsWithin } from './ends-within.js';
import type { SubmitOptions } from './options.js';
import {
  encode,
  STORED,
  VERSION,
  type Answer,
  type JobData,
  type Outcome,
  type Returned,
  type Work,
} from './protocol.js';

/** Pieces that have the same object as `input` share one copy of it on the server. */
export interface Piece {
  readonly work: Work;
  readonly input: object;
}

const POLL_MS = 50;
const COMMAND_MS = 15_000;
const WITHDRAW_MS = 3000;
const LEASE_MS = 120_000;
/** Jobs on the server at one time, so that a huge study neither fills it nor keeps other submitters waiting. */
const WINDOW = 2000;
/** It also writes, as workers can take no job from a full server, and only a write shows that it is full. */
const RENEW = `if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end
redis.call('HSET', KEYS[1], 'renewed', 1)
return redis.call('PEXPIRE', KEYS[1], ARGV[1])`;
/** What a submitter that died has not collected is dropped after an hour. */
const JOB_OPTIONS = { attempts: 3, removeOnComplete: { age: 3600 }, removeOnFail: { age: 3600 } };

/** The answers in the order of the pieces, with gaps only if the run was stopped. */
export async function spread(
  pieces: readonly Piece[],
  { signal, ...address }: SubmitOptions,
  run: Run,
  phase: string,
): Promise<(Answer | undefined)[]> {
  const open = (): Promise<Connection> => connect(address, { commandTimeout: COMMAND_MS });
  const submission = new Submission(await unlessAborted(open, signal, ({ client }) => client.disconnect()), pieces);
  // A server that has stopped answering must hold up neither the signal nor the time limit.
  const step = async (action: () => Promise<void>): Promise<void> => {
    const working = unlessAborted(() => submission.guarded(action), signal);
    while (!(await endsWithin(POLL_MS, working)) && !run.shouldStop());
  };
  try {
    await step(() => submission.storeInputs());
    run.report({ phase, done: 0, total: pieces.length });
    while (submission.done < pieces.length && !run.shouldStop()) {
      const before = submission.done;
      await step(() => submission.advance());
      if (submission.done > before) run.report({ phase, done: submission.done, total: pieces.length });
      else await sleep(POLL_MS);
    }
    return [...submission.answers];
  } finally {
    await submission.withdraw();
  }
}

/** Rejects as soon as the signal fires. `discard` gets a value that comes too late. */
function unlessAborted<Value>(
  start: () => Promise<Value>,
  signal: AbortSignal | undefined,
  discard?: (late: Value) => void,
): Promise<Value> {
  checkSignal(signal);
  return new Promise((resolve, reject) => {
    const unwatch = onAbort(signal, () => signal && reject(abortError(signal)));
    void start()
      .then((value) => (signal?.aborted ? discard?.(value) : resolve(value)), reject)
      .finally(unwatch);
  });
}

/** A job's id is its piece's position, and each position is filled once, however often its job has run. */
class Submission {
  readonly answers: (Answer | undefined)[];
  done = 0;
  private readonly connection: Connection;
  private readonly pieces: readonly Piece[];
  private readonly queue: Queue<JobData, Returned>;
  private readonly id = randomUUID();
  private readonly lease: string;
  private readonly fields = new Map<object, string>();
  /** The position of each job that is on the server, by its id. */
  private readonly pending = new Map<string, number>();
  private sent = 0;
  private evictedBefore = 0;
  private withdrawn = false;
  private lastAction = Promise.resolve();

  constructor(connection: Connection, pieces: readonly Piece[]) {
    this.connection = connection;
    this.pieces = pieces;
    this.answers = pieces.map(() => undefined);
    this.lease = `crosslayer:${connection.queueName}:${this.id}`;
    this.queue = new connection.bullmq.Queue(connection.queueName, { connection: connection.client });
    // The command that an error breaks reports it.
    this.queue.on('error', () => undefined);
    for (const { input } of pieces) if (!this.fields.has(input)) this.fields.set(input, String(this.fields.size));
  }

  async guarded(action: () => Promise<void>): Promise<void> {
    try {
      await (this.lastAction = action());
    } catch (error) {
      if (error instanceof CrosslayerError) throw error;
      const { client, server, explain } = this.connection;
      if (isOutOfMemory(error)) throw fullError(server);
      const reason = client.status === 'ready' ? explain(error) : 'the connection was lost';
      throw new CrosslayerError('QUEUE_UNAVAILABLE', `The Redis server at ${server} failed: ${reason}. Submit again.`);
    }
  }

  async storeInputs(): Promise<void> {
    this.evictedBefore = await this.evicted();
    for (const [input, field] of this.fields) {
      if (this.withdrawn) return;
      const transaction = this.connection.client.multi().hset(this.lease, field, encode(input));
      await transaction.pexpire(this.lease, LEASE_MS).exec();
    }
  }

  /** Renews the lease, tops up the queue, and collects what has finished. */
  async advance(): Promise<void> {
    await this.renew();
    await this.send();
    const finished = await this.queue.getRanges(['completed', 'failed'], 0, -1);
    await Promise.all(finished.map((id) => this.collect(id)));
  }

  /** Workers drop the jobs that they hold when they find the lease gone. Without a server, it expires. */
  async withdraw(): Promise<void> {
    this.withdrawn = true;
    const { client } = this.connection;
    const remove = async (): Promise<void> => {
      await Promise.allSettled([this.lastAction]);
      await Promise.allSettled([
        client.del(this.lease),
        ...[...this.pending.keys()].map((id) => this.queue.remove(id)),
      ]);
    };
    if (client.status === 'ready') await endsWithin(WITHDRAW_MS, remove());
    client.disconnect();
    this.queue.close().catch(() => undefined);
  }

  private async renew(): Promise<void> {
    if (!(await this.connection.client.eval(RENEW, 1, this.lease, LEASE_MS))) throw await this.lossError();
  }

  /** A full server may be set to drop keys, where another refuses writes. */
  private async lossError(): Promise<Error> {
    if ((await this.evicted()) > this.evictedBefore) return fullError(this.connection.server);
    return new Error('it no longer has the work');
  }

  private async evicted(): Promise<number> {
    return Number(/^evicted_keys:(\d+)/m.exec(await this.connection.client.info('stats'))?.[1] ?? 0);
  }

  private async takeOutcome(field: string): Promise<Outcome> {
    const { client } = this.connection;
    const [text] = await Promise.all([client.hget(this.lease, field), client.hdel(this.lease, field)]);
    if (text === null) throw await this.lossError();
    return JSON.parse(text) as Outcome;
  }

  private async send(): Promise<void> {
    const next = this.pieces.slice(this.sent, this.sent + WINDOW - this.pending.size);
    if (next.length === 0 || this.withdrawn) return;
    const jobs = next.map(({ work, input }) => {
      const jobId = `${this.id}-${this.sent}`;
      this.pending.set(jobId, this.sent++);
      const field = this.fields.get(input) ?? '';
      const data = { version: VERSION, lease: this.lease, input: field, outcome: jobId, work: encode(work) };
      return { name: work.kind, data, opts: { ...JOB_OPTIONS, jobId } };
    });
    await this.queue.addBulk(jobs);
  }

  private async collect(id: string): Promise<void> {
    const position = this.pending.get(id);
    if (position === undefined) return;
    const job = await this.queue.getJob(id);
    const outcome = job?.returnvalue === STORED ? await this.takeOutcome(id) : job?.returnvalue;
    if (!outcome) {
      const reason = job?.failedReason ?? 'it was removed from the server';
      throw new CrosslayerError('WORKER_DIED', `No worker could finish a job (${reason}). See the workers' logs.`);
    }
    if ('refusal' in outcome) throw new CrosslayerError(outcome.refusal.code, outcome.refusal.message, outcome.refusal);
    await this.queue.remove(id);
    if (!this.pending.delete(id)) return;
    this.answers[position] = outcome.answer;
    this.done++;
  }
}
