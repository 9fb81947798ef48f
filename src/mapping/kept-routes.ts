import type { Problem } from '../analysis/problem.js';
import { range } from '../base/lists.js';
import { named } from '../base/text.js';
import type { Routes } from '../network/layers.js';
import { namesOf } from '../network/names.js';
import type { Network } from '../network/network.js';
import type { Conflict } from './conflict.js';
import { linksLeaving } from './obstacles.js';
import { verdictOn, type RouteVerdict } from './verdict.js';

/** The verdict on routes that were not free to change. Any fault of theirs is a proof, as nothing else was allowed. */
export function verdictOnKept(network: Network, problem: Problem, routes: Routes): RouteVerdict {
  const { verdict } = verdictOn(network, problem, { routes });
  return withProof(verdict, splitOf(network, verdict) ?? brokenLimitsOf(network, verdict));
}

/** Settles an `unknown` verdict with a proof that was found elsewhere. */
export function withProof(verdict: RouteVerdict, conflict: Conflict | undefined): RouteVerdict {
  return conflict && verdict.status === 'unknown' ? { ...verdict, status: 'infeasible', conflict } : verdict;
}

function splitOf(network: Network, { fatal }: RouteVerdict): Conflict | undefined {
  if (!fatal) return undefined;
  const [{ risks, routers, failed }] = fatal;
  const cutOff = new Set(routers);
  const side = range(network.layers.logical.nodes).filter((router) => cutOff.has(network.routerIds([router])[0]));
  const links = network.linkIds(linksLeaving(network.layers, side));
  const names = namesOf(network.document);
  const loss = `losing ${names.risks(risks)} cuts off ${names.routers(routers)}`;
  const message = `On the document's routes, ${loss}. Let them change with --reroute, or use --augment.`;
  return { reason: 'forced-routes', message, routers, links, fibers: failed, risks };
}

function brokenLimitsOf(network: Network, { brokenLimits }: RouteVerdict): Conflict | undefined {
  if (!brokenLimits) return undefined;
  const [links, fibers] = (['links', 'fibers'] as const).map((key) => {
    const atFault = new Set(brokenLimits.flatMap((broken) => broken[key]));
    return network[key].ids.filter((id) => atFault.has(id));
  });
  const kinds = [...new Set(brokenLimits.map(({ limit }) => limit))];
  const crowded = kinds.every((kind) => kind === 'wavelengths');
  const names = namesOf(network.document);
  const fault = crowded
    ? `put more links on ${names.fibers(fibers)} than there are wavelengths`
    : `break the ${named('limit', kinds)} on ${names.links(links)}`;
  const message = `The document's routes ${fault}. Let them change with --reroute, or ${crowded ? 'raise' : 'ease'} the limit.`;
  return { reason: crowded ? 'wavelengths' : 'forced-routes', message, routers: [], links, fibers };
}
