// The definitions, written the slow and obvious way on plain documents. Nothing here comes from src/.

export function* subsets(items, size, start = 0) {
  if (size === 0) return yield [];
  for (let at = start; at < items.length; at++) {
    for (const rest of subsets(items, size - 1, at + 1)) yield [items[at], ...rest];
  }
}

/** Every simple path between two sites, as fiber ids. */
export function simplePaths(document, source, target, visited = [source]) {
  if (source === target) return [[]];
  return document.physical.links.flatMap((fiber) => {
    const next = fiber.source === source ? fiber.target : fiber.target === source ? fiber.source : undefined;
    if (next === undefined || visited.includes(next)) return [];
    return simplePaths(document, next, target, [...visited, next]).map((rest) => [fiber.id, ...rest]);
  });
}

export function risksOf(document, kinds = ['fibers', 'groups']) {
  const { nodes, links } = document.physical;
  const touching = (site) => links.filter(({ source, target }) => source === site || target === site);
  const all = {
    fibers: links.map(({ id }) => ({ kind: 'fiber', id, fibers: [id] })),
    groups: (document.riskGroups ?? []).map(({ id, links: fibers }) => ({ kind: 'group', id, fibers })),
    sites: nodes.map(({ id }) => ({ kind: 'site', id, fibers: touching(id).map((fiber) => fiber.id) })),
  };
  return kinds.flatMap((kind) => all[kind]);
}

/** Whether the routers that are left fall apart when these risks fail. */
export function isFatal(document, scenario) {
  const cut = new Set(scenario.flatMap(({ fibers }) => fibers));
  const { nodes = [], links } = document.logical;
  const routers = new Set([...nodes.map(({ id }) => id), ...links.flatMap(({ source, target }) => [source, target])]);
  for (const { kind, id } of scenario) if (kind === 'site') routers.delete(id);
  const alive = links.filter(
    ({ source, target, route }) => routers.has(source) && routers.has(target) && route?.every((id) => !cut.has(id)),
  );
  const reached = new Set([...routers].slice(0, 1));
  for (const router of reached) {
    for (const { source, target } of alive) {
      if (source === router) reached.add(target);
      if (target === router) reached.add(source);
    }
  }
  return reached.size < routers.size;
}

export function fatalScenarios(document, size, kinds) {
  return [...subsets(risksOf(document, kinds), size)].filter((scenario) => isFatal(document, scenario));
}

export function survives(document, { failures = 1, risks: kinds } = {}) {
  const risks = risksOf(document, kinds);
  for (let size = 0; size <= failures; size++) {
    for (const scenario of subsets(risks, size)) if (isFatal(document, scenario)) return false;
  }
  return true;
}

export function fitsWavelengths(document) {
  const load = (id) => document.logical.links.filter(({ route }) => route?.includes(id)).length;
  return document.physical.links.every(({ id, wavelengths = Infinity }) => load(id) <= wavelengths);
}

export function lengthOf(document, route) {
  return route.reduce((total, id) => total + (document.physical.links.find((f) => f.id === id).length ?? 1), 0);
}

/** Whether the routes keep to maxLength, avoid and diverse, and to the options. An empty route keeps to all. */
export function keepsLinkLimits(document, { risks: kinds, maxLength = Infinity, maxStretch } = {}) {
  const { links } = document.logical;
  const meets = (link, { fibers }) => link.route.some((id) => fibers.includes(id));
  const everything = risksOf(document, ['fibers', 'groups', 'sites']);
  const keepsOwn = (link) => {
    const length = lengthOf(document, link.route);
    const lengths = () => simplePaths(document, link.source, link.target).map((path) => lengthOf(document, path));
    if (maxStretch && !link.pinned && length > 0 && length > maxStretch * Math.min(...lengths())) return false;
    const avoided = everything.filter(({ id }) => link.avoid?.includes(id));
    return length <= Math.min(maxLength, link.maxLength ?? Infinity) && !avoided.some((risk) => meets(link, risk));
  };
  const isShared = (risk) => {
    const exposed = links.filter((link) => link.diverse && meets(link, risk));
    const names = exposed
      .filter(({ source, target }) => risk.kind !== 'site' || ![source, target].includes(risk.id))
      .map(({ diverse }) => diverse);
    return new Set(names).size < names.length;
  };
  return links.every(keepsOwn) && !risksOf(document, kinds).some(isShared);
}

/** The least total length of a survivable routing that honors pins and all limits, or Infinity. */
export function shortestSurvivable(document, options = {}) {
  const { links } = document.logical;
  const choices = links.map((link) =>
    (link.pinned ? [link.route] : simplePaths(document, link.source, link.target))
      .map((route) => ({ route, length: lengthOf(document, route) }))
      .sort((a, b) => a.length - b.length),
  );
  let best = Infinity;
  const extend = (routes, length) => {
    if (length >= best) return;
    // A link not yet routed fails only with its ends, so a fault found now stays in every completion.
    const stubs = links.map((link, at) => ({ ...link, route: routes[at] ?? [] }));
    const partial = { ...document, logical: { ...document.logical, links: stubs } };
    if (!fitsWavelengths(partial) || !keepsLinkLimits(partial, options) || !survives(partial, options)) return;
    if (routes.length === links.length) best = length;
    else for (const choice of choices[routes.length]) extend([...routes, choice.route], length + choice.length);
  };
  extend([], 0);
  return best;
}
