import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { CrosslayerError } from '../base/errors.js';
import { lazyRequire } from '../base/lazy.js';
import { STOP } from '../base/run.js';
import { threadSettings } from '../base/threads.js';
import type { Call } from './call.js';
import { FLAG, type Notice, type Payload, type Reply, type Request } from './protocol.js';

/** How long an abandoned operation gets to end by itself, before its worker is ended. */
const YIELD_MS = 50;
const IDLE_MS = 60_000;

const piscina = lazyRequire<typeof import('piscina')>('piscina');

/** A call's place among the workers. Emitting `abort` on `killer` makes piscina drop the task and end its thread. */
interface Seat {
  readonly flags: Int32Array;
  readonly killer: EventEmitter;
}

/** The threads. They must be given at most `size` calls at a time. */
export class Workers {
  private readonly threads: Piscina<Request, Reply>;
  private readonly seats = new Set<Seat>();
  /** Reused, because shared memory is only freed once every thread that saw it has collected its garbage. */
  private readonly spareFlags: Int32Array[] = [];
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
    this.threads.on('error', (error: unknown) => (this.lastError = error));
    this.threads.on('workerDestroy', () => setImmediate(() => this.dropStranded()));
    process.on('exit', this.stopAll);
  }

  /** Settles the call, and resolves once its worker is free, which after an abort is a little later. */
  async run(call: Call): Promise<void> {
    const flags = this.spareFlags.pop() ?? new Int32Array(new SharedArrayBuffer(8));
    const seat = { flags, killer: new EventEmitter() };
    let patience: NodeJS.Timeout | undefined;
    call.onStop = () => {
      Atomics.store(flags, FLAG.stop, call.stop);
      if (call.stop === STOP.abandon) patience = setTimeout(() => seat.killer.emit('abort'), YIELD_MS);
    };
    call.onStop();
    this.seats.add(seat);
    try {
      const { input } = call;
      const id = this.sent.has(input) ? input.id : undefined;
      this.sent.add(input);
      let reply = await this.post(call, id ?? input, seat);
      while (reply === 'missing') reply = await this.post(call, input, seat);
      // Node takes up to 1,000 messages from a port in one go, so quick replies would keep timers and sockets waiting.
      await nextTurn();
      if ('value' in reply) call.end('resolve', reply.value);
      else call.end('reject', new CrosslayerError(reply.failure.code, reply.failure.message, reply.failure.details));
      this.spareFlags.push(flags);
    } catch (error) {
      // A thread that is being ended may still be in the kernel, which only the flag can stop.
      Atomics.store(flags, FLAG.stop, STOP.abandon);
      call.end('reject', deathError((error as Error).name === 'AbortError' ? this.lastError : error));
    } finally {
      call.onStop = undefined;
      clearTimeout(patience);
      this.seats.delete(seat);
    }
  }

  destroy(): Promise<void> {
    process.off('exit', this.stopAll);
    return this.threads.destroy();
  }

  /** An exit waits for every thread, and one that is in the kernel would finish its count first. */
  private readonly stopAll = (): void => {
    for (const { flags } of this.seats) Atomics.store(flags, FLAG.stop, STOP.abandon);
  };

  private async post(call: Call, input: Request['input'], { flags, killer }: Seat): Promise<Reply> {
    const { port1, port2: port } =
      call.request.callbacks.length > 0 ? new MessageChannel() : ({} as Partial<MessageChannel>);
    port1?.on('message', (notice: Notice) => call.notify(notice));
    Atomics.store(flags, FLAG.started, 0);
    try {
      const request = { ...call.request, input, flags, port };
      return await this.threads.run(request, { signal: killer, transferList: port && [port] });
    } finally {
      if (port1) drain(port1, call);
    }
  }

  /** When a thread ends while it starts, piscina leaves the task that waited for it in the queue for ever. */
  private dropStranded(): void {
    for (const { flags, killer } of [...this.seats].reverse()) {
      if (this.threads.queueSize > 0 && Atomics.load(flags, FLAG.started) === 0) killer.emit('abort');
    }
  }
}

/** The reply can overtake the last notices. */
function drain(port: MessagePort, call: Call): void {
  for (let next; (next = receiveMessageOnPort(port));) call.notify(next.message as Notice);
  port.close();
}

function deathError(cause: unknown): CrosslayerError {
  const reason = cause instanceof Error ? ` (${cause.message})` : '';
  const cure = 'The next call gets a new one; if this repeats, give the process more memory.';
  return new CrosslayerError('WORKER_DIED', `The worker ended before the call did${reason}. ${cure}`, { cause });
}
