import { breadthFirst, otherEnd, type Graph } from '../../base/graph.js';
import { Random } from '../../base/random.js';

/** Spare bits make a chance dependency, which only makes the search too careful, all but impossible. */
const SPARE_BITS = 40;

/**
 * Gives each link a bit for each of the fundamental circuits through it, so that the signatures of any cut, and only of cuts, add up to
 * zero over GF(2). Where the circuits outnumber the bits that sets of `mostDown` links need, each gets random bits
 * instead of a bit of its own (Pritchard and Thurimella, "Fast computation of small cuts via cycle space sampling").
 */
export function cutSignatures(logical: Graph, mostDown: number): { signatures: Int32Array; signatureWords: number } {
  const { order, reachedBy } = breadthFirst(logical);
  const links = logical.from.length;
  const isBranch = new Uint8Array(links);
  let circuits = links;
  for (const link of reachedBy) {
    if (link < 0) continue;
    isBranch[link] = 1;
    circuits--;
  }
  const words = 2 * Math.ceil(Math.max(1, Math.min(circuits, mostDown + SPARE_BITS)) / 64);
  const random = circuits > 32 * words ? new Random(0) : undefined;
  const signatures = new Int32Array(links * words);
  const leaving = new Int32Array(logical.nodes * words);
  const addTo = (router: number, link: number): void => {
    for (let word = 0; word < words; word++) leaving[router * words + word] ^= signatures[link * words + word];
  };

  for (let link = 0, circuit = 0; link < links; link++) {
    if (isBranch[link]) continue;
    if (random) for (let word = 0; word < words; word++) signatures[link * words + word] = random.bits();
    else signatures[link * words + (circuit >> 5)] = 1 << circuit++;
    addTo(logical.from[link], link);
    addTo(logical.to[link], link);
  }
  // A branch lies on the circuits of the chords that leave the subtree below it.
  for (const router of order.reverse()) {
    const branch = reachedBy[router];
    if (branch < 0) continue;
    for (let word = 0; word < words; word++) signatures[branch * words + word] = leaving[router * words + word];
    addTo(otherEnd(logical, branch, router), branch);
  }
  return { signatures, signatureWords: words };
}
