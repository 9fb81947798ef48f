import type { Solution, SolveOptions, Solver } from './solver.js';

/** What a solve costs before its first iteration, and a node of branch and bound, in iterations. */
const ITERATIONS_A_SOLVE = 50;
const ITERATIONS_A_NODE = 40;
/** Even the smallest model's iterations cost about as much as those of one with this many rows and variables. */
const LEAST_LINES = 1000;

/**
 * A budget that does not depend on the clock, so that a bounded run gives the same answer on every machine. Its unit
 * is a simplex iteration times the model's rows and variables. Other work is scaled to match: about 50 ns a unit.
 */
export class Effort {
  /** Changed only by `spend`. */
  left: number;

  private whole?: Effort;

  constructor(work = Infinity) {
    this.left = work;
  }

  get spent(): boolean {
    return this.left <= 0;
  }

  spend(work: number): void {
    this.left -= work;
    this.whole?.spend(work);
  }

  /** A part of what is left. What the part spends, this one spends too. */
  atMost(work: number): Effort {
    const part = new Effort(Math.min(work, this.left));
    part.whole = this;
    return part;
  }

  /** Whether a model of this many rows and variables has a chance: it takes about an iteration for each. */
  affords(lines: number): boolean {
    return lines * lines <= this.left;
  }

  /** Solves within what is left, and charges for it. */
  solve(solver: Solver, options: SolveOptions): Solution {
    const { variables, rows } = solver.model.size;
    const lines = Math.max(LEAST_LINES, variables + rows);
    const iterations = Math.max(1, this.left / lines);
    const most = (count: number): number => (count < 2 ** 31 - 1 ? count : Infinity);
    const solution = solver.solve({
      ...options,
      iterations: most(iterations),
      nodes: most(iterations / ITERATIONS_A_NODE),
    });
    this.spend(lines * (solution.iterations + ITERATIONS_A_SOLVE));
    return solution;
  }
}
