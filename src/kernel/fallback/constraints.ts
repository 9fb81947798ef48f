import { emptyLists, unpack } from '../../base/lists.js';
import { DIVERSITY, type RoutingProblem, type Rules } from '../routing.js';
import { Basis } from './basis.js';

export interface Rule {
  readonly sites: readonly number[];
  readonly limit: number;
  /** The links that use the rule's fibers. */
  readonly basis: Basis;
  /** On top of the base price. */
  surcharge: number;
  /** Its position among the broken rules, or -1. */
  brokenAt: number;
  /** The clock when a link last left it. */
  easedAt: number;
  /** Scratch: the last visit that met it, and whether that visit's link would offend. */
  visit: number;
  offended: boolean;
}

/** Mirrors native/core/constraints.hpp: which links use which rules, and which rules that breaks. */
export class Constraints {
  readonly broken: Rule[] = [];
  readonly rulesOf: Rule[][];
  /** Counts the changes of route. */
  clock = 0;
  basePrice = 0;
  private visits = 0;

  constructor(private readonly problem: RoutingProblem) {
    this.rulesOf = emptyLists(problem.length.length);
  }

  add({ fibers, sites, limits }: Rules, routes: readonly (readonly number[])[]): void {
    const { signatures, signatureWords, length } = this.problem;
    const addedTo = emptyLists<Rule>(length.length);
    const ruleSites = unpack(sites);
    const added = unpack(fibers).map((ruleFibers, at) => {
      const basis = new Basis(signatures, signatureWords);
      const state = { surcharge: 0, brokenAt: -1, easedAt: 0, visit: 0, offended: false };
      const rule = { sites: ruleSites[at], limit: limits[at], basis, ...state };
      for (const fiber of ruleFibers) {
        this.rulesOf[fiber].push(rule);
        addedTo[fiber].push(rule);
      }
      return rule;
    });
    routes.forEach((route, link) => this.visitRules(route, addedTo).forEach((rule) => rule.basis.insert(link)));
    for (const rule of added) this.review(rule);
  }

  price(rule: Rule): number {
    return this.basePrice + rule.surcharge;
  }

  /** Starts a visit: `offends` remembers its answers until the next one. */
  startVisit(): void {
    this.visits++;
  }

  /** Whether the link, if it used the rule's fibers, would offend against it. */
  offends(link: number, rule: Rule): boolean {
    if (rule.visit === this.visits) return rule.offended;
    rule.visit = this.visits;
    return (rule.offended = this.judge(link, rule));
  }

  /** The prices of the rules that the link would offend against on this route, each once. */
  penalty(link: number, route: readonly number[]): number {
    this.startVisit();
    let total = 0;
    for (const fiber of route) {
      for (const rule of this.rulesOf[fiber])
        if (rule.visit !== this.visits && this.offends(link, rule)) total += this.price(rule);
    }
    return total;
  }

  move(link: number, before: readonly number[], after: readonly number[]): void {
    this.clock++;
    const left = this.visitRules(before, this.rulesOf);
    const joined = this.visitRules(after, this.rulesOf);
    const stays = this.visits;
    this.startVisit();
    for (const rule of left) {
      if (rule.visit === stays) {
        rule.visit = this.visits;
        continue;
      }
      rule.basis.remove(link);
      rule.easedAt = this.clock;
      this.review(rule);
    }
    for (const rule of joined) {
      if (rule.visit !== stays) continue;
      rule.basis.insert(link);
      this.review(rule);
    }
    this.startVisit();
  }

  private judge(link: number, rule: Rule): boolean {
    const { basis, limit } = rule;
    if (limit >= 0) return basis.members.length - Number(basis.members.includes(link)) >= limit;
    if (this.endsAt(link, rule)) return false;
    return limit === DIVERSITY ? this.meetsPartner(link, rule) : basis.dependsOnOthers(link);
  }

  private endsAt(link: number, { sites }: Rule): boolean {
    return sites.includes(this.problem.sources[link]) || sites.includes(this.problem.targets[link]);
  }

  private meetsPartner(link: number, rule: Rule): boolean {
    const sets = this.problem.limits?.diverseSet;
    if (!sets || sets[link] < 0) return false;
    return rule.basis.members.some(
      (other) => other !== link && sets[other] === sets[link] && !this.endsAt(other, rule),
    );
  }

  private isBroken(rule: Rule): boolean {
    const { basis, limit, sites } = rule;
    if (limit === DIVERSITY) return basis.members.some((link) => this.judge(link, rule));
    return limit >= 0 ? basis.members.length > limit : basis.dependencies > sites.length;
  }

  /** The rules on a route, each once. */
  private visitRules(route: readonly number[], rulesOf: readonly Rule[][]): Rule[] {
    this.startVisit();
    const met: Rule[] = [];
    for (const fiber of route) {
      for (const rule of rulesOf[fiber]) {
        if (rule.visit !== this.visits) met.push(rule);
        rule.visit = this.visits;
      }
    }
    return met;
  }

  private review(rule: Rule): void {
    const isBroken = this.isBroken(rule);
    if (isBroken === rule.brokenAt >= 0) return;
    if (isBroken) {
      rule.brokenAt = this.broken.push(rule) - 1;
      return;
    }
    const last = this.broken[this.broken.length - 1];
    this.broken[(last.brokenAt = rule.brokenAt)] = last;
    this.broken.pop();
    rule.brokenAt = -1;
  }
}
