// Phrases that the command and the report share.
import { formatNumber, plural } from '../base/text.js';
import type { Names } from '../network/names.js';
import type { UpgradeStep } from './result.js';

/** "Lay fiber Dolj - Olt (new-1), and move 2 links". `first` says whether no link had a route before it. */
export function stepWords(
  names: Names,
  { kind, id = '', routes }: Pick<UpgradeStep, 'kind' | 'id' | 'routes'>,
  first: boolean,
): string {
  const moved = routes.filter((link) => link.id !== id || (kind === 'protect' ? !link.backup : kind !== 'link'));
  if (kind === 'reroute') {
    const links = moved.length > 1 ? plural(moved.length, 'link') : names.links(moved.map((link) => link.id));
    return `${first ? 'Route' : 'Reroute'} ${links} on today's fibers`;
  }
  const action =
    kind === 'fiber' ? `Lay fiber ${names.fiber(id)}` : `${kind === 'link' ? 'Add' : 'Protect'} link ${names.link(id)}`;
  return moved.length > 0 ? `${action}, reroute ${plural(moved.length, 'link')}` : action;
}

/** "2 new fibers at a cost of 310, and 1 new link". */
export function purchaseWords(steps: readonly Pick<UpgradeStep, 'kind' | 'cost'>[], cost: number): string {
  const [fibers, links, backups] = ['fiber', 'link', 'protect'].map(
    (kind) => steps.filter((step) => step.kind === kind).length,
  );
  const laid = fibers > 0 ? `${plural(fibers, 'new fiber')} at a cost of ${formatNumber(cost)}` : 'no new fiber';
  if (backups > 0) return `${laid}, and ${plural(backups, 'protected link')}`;
  return `${laid}, and ${links > 0 ? plural(links, 'new link') : 'no new link'}`;
}
