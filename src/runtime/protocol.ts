import type { MessagePort } from 'node:worker_threads';
import type { DocumentPath, ErrorCode } from '../base/errors.js';
import type { OperationName } from './operations.js';

/** A value as bytes: a snapshot that later changes do not reach, and that is cheap to post. */
export interface Payload {
  readonly bytes: Uint8Array;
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
  readonly options: Uint8Array;
  /** The options that are functions. Each call of one is posted to `port` as a `Notice`. */
  readonly callbacks: readonly string[];
  readonly port?: MessagePort;
  readonly flags: Int32Array;
  /** CROSSLAYER_KERNEL when the call was made. */
  readonly kernel: string;
}

export type Notice = [callback: string, argument: unknown];

/** Cloning an error would drop its class and its own properties. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly details: { path?: DocumentPath; cause?: unknown };
}

/** `missing`: this worker does not hold the payload that the request named. */
export type Reply = { value: unknown } | { failure: Failure } | 'missing';
