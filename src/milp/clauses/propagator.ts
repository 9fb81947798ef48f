// Clauses and sums over Boolean variables, a partial assignment, and what follows from it.

/** Twice a variable's number, plus 1 for its negation. */
export type Literal = number;

export function not(literal: Literal): Literal {
  return literal ^ 1;
}

/** The weights of the true literals add up to at most `most`. */
interface Sum {
  readonly literals: Int32Array;
  readonly weights: Float64Array;
  readonly most: number;
}

/** A cause is a clause's place in the arena, or `FIRST_SUM` less the number of a sum, or this. */
export const NO_CAUSE = -1;
const FIRST_SUM = -2;
/** In the arena a clause is its size, its glue, and then its literals, of which the first two are watched. */
const HEADER = 2;
/** Learned clauses that span no more decision levels than this are kept for good. Given clauses have glue 0. */
const LASTING_GLUE = 2;

function doubled(old: Int32Array, least = 0): Int32Array {
  const grown = new Int32Array(Math.max(2 * old.length, least));
  grown.set(old);
  return grown;
}

export class Propagator {
  /** For each literal: 1 if true, -1 if false, else 0. */
  value: Int32Array = new Int32Array(128);
  /** For each assigned variable: its decision level, what implied it, and its place on the trail. */
  level: Int32Array = new Int32Array(64);
  cause: Int32Array = new Int32Array(64);
  private place: Int32Array = new Int32Array(64);
  /** The true literals, in the order in which they became so. */
  trail: Int32Array = new Int32Array(64);
  assigned = 0;
  /** Where each decision stands on the trail. */
  readonly decisions: number[] = [];
  /** Clauses and terms visited, as a measure of time that is the same on every machine. */
  steps = 0;
  /** The words of the arena that are in use. */
  words = 0;
  private arena: Int32Array = new Int32Array(1024);
  private propagated = 0;
  /** For each literal, pairs of a clause that watches it and another literal of that clause. */
  private readonly watches: number[][] = [];
  private readonly sums: Sum[] = [];
  private readonly sumsOf: (number[] | undefined)[] = [];

  addVariable(): Literal {
    const literal = this.watches.length;
    this.watches.push([], []);
    this.sumsOf.push(undefined, undefined);
    if (literal === this.value.length) {
      for (const name of ['value', 'level', 'cause', 'place', 'trail'] as const) this[name] = doubled(this[name]);
    }
    return literal;
  }

  /** Of two or more literals. Returns its place. */
  addClause(literals: readonly Literal[], glue: number): number {
    const clause = this.words;
    this.words += HEADER + literals.length;
    if (this.words > this.arena.length) this.arena = doubled(this.arena, this.words);
    this.arena[clause] = literals.length;
    this.arena[clause + 1] = glue;
    this.arena.set(literals, clause + HEADER);
    this.watch(clause);
    return clause;
  }

  /** Returns whether it can still hold. */
  addSum(sum: Sum): boolean {
    for (const literal of sum.literals) (this.sumsOf[literal] ??= []).push(this.sums.length);
    return this.enforce(this.sums.push(sum) - 1);
  }

  assign(literal: Literal, cause: number): void {
    this.value[literal] = 1;
    this.value[literal ^ 1] = -1;
    this.level[literal >> 1] = this.decisions.length;
    this.cause[literal >> 1] = cause;
    this.place[literal >> 1] = this.assigned;
    this.trail[this.assigned++] = literal;
  }

  /** Takes back the decisions past `level`, and all that followed from them. */
  backtrack(level: number, onFreed: (literal: Literal) => void): void {
    if (this.decisions.length <= level) return;
    this.steps += this.assigned - this.decisions[level];
    while (this.assigned > this.decisions[level]) {
      const literal = this.trail[--this.assigned];
      this.value[literal] = this.value[literal ^ 1] = 0;
      onFreed(literal);
    }
    this.propagated = this.assigned;
    this.decisions.length = level;
  }

  /** Assigns all that follows. Returns the clause or sum that is broken, or `NO_CAUSE`. */
  propagate(): number {
    while (this.propagated < this.assigned) {
      const literal = this.trail[this.propagated++];
      const broken = this.visitWatchers(literal ^ 1);
      if (broken !== NO_CAUSE) return broken;
      const sums = this.sumsOf[literal];
      if (sums) for (const sum of sums) if (!this.enforce(sum)) return FIRST_SUM - sum;
    }
    return NO_CAUSE;
  }

  /** Appends the false literals by which `cause` implied a variable or, if that is -1, is broken. */
  explain(cause: number, variable: number, into: Literal[]): void {
    const { arena, value, place } = this;
    if (cause >= 0) {
      const end = cause + HEADER + arena[cause];
      for (let at = cause + HEADER; at < end; at++) if (arena[at] >> 1 !== variable) into.push(arena[at]);
      this.steps += arena[cause] >> 1;
      return;
    }
    const { literals } = this.sums[FIRST_SUM - cause];
    const before = variable < 0 ? this.assigned : place[variable];
    for (const literal of literals) if (value[literal] > 0 && place[literal >> 1] < before) into.push(literal ^ 1);
    this.steps += literals.length >> 1;
  }

  /** Drops the worse half of the learned clauses, and all that are satisfied. Only before the first decision. */
  forget(): void {
    const { arena, value, words } = this;
    const learned: number[] = [];
    for (let clause = 0; clause < words; clause += HEADER + arena[clause]) {
      if (arena[clause + 1] > LASTING_GLUE) learned.push(clause);
    }
    learned.sort((a, b) => arena[a + 1] - arena[b + 1] || b - a);
    for (const clause of learned.slice(learned.length >> 1)) arena[clause + 1] = -1;
    for (const watchers of this.watches) watchers.length = 0;
    this.words = 0;
    for (let clause = 0, end; clause < words; clause = end) {
      end = clause + HEADER + arena[clause];
      if (arena[clause + 1] < 0 || arena.subarray(clause + HEADER, end).some((literal) => value[literal] > 0)) continue;
      arena.copyWithin(this.words, clause, end);
      this.watch(this.words);
      this.words += end - clause;
    }
    this.steps += words;
  }

  private watch(clause: number): void {
    const first = this.arena[clause + HEADER];
    const second = this.arena[clause + HEADER + 1];
    this.watches[first].push(clause, second);
    this.watches[second].push(clause, first);
  }

  /** Each clause that watches a literal that has become false finds another to watch, or implies its last. */
  private visitWatchers(falsified: Literal): number {
    const { arena, value, watches } = this;
    const watchers = watches[falsified];
    const count = watchers.length;
    let broken = NO_CAUSE;
    let kept = 0;
    this.steps += 1 + (count >> 1);
    for (let next = 0; next < count; next += 2) {
      const clause = watchers[next];
      let other = watchers[next + 1];
      if (value[other] <= 0 && broken === NO_CAUSE) {
        const first = clause + HEADER;
        other = arena[first] ^ arena[first + 1] ^ falsified;
        if (value[other] <= 0) {
          const end = first + arena[clause];
          let at = first + 2;
          while (at < end && value[arena[at]] < 0) at++;
          if (at < end) {
            arena[first] = other;
            arena[first + 1] = arena[at];
            arena[at] = falsified;
            watches[arena[first + 1]].push(clause, other);
            continue;
          }
          if (value[other] < 0) broken = clause;
          else this.assign(other, clause);
        }
      }
      watchers[kept++] = clause;
      watchers[kept++] = other;
    }
    for (let extra = count - kept; extra > 0; extra--) watchers.pop();
    return broken;
  }

  /** Falsifies the literals that no longer fit in a sum. False if it is exceeded already. */
  private enforce(sum: number): boolean {
    const { literals, weights, most } = this.sums[sum];
    const { value } = this;
    let room = most;
    for (let at = 0; at < literals.length; at++) if (value[literals[at]] > 0) room -= weights[at];
    this.steps += 1 + (literals.length >> 1);
    if (room < 0) return false;
    for (let at = 0; at < literals.length; at++) {
      if (weights[at] > room && value[literals[at]] === 0) this.assign(literals[at] ^ 1, FIRST_SUM - sum);
    }
    return true;
  }
}
