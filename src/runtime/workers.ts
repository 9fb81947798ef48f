import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { CrosslayerError } from '../base/errors.js';
import { lazyRequire } from '../base/lazy.js';
import { STOP } from '../base/run.js';
import { threadSettings } from '../base/threads.js';
import type { Call } from './call.js';
import { FLAG, type Notice, type Payload, type Reply, type Request } from './protocol.js';
import { unpackResult } from './results.js';

/** How long an abandoned operation gets to end by itself, before its worker is ended. */
const YIELD_MS = 50;
const IDLE_MS = 60_000;

const piscina = lazyRequire<typeof import('piscina')>('piscina');

/** A call's place among the workers. Emitting `abort` on `killer` makes piscina drop the task and end its thread. */
interface Seat {
  readonly call: Call;
  readonly ticket: number;
  readonly flags: Int32Array;
  readonly killer: EventEmitter;
  /** How many notices have arrived. */
  notices: number;
}

/** The threads. They must be given at most `size` calls at a time. */
export class Workers {
  private readonly threads: Piscina<Request, Reply>;
  private readonly seats = new Map<number, Seat>();
  /** Reused, because shared memory is only freed once every thread that saw it has collected its garbage. */
  private readonly spareFlags: Int32Array[] = [];
  private readonly sent = new WeakSet<Payload>();
  private lastTicket = 0;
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
    this.threads.on('message', (notice: Notice) => {
      const seat = this.seats.get(notice[0]);
      if (!seat) return;
      seat.notices++;
      seat.call.notify(notice);
    });
    this.threads.on('error', (error: unknown) => (this.lastError = error));
    this.threads.on('workerDestroy', () => setImmediate(() => this.dropStranded()));
    process.on('exit', this.stopAll);
  }

  /** Settles the call, and resolves once its worker is free, which after an abort is a little later. */
  async run(call: Call): Promise<void> {
    const flags = this.spareFlags.pop() ?? new Int32Array(new SharedArrayBuffer(8));
    const seat = { call, ticket: ++this.lastTicket, flags, killer: new EventEmitter(), notices: 0 };
    let patience: NodeJS.Timeout | undefined;
    call.onStop = () => {
      Atomics.store(flags, FLAG.stop, call.stop);
      if (call.stop === STOP.abandon) patience = setTimeout(() => seat.killer.emit('abort'), YIELD_MS);
    };
    call.onStop();
    this.seats.set(seat.ticket, seat);
    try {
      const { input } = call;
      const id = this.sent.has(input) ? input.id : undefined;
      if (input.id !== undefined) this.sent.add(input);
      let reply = await this.post(id ?? input, seat);
      while (reply === 'missing') reply = await this.post(input, seat);
      // Node takes up to 1,000 messages from a port in one go, so quick replies would keep timers and sockets waiting.
      await nextTurn();
      // The reply can overtake the last notices, which are already in another port's queue.
      while (seat.notices < reply.notices && call.stop !== STOP.abandon) await nextTurn();
      if ('result' in reply) call.end('resolve', unpackResult(reply.result, input));
      else call.end('reject', new CrosslayerError(reply.failure.code, reply.failure.message, reply.failure.details));
      this.spareFlags.push(flags);
    } catch (error) {
      // A thread that is being ended may still be in the kernel, which only the flag can stop.
      Atomics.store(flags, FLAG.stop, STOP.abandon);
      call.end('reject', deathError((error as Error).name === 'AbortError' ? this.lastError : error));
    } finally {
      call.onStop = undefined;
      clearTimeout(patience);
      this.seats.delete(seat.ticket);
    }
  }

  destroy(): Promise<void> {
    process.off('exit', this.stopAll);
    return this.threads.destroy();
  }

  /** An exit waits for every thread, and one that is in the kernel would finish its count first. */
  private readonly stopAll = (): void => {
    for (const { flags } of this.seats.values()) Atomics.store(flags, FLAG.stop, STOP.abandon);
  };

  private post(input: Request['input'], { call, ticket, flags, killer }: Seat): Promise<Reply> {
    Atomics.store(flags, FLAG.started, 0);
    return this.threads.run({ ...call.request, input, flags, ticket }, { signal: killer });
  }

  /** When a thread ends while it starts, piscina leaves the task that waited for it in the queue for ever. */
  private dropStranded(): void {
    for (const { flags, killer } of [...this.seats.values()].reverse()) {
      if (this.threads.queueSize > 0 && Atomics.load(flags, FLAG.started) === 0) killer.emit('abort');
    }
  }
}

function deathError(cause: unknown): CrosslayerError {
  const reason = cause instanceof Error ? ` (${cause.message})` : '';
  const cure = 'The next call gets a new one; if this repeats, give the process more memory.';
  return new CrosslayerError('WORKER_DIED', `The worker ended before the call did${reason}. ${cure}`, { cause });
}
