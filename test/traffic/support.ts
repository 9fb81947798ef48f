// Traffic, the slow and obvious way: each demand is walked through every scenario on its own. Nothing comes from src/.
import fc from 'fast-check';
import { routedNetworks } from '../support/arbitraries.js';
import { lengthOf, risksOf, subsets } from '../support/brute-force.js';

export const fewRuns = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 2) };

/** Metrics are tenths, which the recomputation holds as whole numbers so that its ties are exact. */
export function trafficNetworks(shape = {}) {
  return routedNetworks({ sites: 7, routers: 6, extraLinks: 5, weak: true, ...shape }).chain((document) => {
    const router = fc.constantFrom(...document.logical.nodes.map(({ id }) => id));
    const amount = fc.integer({ min: 0, max: 99 }).map((tenths) => tenths / 10);
    const { length } = document.logical.links;
    const keys = fc.record({
      metric: fc.constantFrom(0.1, 0.1, 0.2, 0.3, 0.7),
      capacity: fc.integer({ min: 1, max: 40 }),
    });
    const traffic = fc.array(fc.record({ source: router, target: router, amount }), {
      minLength: 6,
      maxLength: 12,
      size: 'max',
    });
    return fc.tuple(fc.array(keys, { minLength: length, maxLength: length }), traffic).map(([extra, traffic]) => {
      const links = document.logical.links.map((link, at) => ({ ...link, ...extra[at] }));
      return { ...document, logical: { ...document.logical, links }, traffic };
    });
  });
}

export function route(document, scenario, traffic = document.traffic) {
  const cut = new Set(scenario.flatMap(({ fibers }) => fibers));
  const gone = scenario.filter(({ kind }) => kind === 'site').map(({ id }) => id);
  const arcs = document.logical.links.flatMap((link) => {
    const { id, source, target, metric = 1 } = link;
    const shared = { id, cost: Math.round(10 * metric), length: lengthOf(document, link.route), load: 0 };
    const both = [
      { ...shared, from: source, to: target },
      { ...shared, from: target, to: source },
    ];
    return link.route.some((fiber) => cut.has(fiber)) ? [] : both;
  });
  const outcome = { lost: 0, atFailedRouters: 0, lengths: [], arcs };
  for (const { source, target, amount } of traffic) {
    const away = new Map([[target, 0]]);
    const distance = (router) => away.get(router) ?? Infinity;
    for (let round = 0; round < document.physical.nodes.length; round++) {
      for (const { from, to, cost } of arcs) away.set(from, Math.min(distance(from), distance(to) + cost));
    }
    const walk = (router, part) => {
      const hops = arcs.filter(({ from, to, cost }) => from === router && distance(to) + cost === distance(from));
      const onward = hops.map(
        (hop) => ((hop.load += part / hops.length), hop.length + walk(hop.to, part / hops.length)),
      );
      return Math.max(0, ...onward);
    };
    const failed = gone.includes(source) || gone.includes(target);
    const hasPath = distance(source) < Infinity;
    if (!hasPath) outcome[failed ? 'atFailedRouters' : 'lost'] += amount;
    outcome.lengths.push(hasPath ? walk(source, amount) : failed ? undefined : null);
  }
  const loadOf = ({ id }) => Math.max(0, ...arcs.filter((arc) => arc.id === id).map(({ load }) => load));
  return { ...outcome, loads: document.logical.links.map(loadOf) };
}

/** Every scenario's outcome, the one with nothing failed first. `down` is out of service in all. */
export function routeAll(document, { failures = 1, risks, down = [] } = {}) {
  const cut = new Set(down.flatMap(({ fibers }) => fibers));
  const isUp = ({ kind, id, fibers }) =>
    kind === 'site' ? !down.some((one) => one.id === id) : fibers.some((fiber) => !cut.has(fiber));
  const all = risksOf(document, risks).filter(isUp);
  const scenarios = Array.from({ length: failures + 1 }, (_, size) => [...subsets(all, size)]).flat();
  return scenarios.map((scenario) => ({ scenario, ...route(document, [...down, ...scenario]) }));
}

export function risksNamed(document, names) {
  const all = risksOf(document, ['fibers', 'groups', 'sites']);
  return names.map((name) => all.find(({ kind, id }) => kind === name.kind && id === name.id));
}

/** A network of one layer, from "A-B" or ["A-B", keys]. */
export function oneLayer(links, traffic) {
  const fibers = links.map((given) => {
    const [id, keys] = [given].flat();
    return { id, source: id[0], target: id[2], ...keys };
  });
  const ids = new Set(fibers.flatMap(({ source, target }) => [source, target]));
  return { physical: { nodes: [...ids].map((id) => ({ id })), links: fibers }, traffic };
}
