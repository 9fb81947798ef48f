import type { Progress } from '../base/run.js';
import { formatNumber } from '../base/text.js';

const WIDTH = 20;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\u001B[K';

/** Runs the work with a line of progress on standard error, which is wiped at the end. Only a terminal gets one. */
export async function withProgressBar<Result>(
  interrupt: AbortSignal,
  work: (onProgress?: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work();
  let latest: Progress = { phase: 'working' };
  let phaseStart = 0;
  const timer = setInterval(() => {
    const state = interrupt.aborted
      ? 'stopping; Ctrl-C again quits without a result'
      : progressText(latest, (performance.now() - phaseStart) / 1000);
    // A line that wraps cannot be wiped. The cursor goes back, so that a warning can overwrite it.
    const line = `${Math.floor(performance.now() / 1000)} s  ${state}`.slice(0, (stderr.columns || 80) - 1);
    stderr.write(`${CLEAR_LINE}${line}\r`);
  }, REDRAW_MS).unref();
  try {
    return await work((progress) => {
      if (progress.phase !== latest.phase || (progress.done ?? 0) < (latest.done ?? 0)) phaseStart = performance.now();
      latest = progress;
    });
  } finally {
    clearInterval(timer);
    stderr.write(CLEAR_LINE);
  }
}

function progressText({ phase, done, total, best, bound }: Progress, seconds: number): string {
  const parts: string[] = [];
  if (done && total && done <= total) {
    const bar = '#'.repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, '.');
    parts.push(`[${bar}] ${formatNumber(done)} of ${formatNumber(total)}`);
    // Other phases are followed by more, so their end says nothing about the whole.
    if (phase === 'study') parts.push(`about ${formatNumber(Math.ceil((seconds * (total - done)) / done))} s left`);
  }
  for (const [name, value] of Object.entries({ best, bound })) {
    if (value !== undefined && Number.isFinite(value)) parts.push(`${name} ${formatNumber(value)}`);
  }
  return `${phase}  ${parts.join(', ')}`;
}
