// Ends avoidable loss without the solver: add the link that mends the most outages, then drop those not needed.
import { outageOf, type Outage } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { incidence } from '../../base/graph.js';
import { Effort } from '../../milp/effort.js';
import { lengthsWithout, type RouterPair, type Routes } from '../../network/layers.js';
import { Occupancy } from '../../network/limits/occupancy.js';
import { withinLimits } from '../../network/limits/violations.js';
import { clearBySearch, failingScenarios, type Clearance } from '../loss/avoidable.js';
import { lessened, LOSS_EFFORT, lossScore } from '../loss/least-loss.js';
import { avoidableObstacle, beyondRouting, strandedIn } from '../loss/stranded.js';
import { compare } from '../resilience/score.js';
import { copiesIn, withAdded, type Augmentation, type Candidates } from './augmentation.js';
import { pairDistances } from './distances.js';

const MOST_OUTAGES = 256;
/** Routers of a stranded part from which to try links. */
const MOST_ENDS = 12;
const QUICK_EFFORT = LOSS_EFFORT / 20;
/** Short searches while links are added, and as many while they are dropped. */
const MOST_SEARCHES = 100;
/** What the rounds that each add a link may cost, their searches aside. With a time limit, the clock alone ends them. */
const ADDING_WORK = 1e9;

/** A short search from routes that are nearly right. */
export function clearQuickly(problem: Problem, start: Routes): Clearance {
  const obstacle = avoidableObstacle(problem, start, []);
  if (obstacle) return { routes: start, clear: false, obstacle };
  return clearBySearch(problem, lessened(problem, start, { effort: QUICK_EFFORT }), 4 * QUICK_EFFORT);
}

/** Each new link mends an outage by keeping clear of it, so this ends even if no search helps. */
export function addGreedily(problem: Problem, candidates: Candidates, start: Routes): Augmentation | undefined {
  const { layers, threat, kernel, run } = problem;
  const added: RouterPair[] = [];
  const effort = new Effort(run.secondsLeft() < Infinity ? Infinity : ADDING_WORK);
  for (let routes = start, searches = 0; !effort.spent && !run.shouldStop();) {
    run.report({ phase: 'augment', done: added.length });
    const current = withAdded(problem, added);
    let outages: Outage[] = beyondRouting(current, routes);
    if (outages.length === 0) {
      const searching = added.length > 0 && searches++ < MOST_SEARCHES;
      const tried = searching ? clearQuickly(current, routes) : { routes, clear: false };
      if (tried.clear) return { added, routes: tried.routes };
      const [after, before] = [tried.routes, routes].map((own) => lossScore(current, own).slice(0, 2));
      if (compare(after, before) < 0) routes = tried.routes;
      const held = routes;
      const failing = failingScenarios(current, routes);
      if (failing?.length === 0 && withinLimits(current, routes)) return { added, routes };
      outages = failing?.map((scenario) => outageOf(held, threat.risks, scenario)) ?? [];
    }
    effort.spend(roundWork(current, outages));
    const choice = bestLink(current, candidates, added, outages.slice(0, MOST_OUTAGES));
    if (!choice) return undefined;
    added.push(choice.pair);
    const plant = kernel.graph(layers.plant, layers.length);
    const costs = lengthsWithout(layers, choice.fibers);
    const route = new Occupancy(withAdded(problem, added), routes).allowedRoute(plant, routes.length, costs);
    plant.dispose();
    if (!route) return undefined;
    routes = [...routes, route];
  }
  return undefined;
}

/** Counting the loss, which for several failures takes a pass for each risk, and then a look at each outage. */
function roundWork({ layers, threat }: Problem, outages: readonly Outage[]): number {
  const several = outages.some(({ scenario }) => scenario.length > 1);
  const passes = 50 + (several ? threat.risks.length : 0) + Math.min(MOST_OUTAGES, outages.length);
  return 3 * passes * (layers.length.length + layers.routes.length);
}

/** Takes out each link in turn while there are more than `least`, and sees whether the others do without it. */
export function withoutNeedless(problem: Problem, start: Augmentation, least: number): Augmentation {
  let augmentation = start;
  for (const pair of start.added.slice(0, MOST_SEARCHES)) {
    if (augmentation.added.length <= least || problem.run.shouldStop()) break;
    const at = augmentation.added.indexOf(pair);
    const added = augmentation.added.toSpliced(at, 1);
    const others = augmentation.routes.toSpliced(problem.layers.routes.length + at, 1);
    const { routes, clear } = clearQuickly(withAdded(problem, added), others);
    if (clear) augmentation = { added, routes };
  }
  return augmentation;
}

/**
 * A link for the stranded part with the fewest routers to choose from, and the fibers that it must keep off. Those that
 * mend the most outages come first, then those that end at routers with too few links, then the shortest.
 */
function bestLink(
  { layers, threat }: Problem,
  candidates: Candidates,
  added: readonly RouterPair[],
  outages: readonly Outage[],
): { pair: RouterPair; fibers: readonly number[] } | undefined {
  const splits = outages.flatMap((outage) =>
    strandedIn(layers, outage).map((parts) => {
      const partOf = new Int32Array(layers.logical.nodes).fill(-1);
      parts.forEach((routers, part) => routers.forEach((router) => (partOf[router] = part)));
      const mends = ([a, b]: RouterPair): boolean => partOf[a] !== partOf[b] && partOf[a] >= 0 && partOf[b] >= 0;
      return { fibers: outage.fibers, mends, smallest: parts[parts.length - 1], routers: parts.flat().length };
    }),
  );
  const split = splits.toSorted((a, b) => a.routers - b.routers || a.smallest.length - b.smallest.length).at(0);
  if (!split) return undefined;
  const degree = incidence(layers.logical).map(({ length }) => length);
  const ends = split.smallest.toSorted((a, b) => degree[a] - degree[b]);
  const distanceOf = pairDistances(layers, split.fibers);
  const best = candidates
    .pairs(candidates.list ? ends : ends.slice(0, MOST_ENDS))
    .filter((pair) => split.mends(pair) && (!candidates.list || copiesIn(added, pair) < candidates.copies(pair)))
    .map((pair) => ({
      pair,
      mended: splits.filter(({ mends }) => mends(pair)).length,
      needy: pair.filter((end) => degree[end] <= threat.failures).length,
      distance: distanceOf(pair),
    }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => b.mended - a.mended || b.needy - a.needy || a.distance - b.distance)
    .at(0);
  return best && { pair: best.pair, fibers: split.fibers };
}
