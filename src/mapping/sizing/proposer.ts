import type { Problem } from '../../analysis/problem.js';
import { sum } from '../../base/lists.js';
import type { Random } from '../../base/random.js';
import type { KernelGraph } from '../../kernel/graph.js';
import type { Route } from '../../network/layers.js';
import type { Occupancy } from '../../network/limits/occupancy.js';
import type { Effect, Effects } from './effects.js';
import type { SizedRoutes } from './sized-routes.js';

/** How often a route's guessed tolls are replaced by true ones before it is taken as it is. */
const ROUNDS = 4;

/**
 * Proposes a route for one link. A risk's toll is the amount by which loads would pass their peaks if that link fell
 * with it too. Tolls are at first guessed, as if the two failures' effects added up, and made exact along the route.
 */
export class Proposer {
  private readonly plant: KernelGraph;
  private readonly costs: Float64Array;
  private readonly meanLength: number;

  constructor(
    private readonly problem: Problem,
    private readonly effects: Effects,
    private readonly sized: SizedRoutes,
    private readonly occupancy: Occupancy,
    private readonly random: Random,
  ) {
    const { layers, kernel } = problem;
    this.plant = kernel.graph(layers.plant, layers.length);
    this.costs = new Float64Array(layers.length.length);
    this.meanLength = sum(layers.length) / layers.length.length || 1;
  }

  /** Each fiber costs up to `noise` more at random, in the unit of the traffic. */
  routeFor(link: number, noise: number): Route | undefined {
    const { sized, effects, random, costs } = this;
    const { length } = this.problem.layers;
    const present = sized.routes[link];
    const key = effects.linkKeys[link];
    const [intact, alone] = effects.all([0, key], (at) => ({ links: at === 0 ? [] : [link], routers: [] }));
    sized.setRoute(link, []);
    const without = sized.singles();
    // A route pays for a raised peak once, however many of its risks raise it. Half the time, those paid for are free.
    const paid = random.below(2) === 0 ? sized.withLink(link, sized.risksOn(present)) : [];
    const peaks = sized.peaksOf([...without, alone, ...paid]);
    const guessed = peaks.map((peak, at) => peak - alone.loads[at] + intact.loads[at]);
    const total = sum(peaks) || 1;
    const tollOf = (risk: number, { loads, loss }: Effect): number =>
      excess(loads, peaks) + 100 * total * (loss - without[risk].loss);
    const exact = without.map((_, risk) => sized.cachedWithLink(link, risk));
    const tolls = exact.map((known, risk) => (known ? tollOf(risk, known) : excess(without[risk].loads, guessed)));
    const perLength = (1e-9 * total + noise * random.fraction()) / this.meanLength;
    const plain = length.map((own) => perLength * own + noise * random.fraction() ** 2);
    effects.effort += tolls.length * (60 + 2 * peaks.length) + 15_000;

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
}

function excess(loads: Float64Array, peaks: Float64Array): number {
  let total = 0;
  for (let link = 0; link < loads.length; link++) if (loads[link] > peaks[link]) total += loads[link] - peaks[link];
  return total;
}
