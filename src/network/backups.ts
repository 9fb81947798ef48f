// Protected links. A link with a backup stays up while either route does, just as two parallel links would.
import { range, union } from '../base/lists.js';
import type { Layers, LinkLimits, Routes } from './layers.js';
import { hasLinkLimits, limitsOf } from './limits/stated.js';

/** The key that protects a link. It is apart from {@link LinkInput} because a value of another shape stays your own. */
export interface LinkBackupKey {
  /** A second route, as the ids of fibers from source to target (1+1 protection). The link is down only when both are. */
  backup?: string[];
}

/** The links that have a backup, ascending. */
export function protectedLinks({ backups = [] }: Pick<Layers, 'backups'>): number[] {
  return range(backups.length).filter((link) => backups[link]);
}

/**
 * The layers with a twin at the end for each of these links: a parallel link with the same limits, which stands for
 * its backup. A twin is in no `diverse` set, as a backup need not be diverse from its own route.
 */
export function withTwins(layers: Layers, links: readonly number[]): Layers {
  if (links.length === 0) return layers;
  const { logical, backups = [] } = layers;
  const all = [...range(logical.from.length), ...links];
  const twinLimits = (link: number): LinkLimits => {
    const limits = limitsOf(layers, link);
    return { ...limits, diverse: undefined, mayStay: limits.mayStay && backups[link] };
  };
  const limits = hasLinkLimits(layers)
    ? [...range(logical.from.length).map((link) => limitsOf(layers, link)), ...links.map(twinLimits)]
    : [];
  return {
    ...layers,
    logical: {
      nodes: logical.nodes,
      from: Int32Array.from(all, (link) => logical.from[link]),
      to: Int32Array.from(all, (link) => logical.to[link]),
    },
    demand: Float64Array.from([...layers.demand, ...links.map(() => 0)]),
    pinned: Uint8Array.from([...layers.pinned, ...links.map((link) => (backups[link] ? layers.pinned[link] : 0))]),
    routes: [...layers.routes, ...links.map((link) => backups[link])],
    backups: undefined,
    limits: { ...layers.limits, links: limits },
  };
}

/** The same network with each backup as a link of its own. Whatever asks only which routers stay joined can use this. */
export interface Unfolded {
  /** They have no backups. */
  readonly layers: Layers;
  /** Those of the links, then those of their twins. */
  readonly routes: Routes;
  /** The link behind each twin. */
  readonly twinned: readonly number[];
}

export function unfolded(layers: Layers, routes: Routes): Unfolded {
  const { backups } = layers;
  if (!backups) return { layers, routes, twinned: [] };
  const twinned = protectedLinks(layers);
  return { layers: withTwins(layers, twinned), routes: [...routes, ...twinned.map((link) => backups[link])], twinned };
}

/** The links behind some links and twins, ascending. */
export function linksBehind({ routes, twinned }: Omit<Unfolded, 'layers'>, some: readonly number[]): number[] {
  const links = routes.length - twinned.length;
  return union([some.map((at) => (at < links ? at : twinned[at - links]))]);
}

/** Tells which links are down when some links and twins are hit, and which have gone over to their backups. */
export function switchover({ routes, twinned }: Unfolded): (hit: number[]) => { down: number[]; onBackup: number[] } {
  if (twinned.length === 0) return (hit) => ({ down: hit, onBackup: [] });
  const links = routes.length - twinned.length;
  const twinOf = new Map(twinned.map((link, at) => [link, links + at]));
  return (hit) => {
    const own = hit.filter((link) => link < links);
    const isDown = (link: number): boolean => hit.includes(twinOf.get(link) ?? link);
    return { down: own.filter(isDown), onBackup: own.filter((link) => !isDown(link)) };
  };
}
