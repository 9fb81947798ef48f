import { protectedLinks } from '../network/backups.js';
import type { Routes } from '../network/layers.js';
import { risksMet } from '../network/limits/violations.js';
import type { Names } from '../network/names.js';
import type { Network } from '../network/network.js';
import { riskName, type RiskName, type Threat } from '../network/risks.js';

/** A protected link that one failure can still take down. That breaks no limit, and the counts allow for it. */
export interface SharedBackup {
  /** The link's id. */
  link: string;
  /** The risks that both its route and its backup meet, its own end sites aside. */
  risks: RiskName[];
}

const MOST_SHOWN = 5;

/** The key under which a result lists them, if there are any. */
export function sharedBackupKey(network: Network, threat: Threat, routes: Routes): { sharedBackups?: SharedBackup[] } {
  const { layers } = network;
  const sharedBackups = protectedLinks(layers).flatMap((link) => {
    const [route, backup] = [routes[link], layers.backups?.[link]].map((one) =>
      risksMet({ layers, threat }, link, one ?? []),
    );
    const risks = route.filter((risk) => backup.includes(risk)).map((risk) => riskName(network, threat.risks[risk]));
    return risks.length > 0 ? [{ link: network.links.ids[link], risks }] : [];
  });
  return sharedBackups.length > 0 ? { sharedBackups } : {};
}

export function sharedBackupLines(names: Names, shared: readonly SharedBackup[] = []): string[] {
  const lines = shared.slice(0, MOST_SHOWN).map(({ link, risks }) => {
    return `The backup of ${names.links([link])} shares ${names.risks(risks)} with its route.`;
  });
  return shared.length > MOST_SHOWN ? [...lines, `So do the backups of ${shared.length - MOST_SHOWN} more.`] : lines;
}
