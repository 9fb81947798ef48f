import type { PackedResult, Reply } from './protocol.js';

/** The most calls in a batch. */
export const MOST_CALLS = 16;
/** The room for one result. */
const RESULT_BYTES = 16 * 2 ** 10;

/** The cells of the whole batch: whether a worker has it, and how many of its calls have started. */
const [TAKEN, STARTED, BATCH_CELLS] = [0, 1, 2];
/** The cells of each call. */
const [STOP_FLAG, RESULT_LENGTH, SAME_PLANT, CALL_CELLS] = [0, 1, 2, 3];
const CELLS = BATCH_CELLS + MOST_CALLS * CALL_CELLS;
const CLOSED = -1;

/**
 * The memory that the caller's thread and a worker share during one batch. The worker leaves results here without
 * waking the other thread, which can still collect them, and take the later calls back, while a call runs long.
 */
export class SharedBatch {
  private readonly cells: Int32Array;
  private readonly results: Buffer;

  constructor(readonly memory = new SharedArrayBuffer(4 * CELLS + MOST_CALLS * RESULT_BYTES)) {
    this.cells = new Int32Array(memory, 0, CELLS);
    this.results = Buffer.from(memory, 4 * CELLS);
  }

  /** Whether a worker has got the batch. */
  get taken(): boolean {
    return Atomics.load(this.cells, TAKEN) !== 0;
  }

  set taken(taken: boolean) {
    Atomics.store(this.cells, TAKEN, taken ? 1 : 0);
  }

  /** Makes it ready for another batch, whose first call counts as started. */
  reset(): void {
    this.cells.fill(0)[STARTED] = 1;
  }

  /** Whether the worker may go on to this call. */
  start(call: number): boolean {
    return Atomics.compareExchange(this.cells, STARTED, call, call + 1) === call;
  }

  /** Lets no further call start, and returns how many have. It can be asked once. */
  close(): number {
    return Atomics.exchange(this.cells, STARTED, CLOSED);
  }

  /** What the call's `Run` polls. */
  stopFlag(call: number): Int32Array {
    return this.cells.subarray(cellOf(call, STOP_FLAG), cellOf(call, STOP_FLAG) + 1);
  }

  stop(call: number, how: number): void {
    Atomics.store(this.cells, cellOf(call, STOP_FLAG), how);
  }

  /** False for a result that is not text, or is too long. */
  leave(call: number, { text, samePlant }: PackedResult): boolean {
    if (text === undefined || Buffer.byteLength(text) > RESULT_BYTES) return false;
    const length = this.results.write(text, call * RESULT_BYTES);
    this.cells[cellOf(call, SAME_PLANT)] = samePlant ? 1 : 0;
    // Last, since it tells the reader that the rest is there.
    Atomics.store(this.cells, cellOf(call, RESULT_LENGTH), length);
    return true;
  }

  collect(call: number): Reply | undefined {
    const length = Atomics.load(this.cells, cellOf(call, RESULT_LENGTH));
    if (length === 0) return undefined;
    const text = this.results.toString('utf8', call * RESULT_BYTES, call * RESULT_BYTES + length);
    return { result: { text, samePlant: this.cells[cellOf(call, SAME_PLANT)] !== 0 } };
  }
}

function cellOf(call: number, cell: number): number {
  return BATCH_CELLS + call * CALL_CELLS + cell;
}
