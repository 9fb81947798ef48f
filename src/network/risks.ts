import { incidence } from '../base/graph.js';
import { LIMITS } from '../base/limits.js';
import { invert, union } from '../base/lists.js';
import { memo } from '../base/memo.js';
import { checkChoice, checkInteger, optionError, refuseOption } from '../base/options.js';
import { fiberLinks, type Layers, type Routes } from './layers.js';
import type { Network } from './network.js';

/** A kind of thing that can fail. */
export type RiskKind = 'fibers' | 'groups' | 'sites';

/** What can fail, and how many at once. */
export interface FailureOptions {
  /** How many risks may fail together. Default 1. */
  failures?: number;
  /** What can fail, as a list or as text such as `'fibers,sites'`. Default: fibers, and groups where there are any. */
  risks?: readonly RiskKind[] | string;
}

export const FAILURE_OPTIONS = ['failures', 'risks'] as const;
const RISK_KINDS: readonly RiskKind[] = ['fibers', 'groups', 'sites'];

/** One thing that fails as a whole. */
export interface RiskName {
  /** What it is. */
  kind: 'fiber' | 'group' | 'site';
  /** Its id in the document. */
  id: string;
}

/** One thing that fails as a whole, in integers. Algorithms read only `fibers` and `router`. */
export interface Risk {
  readonly kind: RiskName['kind'];
  /** Its position among the document's fibers, groups or sites. */
  readonly index: number;
  readonly fibers: readonly number[];
  /** The router that fails with it and is left out of the connectivity test, or -1. */
  readonly router: number;
}

/** Distinct risks that fail together, as positions in a list of risks. */
export type Scenario = readonly number[];

/** What a routing has to survive: every scenario of up to `failures` of the `risks`. */
export interface Threat {
  /** Fibers first, then groups, then sites. Where fibers are risks, risk `i` is fiber `i`. */
  readonly risks: readonly Risk[];
  readonly kinds: readonly RiskKind[];
  readonly failures: number;
  /** Whether the verifier passes a scenario whose loss the plant forces. */
  readonly avoidableOnly?: boolean;
}

/** Calls on one network mostly ask about the same risks. */
const lastListed = memo<Layers, { key: string; risks: readonly Risk[] }>();

export function threatOf(layers: Layers, { failures = 1, risks: wanted }: FailureOptions = {}): Threat {
  const kinds = riskKinds(layers, wanted);
  const key = kinds.join();
  const last = lastListed.get(layers);
  const listed = last?.key === key ? last : lastListed.set(layers, { key, risks: risksOfKinds(layers, kinds) });
  return { risks: listed.risks, kinds, failures: checkInteger('failures', failures, 1, LIMITS.failures) };
}

function risksOfKinds(layers: Layers, kinds: readonly RiskKind[]): Risk[] {
  const risks: Risk[] = [];
  if (kinds.includes('fibers')) {
    for (let index = 0; index < layers.length.length; index++) {
      risks.push({ kind: 'fiber', index, fibers: [index], router: -1 });
    }
  }
  if (kinds.includes('groups')) {
    layers.groups.forEach((fibers, index) => risks.push({ kind: 'group', index, fibers, router: -1 }));
  }
  if (kinds.includes('sites')) {
    incidence(layers.plant).forEach((fibers, index) => {
      risks.push({ kind: 'site', index, fibers, router: layers.siteRouter[index] });
    });
  }
  return risks;
}

function riskKinds(layers: Layers, wanted: unknown): RiskKind[] {
  if (wanted === undefined) return layers.groups.length > 0 ? ['fibers', 'groups'] : ['fibers'];
  const names: unknown = typeof wanted === 'string' ? wanted.split(',').map((name) => name.trim()) : wanted;
  if (!Array.isArray(names) || names.length === 0) {
    throw optionError('risks', 'a list of one or more of fibers, groups and sites', wanted);
  }
  const chosen = names.map((name) => checkChoice('risks', name, RISK_KINDS));
  if (layers.groups.length === 0 && chosen.every((kind) => kind === 'groups')) {
    // With nothing that can fail, any routing would pass.
    const cure = 'Add "riskGroups", or give a file of them with --risk-groups.';
    refuseOption('risks asks only for groups, but the network has none', cure);
  }
  return RISK_KINDS.filter((kind) => chosen.includes(kind));
}

export function riskName(network: Network, { kind, index }: Risk): RiskName {
  const { ids } = { fiber: network.fibers, group: network.groups, site: network.sites }[kind];
  return { kind, id: ids[index] };
}

const inverted = memo<readonly Risk[], number[][]>();

/** The risks that take each fiber down, ascending. */
export function fiberRisks(layers: Layers, risks: readonly Risk[]): readonly (readonly number[])[] {
  const known = inverted.get(risks);
  if (known) return known;
  const fibers = risks.map((risk) => risk.fibers);
  return inverted.set(risks, invert(fibers, layers.length.length));
}

/** The links that each risk takes down, ascending. */
export function riskLinks(layers: Layers, routes: Routes, risks: readonly Risk[]): (readonly number[])[] {
  const riders = fiberLinks(layers, routes);
  return risks.map(({ fibers }) => (fibers.length === 1 ? riders[fibers[0]] : union(fibers.map((at) => riders[at]))));
}

/** The fibers and routers that a scenario takes down, ascending. */
export function scenarioParts(risks: readonly Risk[], scenario: Scenario): { fibers: number[]; routers: number[] } {
  return {
    fibers: union(scenario.map((risk) => risks[risk].fibers)),
    routers: union(scenario.map((risk) => (risks[risk].router < 0 ? [] : [risks[risk].router]))),
  };
}
