// A lightpath is a link's route or its backup. Each has a channel on every fiber, and may have regenerators.
import { nodesAlong } from '../base/graph.js';
import type { Link, NetworkDocument } from './document.js';
import { linkSites, type Layers, type Route } from './layers.js';
import { laterValue } from './schema.js';

/** The keys that `assign` gives a link. They are apart from {@link LinkInput} because a value of another shape stays your own. */
export interface LinkChannelKeys {
  /** Its wavelength on each fiber of its route, numbered from 1. */
  channels?: number[];
  /** The ids of the sites on its route where the signal is regenerated. Only there may the channel change. */
  regenerators?: string[];
  /** As `channels`, for its backup. */
  backupChannels?: number[];
  /** As `regenerators`, for its backup. */
  backupRegenerators?: string[];
}

export const LIGHTPATH_KEYS = {
  route: { channels: 'channels', regenerators: 'regenerators' },
  backup: { channels: 'backupChannels', regenerators: 'backupRegenerators' },
} as const;

/** A lightpath, with what the document says of it. Nothing has checked that yet. */
export interface Lightpath {
  readonly link: number;
  readonly role: keyof typeof LIGHTPATH_KEYS;
  readonly route: Route;
  readonly channels?: readonly number[];
  readonly regenerators: readonly string[];
}

/** The routes in the order of their links, and then the backups. */
export function lightpathsOf({ document, layers }: { document: NetworkDocument; layers: Layers }): Lightpath[] {
  const links = document.logical?.links ?? [];
  return (['route', 'backup'] as const).flatMap((role) =>
    (role === 'route' ? layers.routes : (layers.backups ?? [])).flatMap((route, link): Lightpath[] => {
      if (!route) return [];
      const channels = laterValue('link', links[link], LIGHTPATH_KEYS[role].channels);
      const regenerators = laterValue('link', links[link], LIGHTPATH_KEYS[role].regenerators)?.map(String) ?? [];
      return [{ link, role, route, channels, regenerators }];
    }),
  );
}

/** The sites from the link's source to its target. Fiber `i` of the route leaves site `i`. */
export function sitesAlong(layers: Layers, { link, route }: Pick<Lightpath, 'link' | 'route'>): number[] {
  return nodesAlong(layers.plant, linkSites(layers, link)[0], route);
}

/** Removes a lightpath's channels and, with them, its regenerators. A value of another shape is the user's, and stays. */
export function dropChannels(link: Link, role: Lightpath['role']): void {
  const { channels, regenerators } = LIGHTPATH_KEYS[role];
  if (!laterValue('link', link, channels)) return;
  for (const key of [channels, regenerators]) if (laterValue('link', link, key)) Reflect.deleteProperty(link, key);
}

/** Makes a protected link's backup its only route, on the channels that the backup had. */
export function switchToBackup(link: Link): void {
  dropChannels(link, 'route');
  link.route = laterValue('link', link, 'backup')?.map(String);
  delete link.backup;
  const pairs = (['channels', 'regenerators'] as const).map((kind) => [LIGHTPATH_KEYS.backup[kind], kind] as const);
  const isOwn = pairs.some(([, to]) => link[to] !== undefined && !laterValue('link', link, to));
  for (const [from, to] of pairs) {
    const value = laterValue('link', link, from);
    if (!isOwn) Reflect.deleteProperty(link, to);
    if (!value) continue;
    Reflect.deleteProperty(link, from);
    if (!isOwn) link[to] = value;
  }
}
