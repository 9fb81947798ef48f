// The lower bounds on robustness of Lin's section 5.3.
import { range } from '../../base/lists.js';
import type { NetworkInput } from '../../network/network.js';
import type { SmartVariant, SpanningTreeOptions } from './options.js';
import { requireLayer } from './preconditions.js';
import { cutsetSequence } from './sequences.js';
import { openTree } from './structure.js';

/** How many cuts one variant of GEN-SMART is sure to protect. */
export interface RobustnessBound {
  /** The variant. */
  variant: SmartVariant;
  /** The formula's number in the dissertation. */
  formula: '5.2' | '5.3' | '5.4' | '5.5';
  /** How many failures the cuts withstand. */
  failures: number;
  /** At least this many cuts withstand them. */
  protectedCuts: bigint;
  /** The same as a share of all cuts, from 0 to 1. */
  share: number;
}

/** What {@link robustnessBounds} found. */
export interface RobustnessBounds {
  /** How many ways there are to split the routers in two. */
  cuts: bigint;
  /** SUM, which is above 1 and at most 2. */
  sum: number;
  /** One bound each for `a1`, `a2` and `a4`, and for `a3` one for each odd number up to the largest Q-Cover. */
  bounds: RobustnessBound[];
}

/** A quotient of integers that may be too large for a double. */
export function ratio(part: bigint, whole: bigint): number {
  if (whole === 0n) return 1;
  const dropped = BigInt(Math.max(0, whole.toString(2).length - 1000));
  return Number(part >> dropped) / Number(whole >> dropped);
}

/**
 * How many of the IP layer's cuts each variant of `gen-smart` protects at least, (5.2) to (5.5), from the tree alone.
 * The bounds hold for a routing on the same tree whose result has `allDisjoint`.
 *
 * @throws {@link CrosslayerError} `PRECONDITION` unless the IP layer is 2-edge-connected.
 * @example
 * ```ts
 * const { sum, bounds } = robustnessBounds(loadNetwork('examples/backbone.json'));
 * for (const { variant, failures, share } of bounds) console.log(variant, failures, share);
 * ```
 */
export function robustnessBounds(input: NetworkInput, options: SpanningTreeOptions = {}): RobustnessBounds {
  const [network, tree] = openTree(input, options);
  requireLayer('A robustness bound', network, 2);
  const sequence = cutsetSequence(tree);
  const cuts = (1n << BigInt(tree.branches.length)) - 1n;
  if (cuts === 0n) return { cuts, sum: 2, bounds: [] };

  let powers = 0n;
  let earlier = 0n;
  // By q: the cuts that hold exactly q branches of their last Q-Cover.
  const holding: bigint[] = [];
  for (const { cover } of sequence) {
    for (let q = 0, ways = 1n; q <= cover.length; ways = (ways * BigInt(cover.length - q)) / BigInt(++q)) {
      holding[q] = (holding[q] ?? 0n) + (ways << earlier);
    }
    earlier += BigInt(cover.length);
    powers += 1n << earlier;
  }
  const odd = range(holding.length).filter((q) => q % 2 === 1);
  for (const q of odd.toReversed()) holding[q] += holding[q + 2] ?? 0n;

  const g = sequence.reduce((least, { newChords }) => Math.min(least, newChords.length), Infinity);
  const quarter = (powers + 3n) / 4n;
  const bounds: Omit<RobustnessBound, 'share'>[] = [
    { variant: 'a1', formula: '5.2', failures: 1, protectedCuts: quarter },
    { variant: 'a2', formula: '5.3', failures: g, protectedCuts: quarter },
    ...odd.map((p) => ({ variant: 'a3', formula: '5.4', failures: p, protectedCuts: holding[p] }) as const),
    { variant: 'a4', formula: '5.5', failures: g, protectedCuts: powers / 2n },
  ];
  return {
    cuts,
    sum: ratio(powers, cuts),
    bounds: bounds.map((bound) => ({ ...bound, share: ratio(bound.protectedCuts, cuts) })),
  };
}
