// Protected links by the definition, on plain documents. Nothing here comes from src/.
import fc from 'fast-check';
import { routedNetworks } from './arbitraries.js';
import { fitsWavelengths, keepsLinkLimits, shortestSurvivable, simplePaths, subsets } from './brute-force.js';

export function withLinks(document, links) {
  return { ...document, logical: { ...document.logical, links } };
}

/** Routed networks in which about half of the links have an arbitrary backup, which may overlap the route. */
export function protectedNetworks(shape = {}) {
  return fc.tuple(routedNetworks(shape), fc.infiniteStream(fc.nat())).map(([document, picks]) => {
    const links = document.logical.links.map((link) => {
      const paths = simplePaths(document, link.source, link.target);
      return picks.next().value % 2 ? link : { ...link, backup: paths[picks.next().value % paths.length] };
    });
    return withLinks(document, links);
  });
}

/** The document in a scenario: a link whose route is cut runs on its backup. */
export function switched(document, scenario) {
  const cut = new Set(scenario.flatMap(({ fibers }) => fibers));
  const inUse = ({ route, backup }) => (backup && route.some((id) => cut.has(id)) ? backup : route);
  return withLinks(
    document,
    document.logical.links.map((link) => ({ ...link, route: inUse(link) })),
  );
}

/** Both routes take a wavelength and keep to the link's limits, whichever of them the other links use. */
export function keepsAllLimits(document, options) {
  const { links } = document.logical;
  const twins = links.flatMap((link) => (link.backup ? [{ ...link, route: link.backup }] : []));
  const choices = links.reduce(
    (held, link) =>
      held.flatMap((some) => [link.route, link.backup].filter(Boolean).map((route) => [...some, { ...link, route }])),
    [[]],
  );
  return (
    fitsWavelengths(withLinks(document, [...links, ...twins])) &&
    choices.every((some) => keepsLinkLimits(withLinks(document, some), options))
  );
}

/** The fewest links to protect and the least length with so many, where no link is diverse. Undefined if none do. */
export function leastProtection(document, options) {
  const { links } = document.logical;
  const twin = (link) => ({ ...link, pinned: false });
  for (let count = 0; count <= links.length; count++) {
    const lengths = [...subsets(links, count)].map((chosen) =>
      shortestSurvivable(withLinks(document, [...links, ...chosen.map(twin)]), options),
    );
    if (Math.min(...lengths) < Infinity) return { count, length: Math.min(...lengths) };
  }
  return undefined;
}
