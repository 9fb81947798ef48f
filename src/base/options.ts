import { CrosslayerError } from './errors.js';
import { didYouMean } from './suggest.js';
import { formatNumber, listOf, quote } from './text.js';

export function optionError(name: string, expected: string, given: unknown, hint = ''): CrosslayerError {
  return new CrosslayerError('INVALID_OPTION', `${name} must be ${expected}, but is ${quote(given)}.${hint}`);
}

/** Refuses an option that cannot be honored, alone or with another. `problem` has no full stop; `cure` is a sentence. */
export function refuseOption(problem: string, cure = ''): never {
  throw new CrosslayerError('INVALID_OPTION', `${problem}. ${cure.trim()}`.trimEnd());
}

/** Refuses a misspelt option, which would otherwise answer another question than the one asked. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) throw optionError('options', 'an object', options);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    refuseOption(`There is no option ${quote(name)}`, didYouMean(name, known));
  }
}

export function checkInteger(name: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw optionError(name, `a whole number ${rangeWords(least, most)}`, value);
}

export function checkNumber(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  throw optionError(name, `a number ${rangeWords(least, most)}`, value);
}

export function checkFlag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? false;
  throw optionError(name, 'true or false', value);
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  const hint = typeof value === 'string' ? didYouMean(value, choices) : '';
  throw optionError(name, listOf(choices, choices.length, 'or'), value, hint);
}

function rangeWords(least: number, most: number): string {
  if (most >= Number.MAX_SAFE_INTEGER) return `of at least ${formatNumber(least)}`;
  return `from ${formatNumber(least)} to ${formatNumber(most)}`;
}
