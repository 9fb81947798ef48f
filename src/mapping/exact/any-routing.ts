// Any survivable routing, or a proof that there is none, from whichever solver suits the problem.
import type { Problem } from '../../analysis/problem.js';
import { ClauseModel, fitsClauses } from '../../milp/clauses/clause-model.js';
import type { Effort } from '../../milp/effort.js';
import { checkModelSize, fitsSolver } from '../../milp/model.js';
import { sizeWithArcs } from '../../milp/routing/lightpaths.js';
import { RoutingModel } from '../../milp/routing/routing-model.js';
import { segmentsOf } from '../../milp/routing/segments.js';
import type { Routes } from '../../network/layers.js';
import { shortestRoutes } from '../shortest-paths.js';

export type Refusal = 'infeasible' | 'undecided';

interface Means {
  readonly effort: Effort;
  readonly refusal?: string;
}

/** A few seconds. */
const FIRST_TURN = 6e7;
/** Against one failure: about 50 ms, and only up to this many links times fibers. */
const [SHORT_TURN, SMALL] = [1e6, 20_000];
/** The integer program's turn, as a share of the one before it. */
const PROGRAM_SHARE = 1 / 4;

/**
 * Against several failures clause learning is far the stronger, but it cannot count: that eleven links do not fit on ten
 * wavelengths is plain to a linear program and all but endless for it. So the two take turns, each twice as long as the last.
 */
export function anyRouting(problem: Problem, { effort, refusal }: Means): Routes | Refusal {
  const { layers, threat, kernel, run } = problem;
  if (threat.failures > 1 && fitsClauses(layers)) {
    const clauses = new ClauseModel(problem, shortestRoutes(kernel, layers));
    for (let turn = FIRST_TURN; !clauses.full; turn *= 2) {
      let answer: Routes | Refusal = clauses.solve(effort.atMost(turn));
      if (answer !== 'undecided' || effort.spent || run.shouldStop()) return answer;
      answer = byProgram(problem, { effort: effort.atMost(PROGRAM_SHARE * turn) });
      if (answer !== 'undecided') return answer;
    }
  }
  if (threat.failures === 1 && refutedAtOnce(problem, effort)) return 'infeasible';
  return byProgram(problem, { effort, refusal });
}

/**
 * Most conflicts are small, and clause learning refutes them sooner than HiGHS can start. Routes that it finds are not
 * used, as they heed no length.
 */
function refutedAtOnce(problem: Problem, effort: Effort): boolean {
  const { layers, kernel } = problem;
  if (layers.routes.length * layers.length.length > SMALL || !fitsClauses(layers)) return false;
  return new ClauseModel(problem, shortestRoutes(kernel, layers)).solve(effort.atMost(SHORT_TURN)) === 'infeasible';
}

function byProgram(problem: Problem, { effort, refusal }: Means): Routes | Refusal {
  const { layers, run } = problem;
  const arcs = layers.pinned.filter((pinned) => !pinned).length * segmentsOf(layers).flat().length;
  if (refusal) checkModelSize(sizeWithArcs(arcs), refusal);
  if (!fitsSolver(sizeWithArcs(arcs)) || !effort.affords(arcs)) return 'undecided';
  run.report({ phase: 'prove' });
  const routing = new RoutingModel(problem, { simple: false, cure: refusal });
  // Any routing would do, but lengths lead the simplex method to one far sooner than no objective.
  routing.model.setObjective('minimize', routing.paths.lengthTerms());
  const { status, best } = routing.solve({ firstOnly: true, effort });
  return status === 'infeasible' ? status : (best?.routes ?? 'undecided');
}
