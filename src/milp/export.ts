// HiGHS's own LP writer abbreviates keywords in a way that other solvers misread, so both formats are written here.
import { extname } from 'node:path';
import { writeWhole } from '../base/files.js';
import { emptyLists, range } from '../base/lists.js';
import { optionError } from '../base/options.js';
import type { Model, Term } from './model.js';

const TERMS_A_LINE = 4;
const LONGEST_NAME = 40;

/** A model in the forms that every solver reads: one-sided rows, safe names, and the offset as a fixed variable. */
interface Portable {
  variables: { name: string; lower: number; upper: number; cost: number; integer: boolean }[];
  rows: { name: string; terms: Term[]; relation: '<=' | '>=' | '='; side: number }[];
}

/** Checks the option `exportModel`, before any time goes into solving. */
export function checkModelFile(file: unknown): string {
  if (typeof file === 'string' && ['.lp', '.mps'].includes(extname(file).toLowerCase())) return file;
  throw optionError('exportModel', 'a file name that ends in .lp or .mps', file);
}

/** Writes CPLEX LP or free MPS, as the file's extension says. */
export function exportModel(model: Model, file: string): void {
  writeWhole(file, extname(checkModelFile(file)).toLowerCase() === '.lp' ? lpText(model) : mpsText(model));
}

export function lpText(model: Model): string {
  const { variables, rows } = portable(model);
  const sum = (terms: readonly Term[]): string =>
    terms
      .map(([variable, coefficient], at) => {
        const term = `${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${variables[variable].name}`;
        return at > 0 && at % TERMS_A_LINE === 0 ? `\n    ${term}` : ` ${term}`;
      })
      .join('');
  const bound = (value: number): string => (Number.isFinite(value) ? String(value) : value < 0 ? '-inf' : '+inf');
  const integers = variables.filter(({ integer }) => integer);
  return [
    model.sense === 'minimize' ? 'Minimize' : 'Maximize',
    ` objective:${sum(variables.map(({ cost }, at) => [at, cost]))}`,
    'Subject To',
    ...rows.map(({ name, terms, relation, side }) => ` ${name}:${sum(terms)} ${relation} ${side}`),
    'Bounds',
    ...variables.map(({ name, lower, upper }) => ` ${bound(lower)} <= ${name} <= ${bound(upper)}`),
    ...(integers.length > 0 ? ['Generals', ...integers.map(({ name }) => ` ${name}`)] : []),
    'End\n',
  ].join('\n');
}

/** MPS has no agreed way to say "maximize", so such an objective is negated. */
export function mpsText(model: Model): string {
  const { variables, rows } = portable(model);
  const sign = model.sense === 'minimize' ? 1 : -1;
  const entries = emptyLists<string>(variables.length);
  for (const { name, terms } of rows) for (const [at, coefficient] of terms) entries[at].push(`${name} ${coefficient}`);
  return [
    ...(sign < 0 ? ['* The objective is negated: the maximum is minus the minimum of this model.'] : []),
    'NAME crosslayer FREE',
    'ROWS',
    ' N objective',
    ...rows.map(({ name, relation }) => ` ${{ '<=': 'L', '>=': 'G', '=': 'E' }[relation]} ${name}`),
    'COLUMNS',
    ...variables.flatMap(({ name, cost, integer }, at) => [
      ...(integer && !variables[at - 1]?.integer ? [" MARKER 'MARKER' 'INTORG'"] : []),
      ...[`objective ${sign * cost}`, ...entries[at]].map((entry) => ` ${name} ${entry}`),
      ...(integer && !variables[at + 1]?.integer ? [" MARKER 'MARKER' 'INTEND'"] : []),
    ]),
    'RHS',
    ...rows.map(({ name, side }) => ` RHS ${name} ${side}`),
    'BOUNDS',
    ...variables.flatMap(({ name, lower, upper }) => [
      lower === -Infinity ? ` MI BOUND ${name}` : ` LO BOUND ${name} ${lower}`,
      upper === Infinity ? ` PL BOUND ${name}` : ` UP BOUND ${name} ${upper}`,
    ]),
    'ENDATA\n',
  ].join('\n');
}

function portable(model: Model): Portable {
  const { name, lower, upper, cost, integer } = model.variables;
  const variables = name.map((_, at) => {
    return {
      name: safeName('x', at, name[at]),
      lower: lower[at],
      upper: upper[at],
      cost: cost[at],
      integer: integer[at],
    };
  });
  const one = variables.push({ name: 'constant', lower: 1, upper: 1, cost: model.offset, integer: false }) - 1;
  const rows: Portable['rows'] = [{ name: 'constant_is_one', terms: [[one, 1]], relation: '=', side: 1 }];
  for (const row of range(model.size.rows)) {
    const given = model.termsOfRow(row);
    const terms: Term[] = given.length > 0 ? given : [[one, 0]];
    const add = (relation: '<=' | '>=' | '=', side: number): void => {
      if (!Number.isFinite(side)) return;
      rows.push({ name: safeName('r', rows.length, model.rows.name[row]), terms, relation, side });
    };
    const [least, most] = [model.rows.lower[row], model.rows.upper[row]];
    add(least === most ? '=' : '>=', least);
    if (least !== most) add('<=', most);
  }
  return { variables, rows };
}

/** The prefix makes it unique, and keeps it from being read as a number or a keyword. */
function safeName(prefix: string, position: number, name: string): string {
  return `${prefix}${position}_${name.slice(0, LONGEST_NAME).replace(/\W/g, '_')}`;
}
