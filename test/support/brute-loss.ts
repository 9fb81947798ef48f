// Loss, written the slow and obvious way on plain documents. Nothing here comes from src/.
import { fitsWavelengths, keepsLinkLimits, lengthOf, risksOf, simplePaths, subsets } from './brute-force.js';

function reach(start, edges) {
  const reached = new Set([start]);
  for (const node of reached) {
    for (const { source, target } of edges) {
      if (source === node) reached.add(target);
      if (target === node) reached.add(source);
    }
  }
  return reached;
}

/** The routers that are left, and the fibers and links that are up. */
function after(document, scenario) {
  const cut = new Set(scenario.flatMap(({ fibers }) => fibers));
  const { nodes = [], links } = document.logical;
  const routers = new Set([...nodes.map(({ id }) => id), ...links.flatMap(({ source, target }) => [source, target])]);
  for (const { kind, id } of scenario) if (kind === 'site') routers.delete(id);
  const isUp = ({ source, target, route }) =>
    routers.has(source) && routers.has(target) && route?.every((id) => !cut.has(id));
  return {
    routers: [...routers],
    fibers: document.physical.links.filter(({ id }) => !cut.has(id)),
    links: links.filter(isUp),
  };
}

export function lossIn(document, scenario) {
  const { routers, fibers, links } = after(document, scenario);
  const apart = (edges) =>
    routers.reduce((pairs, router) => {
      const reached = reach(router, edges);
      return pairs + routers.filter((other) => !reached.has(other)).length / 2;
    }, 0);
  const total = apart(links);
  return { total, plant: total && apart(fibers) };
}

/** The routers outside the largest part, or of equal ones that with the first router. */
export function awayIn(document, scenario) {
  const { routers, links } = after(document, scenario);
  const [main] = routers.map((router) => reach(router, links)).sort((a, b) => b.size - a.size);
  return routers.filter((router) => !main.has(router));
}

export function lossesOfSize(document, size, kinds) {
  return [...subsets(risksOf(document, kinds), size)].map((scenario) => lossIn(document, scenario));
}

export function summed(losses) {
  return losses.reduce((a, b) => ({ total: a.total + b.total, plant: a.plant + b.plant }), { total: 0, plant: 0 });
}

export function hasAvoidableLoss(document, { failures = 1, risks: kinds } = {}) {
  for (let size = 0; size <= failures; size++) {
    for (const scenario of subsets(risksOf(document, kinds), size)) {
      const { total, plant } = lossIn(document, scenario);
      if (total > plant) return true;
    }
  }
  return false;
}

export function totalLength(document) {
  return document.logical.links.reduce((total, { route = [] }) => total + lengthOf(document, route), 0);
}

/**
 * Every routing within the limits. A link whose ends no fibers join has no route. `hopeless` sees partial routings, in
 * which the later links have the empty route.
 */
export function* routings(document, options = {}, hopeless = undefined, routes = []) {
  const { links } = document.logical;
  const withRoutes = (none) => {
    const routed = links.map((link, at) => ({ ...link, route: at < routes.length ? (routes[at] ?? none) : [] }));
    return { ...document, logical: { ...document.logical, links: routed } };
  };
  if (!fitsWavelengths(withRoutes([])) || !keepsLinkLimits(withRoutes([]), options)) return;
  if (hopeless?.(withRoutes(undefined))) return;
  if (routes.length === links.length) return yield withRoutes(undefined);
  const link = links[routes.length];
  const paths = link.pinned ? [link.route] : simplePaths(document, link.source, link.target);
  for (const path of paths.length > 0 ? paths : [undefined])
    yield* routings(document, options, hopeless, [...routes, path]);
}

export function canEndAvoidableLoss(document, options) {
  return !routings(document, options, (partial) => hasAvoidableLoss(partial, options)).next().done;
}
