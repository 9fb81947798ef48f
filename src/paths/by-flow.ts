// The two shapes of request that flows solve in polynomial time.
import { nodesAlong } from '../base/graph.js';
import type { Claim, Request, Resources } from './claims.js';

/** The site at which every request ends, if there is one. */
export function commonEnd(requests: readonly Request[]): number | undefined {
  if (requests.length === 0) return undefined;
  const endsAll = (site: number): boolean => requests.every(({ source, target }) => source === site || target === site);
  return [requests[0].source, requests[0].target].find(endsAll);
}

/** As many paths from the hub as exist, at least total cost. They take no heed of groups. */
export function starClaims(
  resources: Resources,
  requests: readonly Request[],
  hub: number,
  siteDisjoint: boolean,
): Claim[] {
  const targets = requests.map(({ source, target }) => (source === hub ? target : source));
  const paths = resources.graph[siteDisjoint ? 'nodeDisjointPaths' : 'disjointPaths'](hub, targets);
  const claims: Claim[] = [];
  requests.forEach((request, at) => {
    const path = paths[at];
    if (path) claims.push(claimFrom(resources, request, hub, path));
  });
  return claims;
}

/**
 * Fiber-disjoint paths for the three sides of a triangle xyz, which a 3-edge-connected plant always has (Lin, Theorem
 * 4.2). Take two disjoint paths from x to y, and three from z as far as they first meet those. Two of the three meet
 * the same path, which can therefore make a detour through z.
 */
export function triangleClaims(resources: Resources, requests: readonly Request[]): Claim[] | undefined {
  if (requests.length !== 3) return undefined;
  const { source: x, target: y } = requests[0];
  const z = [requests[1].source, requests[1].target].find((site) => site !== x && site !== y);
  const joining = (end: number): Request | undefined =>
    requests.find(({ source, target }) => (source === end && target === z) || (source === z && target === end));
  const [xz, zy] = [joining(x), joining(y)];
  if (x === y || z === undefined || !xz || !zy) return undefined;

  const { graph, plant } = resources;
  const sides = graph.disjointPaths(x, [y, y]).filter((path) => path !== undefined);
  if (sides.length < 2) return undefined;
  const steps = sides.map((path) => new Map(nodesAlong(plant, x, path).map((site, step) => [site, step])));
  const spokes = graph
    .disjointPaths(z, [x, x, x])
    .filter((path) => path !== undefined)
    .map((path) => {
      const sites = nodesAlong(plant, z, path);
      const length = sites.findIndex((site) => steps[0].has(site) || steps[1].has(site));
      return { path: path.slice(0, length), end: sites[length] };
    });
  for (const side of [0, 1]) {
    const meeting = spokes
      .map(({ path, end }) => ({ path, step: steps[side].get(end) ?? -1 }))
      .filter(({ step }) => step >= 0)
      .sort((a, b) => a.step - b.step);
    if (meeting.length < 2) continue;
    const [first, last] = [meeting[0], meeting[meeting.length - 1]];
    return [
      claimFrom(resources, requests[0], x, sides[1 - side]),
      claimFrom(resources, xz, x, sides[side].slice(0, first.step).concat(first.path.toReversed())),
      claimFrom(resources, zy, z, last.path.concat(sides[side].slice(last.step))),
    ];
  }
  return undefined;
}

function claimFrom(resources: Resources, request: Request, start: number, path: number[]): Claim {
  return resources.claim(request, request.source === start ? path : path.toReversed());
}
