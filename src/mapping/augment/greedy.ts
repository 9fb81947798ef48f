// Augmentation without the solver: add the link that mends the most, then drop and exchange links.
import type { Problem } from '../../analysis/problem.js';
import { incidence } from '../../base/graph.js';
import { Effort } from '../../milp/effort.js';
import { lengthsWithout, type RouterPair, type Routes } from '../../network/layers.js';
import { Occupancy } from '../../network/limits/occupancy.js';
import { withinLimits } from '../../network/limits/violations.js';
import type { Obstacle } from '../candidate.js';
import { searchWork } from '../exact/core.js';
import { obstacleInPlant } from '../obstacles.js';
import { search } from '../search/search.js';
import { survives } from '../verifier.js';
import { amongGiven, betterAugmentation, withAdded, type Candidates, type Augmentation } from './augmentation.js';
import { pairDistances } from './distances.js';
import { outOfReach } from './out-of-reach.js';
import { fatalOutagesOf, mends, structuralOutages, type FatalOutage } from './shortages.js';

/** The searches of one run: as many as the work allows, within these counts. */
const WORK = 2e8;
const [FEWEST_SEARCHES, MOST_SEARCHES] = [3, 150];
/** What the rounds that each add a link may cost, their searches aside. */
const ADDING_WORK = 5e8;
/** Links to try, with a search for each, in the hope that one is the last. */
const TRIALS = 12;

export class Greedy {
  private readonly problem: Problem;
  private readonly candidates: Candidates;
  private readonly searching = new Effort(WORK);
  private readonly adding = new Effort(ADDING_WORK);
  private searches = 0;
  /** Set if it met a scenario that no added link can mend. */
  obstacle?: Obstacle;

  constructor(problem: Problem, candidates: Candidates) {
    this.problem = problem;
    this.candidates = candidates;
  }

  /** `failing` is the search's best routing of the given links. No augmentation can have fewer links than `least`. */
  augmentation(failing: Routes, least: number): Augmentation | undefined {
    const { list } = this.candidates;
    const shaped = this.mendStructure();
    const built = shaped && this.mendRouting(shaped, shaped.length > 0 ? this.searched(shaped) : failing);
    const augmentation = built ?? (list && !this.obstacle ? this.tried(list) : undefined);
    return augmentation && this.improve(augmentation, least);
  }

  /** Adds links until the IP layer would survive if no two links shared a fiber. */
  private mendStructure(): RouterPair[] | undefined {
    for (const added: RouterPair[] = []; ;) {
      const outages = structuralOutages(withAdded(this.problem, added));
      if (outages?.length === 0) return added;
      if (!outages || this.exhausted()) return undefined;
      const pair = this.ranked(added, outages).at(0);
      if (!pair) {
        this.obstacle = this.unmendable(outages);
        return undefined;
      }
      added.push(pair);
    }
  }

  /** Each round mends an outage with a link that avoids it, and so ends even if no search helps. */
  private mendRouting(added: RouterPair[], start: Routes): Augmentation | undefined {
    const { layers, kernel, run } = this.problem;
    for (let routes = start; ;) {
      run.report({ phase: 'augment', done: added.length });
      const current = withAdded(this.problem, added);
      const outages = fatalOutagesOf(current, routes);
      if (outages?.length === 0) return withinLimits(current, routes) ? { added, routes } : undefined;
      if (!outages || this.exhausted()) return undefined;
      const ranked = this.ranked(added, outages);
      if (ranked.length === 0) {
        const obstacle = obstacleInPlant(current, routes);
        this.obstacle = obstacle ? amongGiven(this.problem, obstacle) : this.unmendable(outages);
        return undefined;
      }
      const finished = this.bestOf(added, ranked);
      if (finished) return finished;

      const plant = kernel.graph(layers.plant, layers.length);
      const route = new Occupancy(withAdded(current, [ranked[0]]), routes).allowedRoute(
        plant,
        routes.length,
        lengthsWithout(layers, narrowest(outages).fibers),
      );
      plant.dispose();
      if (!route) return undefined;
      added.push(ranked[0]);
      routes = this.lessBroken(added, [...routes, route]);
    }
  }

  private unmendable(outages: readonly FatalOutage[]): Obstacle | undefined {
    const outage = narrowest(outages);
    return outOfReach(this.problem, this.candidates, outage, outage.parts[outage.parts.length - 1]);
  }

  private lessBroken(added: readonly RouterPair[], held: Routes): Routes {
    if (this.weary()) return held;
    const current = withAdded(this.problem, added);
    const fresh = this.searched(added);
    const [before, after] = [held, fresh].map((routes) => fatalOutagesOf(current, routes) ?? []);
    if (before.length === 0 || !withinLimits(current, fresh)) return held;
    return after.length === 0 ||
      (before[0].scenario.length - after[0].scenario.length || after.length - before.length) < 0
      ? fresh
      : held;
  }

  /** Takes out each link in turn, and sees whether the others do without it, or with a better one. */
  private improve(start: Augmentation, least: number): Augmentation {
    let augmentation = start;
    for (const pair of start.added) {
      if (this.weary() || augmentation.added.length <= Math.max(1, least)) break;
      augmentation = this.tried(augmentation.added.toSpliced(augmentation.added.indexOf(pair), 1)) ?? augmentation;
    }
    for (const pair of augmentation.added.length > 1 ? augmentation.added : []) {
      if (this.weary()) break;
      const others = augmentation.added.toSpliced(augmentation.added.indexOf(pair), 1);
      const current = withAdded(this.problem, others);
      const structural = structuralOutages(current);
      const outages = structural?.length ? structural : fatalOutagesOf(current, this.searched(others));
      const exchanged = outages?.length ? this.bestOf(others, this.ranked(others, outages)) : undefined;
      if (exchanged) augmentation = betterAugmentation(this.problem, augmentation, exchanged);
    }
    return augmentation;
  }

  /** The best augmentation that one more of the first few links completes. */
  private bestOf(added: readonly RouterPair[], ranked: readonly RouterPair[]): Augmentation | undefined {
    let best: Augmentation | undefined;
    for (const pair of ranked.slice(0, TRIALS)) {
      if (this.weary()) break;
      const augmentation = this.tried([...added, pair]);
      if (!augmentation) continue;
      best = betterAugmentation(this.problem, best, augmentation);
      if (searchWork(this.problem) * TRIALS > WORK) break;
    }
    return best;
  }

  private tried(added: readonly RouterPair[]): Augmentation | undefined {
    const current = withAdded(this.problem, added);
    if (structuralOutages(current)?.length !== 0) return undefined;
    const routes = this.searched(added);
    return survives(current, routes) ? { added, routes } : undefined;
  }

  private searched(added: readonly RouterPair[]): Routes {
    this.searches++;
    return search(withAdded(this.problem, added), { payer: this.searching }).routes;
  }

  /**
   * The links that can mend the narrowest outage. Those that end at routers with too few links come first, then those
   * that mend the most outages, then the shortest.
   */
  private ranked(added: readonly RouterPair[], outages: readonly FatalOutage[]): RouterPair[] {
    const { layers, threat } = withAdded(this.problem, added);
    const { candidates } = this;
    const outage = narrowest(outages);
    const degree = incidence(layers.logical).map(({ length }) => length);
    const ends = outage.parts[outage.parts.length - 1].toSorted((a, b) => degree[a] - degree[b]);
    const distanceOf = pairDistances(layers, outage.fibers);
    const helpful = candidates.firstFound(ends, (pairs) => {
      this.adding.spend(outages.length * (pairs.length / 4 + 2 * layers.routes.length) + 100 * layers.length.length);
      return pairs.filter(
        (pair) => mends(outage, pair) && candidates.allows(added, pair) && distanceOf(pair) < Infinity,
      );
    });
    return helpful
      .map((pair) => ({
        pair,
        needy: pair.filter((end) => degree[end] <= threat.failures).length,
        mended: outages.filter((other) => mends(other, pair)).length,
        distance: distanceOf(pair),
      }))
      .sort((a, b) => b.needy - a.needy || b.mended - a.mended || a.distance - b.distance)
      .map(({ pair }) => pair);
  }

  private weary(): boolean {
    const { searches, searching } = this;
    return (
      searches >= MOST_SEARCHES || (searches >= FEWEST_SEARCHES && searching.spent) || this.problem.run.shouldStop()
    );
  }

  /** With a time limit, the clock alone ends the adding. */
  private exhausted(): boolean {
    return this.problem.run.shouldStop() || (this.adding.spent && !this.problem.run.timed);
  }
}

/** The outage that cuts off the fewest routers. */
function narrowest(outages: readonly FatalOutage[]): FatalOutage {
  const cutOff = ({ parts }: FatalOutage): number => parts[parts.length - 1].length;
  return outages.reduce((best, outage) => (cutOff(outage) < cutOff(best) ? outage : best));
}
