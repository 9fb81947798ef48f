import type { MessagePort } from 'node:worker_threads';

/** What the solver's thread starts with. */
export interface ThreadData {
  readonly port: MessagePort;
  /** Never used, but closed when the thread ends, however it ends. */
  readonly lifeline: MessagePort;
  /** Shared, and indexed by `POSTED` and `INTERRUPT`. */
  readonly signals: Int32Array;
}

/** Counts the thread's messages, so that the caller can sleep until the next. */
export const POSTED = 0;
/** Set by the caller to end a solve early. */
export const INTERRUPT = 1;

export type HighsSettings = Readonly<Record<string, boolean | number | string>>;

/** A minimization, whole but for the terms of the rows that the thread already has. */
export interface SolveRequest {
  readonly kind: 'solve';
  readonly session: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Int32Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly newRows: { readonly starts: Int32Array; readonly indices: Int32Array; readonly values: Float64Array };
  readonly start?: { readonly indices: Int32Array; readonly values: Float64Array };
  readonly settings: HighsSettings;
}

export type Request = SolveRequest | { readonly kind: 'close'; readonly session: number };

/** News from a running solve. */
export interface Update {
  readonly kind: 'update';
  readonly bound: number;
  /** A better solution, if that is the news. */
  readonly values?: Float64Array;
}

export interface Outcome {
  readonly kind: 'outcome';
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'unfinished' | 'out-of-time';
  readonly bound: number;
  readonly values?: Float64Array;
  readonly duals?: Float64Array;
  readonly reducedCosts?: Float64Array;
  readonly iterations: number;
  readonly heapBytes: number;
}

export type Reply = Update | Outcome | { readonly kind: 'failure'; readonly message: string };
