import { CrosslayerError } from '../base/errors.js';
import type { Run } from '../base/run.js';

/**
 * Runs an exact step. A time limit asks for the best plan so far, so under one, a model that is too large for the solver
 * gives undefined, and the heuristic's answer stands. Without one the caller asked for a proof, and gets the error.
 */
export function unlessTooLarge<Result>(run: Run, solve: () => Result): Result | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof CrosslayerError && error.code === 'LIMIT' && run.timed) return undefined;
    throw error;
  }
}
