import { emptyLists, sum } from '../../base/lists.js';
import type { Route } from '../../network/layers.js';
import { mindClock } from './budget.js';
import { freeWavelengthsIn, loadIn, type Task } from './task.js';

/** Loads held at once. Past that the oldest rows are dropped, and made again when they are needed. */
const MOST_LOADS = 50_000_000;

/** For one state and each fiber: the load beyond capacity, and the free wavelengths if they can run out. */
interface Row {
  readonly over: Float64Array;
  readonly free?: Float64Array;
}

/**
 * The spare provision matrix of Liu, Tipper and Siripongwutikorn: by how much each fiber's load passes its capacity in
 * each state. A fiber's spare is the greatest entry of its column. Paths come and go one at a time.
 */
export class SpareMatrix {
  readonly paths: (Route | undefined)[];
  readonly spare: Float64Array;
  /** The spare that each fiber needs while nothing has failed. */
  readonly floor: Float64Array;
  /** The requests whose paths use each fiber. */
  readonly riders: number[][];
  /** The sum of the spare. */
  total: number;
  /** The traffic of the requests that have no path. */
  unplaced: number;
  /** Sums drift as paths come and go, so amounts this close count as equal. */
  readonly slack: number;
  /** How many rows were made in place of others. Each costs about as much as a search for a path. */
  rebuilt = 0;
  private readonly task: Task;
  private readonly rows: (Row | undefined)[];
  /** The states that have a row, oldest first. */
  private readonly held: number[] = [];
  private readonly worst: Float64Array;

  constructor(
    task: Task,
    private readonly mostLoads = MOST_LOADS,
  ) {
    const { capacity } = task.layers;
    this.task = task;
    this.paths = task.requests.map(() => undefined);
    this.floor = task.load.map((load, fiber) => Math.max(0, load - capacity[fiber]));
    this.spare = this.floor.slice();
    this.total = sum(this.spare);
    this.riders = emptyLists(capacity.length);
    this.unplaced = sum(task.requests.map(({ amount }) => amount));
    this.slack = (1e-9 * this.unplaced) / (task.requests.length || 1);
    this.rows = task.states.map(() => undefined);
    this.worst = new Float64Array(capacity.length);
  }

  /** Each fiber's greatest load beyond capacity in the request's states. Valid until the next call. */
  overFor(request: number): Float64Array {
    const { states } = this.task.requests[request];
    if (states.length === 1) return this.rowOf(states[0]).over;
    const worst = this.worst.fill(-Infinity);
    for (const state of states) {
      const { over } = this.rowOf(state);
      for (let fiber = 0; fiber < over.length; fiber++) worst[fiber] = Math.max(worst[fiber], over[fiber]);
    }
    return worst;
  }

  /** The same for one fiber. */
  overAt(request: number, fiber: number): number {
    const { states } = this.task.requests[request];
    let worst = this.rowOf(states[0]).over[fiber];
    for (let at = 1; at < states.length; at++) worst = Math.max(worst, this.rowOf(states[at]).over[fiber]);
    return worst;
  }

  /** Writes `mark` for each fiber that is banned for the request, or has no wavelength left for it. */
  markClosed(request: number, values: Float64Array, mark: number): void {
    const { banned, states } = this.task.requests[request];
    for (const fiber of banned) values[fiber] = mark;
    if (!this.task.freeWavelengths) return;
    for (const state of states) {
      const { free } = this.rowOf(state);
      if (free) for (let fiber = 0; fiber < free.length; fiber++) if (free[fiber] <= 0) values[fiber] = mark;
    }
  }

  place(request: number, path: Route | undefined): void {
    if (!path) return;
    this.shift(request, path, 1);
    for (const fiber of path) {
      const over = this.overAt(request, fiber);
      if (over > this.spare[fiber]) this.setSpare(fiber, over);
    }
  }

  /** Takes away the paths of these requests. */
  lift(requests: readonly number[]): void {
    const { spare, floor } = this;
    const loosened: number[] = [];
    for (const request of requests) {
      const path = this.paths[request];
      if (!path) continue;
      for (const fiber of path) {
        if (spare[fiber] === floor[fiber] || this.overAt(request, fiber) < spare[fiber] - this.slack) continue;
        this.setSpare(fiber, floor[fiber]);
        loosened.push(fiber);
      }
      this.shift(request, path, -1);
    }
    for (const fiber of loosened) {
      let most = floor[fiber];
      for (const rider of this.riders[fiber]) most = Math.max(most, this.overAt(rider, fiber));
      this.setSpare(fiber, most);
    }
  }

  private rowOf(state: number): Row {
    return this.rows[state] ?? this.makeRow(state);
  }

  private makeRow(at: number): Row {
    const { task, held } = this;
    const { capacity } = task.layers;
    mindClock(task.run, capacity.length);
    if (held.length * capacity.length >= this.mostLoads) {
      this.rows[held.shift() ?? at] = undefined;
      this.rebuilt++;
    }
    const state = task.states[at];
    const [over, free] = [loadIn(task, state), freeWavelengthsIn(task, state)];
    for (let fiber = 0; fiber < over.length; fiber++) over[fiber] -= capacity[fiber];
    for (const request of state.requests) {
      for (const fiber of this.paths[request] ?? []) {
        over[fiber] += task.requests[request].amount;
        if (free) free[fiber]--;
      }
    }
    held.push(at);
    return (this.rows[at] = { over, free });
  }

  private setSpare(fiber: number, amount: number): void {
    this.total += amount - this.spare[fiber];
    this.spare[fiber] = amount;
  }

  private shift(request: number, path: Route, sign: 1 | -1): void {
    const { amount, states } = this.task.requests[request];
    this.unplaced -= sign * amount;
    this.paths[request] = sign > 0 ? path : undefined;
    for (const fiber of path) {
      const riders = this.riders[fiber];
      if (sign > 0) riders.push(request);
      else {
        riders[riders.lastIndexOf(request)] = riders[riders.length - 1];
        riders.pop();
      }
    }
    for (const state of states) {
      const row = this.rows[state];
      if (!row) continue;
      const { over, free } = row;
      for (const fiber of path) over[fiber] += sign * amount;
      if (free) for (const fiber of path) free[fiber] -= sign;
    }
  }
}
