import { CrosslayerError } from '../base/errors.js';
import { sum } from '../base/lists.js';
import { checkNumber } from '../base/options.js';
import type { Random } from '../base/random.js';
import { plural } from '../base/text.js';
import type { NetworkDocument } from '../network/document.js';
import { LARGEST } from '../network/schema.js';
import type { Demand } from '../network/traffic.js';

/** A full matrix on more would be past the size of file that can be read back. */
const MOST_ROUTERS = 1500;
/** No router is more than this many times the size of another. */
const SPREAD = 10;
const DIGITS = 6;

/** The gravity model: each router gets a random size, and two exchange traffic in proportion to the product of theirs. */
export function addTraffic(document: NetworkDocument, total: number | undefined, random: Random): void {
  if (total === undefined) return;
  checkNumber('traffic', total, 0, LARGEST);
  const { nodes = [], links = [] } = document.logical ?? {};
  const routers = [...new Set([...nodes.map(({ id }) => id), ...links.flatMap((link) => [link.source, link.target])])];
  if (routers.length > MOST_ROUTERS) {
    const problem = `A full matrix on ${plural(routers.length, 'router')} is too large for a document`;
    throw new CrosslayerError('LIMIT', `${problem}. Ask for at most ${plural(MOST_ROUTERS, 'router')}.`);
  }
  // Many small routers and few large ones, by arithmetic that rounds alike on every machine.
  const sizes = routers.map(() => 1 / (1 + (SPREAD - 1) * random.fraction()));
  const scale = total / (sum(sizes) * sum(sizes) - sum(sizes.map((size) => size * size)));
  const traffic: Demand[] = [];
  routers.forEach((source, from) => {
    routers.forEach((target, to) => {
      const amount = Number((scale * (sizes[from] * sizes[to])).toPrecision(DIGITS));
      if (from !== to) traffic.push({ source, target, amount });
    });
  });
  document.traffic = traffic;
}
