import { formatNumber, plural } from '../base/text.js';
import { tidy } from '../base/values.js';
import type { LimitKind, Violation } from '../network/limits/violations.js';
import { namesOf, type Names } from '../network/names.js';
import type { Network } from '../network/network.js';
import { riskName, type Risk, type RiskName } from '../network/risks.js';
import { laterValue } from '../network/schema.js';

/** A limit that routes break, in the document's ids. */
export interface BrokenLimit {
  /** The key or the option that states it. */
  limit: LimitKind;
  /** What is wrong, for a planner. */
  message: string;
  /** The links at fault. */
  links: string[];
  /** The fiber that is overloaded, those that were to be avoided, or those at the shared risks. */
  fibers: string[];
  /** The wavelengths or the length that the limit allows. */
  allowed?: number;
  /** The wavelengths or the length that the routes need. */
  needed?: number;
  /** What `diverse` links share. */
  risks?: RiskName[];
  /** Present if it is the link's backup that is too long or takes what it must avoid. */
  backup?: true;
}

/** The keys under which a result lists broken limits. Each is there only if it has any. */
export function limitKeys(
  network: Network,
  risks: readonly Risk[],
  violations: readonly Violation[],
): { overloaded?: string[]; brokenLimits?: BrokenLimit[] } {
  if (violations.length === 0) return {};
  const brokenLimits = violations.map((violation) => describeViolation(network, risks, violation));
  const overloaded = brokenLimits.flatMap(({ limit, fibers }) => (limit === 'wavelengths' ? fibers : []));
  return { ...(overloaded.length > 0 && { overloaded }), brokenLimits };
}

export function describeViolation(network: Network, risks: readonly Risk[], violation: Violation): BrokenLimit {
  const { limit, allowed, needed } = violation;
  const parts = {
    links: network.linkIds(violation.links),
    fibers: network.fiberIds(violation.fibers),
    ...(allowed !== undefined && { allowed: tidy(allowed) }),
    ...(needed !== undefined && { needed: tidy(needed) }),
    ...(violation.backup && { backup: true as const }),
    ...(violation.risks && { risks: violation.risks.map((risk) => riskName(network, risks[risk])) }),
  };
  return {
    limit,
    message: sentence(limit, parts, namesOf(network.document)) + ownEndAvoided(network, violation),
    ...parts,
  };
}

/** No route and no new fiber can mend this, so it must be said. */
function ownEndAvoided({ document }: Network, { limit, links }: Violation): string {
  const link = limit === 'avoid' ? document.logical?.links[links[0]] : undefined;
  const avoid = link && laterValue('link', link, 'avoid')?.map(String);
  const end = link && [link.source, link.target].map(String).find((site) => avoid?.includes(site));
  return end === undefined ? '' : ` (take its own end, site ${namesOf(document).site(end)}, out of its avoid)`;
}

/** Rounded up, so that a limit set to the printed length is enough. */
function formatNeeded(length: number): string {
  const nearest = Number(formatNumber(length).replaceAll(',', ''));
  const lastDigit = length < 1 ? 10 ** (Math.floor(Math.log10(length)) - 2) : 0.01;
  return formatNumber(nearest < length ? nearest + lastDigit : nearest);
}

function sentence(limit: LimitKind, parts: Omit<BrokenLimit, 'limit' | 'message'>, names: Names): string {
  const { allowed = 0, needed = 0, risks = [] } = parts;
  const [links, fibers] = [
    (parts.backup ? 'the backup of ' : '') + names.links(parts.links),
    names.fibers(parts.fibers),
  ];
  const around = parts.fibers.length > 0 ? ` to avoid ${fibers}` : '';
  const length = `${links} needs a length of ${formatNeeded(needed)}${around}, which is ${formatNumber(needed - allowed)} more than`;
  switch (limit) {
    case 'wavelengths':
      return `${fibers} has ${plural(allowed, 'wavelength')} for ${links}${needed > parts.links.length ? ', backups included' : ''}`;
    case 'maxLength':
      return `${length} its maxLength of ${formatNumber(allowed)}`;
    case 'maxStretch':
      return `${length} the ${formatNumber(allowed)} that maxStretch allows`;
    case 'avoid':
      return `${links} takes ${fibers}, which it must avoid`;
    case 'diverse':
      return `${links} must be diverse, but share ${names.risks(risks)}`;
  }
}
