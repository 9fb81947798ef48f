// Phrases that the page and its script share.
import type { PageData, PageRisk } from './data.js';

/** "fiber Dolj – Olt (f1)", "group duct-3", "site Dolj". */
export function riskWords({ sites }: PageData, { kind, id, place, site = 0 }: PageRisk): string {
  return `${kind} ${kind === 'fiber' ? `${place} (${id})` : kind === 'site' ? sites[site].name : id}`;
}
