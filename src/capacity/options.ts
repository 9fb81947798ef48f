import {
  checkChoice,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptionNames,
  optionError,
  refuseOption,
} from '../base/options.js';
import { RUN_OPTIONS, type RunOptions } from '../base/run.js';
import { listOf } from '../base/text.js';
import type { AugmentOption } from '../mapping/algorithm.js';
import { LIMIT_OPTIONS, type LimitOptions } from '../network/limits/stated.js';
import { FAILURE_OPTIONS, type FailureOptions } from '../network/risks.js';
import type { Goal, ProvisionMethod } from './result.js';

/** Options of {@link provisionSync}. */
export interface ProvisionOptions extends FailureOptions, LimitOptions, RunOptions, AugmentOption {
  /** Default `'demand'`. */
  goal?: Goal;
  /** Default `'heuristic'`. */
  method?: ProvisionMethod;
  /** Lets the routes of a fully routed document change, except those that are pinned. */
  reroute?: boolean;
  /** Also works out what restoration, shared paths, p-cycles, a ring cover and 1+1 would each need. */
  compare?: boolean;
  /** Weighted fairness: the `alpha` of links that have none. Default 0.5. */
  alpha?: number;
  /** Weighted fairness: the `beta` of links that have none. Default 0.5. */
  beta?: number;
  /** Weighted fairness: each link carries a whole number. The methods `rounding` and `approximation` imply it. */
  wholeUnits?: boolean;
  /** The method `approximation`: the share of the best value that it may lose. Default 0.1. */
  epsilon?: number;
  /** The method `approximation`: the most guesses that it tries. Default 2,000. */
  budget?: number;
}

export const GOALS: readonly Goal[] = ['demand', 'spare', 'max-min', 'absolute-fairness', 'weighted-fairness'];

const GOALS_OF: Record<ProvisionMethod, readonly Goal[]> = {
  heuristic: GOALS,
  exact: GOALS,
  benders: GOALS,
  'widest-path': ['demand', 'spare'],
  rounding: ['weighted-fairness'],
  approximation: ['weighted-fairness'],
};

export const METHODS = Object.keys(GOALS_OF) as ProvisionMethod[];

const FAIRNESS_OPTIONS = ['alpha', 'beta', 'wholeUnits'] as const;
const SCHEME_OPTIONS = ['epsilon', 'budget'] as const;
const OWN_OPTIONS = [
  'goal',
  'method',
  'reroute',
  'compare',
  'augment',
  ...FAIRNESS_OPTIONS,
  ...SCHEME_OPTIONS,
] as const;

/** The checked options, with defaults filled in. */
export interface Settings extends Required<Pick<ProvisionOptions, (typeof OWN_OPTIONS)[number]>> {
  /** Whether the method proves its answers. */
  exact: boolean;
}

export function settingsOf(options: ProvisionOptions): Settings {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...LIMIT_OPTIONS, ...RUN_OPTIONS, 'avoidableOnly', ...OWN_OPTIONS]);
  const goal = checkChoice('goal', options.goal ?? 'demand', GOALS);
  const method = checkChoice('method', options.method ?? 'heuristic', METHODS);
  if (!GOALS_OF[method].includes(goal)) {
    const able = METHODS.filter((name) => GOALS_OF[name].includes(goal));
    throw optionError(`method, for the goal ${goal},`, listOf(able, able.length, 'or'), method);
  }
  if (goal !== 'weighted-fairness') refuse(options, FAIRNESS_OPTIONS, 'the goal weighted-fairness');
  if (method !== 'approximation') refuse(options, SCHEME_OPTIONS, 'the method approximation');
  if (method === 'benders') refuse(options, ['wholeUnits'], 'another method, as Benders cuts need divisible traffic');
  const { epsilon = 0.1 } = options;
  if (typeof epsilon !== 'number' || !(epsilon > 0 && epsilon < 1)) {
    throw optionError('epsilon', 'a number above 0 and below 1', epsilon);
  }
  return {
    goal,
    method,
    exact: method === 'exact' || method === 'benders',
    reroute: checkFlag('reroute', options.reroute),
    compare: checkFlag('compare', options.compare),
    augment: checkFlag('augment', options.augment),
    alpha: checkNumber('alpha', options.alpha ?? 0.5, 0, 1),
    beta: checkNumber('beta', options.beta ?? 0.5, 0, 1),
    wholeUnits: checkFlag('wholeUnits', options.wholeUnits) || method === 'rounding' || method === 'approximation',
    epsilon,
    budget: checkInteger('budget', options.budget ?? 2000, 0),
  };
}

function refuse(options: ProvisionOptions, names: readonly (keyof ProvisionOptions)[], needed: string): void {
  const given = names.find((name) => options[name] !== undefined && options[name] !== false);
  if (given) refuseOption(`The option ${given} needs ${needed}`, 'Use that, or leave it out.');
}
