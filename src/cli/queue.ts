import { Option, type Command } from 'commander';
import { CrosslayerError } from '../base/errors.js';
import { refuseOption } from '../base/options.js';
import { STOP, type RunOptions } from '../base/run.js';
import type * as Queue from '../runtime/queue/index.js';
import { warn } from './output.js';
import { attended } from './runner.js';

export type QueueFlags = Partial<Queue.QueueAddress>;

const PATIENCE_MS = 10_000;

/** `local` names the options that make no sense with workers. */
export function withQueueFlags(command: Command, local: string[] = []): Command {
  const redis = new Option('--redis <url>', 'spread the work over the "crosslayer worker" processes on this server');
  return command
    .addOption(redis.conflicts(['threads', ...local]))
    .option('--queue <name>', "with --redis: the queue's name (default: crosslayer)")
    .hook('preAction', () => {
      const flags = command.opts();
      const stray = flags.redis === undefined && ['queue', 'shards'].find((name) => flags[name] !== undefined);
      if (stray) refuseOption(`--${stray} needs --redis URL`);
    });
}

/** Runs a function of the queue. Ctrl-C withdraws the jobs, and a long silence gets a hint. */
export function onQueue<Result>(
  submit: (queue: typeof Queue, settings: Pick<RunOptions, 'stopFlag' | 'onProgress'>) => Promise<Result>,
): Promise<Result> {
  return attended(async (interrupt, onProgress) => {
    const stopFlag = new Int32Array(1);
    interrupt.addEventListener('abort', () => Atomics.store(stopFlag, 0, STOP.finish));
    const hint = setTimeout(() => warn('no job has finished yet. Is "crosslayer worker" running?'), PATIENCE_MS);
    let submitted = false;
    try {
      return await submit(await import('../runtime/queue/index.js'), {
        stopFlag,
        onProgress: (progress) => {
          submitted = true;
          if (progress.done) clearTimeout(hint);
          onProgress?.(progress);
        },
      });
    } catch (error) {
      // A server lost on the way is no fault of the command line, so it ends the command as a dead worker does.
      const lost = submitted && error instanceof CrosslayerError && error.code === 'QUEUE_UNAVAILABLE';
      throw lost ? new CrosslayerError('WORKER_DIED', error.message) : error;
    } finally {
      clearTimeout(hint);
    }
  });
}
