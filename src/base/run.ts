import { availableParallelism } from 'node:os';
import { cpuQuota } from './cpu-quota.js';
import { CrosslayerError } from './errors.js';
import { checkInteger, checkNumber, optionError } from './options.js';
import type { WarningOptions } from './warnings.js';

/** A report from a running operation. */
export interface Progress {
  /** What it is doing, such as `'repair'` or `'count'`. */
  phase: string;
  /** Steps finished in this phase. */
  done?: number;
  /** Steps in this phase, where that is known. */
  total?: number;
  /** The best objective value so far. */
  best?: number;
  /** The proven bound on the objective value. */
  bound?: number;
}

/** The way to call an operation off. */
export interface Abortable {
  /**
   * Ends the operation with the error `ABORTED`. A synchronous function cannot see the signal change while it runs,
   * unless `onProgress` changes it.
   */
  signal?: AbortSignal;
}

/** Options of every long operation. */
export interface RunOptions extends Abortable, WarningOptions {
  /** Seeds every random choice. The same input and seed give the same result. Default 1. */
  seed?: number;
  /** Seconds after which the operation returns the best that it has. Default: none. */
  timeLimit?: number;
  /** Threads for counting failures. They never change a result. Default: one for each core. */
  threads?: number;
  /** Called now and then while the operation runs. */
  onProgress?: (progress: Progress) => void;
  /** @internal Shared memory whose first element another thread sets to a value of `STOP`. */
  stopFlag?: Int32Array;
}

export const RUN_OPTIONS = ['seed', 'timeLimit', 'threads', 'onProgress', 'onWarning', 'signal', 'stopFlag'] as const;

/** What a stop flag can ask for: the best result so far, or an end with no result. */
export const STOP = { no: 0, finish: 1, abandon: 2 } as const;

/** Why an operation ended before its own rule said so. */
export type StopReason = 'time-limit' | 'interrupt';

const MOST_THREADS = 256;
const PROGRESS_INTERVAL_MS = 50;
/** How long work that has no result until it is done may go on past a stop. */
const OVERTIME_MS = 500;
/** A step is about the work of scanning one edge. */
const STEPS_A_SECOND = 1e8;
/** Smaller jobs always get their result, however short the limit or slow the machine. */
const FREE_STEPS = STEPS_A_SECOND / 5;
const NEVER_SET = new Int32Array(1);
/** Their codes do not tell these from the errors of a call that was called off. */
const stopErrors = new WeakSet<Error>();
let cores: number | undefined;
let watcher: ((progress?: Progress) => void) | undefined;

export function defaultThreads(): number {
  return (cores ??= Math.min(availableParallelism(), cpuQuota(), MOST_THREADS));
}

/**
 * Calls `watch` at each poll and each report of every run inside `work`, which it can end by throwing. Unlike a time
 * limit, which algorithms divide among their steps, this cannot change a result.
 */
export function watched<Result>(watch: (progress?: Progress) => void, work: () => Result): Result {
  watcher = watch;
  try {
    return work();
  } finally {
    watcher = undefined;
  }
}

/** Undefined if the work ends with the `stopError` of a run. */
export function unlessStopped<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Error && stopErrors.has(error)) return undefined;
    throw error;
  }
}

export function abortError({ reason }: AbortSignal): CrosslayerError {
  return new CrosslayerError('ABORTED', 'The call was aborted by its signal.', { cause: reason });
}

/** Refuses what is not a signal, and throws for one that is aborted. */
export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal === undefined) return;
  if (typeof signal?.addEventListener !== 'function') throw optionError('signal', 'an AbortSignal', signal);
  if (signal.aborted) throw abortError(signal);
}

/** One operation's seed, clock, interruption and progress. Long loops poll `shouldStop`. */
export class Run {
  readonly seed: number;
  readonly threads: number;
  readonly stopFlag: Int32Array;
  /** Set once `shouldStop` has said yes, so that a result can tell that it was cut short. */
  stopped?: StopReason;
  /** Set once a step with a clock of its own was cut short. The run goes on, but its result depends on time. */
  stepStopped?: StopReason;
  private whole?: Run;
  private deadline: number;
  private stoppedAt = Infinity;
  private steps = 0;
  private overtime = OVERTIME_MS;
  private readonly onProgress?: (progress: Progress) => void;
  private readonly signal?: AbortSignal;
  private lastReport = { phase: '', time: 0 };

  constructor({ seed = 1, timeLimit = Infinity, threads, onProgress, signal, stopFlag = NEVER_SET }: RunOptions = {}) {
    checkSignal(signal);
    this.seed = checkInteger('seed', seed, 0);
    this.threads = checkInteger('threads', threads ?? defaultThreads(), 1, MOST_THREADS);
    this.deadline = performance.now() + 1000 * checkNumber('timeLimit', timeLimit, 0);
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      throw optionError('onProgress', 'a function', onProgress);
    }
    this.onProgress = onProgress;
    this.signal = signal;
    this.stopFlag = stopFlag;
  }

  /** Whether it has a time limit. */
  get timed(): boolean {
    return this.deadline < Infinity;
  }

  /** Infinity without a time limit. */
  secondsLeft(): number {
    return this.deadline === Infinity ? Infinity : Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  shouldStop(): boolean {
    watcher?.();
    const stop = Atomics.load(this.stopFlag, 0);
    if (stop === STOP.abandon) throw new CrosslayerError('ABORTED', 'The caller no longer waits for the result.');
    if (stop !== STOP.no || this.secondsLeft() === 0) this.markStopped();
    return this.stopped !== undefined;
  }

  /**
   * Polled in place of `shouldStop` by work that has no result until it is done, such as a first plan. It heeds only the
   * whole operation's stop, and a little late. `steps` are the edges scanned since the last call.
   */
  isOverdue(steps: number): boolean {
    if (this.whole) return this.whole.isOverdue(steps);
    if ((this.steps += steps) < FREE_STEPS || !this.shouldStop()) return false;
    return performance.now() > Math.min(this.deadline, this.stoppedAt) + this.overtime;
  }

  /** From now on `isOverdue` says no, so that there is a whole result however late. */
  allowOvertime(): void {
    this.overtime = Infinity;
  }

  /** Brings the time limit forward, to leave time for work that cannot stop, such as checking and writing a result. */
  reserve(seconds: number): void {
    this.deadline -= 1000 * seconds;
    this.steps += STEPS_A_SECOND * seconds;
    this.whole?.reserve(seconds);
  }

  /** Records that a step with its own clock, such as the kernel or the solver, was cut short. */
  markStopped(): void {
    if (!this.stopped) this.stoppedAt = performance.now();
    this.stopped ??= Atomics.load(this.stopFlag, 0) !== STOP.no ? 'interrupt' : 'time-limit';
    for (let { whole } = this; whole; whole = whole.whole) whole.stepStopped ??= this.stopped;
  }

  /** For operations that have no partial answer. */
  stopError(doing: string, cure: string): CrosslayerError {
    this.markStopped();
    const error =
      this.stopped === 'interrupt'
        ? new CrosslayerError('ABORTED', `Interrupted while ${doing}.`)
        : new CrosslayerError('TIME_LIMIT', `The time limit ran out while ${doing}. ${cure}`);
    stopErrors.add(error);
    return error;
  }

  /** A run with its own time limit that shares everything else, for a step that may take only part of the time. */
  within(seconds: number): Run {
    return this.step({ timeLimit: Math.min(seconds, this.secondsLeft()), stopFlag: this.stopFlag });
  }

  /** A run that shares everything but its random choices, which differ for each number of a retry. */
  retrying(retry: number): Run {
    return this.step({ seed: (this.seed + retry) % 2 ** 32, timeLimit: this.secondsLeft(), stopFlag: this.stopFlag });
  }

  /** A run that gets `seconds` even if this one has stopped, to check a result before it is returned. */
  withGrace(seconds: number): Run {
    if (this.shouldStop()) return this.step({ timeLimit: seconds });
    return this.step({ timeLimit: this.secondsLeft() + seconds, stopFlag: this.stopFlag });
  }

  /** Passes on a new phase at once, and the same phase at most every 50 ms. */
  report(progress: Progress): void {
    watcher?.(progress);
    if (!this.onProgress) return;
    const time = performance.now();
    const finished = progress.done !== undefined && progress.done === progress.total;
    if (progress.phase === this.lastReport.phase && time - this.lastReport.time < PROGRESS_INTERVAL_MS && !finished) {
      return;
    }
    this.lastReport = { phase: progress.phase, time };
    this.onProgress(progress);
    checkSignal(this.signal);
  }

  private step(clock: RunOptions): Run {
    const step = new Run({
      seed: this.seed,
      threads: this.threads,
      onProgress: this.onProgress,
      signal: this.signal,
      ...clock,
    });
    step.whole = this;
    return step;
  }
}
