import type { Problem } from '../../analysis/problem.js';
import { range, sum, union, unpack } from '../../base/lists.js';
import type { Route } from '../../network/layers.js';
import { fiberRisks, riskLinks } from '../../network/risks.js';
import { Scenarios } from '../../traffic/scenarios.js';
import type { OutageLoads, Effects, Failed } from './effects.js';

/** What a routing needs and loses. */
export interface Needs {
  /** The sum of the links' peaks. */
  readonly capacity: number;
  /** Parted pairs of routers and lost traffic: summed over the single risks, and then over all scenarios. */
  readonly losses: readonly number[];
}

/** Routes that change one at a time, with the links that each risk takes down. */
export class SizedRoutes {
  readonly routes: Route[];
  /** The risks of each fiber. */
  readonly risksOf: readonly (readonly number[])[];
  private readonly down: number[][];
  private readonly keys: number[];
  private stamp = 0;

  constructor(
    private readonly problem: Problem,
    private readonly effects: Effects,
    routes: readonly Route[],
  ) {
    const { layers, threat } = problem;
    this.routes = [...routes];
    this.risksOf = fiberRisks(layers, threat.risks);
    this.down = riskLinks(layers, routes, threat.risks).map((links) => [...links]);
    this.keys = this.down.map((_, risk) => effects.keyOf(this.failedWith(risk)));
  }

  /** An empty route takes the link off the fibers, so that no risk takes it down. */
  setRoute(link: number, route: Route): void {
    const key = this.effects.linkKeys[link];
    for (const risk of this.risksOn(this.routes[link])) {
      this.down[risk].splice(this.down[risk].indexOf(link), 1);
      this.keys[risk] -= key;
    }
    for (const risk of this.risksOn(route)) {
      this.down[risk].push(link);
      this.keys[risk] += key;
    }
    this.routes[link] = route;
  }

  risksOn(route: Route): number[] {
    return union(route.map((fiber) => this.risksOf[fiber]));
  }

  /** The effect of each risk alone. */
  singles(): OutageLoads[] {
    return this.effects.all(this.keys, (risk) => this.failedWith(risk));
  }

  /** The effect of each of the risks if it took down a link that is off the fibers too. */
  withLink(link: number, risks: readonly number[]): OutageLoads[] {
    const keys = risks.map((risk) => this.keys[risk] + this.effects.linkKeys[link]);
    return this.effects.all(keys, (at) => this.failedWith(risks[at], link));
  }

  cachedWithLink(link: number, risk: number): OutageLoads | undefined {
    return this.effects.cached(this.keys[risk] + this.effects.linkKeys[link]);
  }

  /** For each risk on the link's route that parts routers, the other links that it takes down. */
  rivalsOf(link: number): number[][] {
    const risks = this.risksOn(this.routes[link]);
    const keys = risks.map((risk) => this.keys[risk]);
    const effects = this.effects.all(keys, (at) => this.failedWith(risks[at]));
    return risks.filter((_, at) => effects[at].loss > 0).map((risk) => this.down[risk].filter((one) => one !== link));
  }

  /** Each link's most load among the effects, or with nothing failed. */
  peaksOf(effects: readonly OutageLoads[]): Float64Array {
    const peaks = this.effects.intact.slice();
    const stamp = ++this.stamp;
    for (const effect of effects) {
      if (effect.stamp === stamp) continue;
      effect.stamp = stamp;
      const { raised, loads } = effect;
      for (let at = 0; at < raised.length; at++) if (loads[at] > peaks[raised[at]]) peaks[raised[at]] = loads[at];
      this.effects.effort += 20 + 2 * raised.length;
    }
    return peaks;
  }

  needs(): Needs {
    const { layers, threat } = this.problem;
    const singles = this.singles();
    const losses = lossesOf(singles, () => 1);
    if (threat.failures === 1) return { capacity: sum(this.peaksOf(singles)), losses };
    const scenarios = new Scenarios(layers, this.routes, threat);
    const [sets] = scenarios.batches(Infinity);
    const outages = scenarios.outagesOf(sets);
    const [links, routers] = [unpack(outages.links), unpack(outages.routers)];
    const failed = range(sets.length).map((at) => ({ links: union([links[at]]), routers: routers[at] }));
    const all = this.effects.all(
      failed.map((one) => this.effects.keyOf(one)),
      (at) => failed[at],
    );
    this.effects.effort += 1000 * (sets.length + threat.risks.length);
    const weighed = lossesOf(all, (at) => scenarios.weightOf(sets[at]));
    return { capacity: sum(this.peaksOf(all)), losses: [...losses, ...weighed] };
  }

  private failedWith(risk: number, ...more: number[]): Failed {
    const { router } = this.problem.threat.risks[risk];
    return { links: [...this.down[risk], ...more], routers: router < 0 ? [] : [router] };
  }
}

function lossesOf(effects: readonly OutageLoads[], weightAt: (at: number) => number): number[] {
  let [pairs, traffic] = [0, 0];
  effects.forEach(({ loss, lost }, at) => {
    if (loss === 0) return;
    pairs += loss * weightAt(at);
    traffic += lost * weightAt(at);
  });
  return [pairs, traffic];
}
