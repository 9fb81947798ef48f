import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { CrosslayerError } from '../base/errors.js';
import { lazyRequire } from '../base/lazy.js';
import { threadSettings } from '../base/threads.js';
import { Batch, type Outlets } from './batch.js';
import type { Call } from './call.js';
import { isLight } from './payloads.js';
import type { Message, Payload, Receipt, Task } from './protocol.js';
import { SharedBatch } from './shared-batch.js';

const IDLE_MS = 60_000;

const piscina = lazyRequire<typeof import('piscina')>('piscina');

/** A batch that a worker has, or is being started for. */
export interface Running {
  readonly batch: Batch;
  /** Resolves once the worker is free, which after an abort is a little later than the call ends. */
  readonly done: Promise<void>;
}

/** The threads. They must be given at most `size` batches at a time. */
export class Workers {
  private readonly threads: Piscina<Task, Receipt | 'missing'>;
  private batches: Batch[] = [];
  /** Reused, because shared memory is only freed once every thread that saw it has collected its garbage. */
  private readonly spareMemory: SharedBatch[] = [];
  private readonly sent = new WeakSet<Payload>();
  private lastError?: unknown;

  constructor(size: number) {
    this.threads = new (piscina().Piscina)({
      ...threadSettings('pool'),
      minThreads: 0,
      maxThreads: size,
      idleTimeout: IDLE_MS,
      // A worker needs its event loop between calls, to clear away the solver's thread.
      atomics: 'disabled',
      recordTiming: false,
      // When every core is busy, the host's event loop goes first. Only Linux can lower one thread's priority.
      niceIncrement: process.platform === 'linux' ? 10 : 0,
    });
    this.threads.on('message', (message: Message) =>
      this.batches.find(({ ticket }) => ticket === message[0])?.receive(message),
    );
    this.threads.on('error', (error: unknown) => (this.lastError = error));
    this.threads.on('workerDestroy', () => setImmediate(() => this.dropStranded()));
    process.on('exit', this.stopAll);
  }

  /** Of several calls, all must have light payloads. */
  run(calls: readonly Call[], outlets: Outlets): Running {
    const batch = new Batch(calls, this.spareMemory.pop() ?? new SharedBatch(), outlets);
    return { batch, done: this.attend(batch) };
  }

  destroy(): Promise<void> {
    process.off('exit', this.stopAll);
    return this.threads.destroy();
  }

  private async attend(batch: Batch): Promise<void> {
    this.batches.push(batch);
    try {
      let receipt = await this.post(batch, (input) => this.nameOrSend(input));
      while (receipt === 'missing') receipt = await this.post(batch, (input) => input);
      // Node takes up to 1,000 messages from a port in one go, so quick replies would keep timers and sockets waiting.
      await nextTurn();
      // The receipt can overtake the last messages, which are already in another port's queue.
      while (batch.messages < receipt.messages && !batch.killed) await nextTurn();
      batch.finish(receipt);
      this.spareMemory.push(batch.shared);
    } catch (error) {
      batch.fail(deathError((error as Error).name === 'AbortError' ? this.lastError : error));
    } finally {
      this.batches = this.batches.filter((other) => other !== batch);
    }
  }

  /** A heavy payload that some worker has had goes by its id, which another worker may answer with `missing`. */
  private nameOrSend(input: Payload): Payload | number {
    if (input.id === undefined || isLight(input)) return input;
    if (this.sent.has(input)) return input.id;
    this.sent.add(input);
    return input;
  }

  private post(batch: Batch, form: (input: Payload) => Payload | number): Promise<Receipt | 'missing'> {
    const requests = batch.calls.map(({ request, input }) => ({ ...request, input: form(input) }));
    batch.shared.taken = false;
    return this.threads.run({ requests, ticket: batch.ticket, memory: batch.shared.memory }, { signal: batch.killer });
  }

  /** An exit waits for every thread, and one that is in the kernel would finish its count first. */
  private readonly stopAll = (): void => {
    for (const batch of this.batches) batch.abandon();
  };

  /** When a thread ends while it starts, piscina leaves the task that waited for it in the queue for ever. */
  private dropStranded(): void {
    for (const batch of [...this.batches].reverse()) {
      if (this.threads.queueSize > 0 && !batch.shared.taken) batch.kill();
    }
  }
}

function deathError(cause: unknown): CrosslayerError {
  const reason = cause instanceof Error ? ` (${cause.message})` : '';
  const cure = 'The next call gets a new one; if this repeats, give the process more memory.';
  return new CrosslayerError('WORKER_DIED', `The worker ended before the call did${reason}. ${cure}`, { cause });
}
