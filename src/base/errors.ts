/**
 * What went wrong. The codes are stable: programs may branch on them, while messages are for people.
 *
 * | code | meaning |
 * | --- | --- |
 * | `INVALID_INPUT` | a document or a file's content is wrong |
 * | `INVALID_OPTION` | an option is wrong, or the chosen algorithm cannot honor it |
 * | `FILE` | a file could not be read or written |
 * | `LIMIT` | the input is past a stated limit |
 * | `PRECONDITION` | the network does not meet what the algorithm needs, or the installation what the queue needs |
 * | `TIME_LIMIT` | time ran out, and the operation has no partial answer |
 * | `ABORTED` | the caller's signal stopped the operation |
 * | `QUEUE_FULL` | too many calls are waiting for a worker |
 * | `QUEUE_UNAVAILABLE` | the Redis server of `crosslayer/queue` cannot be reached or used, or was lost |
 * | `WORKER_DIED` | the worker that ran the call ended |
 * | `SOLVER` | HiGHS failed; the next call starts a new one |
 * | `KERNEL` | the kernel that was asked for is not available |
 * | `INTERNAL` | a bug in crosslayer |
 */
export type ErrorCode =
  | 'INVALID_INPUT'
  | 'INVALID_OPTION'
  | 'FILE'
  | 'LIMIT'
  | 'PRECONDITION'
  | 'TIME_LIMIT'
  | 'ABORTED'
  | 'QUEUE_FULL'
  | 'QUEUE_UNAVAILABLE'
  | 'WORKER_DIED'
  | 'SOLVER'
  | 'KERNEL'
  | 'INTERNAL';

/** Keys and indices from a document's root to one value, such as `['physical', 'links', 3, 'length']`. */
export type DocumentPath = readonly (string | number)[];

/** The one error type that crosslayer throws. */
export class CrosslayerError extends Error {
  /** `'CrosslayerError'`, for code that cannot use `instanceof`. */
  override readonly name = 'CrosslayerError';
  /** The kind of error. */
  readonly code: ErrorCode;
  /** Where in the document the fault is, when it is in one. */
  readonly path?: DocumentPath;

  /** Creates an error whose message names the place, the cause and the cure. */
  constructor(code: ErrorCode, message: string, details: { path?: DocumentPath; cause?: unknown } = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    if (details.path) this.path = details.path;
  }
}

export function formatPath(path: DocumentPath): string {
  if (path.length === 0) return 'the document';
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : at === 0 ? key : `.${key}`)).join('');
}

/** An error whose message is `PATH: problem`. */
export function documentError(path: DocumentPath, problem: string): CrosslayerError {
  return new CrosslayerError('INVALID_INPUT', `${formatPath(path)}: ${problem}`, { path });
}
