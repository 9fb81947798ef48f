// Decides whether any routing survives, by clause learning. Against several failures the linear relaxation says little,
// because a link that is split over many routes is hardly ever down.
import { classifyRisks } from '../../analysis/failure-classes.js';
import { findFatal } from '../../analysis/fatal-scenarios.js';
import { outageOf, partsAfter } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { binomial } from '../../base/combinations.js';
import { incidence } from '../../base/graph.js';
import { sum } from '../../base/lists.js';
import type { Layers, Route, Routes } from '../../network/layers.js';
import { violationsOf } from '../../network/limits/violations.js';
import type { Scenario } from '../../network/risks.js';
import type { Effort } from '../effort.js';
import { linksBetweenSurvivors } from '../routing/splits.js';
import { ClauseSolver } from './clause-solver.js';
import { not, type Literal } from './propagator.js';
import { RouteClauses } from './route-clauses.js';

/** A few milliseconds, after which the clock is read. */
const STEPS_A_POLL = 2e5;
const WORK_A_STEP = 1.5;
const SCENARIOS_A_ROUND = 100;
const MOST_BYTES = 2 ** 28;

/** Whether the clauses for routes alone leave memory to learn in. A site's take the square of its degree. */
export function fitsClauses({ plant, routes }: Layers): boolean {
  const words = sum(incidence(plant).map(({ length }) => length * (length + 2)));
  return routes.length * (16 * words + 400 * plant.from.length) < MOST_BYTES / 4;
}

/**
 * Starts with routes alone. Each solution goes to the verifier, and each cut that a scenario takes down becomes a
 * clause. The clause does not name the scenario's risks. It says that the links which each of them took down cannot
 * all share any risk, and so stands for every scenario that would take the cut down in the same way.
 */
export class ClauseModel {
  private readonly solver = new ClauseSolver();
  private readonly paths: RouteClauses;
  private readonly sharings = new Map<string, Literal>();
  private readonly written = new Set<string>();
  private charged = 0;

  constructor(
    private readonly problem: Problem,
    likely: Routes,
  ) {
    this.paths = new RouteClauses(problem, this.solver, likely);
  }

  /** Whether it has all the memory that it may take, and so cannot go on. */
  get full(): boolean {
    return this.solver.bytes > MOST_BYTES;
  }

  /** After `undecided` it can be called again, and goes on from where it was. */
  solve(effort: Effort): Route[] | 'infeasible' | 'undecided' {
    const { solver, problem } = this;
    while (!effort.spent && !this.full && !problem.run.shouldStop()) {
      problem.run.report({ phase: 'prove' });
      const answer = solver.solve(STEPS_A_POLL);
      effort.spend(WORK_A_STEP * (solver.steps - this.charged));
      this.charged = solver.steps;
      if (answer === 'unsatisfiable') return 'infeasible';
      if (answer === 'undecided') continue;
      const routes = this.paths.routes();
      if (this.passes(routes, effort)) return routes;
    }
    return 'undecided';
  }

  /** Whether the routes survive. If they do not, it rules them out. */
  private passes(routes: readonly Route[], effort: Effort): boolean {
    const { layers, threat, kernel, run } = this.problem;
    // A length has no clauses of its own, and any other limit can do without.
    const broken = violationsOf(this.problem, routes);
    for (const { links } of broken) this.paths.forbid(links, routes);
    const classes = classifyRisks(layers, routes, threat.risks);
    const fatal = findFatal(kernel, classes, { failures: threat.failures, most: SCENARIOS_A_ROUND }, run);
    if (!fatal) return false;
    for (const scenario of fatal) this.ruleOut(routes, scenario);
    const scenarios = Number(binomial(classes.members.length, fatal.at(0)?.length ?? threat.failures));
    const hops = sum(routes.map(({ length }) => length));
    effort.spend(10 * threat.risks.length + 4 * hops * (fatal.length + 10) + (scenarios * routes.length) / 500);
    return fatal.length === 0 && broken.length === 0;
  }

  private ruleOut(routes: readonly Route[], scenario: Scenario): void {
    const { layers, threat } = this.problem;
    const { from, to } = layers.logical;
    const outage = outageOf(routes, threat.risks, scenario);
    const links = linksBetweenSurvivors(layers.logical, outage.routers);
    const takesDown = (risk: number, link: number): boolean =>
      threat.risks[risk].fibers.some((fiber) => routes[link].includes(fiber));
    for (const part of partsAfter(layers, outage).slice(1)) {
      const inside = new Set(part);
      const cut = links.filter((link) => inside.has(from[link]) !== inside.has(to[link]));
      const blamed = cut.map((link) => scenario.find((risk) => takesDown(risk, link)));
      const clause = scenario.flatMap((risk) => {
        const lost = cut.filter((_, at) => blamed[at] === risk);
        // A risk that takes a router with it changes what a cut is, so no other can stand in for it.
        if (threat.risks[risk].router >= 0) return lost.map((link) => not(this.paths.meets(link, risk)));
        return lost.length > 0 ? [not(this.sharing(lost))] : [];
      });
      const key = clause.toSorted((a, b) => a - b).join();
      if (!this.written.has(key)) this.solver.clause(clause);
      this.written.add(key);
    }
  }

  /** A literal that is true if one risk, of those that leave all routers up, takes down all of these links. */
  private sharing(links: readonly number[]): Literal {
    const { layers, threat } = this.problem;
    if (links.length === 1 && threat.kinds.includes('fibers') && !layers.pinned[links[0]]) return this.paths.always;
    let shared = this.sharings.get(links.join());
    if (shared !== undefined) return shared;
    shared = this.solver.variable();
    this.sharings.set(links.join(), shared);
    for (let risk = 0; risk < threat.risks.length; risk++) {
      if (threat.risks[risk].router >= 0) continue;
      this.solver.clause([shared, ...links.map((link) => not(this.paths.meets(link, risk)))]);
    }
    return shared;
  }
}
