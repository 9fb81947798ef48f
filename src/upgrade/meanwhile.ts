import type { Problem } from '../analysis/problem.js';
import { range } from '../base/lists.js';
import { lessened, LOSS_EFFORT } from '../mapping/loss/least-loss.js';
import type { Routes } from '../network/layers.js';
import { limitOptionsOf, withLimits } from '../network/limits/stated.js';
import { Network } from '../network/network.js';
import { threatOf } from '../network/risks.js';

/** There is one such search for each new fiber. */
const EFFORT = LOSS_EFFORT / 50;

/** Routes of less loss for the links that have one, on the first `fibers` of an upgraded network. */
export function detoursMeanwhile(network: Network, problem: Problem, fibers: number, routes: Routes): Routes {
  const { physical, logical, riskGroups = [] } = network.document;
  const laid = new Set(network.fibers.ids.slice(0, fibers));
  const present = range(routes.length).filter((link) => routes[link]);
  const { layers } = new Network({
    ...network.document,
    physical: { ...physical, links: physical.links.slice(0, fibers) },
    logical: {
      nodes: network.routerIds(range(network.layers.logical.nodes)).map((id) => ({ id })),
      links: (logical?.links ?? []).flatMap((link, at) => {
        const route = routes[at];
        return route ? [{ ...link, route: network.fiberIds(route) }] : [];
      }),
    },
    riskGroups: riskGroups.map((group) => ({ ...group, links: group.links.filter((id) => laid.has(id)) })),
  });
  const limited = withLimits(layers, limitOptionsOf(problem.layers));
  const threat = threatOf(layers, { risks: problem.threat.kinds });
  const found = lessened({ ...problem, layers: limited, threat }, layers.routes, { effort: EFFORT });
  const result = [...routes];
  present.forEach((link, at) => (result[link] = found[at] ?? routes[link]));
  return result;
}
