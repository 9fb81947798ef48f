// What remains of a document without the fibers, links and sites that are not in service.
import { listOf, quote } from '../base/text.js';
import type { Link, NetworkDocument } from '../network/document.js';
import type { Route } from '../network/layers.js';
import { dropChannels, switchToBackup } from '../network/lightpaths.js';
import type { Network } from '../network/network.js';
import type { Listed } from './status.js';

/** What is said of one link, of several, and then of either. */
const LOSSES = {
  all: ['loses its route', 'lose their routes', 'Run map to route again.'],
  route: ['loses its route', 'lose their routes', 'The backup takes its place, and nothing protects that.'],
  backup: ['loses its backup', 'lose their backups', 'The route stays, and nothing protects it.'],
} as const;
type Lost = keyof typeof LOSSES;

/** A link loses each route that this breaks. One that had two goes on with the other. */
export function leaveOut(
  { document, layers, fibers: named }: Network,
  out: Record<Listed['noun'], Set<unknown>>,
  warn: (message: string) => void,
): NetworkDocument {
  const { physical, logical, riskGroups } = document;
  const stays = (ids: Set<unknown>, edge: { id: string; source: string; target: string }): boolean =>
    !ids.has(edge.id) && !out.site.has(edge.source) && !out.site.has(edge.target);
  const fibers = physical.links.filter((fiber) => stays(out.fiber, fiber));
  const left = new Set(fibers.map(({ id }) => id));
  const kept: NetworkDocument = { ...document, physical: { ...physical, links: fibers } };
  // A result speaks of the network that had them.
  delete kept.result;
  if (riskGroups) {
    const groups = riskGroups.map((group) => ({ ...group, links: group.links.filter((id) => left.has(id)) }));
    kept.riskGroups = groups.filter(({ links }) => links.length > 0);
  }
  if (!logical) return kept;
  const losers: Record<Lost, string[]> = { all: [], route: [], backup: [] };
  const isBroken = (route?: Route): boolean => route?.some((fiber) => !left.has(named.ids[fiber])) ?? false;
  const links = logical.links.flatMap((link, at): Link[] => {
    if (!stays(out.link, link)) return [];
    const [copy, backup] = [{ ...link }, layers.backups?.[at]];
    if (isBroken(backup)) {
      delete copy.backup;
      dropChannels(copy, 'backup');
    }
    if (!isBroken(layers.routes[at])) {
      if (isBroken(backup)) losers.backup.push(quote(link.id));
    } else if (backup && !isBroken(backup)) {
      switchToBackup(copy);
      losers.route.push(quote(link.id));
    } else {
      delete copy.route;
      delete copy.pinned;
      dropChannels(copy, 'route');
      losers.all.push(quote(link.id));
    }
    return [copy];
  });
  for (const [lost, ids] of Object.entries(losers).filter(([, some]) => some.length > 0)) {
    const [one, several, outcome] = LOSSES[lost as Lost];
    const subject = ids.length > 1 ? `links ${listOf(ids)} ${several}` : `link ${ids[0]} ${one}`;
    warn(`${subject} with the fibers that are left out. ${outcome}`);
  }
  const nodes = logical.nodes?.filter(({ id }) => !out.site.has(id));
  return { ...kept, logical: { ...logical, ...(nodes && { nodes }), links } };
}
