import { ascending, range } from '../base/lists.js';
import type { Effort } from '../milp/effort.js';
import { Model, termsOf, type Row, type Term } from '../milp/model.js';
import { Solver } from '../milp/solver.js';
import { candidatesAcross, costOf, fibersWith, twinsOf, type Expansion, type Selection } from './expansion.js';
import { fibersAcross, thinCuts, type ThinCut } from './thin-cuts.js';

/** At least `missing` of these candidates must be laid. */
interface Need {
  readonly candidates: readonly number[];
  readonly missing: number;
}

/**
 * The cheapest candidates that leave the plant no thin cut: a set cover, whose rows are added as the cuts are found.
 * Variable `i` lays candidate `i`.
 */
export class Cover {
  private readonly model = new Model('minimize', 'Give fewer candidate fibers.');
  private readonly solver: Solver;
  private readonly needs = new Map<string, Need>();
  private readonly costTerms: Term[];
  private ceiling?: Row;
  private twinsOrdered = false;
  /** No selection that is not ruled out costs less. Infinity once all are ruled out. */
  bound = 0;

  constructor(private readonly expansion: Expansion) {
    this.costTerms = expansion.costs.map((cost): Term => [this.model.binary('lay', cost), cost]);
    this.solver = new Solver(this.model, expansion.run);
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** The cheapest cover that is not ruled out. Undefined if there is none, or effort or time ran out. */
  cheapest(effort: Effort): Selection | undefined {
    const { expansion, model } = this;
    while (!effort.spent && !expansion.run.shouldStop()) {
      expansion.run.report({ phase: 'fibers', bound: this.bound });
      const selection = model.size.rows === 0 ? [] : this.solve(effort);
      const cuts = selection && thinCuts(expansion, selection);
      if (!cuts) break;
      if (cuts.length === 0) return selection;
      for (const cut of cuts) if (!expansion.run.shouldStop()) this.require(cut);
    }
    return undefined;
  }

  /**
   * A cover without the solver: lays whatever meets the most needs for its cost, then drops what the others make
   * needless. `expansion` may have another clock than the solver's.
   */
  greedy(expansion: Expansion): Selection | undefined {
    for (;;) {
      const selection = greedyCover([...this.needs.values()], expansion);
      const cuts = selection && thinCuts(expansion, selection);
      if (!cuts) return undefined;
      if (cuts.length === 0) return selection;
      for (const cut of cuts) if (!expansion.run.shouldStop()) this.require(cut);
    }
  }

  /** Rules out this selection, and those that differ from it only by twins. */
  exclude(selection: Selection): void {
    this.orderTwins();
    const laid = new Set(selection);
    const terms = this.costTerms.map(([candidate]): Term => [candidate, laid.has(candidate) ? -1 : 1]);
    this.model.atLeast('differ', terms, 1 - selection.length);
  }

  /** Rules out this selection and every part of it. */
  excludeWithin(selection: Selection): void {
    const laid = new Set(selection);
    this.model.atLeast('more', termsOf(range(this.costTerms.length).filter((other) => !laid.has(other))), 1);
  }

  /** Of candidates that differ in nothing, the earlier is laid first, so that no selection returns in disguise. */
  private orderTwins(): void {
    if (this.twinsOrdered) return;
    this.twinsOrdered = true;
    for (const [earlier, later] of twinsOf(this.expansion))
      this.model.atLeast('twin', [...termsOf([earlier]), ...termsOf([later], -1)], 0);
  }

  private solve(effort: Effort): Selection | undefined {
    const { model, expansion } = this;
    const { status, values, bound } = effort.solve(this.solver, {});
    this.bound = status === 'infeasible' ? Infinity : Math.max(this.bound, bound);
    if (status !== 'optimal' || !values) return undefined;
    const laid = (chosen: Float64Array): number[] => range(chosen.length).filter((at) => chosen[at] === 1);
    const selection = laid(values);
    this.bound = costOf(expansion, selection);
    if (selection.every((candidate) => expansion.costs[candidate] > 0)) return selection;
    // A fiber that costs nothing is still not laid without need.
    this.ceiling ??= model.atMost('cost', this.costTerms, Infinity);
    model.setRowBounds(this.ceiling, -Infinity, this.bound);
    model.setObjective('minimize', termsOf(range(values.length)));
    const fewest = laid(effort.solve(this.solver, {}).values ?? values);
    model.setRowBounds(this.ceiling, -Infinity, Infinity);
    model.setObjective('minimize', this.costTerms);
    return costOf(expansion, fewest) <= this.bound ? fewest : selection;
  }

  private require(thin: ThinCut): void {
    const { expansion } = this;
    const candidates = candidatesAcross(expansion, (site) => thin.side[site] === 1, thin.cut);
    const missing = thin.needed - fibersAcross(expansion, thin, fibersWith(expansion, [])).length;
    const key = `${missing}:${candidates.join()}`;
    if (this.needs.has(key)) return;
    this.needs.set(key, { candidates, missing });
    this.model.atLeast('cut', termsOf(candidates), missing);
  }
}

/** Undefined if there is none, or the run was stopped. */
function greedyCover(needs: readonly Need[], { costs, run }: Expansion): Selection | undefined {
  const missing = needs.map((need) => need.missing);
  const meets = costs.map((): number[] => []);
  needs.forEach(({ candidates }, need) => candidates.forEach((candidate) => meets[candidate].push(need)));
  const laid = new Set<number>();
  const gains = meets.map((met) => met.filter((need) => missing[need] > 0).length);
  while (missing.some((count) => count > 0)) {
    let best = { candidate: -1, price: Infinity };
    gains.forEach((gain, candidate) => {
      if (gain > 0 && costs[candidate] / gain < best.price) best = { candidate, price: costs[candidate] / gain };
    });
    if (best.candidate < 0 || run.shouldStop()) return undefined;
    laid.add(best.candidate);
    gains[best.candidate] = 0;
    for (const need of meets[best.candidate]) {
      if (--missing[need] === 0) for (const candidate of needs[need].candidates) gains[candidate]--;
    }
  }
  for (const candidate of [...laid].sort((a, b) => costs[b] - costs[a])) {
    if (meets[candidate].some((need) => missing[need] === 0)) continue;
    laid.delete(candidate);
    for (const need of meets[candidate]) missing[need]++;
  }
  return [...laid].sort(ascending);
}
