// Backups that protect nothing, or less than they seem to.
import type { DocumentPath } from '../base/errors.js';
import { invert, union } from '../base/lists.js';
import { formatNumber, quote } from '../base/text.js';
import { protectedLinks } from './backups.js';
import type { NetworkDocument } from './document.js';
import type { IndexedDocument } from './index-document.js';
import type { Route } from './layers.js';
import { namesOf } from './names.js';
import { backupOf } from './read-backups.js';

interface BackupDoubt {
  readonly path: DocumentPath;
  readonly key?: string;
  readonly message: string;
}

/** Of each kind of doubt, so that a wrong file does not bury the other warnings. */
const MOST_SHOWN = 5;

export function backupDoubts(document: NetworkDocument, indexed: IndexedDocument): BackupDoubt[] {
  const { layers, fibers, groups } = indexed;
  const links = document.logical?.links ?? [];
  const unread = links.flatMap((link, at): BackupDoubt[] => {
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
  const sharing = protectedLinks(layers).flatMap((at): BackupDoubt[] => {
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

function firstOf(doubts: BackupDoubt[]): BackupDoubt[] {
  if (doubts.length <= MOST_SHOWN) return doubts;
  const last = doubts[MOST_SHOWN - 1];
  const message = `${last.message} The like holds for ${formatNumber(doubts.length - MOST_SHOWN)} more.`;
  return [...doubts.slice(0, MOST_SHOWN - 1), { ...last, message }];
}
