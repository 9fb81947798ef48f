// The checker works from the definitions and the saved result alone. It shares no code with what makes plans.
import { binomial, combinations } from '../base/combinations.js';
import { CrosslayerError } from '../base/errors.js';
import { range, sum, union } from '../base/lists.js';
import type { Run } from '../base/run.js';
import { plural, quote } from '../base/text.js';
import { fiberLinks, routeFault, type Routes } from '../network/layers.js';
import { namesOf } from '../network/names.js';
import type { Network } from '../network/network.js';
import { refuseBackups } from '../network/read-backups.js';
import { threatOf } from '../network/risks.js';
import { PlantCuts } from './plan-cuts.js';
import { cycleFaults } from './plan-cycles.js';
import { DetourLimits } from './plan-limits.js';
import { planError, readAmounts, readPlan, type SavedPlan } from './plan-schema.js';

/** One way in which a plan does not hold. */
export interface PlanViolation {
  /** The fibers that are cut when it shows. Empty if it shows with no failure. */
  failed: string[];
  /** What is wrong, for a planner. */
  message: string;
}

/** What recomputing every load of a saved plan found. The plan itself says which scenarios it covers. */
export interface PlanCheck {
  /** Whether all traffic fits the capacities, spare and wavelengths in every scenario, detours keep their limits, and the totals are true. */
  valid: boolean;
  /** How many different sets of cut fibers were examined. */
  scenarios: number;
  /** The first violations, 20 at most. */
  violations: PlanViolation[];
}

const MOST_VIOLATIONS = 20;
const MOST_SCENARIOS = 5_000_000n;
/** Sums of decimal fractions may be off by this share. */
const TOLERANCE = 1e-9;

const exceeds = (amount: number, limit: number): boolean => amount - limit > TOLERANCE * amount;
const differ = (a: number, b: number): boolean => exceeds(a, b) || exceeds(b, a);
/** As `union`, but with no work for the single ascending list of most scenarios. */
const merged = (lists: readonly (readonly number[])[]): readonly number[] =>
  lists.length === 1 && lists[0].every((item, at, list) => at === 0 || list[at - 1] < item) ? lists[0] : union(lists);
const shown = (amount: number): string => String(Number(amount.toPrecision(11)));

/** @throws `INVALID_INPUT` if `result` is not shaped like a plan, or names what the network does not have. */
export function checkPlan(
  network: Network,
  result: unknown,
  { routes, run }: { routes: Routes; run?: Run },
): PlanCheck {
  refuseBackups(network, 'a saved capacity plan', 'Remove "result", or "backup".');
  return new Checker(network, routes, readPlan(result)).check(run);
}

class Checker {
  private readonly network: Network;
  private readonly routes: Routes;
  private readonly plan: SavedPlan;
  private readonly demand: Float64Array;
  private readonly carried: Float64Array;
  private readonly spare: Float64Array;
  private readonly riders: number[][];
  private readonly positions: Record<'fiber' | 'link', Map<string, number>>;
  /** A plan that is not survivable says itself that it lacks wavelengths, which it can only where some are limited. */
  private readonly admitsShortage: boolean;
  /** The traffic and the number of the detours on each fiber. All 0 between scenarios. */
  private readonly detoured: { traffic: Float64Array; count: Int32Array };
  private readonly limits: DetourLimits;
  private readonly cuts: PlantCuts;
  private readonly violations: PlanViolation[] = [];

  constructor(network: Network, routes: Routes, plan: SavedPlan) {
    const { layers, links, fibers } = network;
    this.network = network;
    this.routes = routes;
    this.plan = plan;
    this.limits = new DetourLimits(network, plan.maxLength);
    this.demand = layers.demand.map((demand) => demand || 0);
    this.carried = readAmounts(plan.carried, links.ids, ['carried']);
    this.spare = readAmounts(plan.spare.links, fibers.ids, ['spare', 'links']);
    this.riders = fiberLinks(layers, routes);
    this.cuts = new PlantCuts(layers, this.riders);
    this.admitsShortage = (plan.status ?? 'survivable') !== 'survivable' && layers.wavelengths.some(Number.isFinite);
    this.detoured = { traffic: new Float64Array(fibers.ids.length), count: new Int32Array(fibers.ids.length) };
    const positions = (ids: readonly string[]): Map<string, number> => new Map(ids.map((id, at) => [id, at]));
    this.positions = { fiber: positions(fibers.ids), link: positions(links.ids) };
  }

  check(run?: Run): PlanCheck {
    const { plan, violations } = this;
    const { risks, failures } = threatOf(this.network.layers, plan);
    const count = range(failures).reduce((total, size) => total + binomial(risks.length, size + 1), 0n);
    if (count > MOST_SCENARIOS) {
      throw new CrosslayerError(
        'LIMIT',
        `result.failures: ${plural(count, 'scenario')} are too many for a plan. Run provision again.`,
      );
    }
    this.checkWorking();
    const covered = new Set<string>();
    const totals = { demand: sum(this.demand), carried: sum(this.carried), affected: 0, restored: 0, unsavable: 0 };
    plan.restoration.forEach((entry, at) => {
      if (run?.shouldStop()) throw run.stopError('checking the plan', 'Raise the limit.');
      const failed = merged([this.find('fiber', entry.failed, ['restoration', at, 'failed'])]);
      const key = failed.join();
      if (covered.has(key)) this.fault(failed, 'The plan lists this scenario twice.');
      covered.add(key);
      const { affected, restored, unsavable } = this.checkScenario(failed, at);
      totals.affected += affected;
      totals.restored += restored;
      totals.unsavable += unsavable;
    });
    for (let size = 1; size <= failures; size++) {
      for (const scenario of combinations(risks, size)) {
        if (violations.length === MOST_VIOLATIONS) break;
        const failed = merged(scenario.map(({ fibers }) => fibers));
        if (covered.has(failed.join())) continue;
        covered.add(failed.join());
        const hit = this.brokenBy(failed).filter((link) => this.carried[link] > 0);
        if (hit.length > 0) this.fault(failed, `The plan leaves out this scenario, which breaks ${this.name(hit)}.`);
      }
    }
    for (const key of ['demand', 'carried', 'affected', 'restored', 'unsavable'] as const) {
      this.checkClaim([], `traffic.${key}`, plan.traffic?.[key], totals[key]);
    }
    this.checkClaim([], 'spare.total', plan.spare.total, sum(this.spare));
    if (plan.goal) this.checkClaim([], 'objective', plan.objective, this.objective());
    for (const message of cycleFaults(this.network, this.routes, plan, this.cuts)) this.fault([], message);
    return { valid: violations.length === 0, scenarios: covered.size, violations };
  }

  private checkWorking(): void {
    const { plan, demand, carried, network } = this;
    const share = plan.goal === 'spare' ? 1 : plan.goal === 'absolute-fairness' ? this.objective() : undefined;
    this.routes.forEach((route, link) => {
      const carries = `Link ${namesOf(network.document).link(network.links.ids[link])} carries ${shown(carried[link])}`;
      if (exceeds(carried[link], demand[link])) this.fault([], `${carries}, above its demand of ${demand[link]}.`);
      else if (!route && carried[link] > 0) this.fault([], `${carries}, but has no route.`);
      else if (route && share !== undefined && differ(carried[link], share * demand[link])) {
        this.fault([], `${carries}, but the goal ${plan.goal} asks for ${shown(share * demand[link])}.`);
      }
    });
    if (plan.goal && plan.goal !== 'spare' && sum(this.spare) > 0) {
      this.fault([], `The goal ${plan.goal} may not add capacity.`);
    }
    this.riders.forEach((links, fiber) => {
      this.checkLoad([], fiber, this.trafficOf(links));
      if (!this.admitsShortage) this.checkWavelengths([], fiber, links.length);
    });
  }

  private checkScenario(failed: readonly number[], at: number): Record<'affected' | 'restored' | 'unsavable', number> {
    const { network, carried, plan } = this;
    const entry = plan.restoration[at];
    const broken = this.brokenBy(failed);
    const saved = this.checkDetours(failed, new Set(broken), at);
    const lost = this.find('link', entry.unsavable ?? [], ['restoration', at, 'unsavable']);
    const excused = this.admitsShortage ? (entry.blocked ?? []) : [];
    const isShort = (link: number): boolean =>
      exceeds(carried[link], saved.get(link) ?? 0) && !excused.includes(network.links.ids[link]);
    const short = plan.goal === 'spare' ? broken.filter(isShort) : [];
    if (short.length + lost.length > 0) this.checkGivenUp(failed, union([short, lost]));
    const [affected, restored] = [this.trafficOf(broken), sum(saved.values())];
    this.checkClaim(failed, 'affected', entry.affected, affected);
    this.checkClaim(failed, 'restored', entry.restored, restored);
    return { affected, restored, unsavable: this.trafficOf(lost) };
  }

  private checkGivenUp(failed: readonly number[], links: readonly number[]): void {
    const savable = this.cuts.stillJoined(links, failed).filter((link) => this.limits.allowDetour(link, failed));
    if (savable.length === 0) return;
    this.fault(failed, `The plan gives up traffic of ${this.name(savable)}, though fibers still join the ends.`);
  }

  /** Returns what each link's detour carries. Only fibers under a detour can carry more than before the cut. */
  private checkDetours(failed: readonly number[], broken: ReadonlySet<number>, at: number): Map<number, number> {
    const { network, carried } = this;
    const { traffic, count } = this.detoured;
    const saved = new Map<number, number>();
    const used: number[] = [];
    this.plan.restoration[at].detours.forEach((detour, step) => {
      const [link] = this.find('link', [detour.link], ['restoration', at, 'detours', step, 'link']);
      const route = this.find('fiber', detour.route, ['restoration', at, 'detours', step, 'route']);
      const fault = (problem: string): void =>
        this.fault(failed, `The detour of link ${namesOf(this.network.document).link(detour.link)} ${problem}.`);
      if (!broken.has(link)) fault('moves a link that is not broken');
      if (saved.has(link)) fault('is its second');
      if (routeFault(network.layers, link, route)) fault('is not a simple path from its source to its target');
      if (route.some((fiber) => failed.includes(fiber))) fault('uses a fiber that is cut');
      this.limits.faultsOf(link, route).forEach(fault);
      if (exceeds(detour.carried, carried[link]))
        fault(`carries more than the ${shown(carried[link])} that the link did`);
      saved.set(link, detour.carried);
      for (const fiber of route) {
        if (count[fiber]++ === 0) used.push(fiber);
        traffic[fiber] += detour.carried;
      }
    });
    for (const fiber of used) {
      for (const link of this.riders[fiber]) {
        if (broken.has(link)) continue;
        traffic[fiber] += carried[link];
        count[fiber]++;
      }
      this.checkLoad(failed, fiber, traffic[fiber]);
      this.checkWavelengths(failed, fiber, count[fiber]);
      traffic[fiber] = count[fiber] = 0;
    }
    return saved;
  }

  private trafficOf(links: readonly number[]): number {
    return links.reduce((total, link) => total + this.carried[link], 0);
  }

  private objective(): number {
    const { plan, carried, demand } = this;
    const loaded = range(demand.length).filter((link) => demand[link] > 0);
    const least = (values: number[], otherwise: number): number =>
      values.reduce((a, b) => Math.min(a, b), values[0] ?? otherwise);
    if (plan.goal === 'spare') return sum(this.spare);
    if (plan.goal === 'max-min')
      return least(
        loaded.map((link) => carried[link]),
        0,
      );
    if (plan.goal === 'absolute-fairness')
      return least(
        loaded.map((link) => carried[link] / demand[link]),
        1,
      );
    if (plan.goal === 'demand') return sum(carried);
    const worths = (this.network.document.logical?.links ?? []).map((link, at) => {
      const { alpha = plan.weights?.alpha ?? 1, beta = plan.weights?.beta ?? 1 } = link;
      const full = Math.min(carried[at], beta * demand[at]);
      return full + alpha * (carried[at] - full);
    });
    return sum(worths);
  }

  private checkLoad(failed: readonly number[], fiber: number, load: number): void {
    const limit = this.network.layers.capacity[fiber] + this.spare[fiber];
    if (!exceeds(load, limit)) return;
    this.fault(failed, `Fiber ${this.fiberName(fiber)} carries ${shown(load)}, but has room for ${shown(limit)}.`);
  }

  private checkWavelengths(failed: readonly number[], fiber: number, links: number): void {
    const limit = this.network.layers.wavelengths[fiber];
    if (links <= limit) return;
    this.fault(
      failed,
      `Fiber ${this.fiberName(fiber)} has ${plural(limit, 'wavelength')} for ${plural(links, 'link')}.`,
    );
  }

  private checkClaim(failed: readonly number[], key: string, claimed: number | undefined, actual: number): void {
    if (claimed !== undefined && differ(claimed, actual)) {
      this.fault(failed, `The plan gives ${key} as ${shown(claimed)}, but it is ${shown(actual)}.`);
    }
  }

  private brokenBy(failed: readonly number[]): readonly number[] {
    return merged(failed.map((fiber) => this.riders[fiber]));
  }

  private find(kind: 'fiber' | 'link', ids: readonly string[], path: (string | number)[]): number[] {
    return ids.map((id) => {
      const at = this.positions[kind].get(id);
      if (at === undefined) throw planError(path, `the network has no ${kind} ${quote(id)}.`);
      return at;
    });
  }

  private fiberName(fiber: number): string {
    return namesOf(this.network.document).fiber(this.network.fibers.ids[fiber]);
  }

  private name(links: readonly number[]): string {
    return namesOf(this.network.document).links(this.network.linkIds(links));
  }

  private fault(failed: readonly number[], message: string): void {
    if (this.violations.length < MOST_VIOLATIONS)
      this.violations.push({ failed: this.network.fiberIds(failed), message });
  }
}
