// The key `backup`: which values are read, what is doubtful about them, and how they are written.
import { documentError } from '../base/errors.js';
import { invert, union } from '../base/lists.js';
import { formatNumber, quote } from '../base/text.js';
import { protectedLinks } from './backups.js';
import type { Link, NetworkDocument } from './document.js';
import type { Doubt } from './doubts.js';
import type { IndexedDocument } from './index-document.js';
import { routeFault, type Route, type Routes } from './layers.js';
import { namesOf } from './names.js';
import { laterValue } from './schema.js';

/** Of each kind of doubt, so that a wrong file does not bury the other warnings. */
const MOST_SHOWN = 5;

type Indexed = Pick<IndexedDocument, 'layers' | 'fibers' | 'sites'>;

/** The link's backup, or why its list is none. A document could hold any list there before the key was read. */
function backupOf({ layers, fibers, sites }: Indexed, link: Link, at: number): Route | string | undefined {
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

export function backupDoubts(document: NetworkDocument, indexed: IndexedDocument): Doubt[] {
  const { layers, fibers, groups } = indexed;
  const links = document.logical?.links ?? [];
  const unread = links.flatMap((link, at): Doubt[] => {
    const fault = backupOf(indexed, link, at);
    if (typeof fault !== 'string') return [];
    const cure = `List the fibers from ${quote(link.source)} to ${quote(link.target)} in order.`;
    const message = `the key "backup" of link ${quote(link.id)} is kept, but protects nothing: ${fault}. ${cure}`;
    return [{ path: ['logical', 'links', at], key: 'backup', message }];
  });
  if (!layers.backups) return firstOf(unread);
  const groupsOf = invert(layers.groups, layers.length.length);
  const groupsOn = (route: Route): number[] => union(route.map((fiber) => groupsOf[fiber]));
  const names = namesOf(document);
  const sharing = protectedLinks(layers).flatMap((at): Doubt[] => {
    const [route, backup] = [layers.routes[at] ?? [], layers.backups?.[at] ?? []];
    const met = groupsOn(route);
    const shared = [
      ...backup.flatMap((fiber) => (route.includes(fiber) ? { kind: 'fiber' as const, id: fibers.ids[fiber] } : [])),
      ...groupsOn(backup).flatMap((one) => (met.includes(one) ? { kind: 'group' as const, id: groups.ids[one] } : [])),
    ];
    if (shared.length === 0) return [];
    const problem = `the backup of link ${quote(links[at].id)} shares ${names.risks(shared)} with its route`;
    return [{ path: ['logical', 'links', at], message: `${problem}, so a failure there takes down both.` }];
  });
  return [...firstOf(unread), ...firstOf(sharing)];
}

function firstOf(doubts: Doubt[]): Doubt[] {
  if (doubts.length <= MOST_SHOWN) return doubts;
  const last = doubts[MOST_SHOWN - 1];
  const message = `${last.message} The like holds for ${formatNumber(doubts.length - MOST_SHOWN)} more.`;
  return [...doubts.slice(0, MOST_SHOWN - 1), { ...last, message }];
}

/** For whatever would give a wrong answer by overlooking a backup. `what` names it. */
export function refuseBackups(
  { document, layers }: { document: NetworkDocument; layers: Indexed['layers'] },
  what: string,
  cure = 'Remove "backup" to go without.',
): void {
  const links = protectedLinks(layers);
  if (links.length === 0) return;
  const named = namesOf(document).links(links.map((link) => document.logical?.links[link].id ?? ''));
  throw documentError(['logical', 'links', links[0], 'backup'], `${what} cannot honor the backup of ${named}. ${cure}`);
}
