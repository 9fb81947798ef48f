import { pack, range, sum, unpack, type PackedLists } from '../../base/lists.js';
import type { KernelRouting, RoutingProblem, Rules } from '../routing.js';
import { Constraints, type Rule } from './constraints.js';
import { RouteFinder, type Tariff } from './route-finder.js';

/** Lengths that differ by less than this factor are equal but for rounding. */
const CLEARLY_LESS = 1 - 1e-12;
const NO_OFFENSE: Tariff = { flat: Infinity };

/** Mirrors native/core/routing.hpp. */
export class Routing implements KernelRouting {
  private readonly constraints: Constraints;
  private readonly finder: RouteFinder;
  private readonly current: number[][];
  private readonly lengths: number[];
  private total: number;
  private committedTotal: number;
  /** What kept each link from being shorter when that was last tried, and the clock then (-1 once it has moved). */
  private readonly obstacles: Rule[][];
  private readonly triedAt: number[];
  private readonly routeJournal: { link: number; route: number[] }[] = [];
  private readonly surcharged: Rule[] = [];

  constructor(private readonly problem: RoutingProblem) {
    this.constraints = new Constraints(problem);
    this.finder = new RouteFinder(problem, this.constraints);
    this.current = unpack(problem.routes);
    this.lengths = this.current.map((route) => this.lengthOf(route));
    this.total = this.committedTotal = sum(this.lengths);
    this.obstacles = this.current.map(() => []);
    this.triedAt = this.current.map(() => -1);
  }

  addRules(rules: Rules): void {
    this.constraints.add(rules, this.current);
  }

  broken(): number {
    return this.constraints.broken.length;
  }

  length(): number {
    return this.total;
  }

  effort(): number {
    return this.finder.effort;
  }

  routes(): PackedLists {
    return pack(this.current);
  }

  detoured(): Int32Array {
    return new Int32Array(range(this.current.length).filter((link) => this.isDetoured(link)));
  }

  offenders(nth: number): Int32Array {
    return new Int32Array(this.offendersOf(this.constraints.broken[nth]));
  }

  setRoute(link: number, route: Int32Array): void {
    this.change(link, [...route]);
  }

  relieve(nth: number, frozen: number, most: number, growth: number, step: number): number {
    const { constraints, problem } = this;
    const rule = constraints.broken[nth];
    const tariff = { closed: rule };
    let best: { link: number; route: number[] } | undefined;
    let least = most;
    for (const link of this.offendersOf(rule)) {
      if (link === frozen || problem.pinned[link]) continue;
      const staying = this.lengths[link] + (constraints.penalty(link, this.current[link]) - constraints.price(rule));
      const route = this.finder.find(link, tariff, staying + least);
      const change = route ? this.lengthOf(route) + constraints.penalty(link, route) - staying : Infinity;
      if (!route || change >= least) continue;
      least = change;
      best = { link, route };
    }
    if (!best) return -1;
    if (rule.surcharge === 0) this.surcharged.push(rule);
    rule.surcharge = growth * Math.max(rule.surcharge, least) + step;
    this.change(best.link, best.route);
    return best.link;
  }

  shortcut(link: number, share: number): boolean {
    if (!this.isDetoured(link)) return false;
    const toll = share * (this.lengths[link] - this.problem.shortest[link]);
    const route = this.finder.find(link, { flat: toll }, this.lengths[link] * CLEARLY_LESS);
    if (route) this.change(link, route);
    return route !== undefined;
  }

  shorten(all: boolean): void {
    const { triedAt, obstacles, constraints } = this;
    if (all) triedAt.fill(-1);
    for (let clock = -1; clock !== constraints.clock;) {
      clock = constraints.clock;
      for (let link = 0; link < triedAt.length; link++) {
        if (!this.isDetoured(link)) continue;
        if (triedAt[link] >= 0 && obstacles[link].every(({ easedAt }) => easedAt <= triedAt[link])) continue;
        const route = this.finder.find(link, NO_OFFENSE, this.lengths[link] * CLEARLY_LESS);
        if (route) this.change(link, route);
        obstacles[link] = [...this.finder.obstacles];
        triedAt[link] = constraints.clock;
      }
    }
  }

  resetPrices(base: number): void {
    this.constraints.basePrice = base;
    for (const rule of this.surcharged) rule.surcharge = 0;
    this.surcharged.length = 0;
  }

  commit(): void {
    this.routeJournal.length = 0;
    this.committedTotal = this.total;
  }

  rollBack(): void {
    for (const { link, route } of this.routeJournal.reverse()) this.replaceRoute(link, route);
    this.total = this.committedTotal;
    this.commit();
  }

  dispose(): void {
    this.current.length = 0;
  }

  private offendersOf(rule: Rule): number[] {
    return rule.basis.members.filter((link) => {
      this.constraints.startVisit();
      return this.constraints.offends(link, rule);
    });
  }

  private isDetoured(link: number): boolean {
    return !this.problem.pinned[link] && this.problem.shortest[link] < this.lengths[link] * CLEARLY_LESS;
  }

  private lengthOf(route: readonly number[]): number {
    let total = 0;
    for (const fiber of route) total += this.problem.length[fiber];
    return total;
  }

  private change(link: number, route: number[]): void {
    this.routeJournal.push({ link, route: this.current[link] });
    this.replaceRoute(link, route);
  }

  private replaceRoute(link: number, route: number[]): void {
    const length = this.lengthOf(route);
    this.constraints.move(link, this.current[link], route);
    this.total += length - this.lengths[link];
    this.current[link] = route;
    this.lengths[link] = length;
    this.triedAt[link] = -1;
  }
}
