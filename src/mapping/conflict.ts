import { describeViolation, type BrokenLimit } from '../analysis/broken-limits.js';
import { plural } from '../base/text.js';
import { namesOf, type Names } from '../network/names.js';
import type { Network } from '../network/network.js';
import { riskName, type RiskName, type Threat } from '../network/risks.js';
import type { ConflictReason, Obstacle } from './candidate.js';

/** Why no routing can survive, in the document's ids. */
export interface Conflict {
  /** The kind of obstacle. */
  reason: ConflictReason;
  /** What is wrong and what to do about it, for a planner. */
  message: string;
  /** The routers that cannot be kept connected to the others. */
  routers: string[];
  /** The links at fault. */
  links: string[];
  /** The fibers at fault. */
  fibers: string[];
  /** The scenario that no routing survives, where there is a single one. */
  risks?: RiskName[];
  /** The limits at fault, if any are, each with what the links would need in its place. */
  limits?: BrokenLimit[];
}

const MOST_LIMITS_SHOWN = 4;

export function describeConflict(network: Network, threat: Threat, obstacle: Obstacle): Conflict {
  const { reason, scenario, limits = [] } = obstacle;
  const parts = {
    routers: network.routerIds(obstacle.routers),
    links: network.linkIds(obstacle.links),
    fibers: network.fiberIds(obstacle.fibers),
    ...(scenario && { risks: scenario.map((risk) => riskName(network, threat.risks[risk])) }),
    ...(limits.length > 0 && { limits: limits.map((limit) => describeViolation(network, threat.risks, limit)) }),
  };
  return { reason, message: sentence(obstacle, parts, threat, namesOf(network.document)), ...parts };
}

function sentence(
  { reason, backups = 0, protecting }: Obstacle,
  parts: Omit<Conflict, 'reason' | 'message'>,
  { failures, avoidableOnly }: Threat,
  names: Names,
): string {
  const routers = names.routers(parts.routers);
  const links = names.links(parts.links);
  const fibers = names.fibers(parts.fibers);
  const loss = `Losing ${names.risks(parts.risks ?? [])}`;
  if (parts.limits && reason !== 'wavelengths') {
    const shown = parts.limits.slice(0, MOST_LIMITS_SHOWN).map(({ message }) => message);
    const hidden = parts.limits.length - shown.length;
    const limits = `${shown.join('; ')}${hidden > 0 ? `; and ${hidden} more` : ''}`;
    if (parts.routers.length === 0)
      return `The links cannot be routed within their limits: ${limits}. Ease those limits, unpin routes, or add fiber.`;
    // Links that cannot keep their limits side by side gain nothing from one more, and an added link has limits too.
    const cure = 'or try --augment, which adds the fewest links if any can help.';
    if (parts.risks)
      return `${loss} cuts off ${routers} on any routing within the limits. To keep clear of it, ${limits}. Ease such a limit, ${cure}`;
    return `No routing of ${links} keeps to the limits and keeps ${routers} connected. One that survives breaks these: ${limits}. Ease them, ${cure}`;
  }
  switch (reason) {
    case 'separate-plant':
      return `No fibers join ${routers} to the other routers. Add fiber between the parts of the plant.`;
    case 'separate-routers':
      return `No links join ${routers} to the other routers. Add links, or let --augment choose them.`;
    case 'logical-cut': {
      const routes = parts.links.length + backups;
      const cure = `Add ${avoidableOnly ? 'a link' : plural(failures + 1 - routes, 'more link')} there, or use --augment.`;
      const cuts = plural(routes, 'cut');
      return `Nothing but ${links} joins ${routers} to the other routers, so ${cuts} can part them. ${cure}`;
    }
    case 'physical-cut':
      return `${loss} leaves no fiber path from ${routers} to the other routers. No added link can help with that cut: add fiber.`;
    case 'forced-routes': {
      if (avoidableOnly) {
        const cure = 'Add a link among the routers that fiber still joins (--augment finds the fewest).';
        return `${loss} parts ${routers} from routers that fiber still joins, on any routing: ${links} cannot keep clear of it. ${cure}`;
      }
      const cure = 'Add a link that avoids it (--augment finds one), or unpin a route that is pinned there.';
      return `${loss} cuts off ${routers} on any routing, as each of ${links} is pinned there or ends there. ${cure}`;
    }
    case 'wavelengths':
      if (parts.risks)
        return `${loss} leaves ${routers} only ways over ${fibers}, with no wavelengths. Raise the limit, or add fiber.`;
      return `There are too few wavelengths on ${fibers} for ${links}. Raise the limit, add fiber, or unpin routes.`;
    case 'no-helpful-link':
      if (protecting)
        return `No choice of links to protect keeps ${routers} connected. Add links with --augment, ease the limits, or add fiber.`;
      return `No choice of the links that may be added keeps ${routers} connected. Allow other candidates, ease the limits, or add fiber.`;
    case 'competing-links': {
      const where = parts.fibers.length > 0 ? ` The best routing found fails at ${fibers}.` : '';
      const cure = 'Add a link at one of these routers (--augment finds the fewest), or add fiber nearby.';
      return `However ${links} are routed, some failure cuts off ${parts.routers.length > 1 ? 'one or more of ' : ''}${routers}.${where} ${cure}`;
    }
  }
}
