import { binomial } from '../../base/combinations.js';
import { CrosslayerError } from '../../base/errors.js';
import { range } from '../../base/lists.js';
import { formatNumber } from '../../base/text.js';
import { unfolded } from '../../network/backups.js';
import type { Routes } from '../../network/layers.js';
import { riskLinks, type Scenario } from '../../network/risks.js';
import { classifyRisks, type FailureClasses } from '../failure-classes.js';
import type { Problem } from '../problem.js';
import { fatalBatches } from './fatal-batches.js';
import { avoidable, lossesOf, pairsAmong, type Loss } from './loss.js';
import { joinedPairs } from './parts.js';

export interface ScenarioLoss {
  readonly scenario: Scenario;
  readonly loss: Loss;
}

/** The loss in all scenarios of one size. */
export interface SizeLoss {
  readonly loss: Loss;
  /** How many of them have avoidable loss. */
  readonly avoidable: number;
  /** Some of the fatal ones, worst first. */
  readonly worst: ScenarioLoss[];
  /** Some of those with avoidable loss, the most of it first. */
  readonly worstAvoidable: ScenarioLoss[];
}

/** Beyond this many scenarios of one size, looking at each takes hours. */
const MOST_SCENARIOS = 2e10;
/** What is counted unasked: about a second's worth. */
const AFFORDABLE = { scenarios: 2e7, prefixWork: 4e7, fatal: 1e6 };

export function worstFirst(a: { loss: Loss }, b: { loss: Loss }): number {
  return b.loss.total - a.loss.total || avoidable(b.loss) - avoidable(a.loss);
}

export function mostAvoidableFirst(a: { loss: Loss }, b: { loss: Loss }): number {
  return avoidable(b.loss) - avoidable(a.loss) || b.loss.total - a.loss.total;
}

/** The loss of one routing in scenarios of any size. A link without a route counts as down. */
export class ScenarioLosses {
  private readonly problem: Problem;
  private readonly down: readonly (readonly number[])[];
  private readonly unrouted: readonly number[];

  constructor(
    problem: Problem,
    working: Routes,
    private readonly classes: FailureClasses = classifyRisks(problem.layers, working, problem.threat.risks),
  ) {
    const { layers, routes } = unfolded(problem.layers, working);
    this.problem = { ...problem, layers };
    this.down = riskLinks(layers, routes, problem.threat.risks);
    this.unrouted = range(routes.length).filter((link) => !routes[link]);
  }

  of(scenarios: readonly Scenario[]): ScenarioLoss[] {
    const outages = scenarios.map((scenario) => this.outage(scenario));
    return lossesOf(this.problem.layers, outages).map((loss, at) => ({ scenario: scenarios[at], loss }));
  }

  /** Whether `count` is quick for a size that has this many fatal scenarios. */
  affords(size: number, fatal: bigint): boolean {
    const { layers, threat } = this.problem;
    if (size === 1 || fatal === 0n) return true;
    const prefixWork =
      Number(binomial(threat.risks.length, size - 1)) * (500 + layers.length.length + layers.routes.length);
    return (
      binomial(threat.risks.length, size) <= AFFORDABLE.scenarios &&
      prefixWork <= AFFORDABLE.prefixWork &&
      fatal <= AFFORDABLE.fatal
    );
  }

  /** Sums over all scenarios of a size, and keeps the `most` worst. Undefined if the run was stopped. */
  count(size: number, most: number): SizeLoss | undefined {
    const found = { loss: { total: 0, plant: 0 }, avoidable: 0 };
    const [worst, worstAvoidable] = [new Leaders(most, worstFirst), new Leaders(most, mostAvoidableFirst)];
    const finished = this.visitFatal(size, (fatal) => {
      found.loss.total += fatal.loss.total;
      found.loss.plant += fatal.loss.plant;
      worst.offer(fatal);
      if (avoidable(fatal.loss) > 0) {
        found.avoidable++;
        worstAvoidable.offer(fatal);
      }
      return false;
    });
    return finished ? { ...found, worst: worst.ranked(), worstAvoidable: worstAvoidable.ranked() } : undefined;
  }

  /**
   * Up to `most` scenarios with avoidable loss, of the least size that has any, the most of it first. None means that
   * the plant forces all the loss. Undefined if the run was stopped.
   */
  findAvoidable(most: number): Scenario[] | undefined {
    const found = this.of([[]]).filter(({ loss }) => avoidable(loss) > 0);
    for (let size = 1; size <= this.problem.threat.failures && found.length === 0; size++) {
      const finished = this.visitFatal(size, (fatal) => {
        return avoidable(fatal.loss) > 0 && found.push(fatal) >= most && size > 1;
      });
      if (!finished && found.length === 0) return undefined;
    }
    return found
      .sort(mostAvoidableFirst)
      .slice(0, most)
      .map(({ scenario }) => scenario);
  }

  /** `visit` returns true to end. False if the run was stopped, which single risks are too quick to heed. */
  private visitFatal(size: number, visit: (fatal: ScenarioLoss) => boolean): boolean {
    const { layers, threat, kernel, run } = this.problem;
    const { risks } = threat;
    checkVisitable(risks.length, size);
    for (const { prefix, lasts } of fatalBatches(kernel, this.classes, size)) {
      if (size > 1 && run.shouldStop()) return false;
      if (size > 1) run.report({ phase: 'loss', done: prefix[0], total: risks.length });
      if (lasts.length === 0) continue;
      const { fibers, routers, links } = this.outage(prefix);
      const linked = joinedPairs(layers.logical, { lists: lasts.map((last) => this.down[last]), absent: links });
      const cuts = { lists: lasts.map((last) => risks[last].fibers), absent: fibers };
      const joined = joinedPairs(layers.plant, cuts, layers.routerSite);
      for (let at = 0; at < lasts.length; at++) {
        const pairs = pairsAmong(layers.logical.nodes - routers.length - Number(risks[lasts[at]].router >= 0));
        const loss = { total: pairs - linked[at], plant: pairs - joined[at] };
        if (visit({ scenario: [...prefix, lasts[at]], loss })) return true;
      }
    }
    return true;
  }

  /** Its lists are in no order, and fibers and links may repeat. */
  private outage(scenario: Scenario): { fibers: number[]; routers: number[]; links: number[] } {
    const { risks } = this.problem.threat;
    return {
      fibers: scenario.flatMap((risk) => risks[risk].fibers),
      routers: scenario.map((risk) => risks[risk].router).filter((router) => router >= 0),
      links: this.unrouted.concat(...scenario.map((risk) => this.down[risk])),
    };
  }
}

function checkVisitable(risks: number, size: number): void {
  if (binomial(risks, size) <= MOST_SCENARIOS) return;
  const scenarios = `${size} failures make ${formatNumber(binomial(risks, size))} scenarios`;
  const cure = 'Lower --failures, or look at a sample with verify --samples N.';
  throw new CrosslayerError('LIMIT', `${scenarios}, too many to test each for avoidable loss. ${cure}`);
}

/** The first `most` in an order, of any number that are offered. Each is kept once, and of equals the earlier stay. */
export class Leaders {
  private kept: ScenarioLoss[] = [];
  private lastKept?: ScenarioLoss;

  constructor(
    private readonly most: number,
    private readonly order: (a: ScenarioLoss, b: ScenarioLoss) => number,
  ) {}

  offer(item: ScenarioLoss): void {
    if (this.most === 0 || (this.lastKept && this.order(item, this.lastKept) >= 0)) return;
    if (this.kept.push(item) >= 2 * this.most) this.lastKept = this.ranked().at(this.most - 1);
  }

  ranked(): ScenarioLoss[] {
    const distinct = new Map(this.kept.map((item) => [item.scenario.join(), item]));
    return (this.kept = [...distinct.values()].sort(this.order).slice(0, this.most));
  }
}
