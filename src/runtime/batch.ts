import { EventEmitter } from 'node:events';
import { STOP } from '../base/run.js';
import type { Call } from './call.js';
import type { Message, Receipt, Reply } from './protocol.js';
import type { SharedBatch } from './shared-batch.js';

/** How long an abandoned operation gets to end by itself, before its worker is ended. */
const YIELD_MS = 50;
/** How long a call of a batch, or its result, may have to wait for the others. */
const HOLD_MS = 20;

let lastTicket = 0;

/** Where the calls of a batch go, each kind in its order. */
export interface Outlets {
  answered(call: Call, reply: Reply): void;
  /** These have yet to run. */
  returned(calls: Call[]): void;
}

/**
 * Calls that one worker runs in turn. Waking a thread costs about as much as a small call, so when many wait they
 * travel together.
 */
export class Batch {
  /** Emitting `abort` on it makes piscina drop the task and end its thread. */
  readonly killer = new EventEmitter();
  readonly ticket = ++lastTicket;
  readonly since = performance.now();
  /** How many of the worker's messages have arrived. */
  messages = 0;
  killed = false;
  /** How many calls the worker got to, once it may start no more. */
  private started?: number;
  /** The calls before this place are answered, and those from `end` on are returned. */
  private next = 0;
  private end: number;
  /** The replies that did not come through the shared memory, by their places. */
  private readonly posted: (Reply | undefined)[] = [];
  private readonly timers: NodeJS.Timeout[] = [];

  constructor(
    readonly calls: readonly Call[],
    readonly shared: SharedBatch,
    private readonly outlets: Outlets,
  ) {
    this.end = calls.length;
    shared.reset();
    calls.forEach((call, at) => {
      shared.stop(at, call.stop);
      call.onStop = () => this.stop(at, call.stop);
    });
    if (calls.length > 1) this.timers.push(setTimeout(() => this.close(), HOLD_MS));
  }

  /** The calls that are neither answered nor returned. */
  get pending(): number {
    return this.end - this.next;
  }

  /** What a call has taken on average, once the batch has ended. */
  get callMilliseconds(): number {
    return (performance.now() - this.since) / (this.started ?? 1);
  }

  receive([, at, content]: Message): void {
    this.messages++;
    if (Array.isArray(content)) return this.calls[at].notify(content);
    this.posted[at] = content;
    this.collect();
  }

  /** The worker is done, and all its messages are here. */
  finish({ last }: Receipt): void {
    if (last) this.posted[this.calls.length - 1] = last;
    this.close();
    this.leave();
  }

  /** The worker has died, which only the call that it was running is told. */
  fail(error: Error): void {
    const last = this.close() - 1;
    // A thread that is being ended may still be in the kernel, which only the flag can stop.
    this.abandon();
    if (last >= this.next) {
      this.end = last;
      this.calls[last].onStop = undefined;
      this.calls[last].end('reject', error);
    }
    this.leave();
  }

  kill(): void {
    this.killed = true;
    this.killer.emit('abort');
  }

  abandon(): void {
    this.calls.forEach((_, at) => this.shared.stop(at, STOP.abandon));
  }

  private stop(at: number, how: Call['stop']): void {
    this.shared.stop(at, how);
    if (how !== STOP.abandon || this.close() !== at + 1) return;
    this.timers.push(setTimeout(() => this.kill(), YIELD_MS));
  }

  /** Leaves the worker only the call that it is running, and returns how many it has started. */
  private close(): number {
    this.started ??= this.shared.close();
    this.collect();
    this.returnFrom(this.started);
    return this.started;
  }

  private collect(): void {
    while (this.next < this.end) {
      const reply = this.posted[this.next] ?? this.shared.collect(this.next);
      if (!reply) return;
      const call = this.calls[this.next++];
      call.onStop = undefined;
      this.outlets.answered(call, reply);
    }
  }

  private returnFrom(place: number): void {
    const calls = this.calls.slice(place, this.end);
    if (calls.length === 0) return;
    this.end = place;
    for (const call of calls) call.onStop = undefined;
    this.outlets.returned(calls);
  }

  /** A call whose reply was lost with its worker runs again. */
  private leave(): void {
    for (const timer of this.timers) clearTimeout(timer);
    this.returnFrom(this.next);
  }
}
