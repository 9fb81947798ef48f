import type { Problem } from '../../analysis/problem.js';
import { incidence, otherEnd } from '../../base/graph.js';
import { invert, pack, range } from '../../base/lists.js';
import { lowestBit } from '../../base/values.js';
import { laneWords } from '../../kernel/failures.js';
import type { Route } from '../../network/layers.js';
import { fiberRisks } from '../../network/risks.js';

/**
 * For each size from 1 up, the scenarios that are fatal exactly if one link is down in them, one after another. The
 * fatal scenarios of a routing are those that the link's route meets, plus others that its route cannot affect.
 */
export type Pivotal = readonly (readonly number[])[];

/** Routes that change one at a time, and the scenarios that hinge on each. */
export class Exposure {
  readonly routes: Route[];
  /** The risks that each fiber is part of. */
  readonly risksOf: readonly (readonly number[])[];
  /** Counted work, in about nanoseconds of the native kernel. */
  effort = 0;
  private readonly linkRisks: number[][];
  private readonly riskLinks: number[][];
  private readonly linksAt: number[][];
  private readonly router: Int32Array;
  /** For each link, how many risks of the prefix take it down. */
  private readonly down: Int32Array;

  constructor(
    private readonly problem: Problem,
    routes: readonly Route[],
  ) {
    const { layers, threat } = problem;
    this.routes = [...routes];
    this.risksOf = fiberRisks(layers, threat.risks);
    this.linkRisks = routes.map((route) => this.risksOn(route));
    this.riskLinks = invert(this.linkRisks, threat.risks.length);
    this.linksAt = incidence(layers.logical);
    this.router = Int32Array.from(threat.risks, ({ router }) => router);
    this.down = new Int32Array(routes.length);
  }

  /** The risks that take a route down, each once. */
  risksOn(route: Route): number[] {
    const risks = new Set<number>();
    for (const fiber of route) for (const risk of this.risksOf[fiber]) risks.add(risk);
    return [...risks];
  }

  setRoute(link: number, route: Route): void {
    this.routes[link] = route;
    this.setRisks(link, this.risksOn(route));
  }

  /** The link's pivotal scenarios of up to `size` risks, or of fewer if a size would cost more than `mostEffort`. */
  pivotal(link: number, size: number, mostEffort: number): Pivotal {
    const { layers, kernel } = this.problem;
    const { logical } = layers;
    const own = this.linkRisks[link];
    const ends = [logical.from[link], logical.to[link]];
    this.setRisks(
      link,
      own.filter((risk) => ends.includes(this.router[risk])),
    );
    const model = { logical, links: pack(this.riskLinks), router: this.router };
    const words = laneWords(this.router.length);
    const floodEffort = (words / 2) * (logical.from.length + 50);
    this.effort += 20_000 + 15 * (model.links.items.length + this.router.length);

    const found: number[][] = [];
    let branches: Branch[] | undefined = [{ prefix: [], barred: new Int32Array(words) }];
    while (branches) {
      this.effort += branches.length * floodEffort;
      const bits = kernel.pivotalAmong(model, link, pack(branches.map(({ prefix }) => prefix)));
      found.push(scenariosOf(branches, bits, words));
      this.effort += 10 * found[found.length - 1].length;
      branches = found.length < size ? this.branchOn(link, branches, mostEffort / floodEffort) : undefined;
    }
    this.setRisks(link, own);
    return found;
  }

  /**
   * A pivotal scenario parts the link's ends, so it has a risk of every other way between them. Each child takes one
   * such risk and bars those of its elder siblings, so that no scenario is found twice.
   */
  private branchOn(link: number, parents: readonly Branch[], most: number): Branch[] | undefined {
    const children: Branch[] = [];
    for (const { prefix, barred: inherited } of parents) {
      const barred = inherited.slice();
      for (const risk of this.risksOfBypass(link, prefix) ?? range(this.router.length)) {
        if (barred[risk >> 5] & (1 << risk)) continue;
        barred[risk >> 5] |= 1 << risk;
        if (children.push({ prefix: [...prefix, risk], barred: barred.slice() }) > most) return undefined;
      }
    }
    return children;
  }

  /** The risks on a way of few links between the link's ends that the prefix leaves, if there is one. */
  private risksOfBypass(link: number, prefix: readonly number[]): number[] | undefined {
    const { logical } = this.problem.layers;
    const { down } = this;
    const mark = (change: number): void => {
      down[link] += change;
      for (const risk of prefix) for (const lost of this.riskLinks[risk]) down[lost] += change;
    };
    mark(1);
    const [source, target] = [logical.from[link], logical.to[link]];
    const reachedBy = new Map([[source, -1]]);
    for (const router of reachedBy.keys()) {
      if (reachedBy.has(target)) break;
      for (const next of this.linksAt[router]) {
        const head = otherEnd(logical, next, router);
        if (down[next] === 0 && !reachedBy.has(head)) reachedBy.set(head, next);
      }
    }
    mark(-1);
    this.effort += 100 * reachedBy.size;
    if (!reachedBy.has(target)) return undefined;
    const risks: number[] = [];
    for (let at = target, by = reachedBy.get(at) ?? -1; by >= 0; by = reachedBy.get(at) ?? -1) {
      risks.push(...this.linkRisks[by]);
      at = otherEnd(logical, by, at);
    }
    return risks;
  }

  private setRisks(link: number, risks: number[]): void {
    for (const risk of this.linkRisks[link]) this.riskLinks[risk].splice(this.riskLinks[risk].indexOf(link), 1);
    for (const risk of risks) this.riskLinks[risk].push(link);
    this.linkRisks[link] = risks;
  }
}

/** The scenarios that hold the prefix and, beyond it, no barred risk. */
interface Branch {
  readonly prefix: readonly number[];
  /** A bit for each risk. */
  readonly barred: Int32Array;
}

function scenariosOf(branches: readonly Branch[], pivotal: Int32Array, words: number): number[] {
  const scenarios: number[] = [];
  branches.forEach(({ prefix, barred }, at) => {
    for (let word = 0; word < words; word++) {
      for (let bits = pivotal[at * words + word] & ~barred[word]; bits !== 0; bits &= bits - 1) {
        for (const risk of prefix) scenarios.push(risk);
        scenarios.push(32 * word + lowestBit(bits));
      }
    }
  });
  return scenarios;
}
