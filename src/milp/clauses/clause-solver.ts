// A satisfiability solver by conflict-driven clause learning, after Eén and Sörensson's MiniSat, which ranks learned
// clauses by glue as Audemard and Simon's Glucose does. It uses no randomness and no clock.
import { NO_CAUSE, Propagator, type Literal } from './propagator.js';
import { VariableOrder } from './variable-order.js';

export type Satisfiability = 'satisfiable' | 'unsatisfiable' | 'undecided';

/** Conflicts before the first learned clauses are dropped, and how many more before each next time. */
const [FIRST_FORGETTING, LATER_FORGETTING] = [2000, 300];
const LEAST_CONFLICTS_A_RESTART = 50;
const DEEPEST_MINIMIZATION = 30;
/** What conflict analysis knows of a variable. */
const [UNSEEN, IMPLIED, NOT_IMPLIED] = [0, 1, 2];

/** Constraints may be added between calls of `solve`, which keeps what it has learned. */
export class ClauseSolver {
  private readonly state = new Propagator();
  private readonly order = new VariableOrder();
  /** For each variable, the literal that was last true, which is tried first. */
  private readonly phase: Literal[] = [];
  private readonly mark: number[] = [];
  private readonly marked: number[] = [];
  private readonly pending: Literal[] = [];
  private refuted = false;
  private conflicts = 0;
  private restartedAt = 0;
  private forgetAt = FIRST_FORGETTING;
  private forgettings = 0;
  /** Moving averages of glue. A restart is due when recent clauses are worse than usual. */
  private recentGlue = 0;
  private usualGlue = 0;

  /** The work done so far. */
  get steps(): number {
    return this.state.steps;
  }

  /** About how much memory it holds. */
  get bytes(): number {
    return 16 * this.state.words + 300 * this.phase.length;
  }

  /** A new variable, which is first tried with the value `likely`. */
  variable(likely = false): Literal {
    const literal = this.state.addVariable();
    this.order.addVariable();
    this.phase.push(likely ? literal : literal ^ 1);
    this.mark.push(UNSEEN);
    return literal;
  }

  /** At least one of the literals is true. */
  clause(literals: readonly Literal[]): void {
    const { state } = this;
    this.backtrack(0);
    state.steps += 10 + literals.length;
    if (literals.some((literal) => state.value[literal] > 0)) return;
    const open = [...new Set(literals)].filter((literal) => state.value[literal] === 0);
    if (open.length > 1) state.addClause(open, 0);
    else if (open.length === 1) state.assign(open[0], NO_CAUSE);
    else this.refuted = true;
  }

  /** The true literals, each counted with its weight or else once, add up to at most `most`. No weight is negative. */
  atMost(literals: readonly Literal[], most: number, weights: readonly number[] = literals.map(() => 1)): void {
    this.backtrack(0);
    const sum = { literals: Int32Array.from(literals), weights: Float64Array.from(weights), most };
    if (!this.state.addSum(sum)) this.refuted = true;
  }

  /** After `satisfiable`, and until a constraint is added: the literal's value in the solution. */
  holds(literal: Literal): boolean {
    return this.state.value[literal] > 0;
  }

  /** Searches for about `steps` more steps. */
  solve(steps: number): Satisfiability {
    const { state } = this;
    for (const end = state.steps + steps; !this.refuted;) {
      const broken = state.propagate();
      if (broken !== NO_CAUSE) {
        if (state.decisions.length === 0) this.refuted = true;
        else this.learn(broken);
      } else if (state.steps >= end) return 'undecided';
      else if (!this.restart() && !this.decide()) return 'satisfiable';
    }
    return 'unsatisfiable';
  }

  /** False if every variable has a value. */
  private decide(): boolean {
    const { state } = this;
    for (let variable = this.order.pop(); variable >= 0; variable = this.order.pop()) {
      state.steps += 2;
      if (state.value[2 * variable] !== 0) continue;
      state.decisions.push(state.assigned);
      state.assign(this.phase[variable], NO_CAUSE);
      return true;
    }
    return false;
  }

  /** Takes back all decisions, if that is due. */
  private restart(): boolean {
    const full = this.conflicts >= this.forgetAt;
    const astray = this.conflicts >= this.restartedAt + LEAST_CONFLICTS_A_RESTART && this.recentGlue > this.usualGlue;
    if (!full && !astray) return false;
    this.backtrack(0);
    this.restartedAt = this.conflicts;
    if (full) {
      this.state.forget();
      this.forgetAt = this.conflicts + FIRST_FORGETTING + LATER_FORGETTING * ++this.forgettings;
    }
    return true;
  }

  private readonly onFreed = (literal: Literal): void => {
    this.phase[literal >> 1] = literal;
    this.order.insert(literal >> 1);
  };

  private backtrack(level: number): void {
    this.state.backtrack(level, this.onFreed);
  }

  /** Adds a clause that rules the conflict out, and goes back to where that clause first implies something. */
  private learn(broken: number): void {
    const { state, mark, marked } = this;
    const { level } = state;
    const clause = this.resolve(broken).filter((literal, at) => at === 0 || !this.isImplied(literal >> 1, 0));
    for (let variable = marked.pop(); variable !== undefined; variable = marked.pop()) mark[variable] = UNSEEN;
    for (let at = 2; at < clause.length; at++) {
      if (level[clause[at] >> 1] > level[clause[1] >> 1]) [clause[1], clause[at]] = [clause[at], clause[1]];
    }
    const glue = new Set(clause.map((literal) => level[literal >> 1])).size;
    this.conflicts++;
    this.recentGlue += (glue - this.recentGlue) / Math.min(this.conflicts, 32);
    this.usualGlue += (glue - this.usualGlue) / Math.min(this.conflicts, 4096);
    this.order.decay();
    this.backtrack(clause.length > 1 ? level[clause[1] >> 1] : 0);
    state.assign(clause[0], clause.length > 1 ? state.addClause(clause, glue) : NO_CAUSE);
  }

  /** Replaces literals of the last decision level by their causes until one is left, which comes first. */
  private resolve(broken: number): Literal[] {
    const { state, mark, marked, pending } = this;
    const { level, trail } = state;
    const clause = [0];
    state.explain(broken, -1, pending);
    for (let open = 0, at = state.assigned; ;) {
      for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
        const variable = literal >> 1;
        if (mark[variable] !== UNSEEN || level[variable] === 0) continue;
        mark[variable] = IMPLIED;
        marked.push(variable);
        this.order.bump(variable);
        if (level[variable] === state.decisions.length) open++;
        else clause.push(literal);
      }
      do at--;
      while (mark[trail[at] >> 1] === UNSEEN);
      clause[0] = trail[at] ^ 1;
      if (--open === 0) return clause;
      state.explain(state.cause[trail[at] >> 1], trail[at] >> 1, pending);
    }
  }

  /** Whether the other literals of the new clause imply this variable's value, so that it can be left out. */
  private isImplied(variable: number, depth: number): boolean {
    const { state, mark, pending } = this;
    if (state.cause[variable] === NO_CAUSE || depth > DEEPEST_MINIMIZATION) return false;
    const start = pending.length;
    state.explain(state.cause[variable], variable, pending);
    let implied = true;
    while (pending.length > start) {
      const other = (pending.pop() ?? 0) >> 1;
      if (!implied || state.level[other] === 0) continue;
      if (mark[other] === UNSEEN) {
        mark[other] = this.isImplied(other, depth + 1) ? IMPLIED : NOT_IMPLIED;
        this.marked.push(other);
      }
      implied = mark[other] === IMPLIED;
    }
    return implied;
  }
}
