import type { Random } from '../base/random.js';
import type { Budget } from './budget.js';
import type { Claim, Request, Resources } from './claims.js';

/** How many times dearer a fiber is while another path holds it. */
export const HELD_FACTOR = 6;

/**
 * Negotiated routing, after McMurchie and Ebeling's PathFinder. A request without a path takes one by force, and those
 * that it evicts look for free ones. Fibers that are fought over grow dearer, until only those who need them use them.
 * It counts hops and not length, since a path with few fibers leaves most for the others.
 */
export class Negotiation {
  /** The largest set of disjoint claims seen. */
  best: readonly Claim[];
  /** How often each fiber was fought over. */
  readonly tolls: Float64Array;
  /** One more than the toll. */
  readonly prices: Float64Array;
  private claims: readonly Claim[];

  /** `requests` come shortest first. A move is taken back if it leaves more than `slack` fewer claims than the best. */
  constructor(
    private readonly resources: Resources,
    private readonly requests: readonly Request[],
    start: readonly Claim[],
    private readonly slack: number,
    private readonly random: Random,
  ) {
    this.best = this.claims = start;
    this.tolls = resources.flatCosts(0);
    this.prices = resources.flatCosts(1);
  }

  /** Makes one move, while some request has no claim. Returns false if the budget is spent. */
  move(budget: Budget): boolean {
    const { resources, prices, tolls, random } = this;
    const served = new Set(this.claims.map(({ request }) => request));
    const waiting = this.requests.filter((request) => !served.has(request));
    const request = waiting[Math.min(random.below(waiting.length), random.below(waiting.length))];
    const forced = budget.spend() && resources.cheapest(request, this.claims, prices, HELD_FACTOR);
    if (!forced) return false;

    const evicted = new Set<Claim>();
    for (const { rival, resource } of resources.clashes(forced, this.claims)) {
      evicted.add(rival);
      for (const fiber of resources.fibersOf(resource)) prices[fiber] = ++tolls[fiber] + 1;
    }
    const next = [...this.claims.filter((claim) => !evicted.has(claim)), forced];
    let homeless = evicted.size;
    for (const rival of random.shuffle([...evicted])) {
      if (next.length + homeless-- < this.best.length - this.slack || !budget.spend()) break;
      const moved = resources.around(rival.request, next, prices);
      if (moved) next.push(moved);
    }
    if (next.length >= this.best.length - this.slack) this.claims = next;
    if (next.length > this.best.length) this.best = next;
    return true;
  }
}
