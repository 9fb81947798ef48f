// Runs one job from standard input on crosslayer, and prints what it measured.
import { readFileSync, writeFileSync } from 'node:fs';
import { createNetwork, loadNetwork, mapSync, verifySync } from '../../src/index.js';
import { timeOnce, timeRepeated } from './measure.js';
import { peakKilobytes } from './peak-memory.js';

export type Job =
  | { task: 'count'; file: string; failures: number; threads: number }
  | { task: 'load-and-verify'; file: string }
  | { task: 'map'; file: string; output: string };

export interface Measured {
  /** Of a warm call, where there were several. */
  seconds: number;
  firstSeconds?: number;
  /** The counts by size, or the status and the length. */
  answer: string[];
  /** The process's peak. */
  megabytes: number;
  /** How far the job raised it. */
  addedMegabytes: number;
}

const peakMegabytes = (): number => peakKilobytes() / 1024;

function measure(job: Job): Measured {
  const before = peakMegabytes();
  const memory = (): Pick<Measured, 'megabytes' | 'addedMegabytes'> => {
    return { megabytes: peakMegabytes(), addedMegabytes: peakMegabytes() - before };
  };
  if (job.task === 'map') {
    const { seconds, result: routed } = timeOnce(() => mapSync(loadNetwork(job.file), { algorithm: 'search' }));
    const measured = { seconds, answer: [routed.result.status, String(routed.result.length)], ...memory() };
    writeFileSync(job.output, JSON.stringify(routed));
    return measured;
  }
  const network = job.task === 'count' ? createNetwork(loadNetwork(job.file)) : undefined;
  const options = job.task === 'count' ? { failures: job.failures, threads: job.threads } : {};
  const count = (): string[] => {
    return verifySync(network ?? loadNetwork(job.file), options).failures.map((size) => String(size.disconnecting));
  };
  const first = timeOnce(count);
  const used = memory();
  const { seconds } = job.task === 'count' && first.seconds > 1 ? first : timeRepeated(count);
  return { seconds, firstSeconds: first.seconds, answer: first.result, ...used };
}

console.log(JSON.stringify(measure(JSON.parse(readFileSync(0, 'utf8')) as Job)));
