import { watched, type Progress, type RunOptions } from '../base/run.js';
import { onPool } from '../runtime/on-pool.js';
import { perform, type InputOf, type OperationName, type OptionsOf, type ResultOf } from '../runtime/operations.js';
import { withProgressBar } from './progress-bar.js';

/** How long an operation may run on the main thread, where Ctrl-C cannot be heard. */
const TRIAL_MS = 200;
/** The bound on the length comes last and takes about as long as all before it, which is not worth doing again. */
const BOUNDING_TRIAL_MS = 1000;
/** A shorter time limit cannot spare the trial. */
const LEAST_SECONDS_FOR_TRIAL = 2;
/** npm passes on a Ctrl-C that the terminal has already sent, so one key press can arrive twice. */
const ECHO_MS = 100;
const TOO_LONG = new Error('The trial is over.');

let interruption: AbortSignal | undefined;

/** The first Ctrl-C aborts this signal. The second finds no listener, and so ends the process. */
function ctrlC(): AbortSignal {
  if (interruption) return interruption;
  const controller = new AbortController();
  process.on('SIGINT', function interrupt() {
    controller.abort();
    setTimeout(() => process.off('SIGINT', interrupt), ECHO_MS).unref();
  });
  return (interruption = controller.signal);
}

/** Runs work that is off the main thread with Ctrl-C and, on a terminal, a line of progress. */
export function attended<Result>(
  work: (interrupt: AbortSignal, onProgress?: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  const interrupt = ctrlC();
  return withProgressBar(interrupt, (onProgress) => work(interrupt, onProgress));
}

/**
 * Runs a command's operation so that Ctrl-C ends it with the best result so far. Most take less time than a worker
 * needs to start, so each is tried here first, and begun again on the pool if it goes on.
 */
export async function runOperation<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  options: OptionsOf<Name> & RunOptions,
  { trial = true } = {},
): Promise<ResultOf<Name>> {
  let { timeLimit } = options;
  ctrlC();
  if (trial && (timeLimit ?? Infinity) >= LEAST_SECONDS_FOR_TRIAL) {
    const start = performance.now();
    let allowed = TRIAL_MS;
    const watch = (progress?: Progress): void => {
      if (progress?.phase === 'ascent') allowed = BOUNDING_TRIAL_MS;
      // Only a large count is announced, and the kernel would not come back until it was done.
      if (progress?.phase === 'count' || performance.now() - start > allowed) throw TOO_LONG;
    };
    try {
      return watched(watch, () => perform(name, input, options)) as ResultOf<Name>;
    } catch (error) {
      if (error !== TOO_LONG) throw error;
    }
    timeLimit &&= Math.max(0, timeLimit - (performance.now() - start) / 1000);
  }
  return attended((interrupt, onProgress) => onPool(name, input, { ...options, timeLimit, onProgress }, interrupt));
}
