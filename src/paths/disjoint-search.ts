import type { Graph } from '../base/graph.js';
import { Random } from '../base/random.js';
import type { Run } from '../base/run.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Risk } from '../network/risks.js';
import { cutBound, tollBound } from './bounds.js';
import { Budget } from './budget.js';
import { commonEnd, starClaims, triangleClaims } from './by-flow.js';
import { Resources, type Claim, type Request, type SitePair } from './claims.js';
import { conflictSearch } from './conflict-search.js';
import { Negotiation } from './negotiation.js';

export const DEFAULT_EFFORT = 20_000;

export interface SearchSettings {
  /** Shortest-path searches allowed beyond flows and one greedy pass, which even an effort of 0 gets. */
  readonly effort?: number;
  /** Default: the run's, or 1. */
  readonly seed?: number;
  readonly run?: Run;
}

/** Mutually disjoint paths. `found === atMost` proves the set largest; `atMost < paths.length`, that not all fit. */
export interface Packing {
  /** For each pair, fibers from its first site to its second, or undefined. */
  readonly paths: (number[] | undefined)[];
  readonly found: number;
  readonly atMost: number;
}

interface Outcome {
  claims: readonly Claim[];
  atMost: number;
}

interface Attempt {
  readonly budget: Budget;
  readonly random: Random;
}

/**
 * Mutually disjoint paths for any pairs of sites in one plant; make one and ask it many times. Paths never share a
 * fiber, nor any of the given risks, save a site at which both end. A fiber that costs Infinity is absent.
 *
 * Pairs with a common end get paths of least total cost, unless a group stands in the way. For other pairs the problem
 * is NP-hard, and the paths are short but not proven shortest.
 */
export class DisjointSearch {
  private readonly resources: Resources;
  private readonly siteDisjoint: boolean;

  constructor(kernel: Kernel, plant: Graph, costs: Float64Array, risks: readonly Risk[] = []) {
    this.resources = new Resources(plant, kernel.graph(plant, costs), costs.slice(), risks);
    this.siteDisjoint = risks.filter(({ kind }) => kind === 'site').length === plant.nodes;
  }

  /** Looks for a path for every pair. It stops once that is refuted, with whatever paths it has by then. */
  routeAll(pairs: readonly SitePair[], settings: SearchSettings = {}): Packing {
    return this.route(pairs, true, settings);
  }

  /** Looks for a largest set of pairs that can all have paths. */
  routeMost(pairs: readonly SitePair[], settings: SearchSettings = {}): Packing {
    return this.route(pairs, false, settings);
  }

  dispose(): void {
    this.resources.graph.dispose();
  }

  private route(pairs: readonly SitePair[], all: boolean, { effort, seed, run }: SearchSettings): Packing {
    const requests = pairs.map(([source, target], at) => ({ at, source, target }));
    const attempt = { budget: new Budget(effort ?? DEFAULT_EFFORT, run), random: new Random(seed ?? run?.seed ?? 1) };
    const { claims, atMost } = this.solve(requests, all, attempt);
    const paths = pairs.map((): number[] | undefined => undefined);
    for (const { request, path } of claims) paths[request.at] = path;
    return { paths, found: claims.length, atMost };
  }

  /** Tries the methods from the cheapest to the complete, until the question is settled. */
  private solve(given: readonly Request[], all: boolean, attempt: Attempt): Outcome {
    const { resources } = this;
    const { budget } = attempt;
    const outcome: Outcome = { claims: [], atMost: given.length };
    const settled = (): boolean => outcome.claims.length === outcome.atMost || (all && outcome.atMost < given.length);

    const hub = commonEnd(given);
    if (hub !== undefined) {
      const star = starClaims(resources, given, hub, this.siteDisjoint);
      outcome.atMost = star.length;
      outcome.claims = this.greedy(star, budget);
      if (settled()) return outcome;
    }

    const shortest: Claim[] = [];
    for (const request of given) {
      if (budget.interrupted()) return { ...outcome, claims: larger(outcome.claims, this.greedy(shortest, budget)) };
      const claim = resources.around(request, []);
      if (claim) shortest.push(claim);
    }
    const requests = shortest.sort((a, b) => a.path.length - b.path.length).map(({ request }) => request);
    outcome.atMost = Math.min(outcome.atMost, requests.length);
    outcome.claims = larger(outcome.claims, this.greedy(shortest, budget));
    if (!settled()) outcome.atMost = Math.min(outcome.atMost, cutBound(resources, requests, outcome.claims));
    if (settled()) return outcome;

    const first = outcome.claims;
    outcome.claims = larger(first, this.greedy(triangleClaims(resources, requests) ?? [], budget));
    if (!settled() && budget.left > 0) {
      const negotiation = new Negotiation(resources, requests, outcome.claims, all ? Infinity : 1, attempt.random);
      this.negotiate(negotiation, requests, outcome, settled, budget);
      if (!settled() && all) {
        const answer = conflictSearch(resources, requests, outcome.claims, negotiation.prices, budget);
        if (answer === 'none') outcome.atMost--;
        else if (answer !== 'unknown') outcome.claims = answer;
      } else if (!settled()) this.searchSubsets(requests, outcome, attempt);
    }
    return outcome.claims === first ? outcome : { ...outcome, claims: this.shorten(outcome.claims, budget) };
  }

  /** Keeps each wish that fits beside those before it, and looks for a way round for each that does not. */
  private greedy(wishes: readonly Claim[], budget: Budget): Claim[] {
    const claims: Claim[] = [];
    for (const wish of wishes) {
      if (this.resources.clashes(wish, claims).length === 0) claims.push(wish);
      else if (!budget.interrupted()) {
        const detour = this.resources.around(wish.request, claims);
        if (detour) claims.push(detour);
      }
    }
    return claims;
  }

  /** Negotiates, now and then asking whether the tolls prove that no more can be had. */
  private negotiate(
    negotiation: Negotiation,
    requests: readonly Request[],
    outcome: Outcome,
    settled: () => boolean,
    budget: Budget,
  ): void {
    const count = requests.length;
    // The complete methods settle only small sets, so the more requests, the less is kept back for them.
    const reserve = budget.left * Math.min(0.5, 4 / count);
    let nextBound = 2 * count;
    for (let moves = 1; moves <= 16 * count ** 2 && budget.left > reserve && negotiation.move(budget); moves++) {
      outcome.claims = negotiation.best;
      if (!settled() && moves === nextBound && budget.spend(count)) {
        nextBound *= 2;
        outcome.atMost = Math.min(outcome.atMost, tollBound(this.resources, requests, negotiation.tolls));
      }
      if (settled()) return;
    }
  }

  /** Branch and bound over which requests to serve. Only subsets that can be routed are extended. */
  private searchSubsets(requests: readonly Request[], outcome: Outcome, attempt: Attempt): void {
    const open = [{ next: 0, claims: [] as readonly Claim[] }];
    for (let node = open.pop(); node && outcome.claims.length < outcome.atMost; node = open.pop()) {
      const { next, claims } = node;
      if (claims.length + requests.length - next <= outcome.claims.length) continue;
      if (!attempt.budget.spend()) return;
      open.push({ next: next + 1, claims });
      const beside = this.resources.around(requests[next], claims);
      let extended: readonly Claim[];
      if (beside) extended = [...claims, beside];
      else {
        const subset = [...claims.map(({ request }) => request), requests[next]];
        if (!attempt.budget.spend(2 * subset.length)) return;
        const answer = this.solve(subset, true, attempt);
        if (answer.atMost < subset.length) continue;
        if (answer.claims.length < subset.length) return;
        extended = answer.claims;
      }
      outcome.claims = larger(outcome.claims, extended);
      open.push({ next: next + 1, claims: extended });
    }
    outcome.atMost = outcome.claims.length;
  }

  /** Gives each claim in turn the cheapest path that the others leave it. */
  private shorten(given: readonly Claim[], budget: Budget): Claim[] {
    const claims = [...given];
    for (let at = 0; at < claims.length && !budget.interrupted(); at++) {
      claims[at] = this.resources.around(claims[at].request, claims) ?? claims[at];
    }
    return claims;
  }
}

function larger(first: readonly Claim[], second: readonly Claim[]): readonly Claim[] {
  return second.length > first.length ? second : first;
}
