import type { DocumentPath, ErrorCode } from '../base/errors.js';
import type { OperationName } from './operations.js';

/** A value as JSON text or, where that would change it, as bytes. Later changes do not reach it, and it is cheap to post. */
export type Snapshot = string | Uint8Array;

/** An operation's first argument. */
export interface Payload {
  readonly snapshot: Snapshot;
  /** A document's `physical` as JSON text. The snapshot then has null in its place. */
  readonly plant?: string;
  /** Workers keep a payload that has an id, so that later calls need only name it. */
  readonly id?: number;
  /** The value is the checked document of a `Network`. */
  readonly network?: boolean;
}

/** The elements of a request's `flags`. `Run` reads the first. */
export const FLAG = { stop: 0, started: 1 } as const;

export interface Request {
  readonly operation: OperationName;
  /** The first argument, or only its id. */
  readonly input: Payload | number;
  /** The second argument, without its functions. */
  readonly options: Snapshot;
  /** The options that are functions. Each call of one is posted to the parent thread as a `Notice`. */
  readonly callbacks: readonly string[];
  /** Tells this request's notices from those of others. */
  readonly ticket: number;
  readonly flags: Int32Array;
  /** CROSSLAYER_KERNEL when the call was made. */
  readonly kernel: string;
}

export type Notice = [ticket: number, callback: string, argument: unknown];

/** Cloning an error would drop its class and its own properties. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly details: { path?: DocumentPath; cause?: unknown };
}

/** A result as a value to clone, or as JSON text. */
export interface PackedResult {
  readonly value?: unknown;
  readonly text?: string;
  /** It is a document whose `physical` is left out, being the payload's `plant`. */
  readonly samePlant?: boolean;
}

/** `notices` counts those posted before it. `missing`: this worker does not hold the payload that the request named. */
export type Reply = (({ result: PackedResult } | { failure: Failure }) & { notices: number }) | 'missing';
