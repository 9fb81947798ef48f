import type { Progress } from '../base/run.js';
import { formatNumber } from '../base/text.js';

const WIDTH = 30;
const CLEAR_LINE = '\r\u001B[K';

/** Runs the work with a bar on standard error, which is wiped at the end. Only a terminal gets one. */
export function withProgressBar<Result>(work: (onProgress?: (progress: Progress) => void) => Result): Result {
  const { stderr } = process;
  if (!stderr.isTTY) return work();
  const start = performance.now();
  try {
    return work(({ done = 0, total = 1 }) => {
      const bar = '#'.repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, '.');
      const secondsLeft = Math.ceil((((performance.now() - start) / 1000) * (total - done)) / done);
      const left = done > 0 ? `, about ${formatNumber(secondsLeft)} s left` : '';
      stderr.write(`${CLEAR_LINE}[${bar}] ${formatNumber(done)} of ${formatNumber(total)}${left}`);
    });
  } finally {
    stderr.write(CLEAR_LINE);
  }
}
