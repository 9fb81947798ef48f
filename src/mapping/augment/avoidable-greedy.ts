// Ends avoidable loss without the solver: add the link that mends the most outages, then drop those not needed.
import type { Outage } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { incidence } from '../../base/graph.js';
import { Effort } from '../../milp/effort.js';
import { lengthsWithout, type Layers, type RouterPair, type Routes } from '../../network/layers.js';
import { Occupancy } from '../../network/limits/occupancy.js';
import { withinLimits } from '../../network/limits/violations.js';
import { searchWork } from '../exact/core.js';
import { clearBySearch, failingScenarios, type Clearance } from '../loss/avoidable.js';
import { lessened, LOSS_EFFORT, lossScore } from '../loss/least-loss.js';
import { avoidableObstacle, beyondRouting, strandedIn } from '../loss/stranded.js';
import { compare } from '../resilience/score.js';
import { withAdded, type Augmentation, type Candidates } from './augmentation.js';
import { pairDistances } from './distances.js';
import type { Counting } from './fewest.js';
import { outOfReach } from './out-of-reach.js';
import { outagesOn } from './shortages.js';

const MOST_OUTAGES = 256;
const QUICK_EFFORT = LOSS_EFFORT / 20;
/** Short searches while links are added, and as many while they are dropped: so many at most, and as the work allows. */
const [MOST_SEARCHES, SEARCHING_WORK] = [100, 1e9];
/** What the rounds that each add a link may cost, their searches aside. With a time limit, the clock alone ends them. */
const ADDING_WORK = 1e9;

/** Routers that fiber joins in an outage, and that links leave in several parts. */
interface Split {
  readonly outage: Outage;
  /** How many they are. */
  readonly routers: number;
  readonly smallest: readonly number[];
  readonly mends: (pair: RouterPair) => boolean;
}

/** A short search from routes that are nearly right. */
export function clearQuickly(problem: Problem, start: Routes): Clearance {
  const obstacle = avoidableObstacle(problem, start, []);
  if (obstacle) return { routes: start, clear: false, obstacle };
  return clearBySearch(problem, lessened(problem, start, { effort: QUICK_EFFORT }), 4 * QUICK_EFFORT);
}

/** Each new link mends an outage by keeping clear of it, so this ends even if no search helps. */
export function addGreedily(
  problem: Problem,
  candidates: Candidates,
  start: Routes,
): Pick<Counting, 'augmentation' | 'obstacle'> {
  const { layers, kernel, run } = problem;
  const added: RouterPair[] = [];
  const effort = new Effort(problem.run.timed ? Infinity : ADDING_WORK);
  for (let routes = start, searches = 0; !effort.spent && !run.shouldStop();) {
    run.report({ phase: 'augment', done: added.length });
    const current = withAdded(problem, added);
    let outages: Outage[] = beyondRouting(current, routes);
    if (outages.length === 0) {
      if (added.length > 0 && searches++ < searchesFor(problem)) {
        const tried = clearQuickly(current, routes);
        if (tried.clear) return { augmentation: { added, routes: tried.routes } };
        const [after, before] = [tried.routes, routes].map((own) => lossScore(current, own).slice(0, 2));
        if (compare(after, before) < 0) routes = tried.routes;
      }
      const failing = failingScenarios(current, routes);
      if (failing?.length === 0 && withinLimits(current, routes)) return { augmentation: { added, routes } };
      outages = failing?.map(outagesOn(current, routes)) ?? [];
    }
    effort.spend(roundWork(current, outages));
    const splits = splitsIn(current.layers, outages.slice(0, MOST_OUTAGES));
    const split = splits.toSorted((a, b) => a.routers - b.routers || a.smallest.length - b.smallest.length).at(0);
    if (!split) return {};
    const pair = bestLink(current, candidates, added, split, splits);
    if (!pair) return { obstacle: outOfReach(problem, candidates, split.outage, split.smallest) };
    added.push(pair);
    const plant = kernel.graph(layers.plant, layers.length);
    const costs = lengthsWithout(layers, split.outage.fibers);
    const route = new Occupancy(withAdded(problem, added), routes).allowedRoute(plant, routes.length, costs);
    plant.dispose();
    if (!route) return {};
    routes = [...routes, route];
  }
  return {};
}

function searchesFor(problem: Problem): number {
  return Math.min(MOST_SEARCHES, Math.ceil(SEARCHING_WORK / searchWork(problem)));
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
  for (const pair of start.added.slice(0, searchesFor(problem))) {
    if (augmentation.added.length <= least || problem.run.shouldStop()) break;
    const at = augmentation.added.indexOf(pair);
    const added = augmentation.added.toSpliced(at, 1);
    const others = augmentation.routes.toSpliced(problem.layers.routes.length + at, 1);
    const { routes, clear } = clearQuickly(withAdded(problem, added), others);
    if (clear) augmentation = { added, routes };
  }
  return augmentation;
}

function splitsIn(layers: Layers, outages: readonly Outage[]): Split[] {
  return outages.flatMap((outage) =>
    strandedIn(layers, outage).map((parts) => {
      const partOf = new Int32Array(layers.logical.nodes).fill(-1);
      parts.forEach((routers, part) => routers.forEach((router) => (partOf[router] = part)));
      const mends = ([a, b]: RouterPair): boolean => partOf[a] !== partOf[b] && partOf[a] >= 0 && partOf[b] >= 0;
      return { outage, mends, smallest: parts[parts.length - 1], routers: parts.flat().length };
    }),
  );
}

/**
 * A link for the smallest part of a split. Those that mend the most of `all` come first, then those that end at routers
 * with too few links, then the shortest.
 */
function bestLink(
  { layers, threat }: Problem,
  candidates: Candidates,
  added: readonly RouterPair[],
  split: Split,
  all: readonly Split[],
): RouterPair | undefined {
  const degree = incidence(layers.logical).map(({ length }) => length);
  const ends = split.smallest.toSorted((a, b) => degree[a] - degree[b]);
  const distanceOf = pairDistances(layers, split.outage.fibers);
  return candidates
    .firstFound(ends, (pairs) =>
      pairs.filter((pair) => split.mends(pair) && candidates.allows(added, pair) && distanceOf(pair) < Infinity),
    )
    .map((pair) => ({
      pair,
      mended: all.filter(({ mends }) => mends(pair)).length,
      needy: pair.filter((end) => degree[end] <= threat.failures).length,
      distance: distanceOf(pair),
    }))
    .sort((a, b) => b.mended - a.mended || b.needy - a.needy || a.distance - b.distance)
    .at(0)?.pair;
}
