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

export interface Request {
  readonly operation: OperationName;
  /** The first argument, or only its id. */
  readonly input: Payload | number;
  /** The second argument, without its functions. */
  readonly options: Snapshot;
  /** The options that are functions. Each call of one is posted to the parent thread as a `Notice`. */
  readonly callbacks: readonly string[];
  /** CROSSLAYER_KERNEL when the call was made. */
  readonly kernel: string;
}

/** A batch, as a worker gets it. */
export interface Task {
  readonly requests: readonly Request[];
  /** Tells this batch's messages from those of others. */
  readonly ticket: number;
  /** That of a `SharedBatch`. */
  readonly memory: SharedArrayBuffer;
}

export type Notice = [callback: string, argument: unknown];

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

export type Reply = { result: PackedResult } | { failure: Failure };

/** What a worker posts in the course of a batch, about the call at that place in it. */
export type Message = [ticket: number, call: number, content: Notice | Reply];

/** What a worker returns for a batch. */
export interface Receipt {
  /** The reply to the batch's last call, if it got so far. */
  readonly last?: Reply;
  /** How many messages it posted. */
  readonly messages: number;
}
