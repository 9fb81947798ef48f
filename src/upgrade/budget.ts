// The candidates that remove the most plant loss for a budget: a greedy choice, then an integer program.
import { ascending, range } from '../base/lists.js';
import type { Effort } from '../milp/effort.js';
import { fitsSolver, Model, termsOf, type Term, type Variable } from '../milp/model.js';
import { withSolver, type Solver } from '../milp/solver.js';
import { candidatesAcross, costOf, type Expansion, type Selection } from './expansion.js';
import { bestValue, countableSize, lossBySize, partingsOf, rejoined, type Parting } from './partings.js';

export interface Purchase {
  readonly selection: Selection;
  /** Its plant loss, summed over the single risks. Undefined if there was no time to count it. */
  readonly loss?: number;
  /** Whether no selection within the budget leaves less loss, or as little for less. */
  readonly proven: boolean;
}

/** A selection with what is to be least, in order: the loss of each size of scenario, the cost, the number of fibers. */
interface Rated {
  readonly selection: Selection;
  readonly partings: readonly Parting[];
  readonly score: readonly number[];
}

/** Smaller scenarios come first: no loss of two failures is removed at the price of a loss of one. */
export function spend(expansion: Expansion, budget: number, effort: Effort): Purchase {
  const most = countableSize(expansion);
  const start = greedy(expansion, budget, most);
  if (!start) return { selection: [], proven: false };
  const model = new Model('minimize', 'Give fewer candidate fibers.');
  const { best, proven } = withSolver(model, expansion.run, (solver) =>
    new LossProgram(expansion, solver, budget, most).improve(start, effort),
  );
  return { selection: best.selection, loss: best.score[0], proven: proven && most === expansion.threat.failures };
}

function rate(expansion: Expansion, selection: Selection, most: number): Rated | undefined {
  const partings = partingsOf(expansion, selection, most);
  if (!partings) return undefined;
  const losses = lossBySize(expansion, partings, selection, most);
  return { selection, partings, score: [...losses, costOf(expansion, selection), selection.length] };
}

function better(held: Rated, offered: Rated): Rated {
  const at = held.score.findIndex((value, place) => value !== offered.score[place]);
  return at >= 0 && offered.score[at] < held.score[at] ? offered : held;
}

function greedy(expansion: Expansion, budget: number, most: number): Rated | undefined {
  let current = rate(expansion, [], most);
  let best = current;
  while (current && best) {
    const { selection, partings } = current;
    const spent = costOf(expansion, selection);
    const open = range(expansion.costs.length).filter((at) => spent + expansion.costs[at] <= budget);
    const next = bestValue(expansion, partings, selection, open);
    if (next === undefined) break;
    current = rate(expansion, [...selection, next].sort(ascending), most);
    if (current) best = better(best, current);
  }
  return best;
}

/**
 * Variable `i` lays candidate `i`. A further variable, for a parting and two of its pieces, is 1 if they stay apart,
 * which they do unless a candidate crosses every cut between them. Those variables and cuts are added as they are met.
 */
class LossProgram {
  private readonly model: Model;
  /** The terms of each part of the score. */
  private readonly objectives: Term[][];
  /** The least value of each part that is settled. */
  private readonly held: number[] = [];
  private readonly apart = new Map<string, Variable>();
  private readonly rows = new Set<string>();

  constructor(
    private readonly expansion: Expansion,
    private readonly solver: Solver,
    private readonly budget: number,
    private readonly most: number,
  ) {
    const model = (this.model = solver.model);
    const costs = expansion.costs.map((cost): Term => {
      return [model.variable('lay', { upper: Number(cost <= budget), integer: true }), cost];
    });
    if (budget < Infinity) model.atMost('budget', costs, budget);
    this.objectives = [...range(most).map(() => []), costs, termsOf(range(costs.length))];
  }

  /** Makes each part of the score least in turn, and holds it there. */
  improve(start: Rated, effort: Effort): { best: Rated; proven: boolean } {
    const { expansion, model, most } = this;
    let best = start;
    if (!this.learn(rate(expansion, [], most)) || !this.learn(start)) return { best, proven: false };
    for (const [part, terms] of this.objectives.entries()) {
      // The number of fibers matters only to keep out needless ones that cost nothing.
      if (part > most && best.selection.every((candidate) => expansion.costs[candidate] > 0)) break;
      while (best.score[part] > 0) {
        if (effort.spent) return { best, proven: false };
        expansion.run.report({ phase: 'fibers', best: best.score[part] });
        model.setObjective('minimize', terms);
        const rows = model.size.rows;
        const { status, values, objective } = effort.solve(this.solver, { start: this.startAt(best.selection) });
        const selection = values && range(expansion.costs.length).filter((at) => values[at] === 1);
        const offered = selection && rate(expansion, selection, most);
        if (!offered) return { best, proven: false };
        if (offered.score[most] <= this.budget) best = better(best, offered);
        // The solver's tolerance lets a sum pass that is a hair too large.
        else model.atMost('too dear', termsOf(selection), selection.length - 1);
        if (status !== 'optimal' || !this.learn(offered)) return { best, proven: false };
        if (model.size.rows === rows || best.score[part] <= objective) break;
      }
      if (part <= most) this.hold(part, best.score[part]);
    }
    return { best, proven: true };
  }

  /** Bounds a part of the score. A loss gains variables later, each of which `learn` adds to a new copy of this row. */
  private hold(part: number, value: number): void {
    this.held[part] = value;
    this.model.atMost('held', this.objectives[part], value);
  }

  private startAt(selection: Selection): Term[] {
    const laid = new Set(selection);
    return this.expansion.costs.map((_, candidate) => [candidate, Number(laid.has(candidate))]);
  }

  /** Adds the cuts that make the model count this selection's loss in full. False if there is no room or time. */
  private learn(rated: Rated | undefined): boolean {
    if (!rated) return false;
    const { expansion, model, objectives } = this;
    const before = objectives.map(({ length }) => length);
    for (const parting of rated.partings) {
      const joined = rejoined(expansion, parting, rated.selection);
      const rootOf = parting.pieceOf.map((piece) => joined.find(piece));
      const leaving = new Map<number, number[]>();
      for (const piece of parting.routersIn.keys()) {
        const root = rootOf[piece];
        if (!leaving.has(root))
          leaving.set(
            root,
            candidatesAcross(expansion, (site) => rootOf[site] === root, parting.cut),
          );
        for (const other of parting.routersIn.keys()) {
          if (rootOf[other] === root) continue;
          this.requireCrossing(parting, Math.min(piece, other), Math.max(piece, other), leaving.get(root) ?? []);
          const { variables, rows, nonzeros } = model.size;
          if (!fitsSolver({ variables: 8 * variables, rows: 8 * rows, nonzeros: 8 * nonzeros })) return false;
        }
      }
    }
    this.held.forEach((value, part) => objectives[part].length > before[part] && this.hold(part, value));
    return true;
  }

  private requireCrossing(parting: Parting, one: number, other: number, candidates: readonly number[]): void {
    const { key, count, size, routersIn, presumes } = parting;
    const pair = `${one} ${other} ${key}`;
    let apart = this.apart.get(pair);
    if (apart === undefined) {
      this.apart.set(pair, (apart = this.model.variable('apart', { upper: 1 })));
      this.objectives[size - 1].push([apart, count * (routersIn.get(one) ?? 0) * (routersIn.get(other) ?? 0)]);
    }
    const row = [apart, presumes, candidates].join(';');
    if (this.rows.has(row)) return;
    this.rows.add(row);
    this.model.atLeast('cut', [[apart, 1], ...termsOf(candidates), ...termsOf(presumes, -1)], 1 - presumes.length);
  }
}
