// The key `backup`: which of its values are read, and the refusal of what cannot honor them.
import { documentError } from '../base/errors.js';
import { quote } from '../base/text.js';
import { protectedLinks } from './backups.js';
import type { Link, NetworkDocument } from './document.js';
import { routeFault, type Layers, type Route, type Routes } from './layers.js';
import { namesOf } from './names.js';
import { laterValue } from './schema.js';

interface Indexed {
  readonly layers: Layers;
  readonly fibers: { find(id: string): number | undefined };
  readonly sites: { readonly ids: readonly string[] };
}

/** The link's backup, or why its list is none. A document could hold any list there before the key was read. */
export function backupOf({ layers, fibers, sites }: Indexed, link: Link, at: number): Route | string | undefined {
  const ids = laterValue('link', link, 'backup')?.map(String);
  if (!ids) return undefined;
  const route = ids.map((id) => fibers.find(id) ?? -1);
  if (route.includes(-1)) return `${quote(ids[route.indexOf(-1)])} is no fiber`;
  const fault = routeFault(layers, at, route);
  if (!fault) return route;
  if (!routeFault(layers, at, route.toReversed())) return 'it runs from target to source';
  const [fiber, site] = [`fiber ${quote(ids[fault.step])}`, quote(sites.ids[fault.site])];
  return { gap: `${fiber} does not touch ${site}`, loop: `${fiber} returns to ${site}`, short: `it ends at ${site}` }[
    fault.kind
  ];
}

/** Undefined if no link has a backup. */
export function readBackups(indexed: Indexed, links: readonly Link[]): Routes | undefined {
  const backups = links.map((link, at) => {
    const backup = backupOf(indexed, link, at);
    return typeof backup === 'string' ? undefined : backup;
  });
  return backups.some(Boolean) ? backups : undefined;
}

/** For whatever would give a wrong answer by overlooking a backup. `what` names it. */
export function refuseBackups(
  { document, layers }: { document: NetworkDocument; layers: Layers },
  what: string,
  cure = 'Remove "backup" to go without.',
): void {
  const links = protectedLinks(layers);
  if (links.length === 0) return;
  const named = namesOf(document).links(links.map((link) => document.logical?.links[link].id ?? ''));
  throw documentError(['logical', 'links', links[0], 'backup'], `${what} cannot honor the backup of ${named}. ${cure}`);
}
