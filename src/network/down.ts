// Fibers, groups and sites that are out of service for maintenance.
import { union } from '../base/lists.js';
import { optionError, refuseOption } from '../base/options.js';
import { didYouMean } from '../base/suggest.js';
import { listOf, quote } from '../base/text.js';
import type { Network } from './network.js';
import { riskName, threatOf, type Risk, type RiskName } from './risks.js';

/** The option of every test that can run during maintenance. */
export interface DownOption {
  /**
   * Fibers, risk groups or sites that are out of service, so that every failure comes on top of theirs. Give a list of
   * ids, or text such as `'f1,duct-7'`. Write `site:7` for an id that several kinds have.
   */
  down?: readonly string[] | string;
}

/** What is out of service. */
export interface OutOfService {
  /** What the option `down` named. */
  risks: RiskName[];
  /** The links that are down with them. */
  links: string[];
  /** The routers that are down with them. */
  routers: string[];
}

/** The risks that the option names, each once, or undefined if it names none. */
export function downRisks(network: Network, { down }: DownOption): Risk[] | undefined {
  if (down === undefined) return undefined;
  const all = threatOf(network.layers, { risks: ['fibers', 'groups', 'sites'] }).risks;
  const meant = (name: string): Risk[] => {
    const idOf = (risk: Risk): string => riskName(network, risk).id;
    const labelOf = ({ kind, index }: Risk): unknown => kind === 'site' && network.document.physical.nodes[index].label;
    const readings = [idOf, (risk: Risk) => `${risk.kind}:${idOf(risk)}`, labelOf];
    return readings.map((read) => all.filter((risk) => read(risk) === name)).find(({ length }) => length > 0) ?? [];
  };
  const given: unknown = down;
  const names =
    typeof given !== 'string' ? given : meant(given).length > 0 ? [given] : given.split(',').map((id) => id.trim());
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string')) {
    throw optionError('down', 'a list of ids of fibers, risk groups or sites', down);
  }
  const risks = names.map((name) => {
    const found = meant(name);
    if (found.length === 1) return found[0];
    if (found.length === 0) {
      const ids = all.map((risk) => riskName(network, risk).id);
      refuseOption(`down names ${quote(name)}, which is no fiber, risk group or site`, didYouMean(name, ids));
    }
    const choices = found.map((risk) => quote(`${risk.kind}:${riskName(network, risk).id}`));
    return refuseOption(`down names ${quote(name)}, which is ambiguous`, `Write ${listOf(choices, 8, 'or')}.`);
  });
  return risks.length > 0 ? [...new Set(risks)] : undefined;
}

/** Tells which risks can still fail: sites that are up, and fibers and groups with a fiber that is up. */
export function canStillFail(down: readonly Risk[]): (risk: Risk) => boolean {
  const fibers = new Set(union(down.map((risk) => risk.fibers)));
  const sites = new Set(down.flatMap(({ kind, index }) => (kind === 'site' ? [index] : [])));
  return (risk) =>
    risk.kind === 'site'
      ? !sites.has(risk.index)
      : risk.fibers.length === 0 || risk.fibers.some((fiber) => !fibers.has(fiber));
}
