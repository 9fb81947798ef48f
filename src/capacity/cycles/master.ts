import { range, union } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { Model, type Term } from '../../milp/model.js';
import { Solver } from '../../milp/solver.js';
import { protectionBy, type Cycle, type CycleTask, type Prices } from './task.js';

/** Cycles, and how much of each. */
export type Amounts = Map<Cycle, number>;

/** An iteration costs a unit of effort for so many coefficients. */
const COEFFICIENTS_A_UNIT = 12;
/** When the model has grown, cycles that were idle for so many solves leave it. */
const IDLE_SOLVES = 5;

/**
 * The best amounts of the cycles found so far. It holds the dual of that linear program, where a new cycle is a new
 * row, so that the solver resumes from its last basis. The amounts are the duals of those rows.
 */
export class Master {
  private columns = new Map<string, { cycle: Cycle; lastUsed: number }>();
  private solver: Solver;
  private solves = 0;

  constructor(private readonly task: CycleTask) {
    this.solver = this.emptySolver();
  }

  /** Whether the cycle is new. */
  add(fibers: Cycle): boolean {
    const cycle = union([fibers]);
    if (this.columns.has(cycle.join())) return false;
    this.columns.set(cycle.join(), { cycle, lastUsed: this.solves });
    this.addRow(cycle);
    return true;
  }

  /** Undefined if the effort or the time ran out. */
  solve(effort: Effort): { amounts: Amounts; prices: Prices; total: number } | undefined {
    const fibers = this.task.need.length;
    if (this.solves > IDLE_SOLVES && this.columns.size > 200 + 3 * fibers) this.dropIdle();
    const { variables, rows, nonzeros } = this.solver.model.size;
    const work = variables + rows + nonzeros / COEFFICIENTS_A_UNIT;
    const most = Math.min(2 ** 30, Math.max(1, effort.left / work));
    const { values, duals, objective, iterations } = this.solver.solve({ iterations: most });
    effort.spend(work * (iterations + 20));
    if (!values || !duals) return undefined;
    this.solves++;
    const amounts: Amounts = new Map();
    [...this.columns.values()].forEach((column, row) => {
      if (duals[row] <= 1e-9) return;
      amounts.set(column.cycle, duals[row]);
      column.lastUsed = this.solves;
    });
    return { amounts, total: objective, prices: { reward: values.slice(0, fibers), toll: values.slice(fibers) } };
  }

  dispose(): void {
    this.solver.dispose();
  }

  private dropIdle(): void {
    const kept = [...this.columns].filter(([, { lastUsed }]) => lastUsed + IDLE_SOLVES >= this.solves);
    if (kept.length > 0.7 * this.columns.size) return;
    this.dispose();
    this.solver = this.emptySolver();
    this.columns = new Map(kept);
    for (const [, { cycle }] of kept) this.addRow(cycle);
  }

  private addRow(cycle: Cycle): void {
    const { need } = this.task;
    const rewards = [...protectionBy(this.task, cycle)].filter(([fiber]) => need[fiber] > 0);
    this.solver.model.atMost('cycle', [...rewards, ...cycle.map((fiber): Term => [need.length + fiber, -1])], 0);
  }

  private emptySolver(): Solver {
    const { need, room, run } = this.task;
    const model = new Model('maximize');
    for (const cost of need) model.variable('reward', { cost, upper: cost > 0 ? Infinity : 0 });
    for (const fiber of range(room.length)) {
      model.variable('toll', room[fiber] < Infinity ? { cost: -room[fiber], upper: 1 } : { upper: 0 });
    }
    return new Solver(model, run);
  }
}
