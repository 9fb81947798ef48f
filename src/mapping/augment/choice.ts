import type { Problem } from '../../analysis/problem.js';
import { incidence, partsWithout } from '../../base/graph.js';
import { range, sum } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { Model, termsOf, type Row, type Term } from '../../milp/model.js';
import { Solver, type Solution } from '../../milp/solver.js';
import { linkSites, type RouterPair } from '../../network/layers.js';
import { scenarioParts, type Scenario } from '../../network/risks.js';
import { copiesIn, type Candidates } from './augmentation.js';
import { byDistance, pairDistances } from './distances.js';
import { relieves, type Shortage } from './shortages.js';

/** Far more parallel links than any augmentation that can be found has. */
const MOST_PARALLEL = 1000;
/** The shortest routes of the links only estimate the length of an augmentation, so the very best choice is not worth proving. */
const LENGTH_GAP = 0.01;
/** Presolve compares the variables in pairs, which no count of iterations shows: for 300 routers it takes minutes. */
const MOST_PRESOLVED = 1000;
/** What each variable costs a solve, beyond its iterations. */
const OPTION_WORK = 150;

/** A model of how many links to add between each two routers. It knows no routes, only what has been ruled out. */
export class Choice {
  private readonly model = new Model();
  private readonly solver: Solver;
  /** Variable `i` counts the links of `options[i]`. */
  private readonly options: { pair: RouterPair; distance: number }[];
  private readonly total: Row;
  /** Where wavelengths are limited, a link can do harm as well as good. */
  private readonly limited: boolean;

  constructor(
    private readonly problem: Problem,
    candidates: Candidates,
  ) {
    const { layers, run } = problem;
    const { model } = this;
    this.solver = new Solver(model, run);
    this.options = byDistance(layers, candidates.pairs());
    for (const { pair } of this.options) model.variable('links', { upper: candidates.copies(pair), integer: true });
    this.total = model.atLeast('total', termsOf(range(this.options.length)), 0);
    this.limited = layers.wavelengths.some((limit) => limit < Infinity);
    const exits = incidence(layers.plant);
    const pieces = partsWithout(layers.plant);
    incidence(layers.logical).forEach((own, router) => {
      const links = own.filter((link) => pieces.together(...linkSites(layers, link)));
      const room = sum(exits[layers.routerSite[router]].map((fiber) => layers.wavelengths[fiber])) - links.length;
      if (room < Infinity) model.atMost('room', termsOf(this.among((pair) => pair.includes(router))), room);
    });
  }

  dispose(): void {
    this.solver.dispose();
  }

  require(shortage: Shortage): void {
    this.model.atLeast('shortage', termsOf(this.among(relieves(shortage))), shortage.missing);
  }

  /** Added links must join these parts into one, with no help from other routers. */
  requireJoined(parts: readonly (readonly number[])[]): void {
    const partOf = new Int32Array(this.problem.layers.logical.nodes).fill(-1);
    parts.forEach((routers, part) => routers.forEach((router) => (partOf[router] = part)));
    const joining = this.among(([a, b]) => partOf[a] !== partOf[b] && partOf[a] >= 0 && partOf[b] >= 0);
    this.model.atLeast('joined', termsOf(joining), parts.length - 1);
    for (let part = 0; parts.length > 2 && part < parts.length; part++) {
      const leaving = joining.filter((links) => this.options[links].pair.some((end) => partOf[end] === part));
      this.model.atLeast('joined', termsOf(leaving), 1);
    }
  }

  /** No given link can join these routers to the others in this scenario, so an added one must, around its fibers. */
  requireAround(scenario: Scenario, routers: readonly number[]): void {
    const { fibers, routers: failed } = scenarioParts(this.problem.threat.risks, scenario);
    const [joins, distanceOf] = [relieves({ routers, failed, missing: 1 }), pairDistances(this.problem.layers, fibers)];
    this.model.atLeast('around', termsOf(this.among((pair) => joins(pair) && distanceOf(pair) < Infinity)), 1);
  }

  /** These routers cannot survive with the links that `added` has at them, so any augmentation must differ there. */
  exclude(added: readonly RouterPair[], routers: readonly number[]): void {
    const { model } = this;
    const inside = new Set(routers);
    const changes = this.among((pair) => pair.some((end) => inside.has(end))).flatMap((links) => {
      const held = copiesIn(added, this.options[links].pair);
      if (held === 0) return [links];
      const more = model.binary('more');
      model.atLeast(
        'more',
        [
          [links, 1],
          [more, -held - 1],
        ],
        0,
      );
      if (!this.limited) return [more];
      const fewer = model.binary('fewer');
      model.atMost(
        'fewer',
        [
          [links, 1],
          [fewer, MOST_PARALLEL - held + 1],
        ],
        MOST_PARALLEL,
      );
      return [more, fewer];
    });
    model.atLeast('differ', termsOf(changes), 1);
  }

  /** The fewest links that are not ruled out: Infinity if all are. If the solver is cut short, a bound on that. */
  fewest(effort: Effort): number {
    this.model.setRowBounds(this.total, 0, Infinity);
    this.model.setObjective('minimize', termsOf(range(this.options.length)));
    return Math.ceil(this.solve(effort, 0).bound - 1e-6);
  }

  /** Near the shortest `count` links that are not ruled out. */
  shortest(count: number, effort: Effort): RouterPair[] | 'none' | 'undecided' {
    this.model.setRowBounds(this.total, count, count);
    this.model.setObjective(
      'minimize',
      this.options.map(({ distance }, links): Term => [links, distance]),
    );
    const { status, values } = this.solve(effort, LENGTH_GAP);
    if (!values) return status === 'infeasible' ? 'none' : 'undecided';
    return this.options.flatMap(({ pair }, links) => range(values[links]).map(() => pair));
  }

  private solve(effort: Effort, gap: number): Solution {
    const { length } = this.options;
    effort.spend(OPTION_WORK * length);
    return effort.solve(this.solver, { gap, ...(length > MOST_PRESOLVED && { settings: { presolve: 'off' } }) });
  }

  private among(wanted: (pair: RouterPair) => boolean): number[] {
    return range(this.options.length).filter((links) => wanted(this.options[links].pair));
  }
}
