// The cheapest fibers with which the links can survive, by logic-based Benders decomposition: cover the plant's thin
// cuts, try to route, and rule out what fails. Without limits on routes the first cover can always be routed.
import { ascending, range } from '../base/lists.js';
import { degreeShortages, leastToAdd, shortagesAt, structuralOutages } from '../mapping/augment/shortages.js';
import { GRACE_SECONDS } from '../mapping/verifier.js';
import { Effort } from '../milp/effort.js';
import { Cover } from './cover.js';
import type { Expansion, Selection } from './expansion.js';
import { halves } from './halves.js';
import type { Trial } from './trial.js';

export interface Cheapest {
  /** The best that survives: the least cost, then the fewest links. It may cost more than the budget. */
  readonly best?: Trial;
  /** No selection that survives costs less. Infinity if none survives. */
  readonly bound: number;
  readonly fewestLinks: boolean;
  /** The cheapest trial that did not survive. */
  readonly failed?: Trial;
  /** The trial with every candidate laid, if that is proven not to survive. */
  readonly refuted?: Trial;
}

/** What the solver may spend on all covers together: a minute or so. */
const COVER_WORK = 2e9;
/** Trials, as many as this many links times fibers allow within the counts: after a failure, and among equal costs. */
const AFTER_FAILURE = { work: 2e5, fewest: 16, most: 400 };
const AMONG_EQUALS = { work: 4000, fewest: 0, most: 60 };

export function cheapestUpgrade(
  expansion: Expansion,
  attempt: (selection: Selection) => Trial,
  budget: number,
): Cheapest {
  // Under a time limit, half of it is kept for the routes.
  const cover = new Cover({ ...expansion, run: expansion.run.within(expansion.run.secondsLeft() / 2) });
  try {
    return new CheapestSearch(expansion, cover, attempt).run(budget);
  } finally {
    cover.dispose();
  }
}

class CheapestSearch {
  private best?: Trial;
  private failed?: Trial;
  private refuted?: Trial;
  /** The least cost of a selection that was ruled out without a proof. */
  private undecided = Infinity;
  /** Each selection that survived, for the bound on its links. */
  private readonly survivors: Trial[] = [];
  private trialsLeft: number;
  /** A new fiber can shorten a shortest path and so tighten `maxStretch`. Otherwise more fiber never does harm. */
  private readonly monotone: boolean;

  constructor(
    private readonly expansion: Expansion,
    private readonly cover: Cover,
    private readonly attempt: (selection: Selection) => Trial,
  ) {
    this.trialsLeft = this.allowed(AFTER_FAILURE);
    this.monotone = expansion.layers.limits.maxStretch === Infinity;
  }

  run(budget: number): Cheapest {
    const { expansion, cover } = this;
    const effort = new Effort(COVER_WORK);
    const outages = expansion.run.shouldStop() ? undefined : structuralOutages(expansion);
    const shortages = [...degreeShortages(expansion), ...shortagesAt(expansion, outages ?? [])];
    const leastLinks = leastToAdd(shortages);
    let equalsLeft = this.allowed(AMONG_EQUALS);
    while (!this.refuted && !this.weary()) {
      const selection = cover.cheapest(effort);
      if (!selection || cover.bound > Math.min(budget, this.best?.cost ?? Infinity)) break;
      if (cover.bound === this.best?.cost && (this.best.links <= leastLinks || equalsLeft-- <= 0)) break;
      const trial = this.tried(selection);
      if (trial.status !== 'survivable') this.ruleOut(trial);
      else if (trial.links <= leastLinks) break;
      else cover.exclude(selection);
    }
    if (!this.best && !this.failed && cover.bound <= budget && cover.bound < Infinity) {
      const selection = cover.greedy({ ...expansion, run: expansion.run.withGrace(GRACE_SECONDS / 4) });
      const trial = selection && this.tried(selection);
      if (trial?.status !== 'survivable') this.failed = trial;
    }
    const { best, failed, refuted, survivors } = this;
    const others = Math.min(cover.bound, this.undecided);
    const fewestLinks =
      best !== undefined &&
      (best.links <= leastLinks ||
        (others > best.cost &&
          survivors.every(({ cost, leastLinks: least }) => cost > best.cost || least >= best.links)));
    return { best, failed, refuted, fewestLinks, bound: refuted ? Infinity : Math.min(others, best?.cost ?? Infinity) };
  }

  private tried(selection: Selection): Trial {
    this.trialsLeft--;
    const trial = this.attempt(selection);
    if (trial.status !== 'survivable') return trial;
    this.survivors.push(trial);
    const { best } = this;
    if (!best || (trial.cost - best.cost || trial.links - best.links || selection.length - best.selection.length) < 0)
      this.best = trial;
    return trial;
  }

  private ruleOut(trial: Trial): void {
    const { selection, status, cost } = trial;
    const first = !this.failed;
    this.failed ??= trial;
    if (status !== 'infeasible') this.undecided = Math.min(this.undecided, cost);
    if (first && !this.best && !this.weary()) this.pareDownAll(selection);
    if (this.refuted) return;
    if (status === 'infeasible' && this.monotone) this.cover.excludeWithin(this.enlarged(selection));
    else this.cover.exclude(selection);
  }

  /** Finds something that survives, if anything does: lays every candidate, then takes away what can be spared. */
  private pareDownAll(cover: Selection): void {
    const { costs } = this.expansion;
    let held = this.tried(range(costs.length));
    if (held.status === 'infeasible' && this.monotone) this.refuted = held;
    if (held.status !== 'survivable') return;
    const drop = (candidates: readonly number[]): void => {
      const gone = new Set(candidates);
      const rest = held.selection.filter((candidate) => !gone.has(candidate));
      if (rest.length === held.selection.length || this.weary()) return;
      const trial = this.tried(rest);
      if (trial.status === 'survivable') held = trial;
      else if (candidates.length > 1) halves(candidates).forEach(drop);
    };
    const needed = new Set([...held.used, ...cover]);
    drop(held.selection.filter((candidate) => !needed.has(candidate)));
    const dearestFirst = held.selection.toSorted((a, b) => costs[b] - costs[a]);
    for (const inCover of [false, true])
      drop(dearestFirst.filter((candidate) => cover.includes(candidate) === inCover));
  }

  /** As many more candidates as still cannot survive, which makes the row that rules them out the stronger. */
  private enlarged(selection: Selection): Selection {
    const { costs } = this.expansion;
    let held = selection;
    const add = (candidates: readonly number[]): void => {
      if (candidates.length === 0 || this.weary()) return;
      const more = [...held, ...candidates].sort(ascending);
      if (this.tried(more).status === 'infeasible') held = more;
      else if (candidates.length > 1) halves(candidates).forEach(add);
    };
    const ceiling = this.best?.cost ?? Infinity;
    const others = range(costs.length).filter((other) => !selection.includes(other) && costs[other] <= ceiling);
    halves(others.sort((a, b) => costs[a] - costs[b])).forEach(add);
    return held;
  }

  private allowed({ work, fewest, most }: typeof AFTER_FAILURE): number {
    const { layers, existing } = this.expansion;
    return Math.max(fewest, Math.min(most, Math.floor(work / (layers.routes.length * existing))));
  }

  private weary(): boolean {
    return this.trialsLeft <= 0 || this.expansion.run.shouldStop();
  }
}
