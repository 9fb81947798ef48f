import { nextTick } from 'node:process';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Outlets } from './batch.js';
import { CallQueue } from './call-queue.js';
import type { Call } from './call.js';
import type { Reply } from './protocol.js';
import { MOST_CALLS } from './shared-batch.js';
import type { Running, Workers } from './workers.js';

/** What a batch should take. */
const BATCH_MS = 8;
/** After this a call counts as long. */
const LONG_MS = 250;
/** How much of one turn of the event loop the answers may take, with the callers' own code that runs on them. */
const DELIVERY_MS = 1;

/** What the calls run on. Each of these can change between two calls. */
export interface Staff {
  workers(): Workers;
  /** How many workers are used whenever calls wait, and how many while those all run long calls. */
  size(): { usual: number; most: number };
}

/** Decides which calls a worker gets and when, and hands their answers back. */
export class Scheduler implements Outlets {
  private readonly queue = new CallQueue();
  private running: Running[] = [];
  /** The answers that their callers have yet to get. */
  private readonly answers: [Call, Reply][] = [];
  /** What a call took in the batch that ended last. */
  private callMilliseconds = Infinity;
  private spareTimer?: NodeJS.Timeout;

  constructor(private readonly staff: Staff) {}

  get busyWorkers(): number {
    return this.running.length;
  }

  /** The calls that run or wait. One that was abandoned counts until its worker is free. */
  get calls(): number {
    return this.running.reduce((calls, { batch }) => calls + batch.pending, this.queue.size);
  }

  get idle(): boolean {
    return this.running.length + this.answers.length === 0;
  }

  /** Resolves when the batches that are running now have ended. */
  async batchesDone(): Promise<void> {
    await Promise.all(this.running.map(({ done }) => done));
  }

  submit(call: Call): Promise<unknown> {
    const outcome = call.outcome();
    this.queue.add(call);
    this.advance();
    return outcome;
  }

  /** Gives waiting calls to the workers that are free. */
  advance(): void {
    const { usual, most } = this.staff.size();
    // Answers would pile up without end before slow callers. Calls that stay in the queue meet its limit.
    if (this.answers.length > most * MOST_CALLS) return;
    while (this.queue.size > 0 && this.busyWorkers < most && (this.busyWorkers < usual || this.needsSpare())) {
      const calls = Math.min(MOST_CALLS, BATCH_MS / this.callMilliseconds, Math.ceil(this.queue.size / usual));
      const started = this.staff.workers().run(this.queue.take(Math.floor(calls)), this);
      this.running.push(started);
      void started.done.then(() => {
        this.callMilliseconds = started.batch.callMilliseconds;
        this.running = this.running.filter((other) => other !== started);
        this.advance();
      });
    }
  }

  answered(call: Call, reply: Reply): void {
    if (this.answers.push([call, reply]) === 1) void this.deliver();
  }

  returned(calls: Call[]): void {
    this.queue.putBack(calls);
    this.advance();
  }

  /** A worker beyond the cores adds no speed, and has its own memory to fill and code to compile. */
  private needsSpare(): boolean {
    const wait = Math.max(...this.running.map(({ batch }) => batch.since)) + LONG_MS - performance.now();
    if (wait <= 0) return true;
    this.spareTimer ??= setTimeout(() => {
      this.spareTimer = undefined;
      this.advance();
    }, wait).unref();
    return false;
  }

  /** Settles the answered calls in order, a slice in each turn of the event loop. */
  private async deliver(): Promise<void> {
    for (let until = 0; this.answers.length > 0; this.answers.shift()) {
      if (performance.now() > until) {
        await nextTurn();
        this.advance();
        until = performance.now() + DELIVERY_MS;
      }
      const [call, reply] = this.answers[0];
      call.answer(reply);
      // A tick comes after all the promise jobs that the answer has set off.
      await new Promise((resolve) => nextTick(resolve));
    }
    this.advance();
  }
}
