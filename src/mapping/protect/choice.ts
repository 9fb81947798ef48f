import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { Model, termsOf, type Row, type Term } from '../../milp/model.js';
import { Solver } from '../../milp/solver.js';
import { withTwins } from '../../network/backups.js';
import { routeLength } from '../../network/layers.js';
import { relieves, shortagesAt, structuralOutages } from '../augment/shortages.js';
import type { Obstacle } from '../candidate.js';
import { shortestRoutes } from '../shortest-paths.js';
import { protecting } from './protection.js';

/** A model of which links to protect. It knows no routes, only what has been ruled out. */
export class ProtectionChoice {
  private readonly model = new Model();
  private readonly solver: Solver;
  /** Variable `i` is 1 if `open[i]` is protected. Its backup is no shorter than its term here says. */
  private readonly distances: Term[];
  private readonly total: Row;
  /** Where wavelengths are limited, a backup can do harm as well as good. */
  private readonly limited: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly open: readonly number[],
  ) {
    const { layers, kernel, run } = problem;
    this.solver = new Solver(this.model, run);
    this.distances = shortestRoutes(kernel, withTwins(layers, open))
      .slice(layers.routes.length)
      .map((route): Term => [this.model.binary('protect'), routeLength(layers, route ?? [])]);
    this.total = this.model.atLeast('total', termsOf(range(open.length)), 0);
    this.limited = layers.wavelengths.some((limit) => limit < Infinity);
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** Whether this choice would fail even if no two routes shared a fiber. If so, the cuts that are too thin become rows. */
  rejectsAsThin(chosen: readonly number[]): boolean {
    const { from, to } = this.problem.layers.logical;
    const outages = structuralOutages(protecting(this.problem, chosen)) ?? [];
    for (const shortage of shortagesAt(this.problem, outages)) {
      const crosses = relieves(shortage);
      this.model.atLeast('shortage', termsOf(this.among((link) => crosses([from[link], to[link]]))), shortage.missing);
    }
    return outages.length > 0;
  }

  /** The obstacle stands until another of the links that it concerns is protected, or a backup gives up its wavelengths. */
  ruleOut(chosen: readonly number[], { reason, routers, links, scenario }: Obstacle): void {
    const { from, to } = this.problem.layers.logical;
    const inside = new Set(routers);
    const atOneCut = reason === 'logical-cut' || (reason === 'forced-routes' && scenario !== undefined);
    const concerns = (link: number): boolean =>
      atOneCut ? links.includes(link) : inside.size === 0 || inside.has(from[link]) || inside.has(to[link]);
    const more = this.among((link) => concerns(link) && !chosen.includes(link));
    this.requireChange(more, this.limited ? chosen : []);
  }

  /** Rules out this one choice. */
  skip(chosen: readonly number[]): void {
    this.requireChange(
      this.among((link) => !chosen.includes(link)),
      chosen,
    );
  }

  /** The fewest links that are not ruled out: Infinity if all choices are. If the solver is cut short, a bound on that. */
  fewest(effort: Effort): number {
    this.model.setRowBounds(this.total, 0, Infinity);
    this.model.setObjective('minimize', termsOf(range(this.open.length)));
    return Math.ceil(effort.solve(this.solver, { gap: 0 }).bound - 1e-6);
  }

  /** The `count` links, not ruled out, whose backups could be shortest, and a bound on the backups of all such choices. */
  shortest(count: number, effort: Effort): { links?: number[]; bound: number } {
    this.model.setRowBounds(this.total, count, count);
    this.model.setObjective('minimize', this.distances);
    const { status, values, bound } = effort.solve(this.solver, { gap: 0 });
    const links = values && this.open.filter((_, at) => values[at] > 0.5);
    return { links, bound: status === 'infeasible' ? Infinity : Math.max(0, bound) };
  }

  private requireChange(more: readonly number[], orDropped: readonly number[]): void {
    const dropped = this.among((link) => orDropped.includes(link));
    this.model.atLeast('differ', [...termsOf(more), ...termsOf(dropped, -1)], 1 - dropped.length);
  }

  private among(wanted: (link: number) => boolean): number[] {
    return range(this.open.length).filter((at) => wanted(this.open[at]));
  }
}
