// Mirrors native/core/rerouter.cpp and ecmp_sweeps.hpp, which explain the method, one lane at a time.
import { lowestBit } from '../../base/values.js';
import { TIE } from '../traffic.js';
import { LANES, type Bundle } from './bundle.js';
import { RouterSet } from './router-set.js';

const ALL = ~0;

export class Rerouter {
  readonly distance: Float64Array;
  private readonly share: Float64Array;
  private next = new Int32Array(0);
  private bundle!: Bundle;
  private readonly cost: Float64Array;
  private readonly detoured: RouterSet;
  private readonly pending: RouterSet;
  private readonly changed: RouterSet;
  private readonly change = new Float64Array(LANES);

  constructor(
    private readonly routers: number,
    private readonly metrics: Float64Array,
  ) {
    this.cost = metrics.slice();
    [this.distance, this.share] = [0, 1].map(() => new Float64Array(LANES * routers));
    [this.detoured, this.pending, this.changed] = [0, 1, 2].map(() => new RouterSet(routers));
  }

  routeIntact(bundle: Bundle, loads: Float64Array): void {
    const { intact, destinations } = bundle;
    this.aim(bundle);
    for (const set of [this.detoured, this.changed]) this.addAll(set);
    this.route();
    this.shiftLoads(loads);
    intact.distance.set(this.distance);
    intact.share.set(this.share);
    intact.next.set(this.next);
    bundle.connected = this.distance.every((away, at) => away < Infinity || at % LANES >= destinations.length);
    this.restore([]);
  }

  aim(bundle: Bundle): void {
    this.bundle = bundle;
    this.distance.set(bundle.intact.distance);
    this.share.set(bundle.intact.share);
    this.next = bundle.intact.next.slice();
  }

  fail(links: Iterable<number>): void {
    const { head, back, hopOfLink } = this.bundle;
    for (const link of links) {
      this.cost[link] = Infinity;
      if (hopOfLink[link] < 0) continue;
      for (const hop of [hopOfLink[link], back[hopOfLink[link]]]) {
        this.pending.add(head[back[hop]], this.next[hop]);
        this.next[hop] = 0;
      }
    }
    this.pending.drain(true, (router, lanes) => this.findDetoured(router, lanes));
    this.route();
  }

  restore(links: Iterable<number>): void {
    const { intact } = this.bundle;
    const copy = (from: Float64Array, to: Float64Array, set: RouterSet): void =>
      set.drain(true, (router) => {
        for (let at = LANES * router; at < LANES * (router + 1); at++) to[at] = from[at];
      });
    for (const link of links) this.cost[link] = this.metrics[link];
    copy(intact.distance, this.distance, this.detoured);
    copy(intact.share, this.share, this.changed);
    this.next.set(intact.next);
  }

  shiftLoads(loads: Float64Array): void {
    this.pending.drain(false, (router, lanes) => this.split(router, lanes));
    this.changed.forEach((router, lanes) => this.addChange(router, lanes, loads));
  }

  stretch(lengths: Float64Array, longest: Float64Array, afresh: boolean): void {
    const { firstHop, head, arc, back } = this.bundle;
    const { next, pending } = this;
    if (afresh) this.addAll(pending);
    pending.drain(true, (router, lanes) => {
      let differs = 0;
      for (; lanes !== 0; lanes &= lanes - 1) {
        const lane = lowestBit(lanes);
        let most = 0;
        for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) {
          if (next[hop] & (1 << lane))
            most = Math.max(most, longest[LANES * head[hop] + lane] + lengths[arc[hop] >> 1]);
        }
        if (most !== longest[LANES * router + lane]) differs |= 1 << lane;
        longest[LANES * router + lane] = most;
      }
      for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++)
        pending.add(head[hop], next[back[hop]] & differs);
    });
  }

  cutsOff(): boolean {
    const { firstHop } = this.bundle;
    let stranded = 0;
    this.detoured.forEach((router, lanes) => {
      for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) lanes &= ~this.next[hop];
      stranded |= lanes;
    });
    return stranded !== 0;
  }

  private addAll(set: RouterSet): void {
    for (let router = 0; router < this.routers; router++) set.add(router, ALL);
  }

  private findDetoured(router: number, thinned: number): void {
    const { firstHop, head, back } = this.bundle;
    const { next, detoured } = this;
    this.changed.add(router, thinned);
    let lost = thinned & ~detoured.lanes[router];
    for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) lost &= ~next[hop] | detoured.lanes[head[hop]];
    if (lost === 0) return;
    detoured.add(router, lost);
    for (let lanes = lost; lanes !== 0; lanes &= lanes - 1) this.distance[LANES * router + lowestBit(lanes)] = Infinity;
    for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++)
      this.pending.add(head[hop], next[back[hop]] & lost);
  }

  private route(): void {
    this.detoured.forEach((router, lanes) => this.pending.add(router, lanes));
    this.pending.drain(true, (router, lanes) => this.relax(router, lanes));
    this.changed.forEach((router, lanes) => this.chooseHops(router, lanes));
  }

  private relax(router: number, lanes: number): void {
    const { firstHop, head, arc } = this.bundle;
    const { distance, cost } = this;
    let nearer = 0;
    for (; lanes !== 0; lanes &= lanes - 1) {
      const lane = lowestBit(lanes);
      for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) {
        const through = distance[LANES * head[hop] + lane] + cost[arc[hop] >> 1];
        if (through >= distance[LANES * router + lane]) continue;
        distance[LANES * router + lane] = through;
        nearer |= 1 << lane;
      }
    }
    for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) {
      this.pending.add(head[hop], this.detoured.lanes[head[hop]] & nearer);
    }
  }

  private chooseHops(router: number, wanted: number): void {
    const { firstHop, head, arc, intact } = this.bundle;
    const { distance, next } = this;
    this.pending.add(router, wanted);
    for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) {
      next[hop] &= ~wanted;
      for (let lanes = wanted; lanes !== 0; lanes &= lanes - 1) {
        const lane = lowestBit(lanes);
        const through = distance[LANES * head[hop] + lane] + this.cost[arc[hop] >> 1];
        if (through < Infinity && through <= distance[LANES * router + lane] * TIE) next[hop] |= 1 << lane;
      }
      this.pending.add(head[hop], next[hop] ^ intact.next[hop]);
    }
  }

  private split(router: number, lanes: number): void {
    const { firstHop, head, back, own } = this.bundle;
    const { share, next } = this;
    let differs = 0;
    for (; lanes !== 0; lanes &= lanes - 1) {
      const lane = lowestBit(lanes);
      let held = own[LANES * router + lane];
      let ways = 0;
      for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) {
        held += share[LANES * head[hop] + lane] * ((next[back[hop]] >> lane) & 1);
        ways += (next[hop] >> lane) & 1;
      }
      const each = held / Math.max(ways, 1);
      if (each !== share[LANES * router + lane]) differs |= 1 << lane;
      share[LANES * router + lane] = each;
    }
    this.changed.add(router, differs);
    for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++)
      this.pending.add(head[hop], next[hop] & differs);
  }

  /** The lanes are summed by halves, as vectors of any width sum them. */
  private addChange(router: number, lanes: number, loads: Float64Array): void {
    const { firstHop, arc, intact } = this.bundle;
    const { share, next, change } = this;
    for (let hop = firstHop[router]; hop < firstHop[router + 1]; hop++) {
      if (((next[hop] | intact.next[hop]) & lanes) === 0) continue;
      for (let lane = 0, at = LANES * router; lane < LANES; lane++, at++) {
        change[lane] = share[at] * ((next[hop] >> lane) & 1) - intact.share[at] * ((intact.next[hop] >> lane) & 1);
      }
      for (let half = LANES >> 1; half > 0; half >>= 1) {
        for (let lane = 0; lane < half; lane++) change[lane] += change[lane + half];
      }
      loads[arc[hop]] += change[0];
    }
  }
}
