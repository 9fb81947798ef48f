import { ascending } from '../base/lists.js';
import type { Run } from '../base/run.js';
import { Connection } from './highs/connection.js';
import type { HighsSettings, Outcome, SolveRequest } from './highs/protocol.js';
import type { Model, Term } from './model.js';

export interface SolveOptions {
  /** Solves the LP relaxation. */
  relax?: boolean;
  /** Values to start from. HiGHS completes a partial start, and ignores one that is not feasible. */
  start?: Iterable<Term>;
  /** The relative gap at which to end. Default 0. */
  gap?: number;
  /** Counted effort: the most nodes of branch and bound. */
  nodes?: number;
  /** Counted effort: the most simplex iterations. Branch and bound may overshoot it. */
  iterations?: number;
  /** The phase under which to report progress. Default: no reports. */
  phase?: string;
  /** Sees each improving integer solution as it is found. It must not use this solver. */
  onSolution?: (values: Float64Array) => void;
  /** Sees the proven bound now and then. */
  onBound?: (bound: number) => void;
  /** More options of HiGHS, by its names. */
  settings?: HighsSettings;
}

export interface Solution {
  /** `unfinished`: a gap, an effort limit or a stop came first. A stop also shows in the run. */
  status: 'optimal' | 'infeasible' | 'unbounded' | 'unfinished';
  /** The best solution found, with integer variables rounded. Always there when `optimal`. */
  values?: Float64Array;
  /** The objective at `values`. Without them, the worst there is: Infinity when minimizing. */
  objective: number;
  /** No solution is better. */
  bound: number;
  /** Of an optimal LP: how the objective changes as each row's binding side rises. */
  duals?: Float64Array;
  /** Of an optimal LP: how the objective changes as each variable rises. */
  reducedCosts?: Float64Array;
  /** Simplex iterations, as a count of effort. */
  iterations: number;
}

const CLOSED_GAP = 1e-9;
let sessions = 0;

/** A session of HiGHS on one model. Each solve sees the model as it then is, and an LP resumes from its last basis. */
export class Solver {
  readonly model: Model;
  private readonly run: Run;
  private readonly session = ++sessions;
  private connection?: Connection;
  private rowsSent = 0;

  /** The run gives the time limit and the interrupt, and takes the progress. Nothing starts before the first solve. */
  constructor(model: Model, run: Run) {
    this.model = model;
    this.run = run;
  }

  /** @throws `SOLVER` if HiGHS aborts or cannot decide. The solver stays usable. */
  solve(options: SolveOptions = {}): Solution {
    const { model, run } = this;
    const scale = (model.sense === 'minimize' ? 1 : -1) * costScale(model);
    const unscaled = (bound: number): number => bound / scale + model.offset;
    const rounded = (values: Float64Array): Float64Array =>
      options.relax ? values : values.map((value, at) => (model.variables.integer[at] ? Math.round(value) + 0 : value));
    const latest: { bound: number; values?: Float64Array } = { bound: -Infinity };

    let outcome: Omit<Outcome, 'kind' | 'heapBytes'> | undefined;
    if (model.size.variables === 0) outcome = outcomeWithoutVariables(model);
    else if (!run.shouldStop()) {
      outcome = this.connect().solve(
        this.request(scale, options),
        () => run.shouldStop(),
        ({ bound, values }) => {
          latest.bound = Math.max(latest.bound, bound);
          if (values) {
            latest.values = rounded(values);
            options.onSolution?.(latest.values);
          }
          options.onBound?.(unscaled(latest.bound));
          if (options.phase === undefined) return;
          const best = latest.values && model.objectiveAt(latest.values);
          const proven = Number.isFinite(latest.bound) ? unscaled(latest.bound) : undefined;
          run.report({ phase: options.phase, best, bound: proven });
        },
      );
    }
    if (outcome?.status === 'out-of-time') run.markStopped();
    if (run.stopped) this.dispose();

    const values = outcome?.values ? rounded(outcome.values) : latest.values;
    const objective = values ? model.objectiveAt(values) : unscaled(Infinity);
    const bound = unscaled(
      outcome?.status === 'optimal' ? outcome.bound : Math.max(outcome?.bound ?? -Infinity, latest.bound),
    );
    let status = !outcome || outcome.status === 'out-of-time' ? 'unfinished' : outcome.status;
    if (status === 'optimal' && options.gap && Math.abs(objective - bound) > CLOSED_GAP * Math.abs(objective)) {
      status = 'unfinished';
    }
    return {
      status,
      values,
      objective,
      bound: status === 'optimal' ? objective : bound,
      duals: outcome?.duals?.map((dual) => dual / scale),
      reducedCosts: outcome?.reducedCosts?.map((cost) => cost / scale),
      iterations: outcome?.iterations ?? 0,
    };
  }

  /** Frees the model inside HiGHS, which garbage collection never does. */
  dispose(): void {
    this.connection?.close(this.session);
    this.connection = undefined;
  }

  private connect(): Connection {
    if (this.connection?.ready) return this.connection;
    this.dispose();
    this.rowsSent = 0;
    return (this.connection = Connection.current());
  }

  private request(scale: number, { relax, start, gap = 0, nodes, iterations, settings }: SolveOptions): SolveRequest {
    const { variables, rows } = this.model;
    const first = rows.starts[this.rowsSent];
    const newRows = {
      starts: new Int32Array(rows.starts.slice(this.rowsSent)).map((at) => at - first),
      indices: new Int32Array(rows.variable.slice(first)),
      values: new Float64Array(rows.coefficient.slice(first)),
    };
    this.rowsSent = rows.name.length;
    const given = new Map(start);
    const seconds = this.run.secondsLeft();
    return {
      kind: 'solve',
      session: this.session,
      cost: new Float64Array(variables.cost).map((cost) => cost * scale),
      lower: new Float64Array(variables.lower),
      upper: new Float64Array(variables.upper),
      integer: relax ? new Int32Array(variables.integer.length) : new Int32Array(variables.integer.map(Number)),
      rowLower: new Float64Array(rows.lower),
      rowUpper: new Float64Array(rows.upper),
      newRows,
      ...(given.size > 0 && {
        start: { indices: Int32Array.from(given.keys()), values: Float64Array.from(given.values()) },
      }),
      settings: {
        mip_rel_gap: gap,
        mip_abs_gap: CLOSED_GAP,
        // It takes some milliseconds however small the model is.
        mip_heuristic_run_feasibility_jump: false,
        ...(seconds < Infinity && { time_limit: seconds }),
        ...(nodes !== undefined && nodes < Infinity && { mip_max_nodes: Math.ceil(nodes) }),
        ...(iterations !== undefined && iterations < Infinity && { simplex_iteration_limit: Math.ceil(iterations) }),
        ...settings,
      },
    };
  }
}

/** Runs `use` with a solver, and disposes of it whatever happens. */
export function withSolver<Result>(model: Model, run: Run, use: (solver: Solver) => Result): Result {
  const solver = new Solver(model, run);
  try {
    return use(solver);
  } finally {
    solver.dispose();
  }
}

export function solveOnce(model: Model, run: Run, options?: SolveOptions): Solution {
  return withSolver(model, run, (solver) => solver.solve(options));
}

/** HiGHS's tolerances are absolute, so typical costs are brought near 1,000, by a power of two, which loses nothing. */
function costScale({ variables, finestObjective }: Model): number {
  const sizes = variables.cost.filter((cost) => cost !== 0).map(Math.abs);
  if (sizes.length === 0) return 1;
  const typical = Math.min(sizes.sort(ascending)[sizes.length >> 1], finestObjective);
  const wanted = typical >= 1 && typical <= 1e6 ? 1 : 1e3 / typical;
  return 2 ** Math.floor(Math.log2(Math.min(wanted, 1e15 / sizes[sizes.length - 1], 1e300)));
}

function outcomeWithoutVariables({ rows }: Model): Omit<Outcome, 'kind' | 'heapBytes'> {
  if (rows.lower.some((lower, row) => lower > 0 || rows.upper[row] < 0)) {
    return { status: 'infeasible', bound: Infinity, iterations: 0 };
  }
  const [values, duals] = [new Float64Array(0), new Float64Array(rows.lower.length)];
  return { status: 'optimal', bound: 0, values, duals, reducedCosts: values, iterations: 0 };
}
