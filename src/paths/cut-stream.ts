import type { Run } from '../base/run.js';
import { FIRST_CURSOR, type EdgeCut, type KernelGraph } from '../kernel/graph.js';

/** Few enough that a batch's sides fit in memory on a large plant, and enough to repay finding the place again. */
const STEPS_PER_BATCH = 256;

/** Every primary cut of at most `maxSize` edges. It throws if the run stops, so a stream that ends is complete. */
export function* streamPrimaryCuts(graph: KernelGraph, maxSize = Infinity, run?: Run): Generator<EdgeCut, void> {
  for (let cursor = FIRST_CURSOR; cursor.length > 0;) {
    if (run?.shouldStop()) throw run.stopError('listing cuts', 'Allow more time, or ask for smaller cuts.');
    const batch = graph.primaryCuts(maxSize, cursor, STEPS_PER_BATCH);
    yield* batch.cuts;
    cursor = batch.cursor;
  }
}
