import { LIMITS } from '../../base/limits.js';
import { formatNumber } from '../../base/text.js';
import type { Item } from '../contents.js';
import type { Source } from '../source.js';

/** How many more names are gathered between two counts. */
const BATCH = LIMITS.sites / 4;

/**
 * Refuses too many sites while the rows are still being split. It sorts hashes, since a set of a million names takes
 * longer than the rows do. A collision only lowers the count, and leaves the refusal to the validator.
 */
export class SiteCount {
  private hashes?: Float64Array;
  private held = 0;
  private counted = 0;

  constructor(
    private readonly edges: readonly Item[],
    private readonly ends: readonly string[],
    private readonly source: Source,
  ) {}

  /** To be called after each row, and with `last` after all of them. */
  check(last = false): void {
    const { edges, ends } = this;
    const waiting = 2 * (edges.length - this.counted);
    if (this.held + waiting <= LIMITS.sites || (waiting < BATCH && !last)) return;
    const hashes = (this.hashes ??= new Float64Array(LIMITS.sites + BATCH + 2));
    let size = this.held;
    for (; this.counted < edges.length; this.counted++)
      for (const end of ends) hashes[size++] = hash(String(edges[this.counted].values[end]));
    hashes.subarray(0, size).sort();
    this.held = 1;
    for (let at = 1; at < size; at++) if (hashes[at] !== hashes[this.held - 1]) hashes[this.held++] = hashes[at];
    if (this.held <= LIMITS.sites) return;
    const problem = `it names more sites than the limit of ${formatNumber(LIMITS.sites)}. Split it into regions.`;
    throw this.source.error(undefined, problem, 'LIMIT');
  }
}

/** 53 bits, from two hashes in the manner of FNV-1a. */
function hash(name: string): number {
  let low = 0x811c9dc5;
  let high = 0;
  for (let at = 0; at < name.length; at++) {
    low = Math.imul(low ^ name.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ name.charCodeAt(at), 0x9e3779b1);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
