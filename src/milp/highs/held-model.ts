import type { Highs, HighsCallbackMap, Model, VariableType } from 'highs';
import type { Outcome, SolveRequest, Update } from './protocol.js';

const UPDATE_INTERVAL_MS = 25;
/** Nodes of branch and bound for completing a partial start. */
const START_NODES = 500;

/** The positions at which any of the new arrays differs from its old one. */
function changed(...pairs: (readonly [ArrayLike<number>, ArrayLike<number> | undefined])[]): Int32Array {
  const found: number[] = [];
  for (let at = 0; at < pairs[0][0].length; at++) {
    for (const [now, before] of pairs) {
      if (now[at] === before?.[at]) continue;
      found.push(at);
      break;
    }
  }
  return Int32Array.from(found);
}

function pick(values: ArrayLike<number>, indices: Int32Array): Float64Array {
  return Float64Array.from(indices, (at) => values[at]);
}

/** A model inside HiGHS. Only what has changed is passed on, so that the simplex method keeps its basis. */
export class HeldModel {
  private readonly highs: Highs;
  private readonly model: Model;
  private last?: SolveRequest;

  constructor(highs: Highs) {
    this.highs = highs;
    this.model = highs.createModel();
  }

  dispose(): void {
    this.model.dispose();
  }

  solve(request: SolveRequest, tell: (update: Update) => void, interrupted: () => boolean): Outcome {
    const { model, highs } = this;
    model.options.reset();
    model.options.set({ output_flag: false, ...request.settings });
    this.updateColumns(request);
    this.updateRows(request);
    this.last = request;
    const integer = request.integer.includes(1);
    model.zeroAllClocks();
    const start = integer ? this.completedStart(request, tell, interrupted) : undefined;
    const attempt = (): Outcome['status'] | undefined => {
      if (start) model.setSolution(start);
      return this.run(integer ? this.callbacks(request, tell, interrupted) : undefined);
    };
    let status = attempt();
    if (!status) {
      // An old basis and presolve are the usual causes of an undecided end.
      model.clearSolver();
      model.options.set('presolve', 'off');
      status = attempt();
    }
    if (!status) throw new Error(`it could not decide the model, and ended with status ${model.getModelStatus()}`);

    const info = (name: string): number => Number(model.info.get(name));
    const common = { kind: 'outcome', status, heapBytes: highs.memoryBytes } as const;
    const iterations = Math.max(0, info('simplex_iteration_count'));
    if (status === 'infeasible') return { ...common, iterations, bound: Infinity };
    if (status === 'unbounded' || (!integer && status !== 'optimal')) {
      return { ...common, iterations, bound: -Infinity };
    }
    const { colValue: values, rowDual: duals, colDual: reducedCosts } = model.getSolution();
    if (!integer) return { ...common, iterations, bound: model.getObjectiveValue(), values, duals, reducedCosts };
    const feasible = info('primal_solution_status') === highs.constants.solutionStatus.feasible;
    if (status === 'optimal' && !feasible) throw new Error('its solution breaks the rows by more than the tolerance');
    const bound = status === 'optimal' || info('mip_node_count') > 0 ? info('mip_dual_bound') : -Infinity;
    return { ...common, iterations, bound, ...(feasible && { values }) };
  }

  /**
   * The start with a value for every integer variable, if there is one. HiGHS would complete it by itself, but it
   * then reports the bounds of that narrower problem as if they held for the model.
   */
  private completedStart(
    request: SolveRequest,
    tell: (update: Update) => void,
    interrupted: () => boolean,
  ): SolveRequest['start'] {
    const { model, highs } = this;
    const { start, integer, lower, upper, settings } = request;
    if (!start) return undefined;
    const given = new Float64Array(integer.length).fill(NaN);
    start.indices.forEach((variable, at) => (given[variable] = start.values[at]));
    const all = integer.map((_, at) => at);
    const integers = all.filter((at) => integer[at]);
    const indices = integers.filter(
      (at) => Number.isInteger(given[at]) && given[at] >= lower[at] && given[at] <= upper[at],
    );
    if (indices.length === integers.length) return start;
    if (indices.length === 0) return undefined;

    const nodes = Number(settings.mip_max_nodes ?? 2 ** 31 - 1);
    model.options.set('mip_max_nodes', Math.min(nodes, START_NODES));
    model.changeColsBounds({ kind: 'set', indices }, pick(given, indices), pick(given, indices));
    this.run(this.callbacks(request, (update) => tell({ ...update, bound: -Infinity }), interrupted));
    const feasible = model.info.get('primal_solution_status') === highs.constants.solutionStatus.feasible;
    const values =
      feasible && model.getSolution().colValue.map((value, at) => (integer[at] ? Math.round(value) : value));
    model.changeColsBounds({ kind: 'set', indices }, pick(lower, indices), pick(upper, indices));
    model.options.set('mip_max_nodes', nodes);
    model.clearSolver();
    return values ? { indices: all, values } : undefined;
  }

  /** Undefined for an end that decides nothing. */
  private run(callbacks?: HighsCallbackMap): Outcome['status'] | undefined {
    const { model, highs } = this;
    const codes = highs.constants.modelStatus;
    try {
      model.run(callbacks);
    } catch (error) {
      if (error instanceof highs.errors.HighsError) return undefined;
      throw error;
    }
    switch (model.getModelStatus()) {
      case codes.optimal:
        return 'optimal';
      case codes.infeasible:
        return 'infeasible';
      case codes.unbounded:
        return 'unbounded';
      case codes.unboundedOrInfeasible:
        return this.objectiveIsBounded() ? 'infeasible' : undefined;
      case codes.timeLimit:
        return 'out-of-time';
      case codes.iterationLimit:
      case codes.solutionLimit:
      case codes.interrupted:
        return 'unfinished';
      default:
        return undefined;
    }
  }

  private objectiveIsBounded(): boolean {
    const { last } = this;
    return !!last?.cost.every((cost, at) => cost === 0 || Number.isFinite((cost > 0 ? last.lower : last.upper)[at]));
  }

  private callbacks(
    { settings }: SolveRequest,
    tell: (update: Update) => void,
    interrupted: () => boolean,
  ): HighsCallbackMap {
    const { mipImprovingSolution, mipInterrupt } = this.highs.constants.callbackType;
    let told = performance.now();
    return {
      [mipImprovingSolution]: ({ data }) => {
        tell({ kind: 'update', bound: -Infinity, values: data.mip_solution });
      },
      [mipInterrupt]: (event) => {
        // Branch and bound does not heed the iteration limit by itself.
        if (interrupted() || Number(event.data.mip_total_lp_iterations) > Number(settings.simplex_iteration_limit))
          event.interrupt();
        if (performance.now() - told < UPDATE_INTERVAL_MS) return;
        told = performance.now();
        tell({ kind: 'update', bound: event.data.mip_dual_bound ?? -Infinity });
      },
    };
  }

  private updateColumns({ cost, lower, upper, integer }: SolveRequest): void {
    const { model, last } = this;
    const held = last?.cost.length ?? 0;
    if (cost.length > held) model.addVars(lower.subarray(held), upper.subarray(held));
    let indices = changed([lower.subarray(0, held), last?.lower], [upper, last?.upper]);
    if (indices.length > 0)
      model.changeColsBounds({ kind: 'set', indices }, pick(lower, indices), pick(upper, indices));
    indices = changed([cost, last?.cost]);
    if (indices.length > 0) model.changeColsCost({ kind: 'set', indices }, pick(cost, indices));
    if (integer.includes(1)) {
      const types = integer as Int32Array & ArrayLike<VariableType>;
      model.changeColsIntegrality({ kind: 'range', from: 0, to: integer.length - 1 }, types);
    } else if (last?.integer.includes(1)) model.clearIntegrality();
  }

  private updateRows({ cost, rowLower: lower, rowUpper: upper, newRows }: SolveRequest): void {
    const { model, last } = this;
    const held = last?.rowLower.length ?? 0;
    if (lower.length > held) {
      const matrix = { format: 'csr', numRows: lower.length - held, numCols: cost.length, ...newRows } as const;
      model.addRows({ lower: lower.subarray(held), upper: upper.subarray(held), matrix });
    }
    const indices = changed([lower.subarray(0, held), last?.rowLower], [upper, last?.rowUpper]);
    if (indices.length > 0)
      model.changeRowsBounds({ kind: 'set', indices }, pick(lower, indices), pick(upper, indices));
  }
}
