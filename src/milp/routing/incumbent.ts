import { CrosslayerError } from '../../base/errors.js';
import type { Routes } from '../../network/layers.js';
import { Effort } from '../effort.js';
import type { Model } from '../model.js';
import type { Solution, SolveOptions } from '../solver.js';
import { reaches, tighten } from './bounds.js';

/** Survivable routes, with their value of the objective. */
export interface Incumbent {
  /** Undefined for a candidate that is not added. */
  readonly routes: Routes;
  readonly objective: number;
  /** Of all variables, unless it is a start that came without them. */
  readonly values?: Float64Array;
}

export interface RoutingSolveOptions extends Pick<SolveOptions, 'gap' | 'settings'> {
  /** Routes to start from, which must be survivable and fit all the model's rows. */
  start?: Incumbent;
  /** Whether the objective takes only whole values at its optimum, so that bounds can be rounded. */
  whole?: boolean;
  /** Ends once it is proven that nothing is better than this. */
  cutoff?: number;
  /** Ends at the first survivable routing. */
  firstOnly?: boolean;
  effort?: Effort;
  /** The phase under which to report progress. Default: no reports. */
  phase?: string;
  /** Sees the best objective and the bound, once there are any, for a caller that words its own reports. */
  onProgress?: (best?: number, bound?: number) => void;
}

export interface RoutingOutcome {
  /** `unfinished`: a stop, the effort, the gap, the cutoff or `firstOnly` came first. */
  status: 'optimal' | 'infeasible' | 'unfinished';
  /** The best routing that passed the verifier, which may be the start. */
  best?: Incumbent;
  /** No survivable routing is better. */
  bound: number;
}

/** The best routing and the best bound so far. A maximized objective is negated, so that every comparison here minimizes. */
export class IncumbentAndBound {
  readonly options: RoutingSolveOptions;
  readonly effort: Effort;
  best?: Incumbent;
  private bound = -Infinity;
  private readonly model: Model;
  private readonly sign: number;

  constructor(model: Model, options: RoutingSolveOptions) {
    this.model = model;
    this.options = options;
    this.effort = options.effort ?? new Effort();
    this.sign = model.sense === 'minimize' ? 1 : -1;
    this.best = options.start;
  }

  /** Returns whether the bound rose. */
  raise({ status, bound }: Pick<Solution, 'status' | 'bound'>): boolean {
    if (status === 'unbounded') throw new CrosslayerError('INTERNAL', 'A model is unbounded. Please report this bug.');
    if (status === 'infeasible' && this.best) throw numericalError('no solution where one is known');
    const before = this.bound;
    this.bound = Math.max(before, tighten(this.sign * bound, this.options.whole ?? false));
    return !reaches(before, this.bound);
  }

  /** `proven`: it is the optimum of a relaxation. */
  offer(routes: Routes, values: Float64Array, proven: boolean): void {
    const objective = this.model.objectiveAt(values);
    const [cost, least] = [this.sign * objective, this.cost()];
    if (cost < least || (!this.best?.values && reaches(least, cost))) this.best = { routes, objective, values };
    if (proven) this.bound = Math.max(this.bound, cost);
  }

  over(): boolean {
    const { cutoff, firstOnly, gap = 0 } = this.options;
    if (this.effort.spent || (cutoff !== undefined && reaches(this.bound, this.sign * cutoff))) return true;
    return this.best
      ? !!firstOnly || reaches(this.bound + gap * Math.abs(this.cost()), this.cost())
      : this.bound === Infinity;
  }

  outcome(): RoutingOutcome {
    const { best, bound, sign } = this;
    if (!reaches(bound, this.cost())) return { status: 'unfinished', best, bound: sign * bound };
    return best ? { status: 'optimal', best, bound: best.objective } : { status: 'infeasible', bound: sign * bound };
  }

  private cost(): number {
    return this.best ? this.sign * this.best.objective : Infinity;
  }
}

export function numericalError(what: string): CrosslayerError {
  const cure = 'Bring the largest and smallest numbers in the input closer together, or use a heuristic method.';
  return new CrosslayerError('SOLVER', `HiGHS lost precision and gave ${what}. ${cure}`);
}
