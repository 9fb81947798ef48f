import type { Problem } from '../../analysis/problem.js';
import { otherEnd } from '../../base/graph.js';
import { range, union } from '../../base/lists.js';
import { linkSites, type Route } from '../../network/layers.js';
import { diverseSets, limitsOf, longestAllowed, scarceFibers } from '../../network/limits/stated.js';
import { isOwnEnd, ownViolations } from '../../network/limits/violations.js';
import { segmentsOf, segmentsWithinLimits, type Segment } from '../routing/segments.js';
import type { ClauseSolver } from './clause-solver.js';
import { not, type Literal } from './propagator.js';

/** Sums of lengths are taken in another order than the verifier's, so they must err toward allowing a route. */
const ROUNDING = 1 + 1e-9;

/**
 * Routes within their limits, as clauses. A link has a variable for each segment, in neither direction: it uses one
 * segment at each of its ends, and none or two at any other site. That allows cycles apart from the route, which only
 * make a solution worse, and are dropped.
 */
export class RouteClauses {
  /** A literal that is always true. */
  readonly always: Literal;
  private readonly leaving: Segment[][];
  /** For each link, the literal of each fiber that it can use. */
  private readonly uses: Map<number, Literal>[] = [];
  private readonly meetings = new Map<number, Literal>();

  /** `likely` are routes to try first. If the run stops meanwhile, the clauses are incomplete. */
  constructor(
    private readonly problem: Problem,
    private readonly solver: ClauseSolver,
    likely: readonly (Route | undefined)[],
  ) {
    const { layers, threat, run } = problem;
    this.always = solver.variable();
    solver.clause([this.always]);
    this.leaving = segmentsOf(layers);
    const links = range(layers.routes.length);
    for (const link of links) {
      if (run.shouldStop()) return;
      this.uses.push(layers.pinned[link] ? this.pinnedRoute(link) : this.freeRoute(link, new Set(likely[link])));
    }
    for (const fiber of scarceFibers(layers)) {
      if (run.shouldStop()) return;
      solver.atMost(
        links.flatMap((link) => this.uses[link].get(fiber) ?? []),
        layers.wavelengths[fiber],
      );
    }
    for (const set of diverseSets(layers)) {
      if (run.shouldStop()) return;
      threat.risks.forEach((risk, at) => {
        const exposed = set.filter((link) => !isOwnEnd(layers, link, risk));
        solver.atMost(
          exposed.map((link) => this.meets(link, at)),
          1,
        );
      });
    }
  }

  /** A literal that is true if the risk takes the link down. Nothing makes it false otherwise, as nothing gains by that. */
  meets(link: number, risk: number): Literal {
    const { risks } = this.problem.threat;
    const key = link * risks.length + risk;
    let meets = this.meetings.get(key);
    if (meets !== undefined) return meets;
    const used = union(risks[risk].fibers.map((fiber) => [this.uses[link].get(fiber) ?? not(this.always)]));
    const possible = used.filter((literal) => literal !== not(this.always));
    meets = possible.length > 1 ? this.solver.variable() : (possible.at(0) ?? not(this.always));
    if (possible.length > 1) for (const literal of possible) this.solver.clause([not(literal), meets]);
    this.meetings.set(key, meets);
    return meets;
  }

  /** The routes of the solver's solution. */
  routes(): Route[] {
    const { layers } = this.problem;
    return this.uses.map((uses, link) => {
      if (layers.pinned[link]) return layers.routes[link] ?? [];
      const route: number[] = [];
      const isNext = ({ fibers: [first] }: Segment): boolean =>
        first !== route.at(-1) && this.solver.holds(uses.get(first) ?? not(this.always));
      const [source, target] = linkSites(layers, link);
      for (let site = source; site !== target;) {
        for (const fiber of this.leaving[site].filter(isNext)[0].fibers) {
          route.push(fiber);
          site = otherEnd(layers.plant, fiber, site);
        }
      }
      return route;
    });
  }

  /** These links may not all have these routes again. */
  forbid(links: readonly number[], routes: readonly Route[]): void {
    this.solver.clause(
      links.flatMap((link) => routes[link].map((fiber) => not(this.uses[link].get(fiber) ?? this.always))),
    );
  }

  private pinnedRoute(link: number): Map<number, Literal> {
    const { layers } = this.problem;
    const route = layers.routes[link] ?? [];
    if (ownViolations(layers, link, route).length > 0) this.solver.clause([]);
    return new Map(route.map((fiber) => [fiber, this.always]));
  }

  private freeRoute(link: number, likely: ReadonlySet<number>): Map<number, Literal> {
    const { solver, leaving } = this;
    const { layers } = this.problem;
    const uses = new Map<number, Literal>();
    const [literals, lengths]: number[][] = [[], []];
    for (const { fibers, length } of segmentsWithinLimits(layers, leaving, link, leaving.flat())) {
      if (uses.has(fibers[0])) continue;
      const literal = solver.variable(likely.has(fibers[0]));
      for (const fiber of fibers) uses.set(fiber, literal);
      literals.push(literal);
      lengths.push(length);
    }
    const longest = longestAllowed(limitsOf(layers, link));
    if (longest < Infinity) solver.atMost(literals, longest * ROUNDING, lengths);
    const ends = linkSites(layers, link);
    if (ends[0] === ends[1]) return uses;
    leaving.forEach((segments, site) => {
      const here = segments.flatMap(({ fibers }) => uses.get(fibers[0]) ?? []);
      const most = ends.includes(site) ? 1 : 2;
      if (here.length === most + 1) solver.clause(here.map(not));
      else if (here.length > most) solver.atMost(here, most);
      if (most === 1) solver.clause(here);
      else for (const entry of here) solver.clause(here.map((other) => (other === entry ? not(entry) : other)));
    });
    return uses;
  }
}
