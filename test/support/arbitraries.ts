import fc from 'fast-check';
import { simplePaths } from './brute-force.js';

interface Shape {
  sites?: number;
  /** Fibers beyond those of a ring through all sites. */
  extraFibers?: number;
  routers?: number;
  /** Links beyond those of a ring through all routers. */
  extraLinks?: number;
  groups?: number;
  /** Lets each ring lose edges, so that a layer may have bridges or fall apart. */
  weak?: boolean;
}

function ringWithChords(nodes: string[], extra: number, weak: boolean) {
  const ring = nodes.map((node, at) => [node, nodes[(at + 1) % nodes.length]]);
  const chord = fc.shuffledSubarray(nodes, { minLength: 2, maxLength: 2 });
  const kept = weak ? fc.subarray(ring, { minLength: ring.length - 2 }) : fc.constant(ring);
  return fc.tuple(kept, fc.array(chord, { maxLength: extra, size: 'max' })).map((parts) => parts.flat());
}

/** Small two-layer documents without routes. Parallel fibers and links and zero lengths all occur. */
export function networks(shape: Shape = {}) {
  const { sites = 6, extraFibers = 5, routers = 4, extraLinks = 3, groups = 2, weak = false } = shape;
  return fc.integer({ min: 3, max: sites }).chain((count) => {
    const ids = Array.from({ length: count }, (_, at) => `s${at}`);
    const placed = fc.shuffledSubarray(ids, { minLength: 2, maxLength: Math.min(count, routers) });
    return fc.tuple(ringWithChords(ids, extraFibers, weak), placed).chain(([fibers, routerIds]) => {
      const fiberIds = fibers.map((_, at) => `f${at}`);
      const group = fc.subarray(fiberIds, { minLength: 1, maxLength: Math.min(3, fiberIds.length) });
      return fc
        .tuple(
          fc.array(fc.integer({ min: 0, max: 20 }), { minLength: fibers.length, maxLength: fibers.length }),
          ringWithChords(routerIds, extraLinks, weak),
          fc.array(group, { maxLength: groups }),
        )
        .map(([lengths, links, riskGroups]) => ({
          physical: {
            nodes: ids.map((id) => ({ id })),
            links: fibers.map(([source, target], at) => ({ id: fiberIds[at], source, target, length: lengths[at] })),
          },
          logical: {
            nodes: routerIds.map((id) => ({ id })),
            links: links.map(([source, target], at) => ({ id: `l${at}`, source, target })),
          },
          riskGroups: riskGroups.map((members, at) => ({ id: `g${at}`, links: members })),
        }));
    });
  });
}

/** The same, with an arbitrary route on every link. Links that cannot be routed are left out. */
export function routedNetworks(shape: Shape = {}) {
  return fc.tuple(networks(shape), fc.infiniteStream(fc.nat())).map(([document, picks]) => {
    const links = document.logical.links.flatMap((link) => {
      const paths = simplePaths(document, link.source, link.target);
      return paths.length > 0 ? [{ ...link, route: paths[picks.next().value % paths.length] }] : [];
    });
    return { ...document, logical: { ...document.logical, links } };
  });
}

/** Any mix of risks under which something can always fail. */
export const riskMixes = fc.constantFrom(
  ['fibers'],
  ['sites'],
  ['fibers', 'groups'],
  ['fibers', 'sites'],
  ['groups', 'sites'],
  ['fibers', 'groups', 'sites'],
);
