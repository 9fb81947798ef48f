import type { Command } from 'commander';
import { plural } from '../base/text.js';
import type { WorkerOptions } from '../runtime/queue/index.js';
import { number } from './flags.js';
import { printable, warn } from './output.js';

export function addWorker(program: Command): void {
  program
    .command('worker')
    .description('run the jobs that study --redis and verify --redis submit')
    .requiredOption('--redis <url>', 'the Redis server, as redis://[user:password@]host[:port][/database]')
    .option('--queue <name>', "the queue's name (default: crosslayer)")
    .option('--threads <n>', 'how many jobs run at once (default: one for each core)', number)
    .option('--lock-time <seconds>', "silence after which this worker's jobs go to others (default: 15)", number)
    .action(work);
}

async function work(options: WorkerOptions): Promise<void> {
  const { startWorker } = await import('../runtime/queue/index.js');
  const worker = await startWorker({ ...options, onWarning: warn });
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  process.stderr.write(printable(`Taking jobs from ${worker.server}, on ${plural(worker.threads, 'thread')}.\n`));
  await stopped;
  await worker.close();
}
