import type { Outage } from '../analysis/outage.js';
import { partsWithout, type Graph } from '../base/graph.js';
import { endsAtFailedRouter } from './outages.js';

const MOST_STARTS = 30;
/** Links examined. */
const EFFORT = 20_000_000;

/** Outages no two of which can share a tree, because the links that both rule out form a cut. Each needs its own. */
export function rivalOutages(logical: Graph, outages: readonly Outage[]): Outage[] {
  const ruledOut = new Map(
    outages.map((outage) => [outage, outage.links.filter((link) => !endsAtFailedRouter(logical, outage, link))]),
  );
  let effort = 0;
  const clash = (a: Outage, b: Outage): boolean => {
    effort += logical.from.length;
    return partsWithout(logical, [...(ruledOut.get(a) ?? []), ...(ruledOut.get(b) ?? [])]).sets > 1;
  };
  let largest: Outage[] = [];
  for (const start of outages.slice(0, MOST_STARTS)) {
    const rivals = [start];
    for (const outage of outages) {
      if (effort < EFFORT && outage !== start && rivals.every((rival) => clash(rival, outage))) rivals.push(outage);
    }
    if (rivals.length > largest.length) largest = rivals;
  }
  return largest;
}
