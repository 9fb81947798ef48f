/** Where submitters and workers meet. */
export interface QueueAddress {
  /** The server, as `redis://[user:password@]host[:port][/database]`, or `rediss://` for TLS. There is no default. */
  redis: string;
  /** The queue's name, which keeps groups of workers on one server apart. Default `crosslayer`. */
  queue?: string;
}

/** Options of every function that submits work. */
export interface SubmitOptions extends QueueAddress {
  /** Withdraws the work, and rejects the promise with `ABORTED`. */
  signal?: AbortSignal;
}
