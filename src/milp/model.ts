import { CrosslayerError } from '../base/errors.js';
import { formatNumber } from '../base/text.js';

/** A variable's position in its model. */
export type Variable = number;

/** A row's position in its model. */
export type Row = number;

/** A variable and its coefficient. */
export type Term = readonly [Variable, number];

export interface VariableTraits {
  /** Default 0. */
  lower?: number;
  /** Default Infinity. */
  upper?: number;
  /** Default 0. */
  cost?: number;
  integer?: boolean;
}

export interface ModelSize {
  variables: number;
  rows: number;
  nonzeros: number;
}

/** WebAssembly gives HiGHS 2 GB, and it keeps several copies of a model beside its factors and its tree. */
const SOLVER_BYTES = 2 ** 31;
const BYTES_A_LINE = 800;
const BYTES_A_NONZERO = 200;

export function fitsSolver({ variables, rows, nonzeros }: ModelSize): boolean {
  return BYTES_A_LINE * (variables + rows) + BYTES_A_NONZERO * nonzeros <= SOLVER_BYTES;
}

/** Refuses a model that is too large. Call it with an estimate before building; `cure` is a sentence. */
export function checkModelSize(size: ModelSize, cure: string): void {
  if (fitsSolver(size)) return;
  const [variables, rows, nonzeros] = [size.variables, size.rows, size.nonzeros].map(Math.round).map(formatNumber);
  const needs = `The model needs ${variables} variables, ${rows} rows and ${nonzeros} coefficients or more`;
  throw new CrosslayerError('LIMIT', `${needs}, too many for the solver's 2 GB. ${cure}`);
}

export function termsOf(variables: readonly Variable[], coefficient = 1): Term[] {
  return variables.map((variable) => [variable, coefficient]);
}

/**
 * A mixed-integer linear program, as plain data. It may grow, and its costs and bounds may change, between the solves
 * of a `Solver`. Names serve only the exported file, so they may hold anything and need not be unique.
 */
export class Model {
  sense: 'minimize' | 'maximize';
  /** Added to the objective. */
  offset = 0;
  /** The objective matters at sizes down to this one, however large most costs are. */
  finestObjective = Infinity;
  readonly variables = {
    name: [] as string[],
    lower: [] as number[],
    upper: [] as number[],
    cost: [] as number[],
    integer: [] as boolean[],
  };
  /** Row `r` has the terms at `starts[r] .. starts[r + 1]`. */
  readonly rows = {
    name: [] as string[],
    lower: [] as number[],
    upper: [] as number[],
    starts: [0],
    variable: [] as Variable[],
    coefficient: [] as number[],
  };
  private readonly cure: string;
  /** Where each variable last entered the matrix, to merge a row's repeated terms. */
  private readonly lastEntry: number[] = [];

  /** `cure` ends the message if the model grows too large. */
  constructor(sense: Model['sense'] = 'minimize', cure = 'Use a heuristic method.') {
    this.sense = sense;
    this.cure = cure;
  }

  get size(): ModelSize {
    return { variables: this.variables.name.length, rows: this.rows.name.length, nonzeros: this.rows.variable.length };
  }

  variable(name: string, { lower = 0, upper = Infinity, cost = 0, integer = false }: VariableTraits = {}): Variable {
    checkModelSize(this.size, this.cure);
    const { variables } = this;
    variables.lower.push(lower);
    variables.upper.push(upper);
    variables.cost.push(cost);
    variables.integer.push(integer);
    this.lastEntry.push(-1);
    return variables.name.push(name) - 1;
  }

  binary(name: string, cost = 0): Variable {
    return this.variable(name, { upper: 1, cost, integer: true });
  }

  /** `lower <= terms <= upper`. A variable may occur in several terms, and there may be no terms at all. */
  row(name: string, terms: Iterable<Term>, lower: number, upper: number): Row {
    checkModelSize(this.size, this.cure);
    const { rows, lastEntry } = this;
    const start = rows.variable.length;
    for (const [variable, coefficient] of terms) {
      if (lastEntry[variable] === undefined || !Number.isFinite(coefficient)) {
        throw new CrosslayerError('INTERNAL', `Row ${name} has an unsound term. Please report this bug.`);
      }
      if (lastEntry[variable] >= start) rows.coefficient[lastEntry[variable]] += coefficient;
      else if (coefficient !== 0) {
        lastEntry[variable] = rows.variable.push(variable) - 1;
        rows.coefficient.push(coefficient);
      }
    }
    rows.starts.push(rows.variable.length);
    rows.lower.push(lower);
    rows.upper.push(upper);
    return rows.name.push(name) - 1;
  }

  atMost(name: string, terms: Iterable<Term>, most: number): Row {
    return this.row(name, terms, -Infinity, most);
  }

  atLeast(name: string, terms: Iterable<Term>, least: number): Row {
    return this.row(name, terms, least, Infinity);
  }

  equal(name: string, terms: Iterable<Term>, value: number): Row {
    return this.row(name, terms, value, value);
  }

  setBounds(variable: Variable, lower: number, upper: number): void {
    this.variables.lower[variable] = lower;
    this.variables.upper[variable] = upper;
  }

  setRowBounds(row: Row, lower: number, upper: number): void {
    this.rows.lower[row] = lower;
    this.rows.upper[row] = upper;
  }

  /** Replaces the whole objective. */
  setObjective(sense: Model['sense'], terms: Iterable<Term>, offset = 0): void {
    this.sense = sense;
    this.offset = offset;
    this.finestObjective = Infinity;
    this.variables.cost.fill(0);
    for (const [variable, cost] of terms) this.variables.cost[variable] += cost;
  }

  objectiveAt(values: ArrayLike<number>): number {
    return this.variables.cost.reduce((total, cost, variable) => total + cost * values[variable], this.offset);
  }

  termsOfRow(row: Row): Term[] {
    const { starts, variable, coefficient } = this.rows;
    return variable.slice(starts[row], starts[row + 1]).map((at, step) => [at, coefficient[starts[row] + step]]);
  }
}
