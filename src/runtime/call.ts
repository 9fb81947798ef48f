import { AsyncResource } from 'node:async_hooks';
import { CrosslayerError } from '../base/errors.js';
import { optionError } from '../base/options.js';
import { abortError, checkSignal, STOP, type Abortable } from '../base/run.js';
import type { OperationName } from './operations.js';
import { ownOptions } from './own-options.js';
import { toSnapshot } from './payloads.js';
import type { Notice, Payload, Reply, Request } from './protocol.js';
import { unpackResult } from './results.js';
import { onAbort } from './signals.js';

type Callback = (value: unknown) => unknown;

/** The caller's side of one operation: a snapshot of what was asked, the callbacks, and the promise. */
export class Call {
  readonly request: Pick<Request, 'operation' | 'options' | 'callbacks' | 'kernel'>;
  stop: (typeof STOP)[keyof typeof STOP] = STOP.no;
  /** Set by whoever holds the call, to hear when `stop` changes. */
  onStop?: () => void;
  private readonly callbacks = new Map<string, Callback>();
  /** Lets a callback run in the caller's AsyncLocalStorage context. */
  private readonly context = new AsyncResource('crosslayer');
  private readonly unwatch: (() => void)[];
  private settle?: { resolve: Callback; reject: Callback };

  /** `interrupt` ends the operation early with the best result that it has, where `options.signal` rejects. */
  constructor(
    operation: OperationName,
    readonly input: Payload,
    options: object,
    interrupt?: AbortSignal,
  ) {
    if (typeof options !== 'object' || options === null) throw optionError('options', 'an object', options);
    const { signal, ...rest } = ownOptions(options) as Abortable;
    checkSignal(signal);
    const entries = Object.entries<unknown>(rest);
    for (const [name, value] of entries) if (typeof value === 'function') this.callbacks.set(name, value as Callback);
    this.request = {
      operation,
      options: toSnapshot(Object.fromEntries(entries.filter(([name]) => !this.callbacks.has(name))), 'options'),
      callbacks: [...this.callbacks.keys()],
      kernel: process.env.CROSSLAYER_KERNEL ?? '',
    };
    if (interrupt?.aborted) this.stop = STOP.finish;
    this.unwatch = [
      onAbort(signal, () => signal && this.abandon(abortError(signal))),
      onAbort(interrupt, () => this.ask(STOP.finish)),
    ];
  }

  /** To be asked once, at the start. The call keeps no promise, which would hold the result as long as the call is held. */
  outcome(): Promise<unknown> {
    return new Promise((resolve, reject) => (this.settle = { resolve, reject }));
  }

  /** A callback that fails ends the call with its error, as it would end the synchronous one. */
  notify([name, value]: Notice): void {
    if (!this.settle) return;
    try {
      const returned = this.context.runInAsyncScope(() => this.callbacks.get(name)?.(value));
      if (returned instanceof Promise) returned.catch((error: unknown) => this.abandon(error));
    } catch (error) {
      this.abandon(error);
    }
  }

  answer(reply: Reply): void {
    if (!this.settle) return;
    if ('result' in reply) this.end('resolve', unpackResult(reply.result, this.input));
    else this.end('reject', new CrosslayerError(reply.failure.code, reply.failure.message, reply.failure.details));
  }

  end(how: 'resolve' | 'reject', value: unknown): void {
    for (const unwatch of this.unwatch) unwatch();
    this.settle?.[how](value);
    this.settle = undefined;
  }

  private abandon(error: unknown): void {
    if (!this.settle) return;
    this.end('reject', error);
    this.ask(STOP.abandon);
  }

  private ask(stop: Call['stop']): void {
    this.stop = stop;
    this.onStop?.();
  }
}
