// Ties least loss and the option avoidableOnly to `map`.
import { classifyRisks } from '../../analysis/failure-classes.js';
import { lossOf, plantInPieces, riskLosses } from '../../analysis/loss/loss.js';
import { countingAll } from '../../analysis/loss/option.js';
import { ScenarioLosses } from '../../analysis/loss/scenario-losses.js';
import type { Problem } from '../../analysis/problem.js';
import { union } from '../../base/lists.js';
import { refuseOption } from '../../base/options.js';
import { Effort } from '../../milp/effort.js';
import { totalLength, type Routes } from '../../network/layers.js';
import type { Algorithm } from '../algorithm.js';
import { withAdded, Candidates } from '../augment/augmentation.js';
import { fewestToClear } from '../augment/avoidable-fewest.js';
import type { Candidate, Obstacle } from '../candidate.js';
import { settingsOf, type ExactDetails, type ExactOptions, type Settings } from '../exact/options.js';
import { obstacleInPlant } from '../obstacles.js';
import { retried, sparingTheEnd } from '../retries.js';
import { shortestRoutes } from '../shortest-paths.js';
import { fatalScenariosOf, GRACE_SECONDS } from '../verifier.js';
import { clearByRetries, clearBySearch, clearBySolver } from './avoidable.js';
import { bestOf, leastLoss } from './least-loss.js';
import { solveAvoidable, solveLeastLoss } from './loss-model.js';

/** How far an algorithm goes: to the search, to the solver for a verdict, or to the solver for the best routes. */
export type Depth = 'search' | 'auto' | 'exact';

/** What `auto` may spend on a verdict and on the count of added links, and `exact` on a proof of the least loss. */
const WORK = { deciding: 1e9, counting: 1e8, proving: 5e6 };

/** The same algorithm where all can survive. Where not, the routes that it returns have the least loss found. */
export function withLeastLoss<Options extends ExactOptions, Details extends ExactDetails>(
  algorithm: Algorithm<Options, Details>,
  depth: Depth,
): Algorithm<Options, Details | ExactDetails> {
  return {
    options: algorithm.options,
    run(asked, options, network) {
      const problem = { ...asked, threat: countingAll(asked.threat) };
      if (asked.threat.avoidableOnly && plantMayLose(problem)) {
        return withoutAvoidableLoss(problem, settingsOf(options, network), depth);
      }
      const answer = algorithm.run(problem, options, network);
      if (answer.added?.length || (!answer.obstacle && passesVerifier(problem, answer.routes))) return answer;
      if (lossOf(problem.layers, answer.routes, problem.threat.risks).total === 0) return answer;
      const least = leastOf(problem, answer.routes, depth);
      if (fatalScenariosOf(problem, least.routes)?.length === 0)
        return { routes: least.routes, lowerBound: answer.lowerBound };
      return {
        ...answer,
        lowerBound: undefined,
        ...least,
        obstacle: answer.obstacle && onRoutes(problem, answer.obstacle, least.routes),
      };
    },
  };
}

/** The verifier remembers what it has passed, so this costs a survivable routing nothing. */
function passesVerifier(problem: Problem, routes: Routes): boolean {
  if (problem.threat.failures > 1 && problem.run.shouldStop()) return false;
  return fatalScenariosOf({ ...problem, run: problem.run.withGrace(GRACE_SECONDS) }, routes)?.length === 0;
}

function leastOf(problem: Problem, start: Routes | undefined, depth: Depth): Candidate<never> {
  const { layers, threat, kernel } = problem;
  const found = leastLoss(problem, start);
  const reached = lossOf(layers, found.routes, threat.risks).total === found.lossBound;
  const plain = reached && totalLength(layers, found.routes) <= totalLength(layers, shortestRoutes(kernel, layers));
  // With more failures, routes of the least loss may be long so as to survive those too.
  if (depth !== 'exact' || plain || (reached && threat.failures > 1)) return found;
  const solved = solveLeastLoss(problem, new Effort(WORK.proving));
  if (!solved) return found;
  const routes = bestOf(problem, [found.routes, solved.routes]);
  const lossBound = lossOf(layers, solved.routes, threat.risks).total;
  return { routes, lossBound, ...(solved.shortest && { lowerBound: totalLength(layers, solved.routes) }) };
}

/** The same obstacle, with fibers at which these routes fail rather than the routes that were tried first. */
function onRoutes({ layers, threat }: Problem, obstacle: Obstacle, routes: Routes): Obstacle {
  if (obstacle.reason === 'logical-cut')
    return { ...obstacle, fibers: union(obstacle.links.map((link) => routes[link] ?? [])) };
  if (obstacle.reason !== 'competing-links' || obstacle.limits || threat.failures > 1) return obstacle;
  const fatal = new Set(
    riskLosses(layers, routes, threat.risks).flatMap(({ total }, risk) => (total > 0 ? threat.risks[risk].fibers : [])),
  );
  const still = obstacle.fibers.filter((fiber) => fatal.has(fiber));
  if (still.length > 0) return { ...obstacle, fibers: still };
  const taken = union(obstacle.links.map((link) => routes[link] ?? []));
  return { ...obstacle, fibers: taken.filter((fiber) => fatal.has(fiber)) };
}

/** False only if no scenario has plant loss, so that all loss is avoidable. */
export function plantMayLose(problem: Problem): boolean {
  const { layers, threat, kernel } = problem;
  const routes = shortestRoutes(kernel, layers);
  if (plantInPieces(layers) || obstacleInPlant(problem, routes)) return true;
  if (threat.kinds.join() === 'fibers') return false;
  // A scenario that parts the plant is fatal on any routes.
  const losses = new ScenarioLosses(problem, routes, classifyRisks(layers, routes, threat.risks));
  for (let size = 1; size <= threat.failures; size++) {
    if (!losses.affords(size, 1n) || losses.count(size, 0)?.loss.plant !== 0) return true;
  }
  return false;
}

function withoutAvoidableLoss(problem: Problem, settings: Settings, depth: Depth): Candidate<ExactDetails> {
  if (settings.exportModel !== undefined || settings.cold || settings.formulation !== 'cutset') {
    const cause = 'exportModel, cold and formulation do not work with avoidableOnly on a plant that a failure can part';
    refuseOption(cause, 'Leave them out.');
  }
  const effortFor = (work: number): Effort => new Effort(depth === 'exact' ? Infinity : work);
  const least = leastLoss(problem);
  const tried = clearBySearch(problem, least.routes);
  // A time limit is for using, unless adding links still needs some of it.
  const timed = problem.run.timed && !settings.augment;
  const solved =
    depth === 'search' ? tried : clearBySolver(problem, tried, effortFor(timed ? Infinity : WORK.deciding));
  const given = timed && depth === 'auto' ? clearByRetries(problem, solved) : solved;
  const { routes, obstacle } = given;
  if (given.clear) {
    const details = settings.augment ? { fewestAdded: true, addedLowerBound: 0 } : undefined;
    return { ...(depth === 'exact' ? shortestClear(problem, routes, settings.gap) : { routes }), details };
  }
  if (!settings.augment)
    return { ...(depth === 'exact' ? leastOf(problem, routes, depth) : { ...least, routes }), obstacle };

  const candidates = new Candidates(problem.layers.logical.nodes, settings.candidates);
  const first = fewestToClear(problem, candidates, given, depth === 'search' ? undefined : effortFor(WORK.counting));
  const counted =
    depth === 'auto'
      ? retried(
          sparingTheEnd(problem),
          first,
          (count) => count.augmentation ?? count.obstacle,
          (asked) => fewestToClear(asked, candidates, clearBySolver(asked, given, new Effort()), new Effort()),
        )
      : first;
  if (!counted.augmentation) return { ...least, routes, obstacle: counted.obstacle };
  const { added } = counted.augmentation;
  const current = withAdded(problem, added);
  const again = clearBySearch(current, leastLoss(current, counted.augmentation.routes).routes);
  return {
    added,
    routes: bestOf(current, [counted.augmentation.routes, ...(again.clear ? [again.routes] : [])]),
    details: { fewestAdded: added.length === counted.least, addedLowerBound: counted.least },
  };
}

function shortestClear(problem: Problem, found: Routes, gap: number): Candidate<never> {
  const { layers, kernel } = problem;
  const length = totalLength(layers, found);
  if ((1 - gap) * length <= totalLength(layers, shortestRoutes(kernel, layers))) return { routes: found };
  const solved = solveAvoidable(problem, new Effort());
  if (typeof solved === 'string') return { routes: found };
  return { routes: bestOf(problem, [found, solved]), lowerBound: totalLength(layers, solved), optimal: true };
}
