import type { Problem } from '../../analysis/problem.js';
import { incidence } from '../../base/graph.js';
import { sum, union } from '../../base/lists.js';
import type { Random } from '../../base/random.js';
import type { KernelGraph } from '../../kernel/graph.js';
import type { Route } from '../../network/layers.js';
import type { Occupancy } from '../../network/limits/occupancy.js';
import type { OutageLoads, Effects } from './effects.js';
import type { SizedRoutes } from './sized-routes.js';

/** How often a route's guessed tolls are replaced by true ones before it is taken as it is. */
const ROUNDS = 4;

export interface Steering {
  /** What a risk costs if it would part more routers. By default so much that the route keeps off it if it can. */
  readonly lossToll?: number;
  /** A link at one of its routers, whose whole route it should follow from there. That link then never fails alone. */
  readonly along?: number;
}

/**
 * Proposes a route for one link. A risk's toll is the amount by which loads would pass their peaks if that link fell
 * with it too. Tolls are at first guessed, as if the two failures' effects added up, and made exact along the route.
 */
export class Proposer {
  private readonly plant: KernelGraph;
  private readonly costs: Float64Array;
  private readonly meanLength: number;
  private readonly fibersAt: number[][];
  /** For each link, the loads when it fails alone. */
  private readonly loadsAlone: (Float64Array | undefined)[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly effects: Effects,
    private readonly sized: SizedRoutes,
    private readonly occupancy: Occupancy,
    private readonly random: Random,
  ) {
    const { layers, kernel } = problem;
    this.plant = kernel.graph(layers.plant, layers.length);
    this.fibersAt = incidence(layers.plant);
    this.costs = new Float64Array(layers.length.length);
    this.meanLength = sum(layers.length) / layers.length.length || 1;
  }

  /** Each fiber costs up to `noise` more at random, in the unit of the traffic. */
  routeFor(link: number, noise: number, { lossToll, along }: Steering = {}): Route | undefined {
    const { sized, effects, random, costs } = this;
    const { length } = this.problem.layers;
    const present = sized.routes[link];
    const failed = { links: [link], routers: [] };
    const [alone] = effects.all([effects.linkKeys[link]], () => failed);
    const loadsAlone = (this.loadsAlone[link] ??= effects.loadsOf(failed));
    sized.setRoute(link, []);
    const without = sized.singles();
    // A route pays for a raised peak once, however many of its risks raise it. Half the time, those paid for are free.
    const paid = random.below(2) === 0 ? sized.withLink(link, sized.risksOn(present)) : [];
    // A link that shares all its fibers never fails alone, which may be what causes a peak.
    const hides = paid.length === 0 && random.below(2) === 0;
    const peaks = sized.peaksOf(hides ? without : [...without, alone, ...paid]);
    const guessed = peaks.map((peak, at) => peak - loadsAlone[at] + effects.intact[at]);
    const total = sum(peaks) || 1;
    const tollOf = (risk: number, effect: OutageLoads): number => {
      const parted = effect.loss - without[risk].loss;
      return excess(effect, peaks) + (parted > 0 ? (lossToll ?? 100 * total * parted) : 0);
    };
    const exact = without.map((_, risk) => sized.cachedWithLink(link, risk));
    const tolls = exact.map((known, risk) => (known ? tollOf(risk, known) : excess(without[risk], guessed)));
    const perLength = (1e-9 * total + noise * random.fraction()) / this.meanLength;
    const plain = length.map((own) => perLength * own + noise * random.fraction() ** 2);
    if (along !== undefined) for (const fiber of this.exitsFrom(along, link)) plain[fiber] += 50 * total;
    effects.effort += tolls.length * (80 + peaks.length / 2) + 15_000;

    let route: Route | undefined;
    for (let round = 0; round < ROUNDS; round++) {
      for (let fiber = 0; fiber < costs.length; fiber++) {
        costs[fiber] = plain[fiber];
        for (const risk of sized.risksOf[fiber]) costs[fiber] += tolls[risk];
      }
      route = this.occupancy.allowedRoute(this.plant, link, costs);
      effects.effort += 5000 + 60 * costs.length;
      const unsure = sized.risksOn(route ?? []).filter((risk) => !exact[risk]);
      if (unsure.length === 0) break;
      sized.withLink(link, unsure).forEach((effect, at) => {
        exact[unsure[at]] = effect;
        tolls[unsure[at]] = tollOf(unsure[at], effect);
      });
    }
    sized.setRoute(link, present);
    return route;
  }

  dispose(): void {
    this.plant.dispose();
  }

  /** The fibers by which `link` could leave the route of `other` before its far end. */
  private exitsFrom(other: number, link: number): number[] {
    const { plant, logical, routerSite } = this.problem.layers;
    const route = this.sized.routes[other];
    const isShared = [logical.from[link], logical.to[link]].includes(logical.from[other]);
    const farEnd = routerSite[isShared ? logical.to[other] : logical.from[other]];
    const sites = route.flatMap((fiber) => [plant.from[fiber], plant.to[fiber]]).filter((site) => site !== farEnd);
    return union(sites.map((site) => this.fibersAt[site])).filter((fiber) => !route.includes(fiber));
  }
}

function excess({ raised, loads }: OutageLoads, peaks: Float64Array): number {
  let total = 0;
  for (let at = 0; at < raised.length; at++) {
    const over = loads[at] - peaks[raised[at]];
    if (over > 0) total += over;
  }
  return total;
}
