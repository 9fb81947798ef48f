import { startAudit, type Audit, type AuditOptions } from '../../analysis/audit.js';
import { linksDownWith } from '../../analysis/failure-classes.js';
import { UndoableParts, visitParts } from '../../analysis/loss/parts.js';
import { binomial, combinations } from '../../base/combinations.js';
import { CrosslayerError } from '../../base/errors.js';
import { breadthFirst, partsWithout } from '../../base/graph.js';
import { pack, range, union } from '../../base/lists.js';
import { refuseOption } from '../../base/options.js';
import { formatNumber } from '../../base/text.js';
import type { NetworkInput } from '../../network/network.js';
import { ratio } from './bounds.js';

/** What {@link robustnessSync} found. */
export interface Robustness {
  /** How many risks fail together. */
  failures: number;
  /** How many ways there are to split the routers in two. */
  cuts: bigint;
  /** How many of those cuts keep a link in every scenario. */
  protectedCuts: bigint;
  /** The same as a share of all cuts, from 0 to 1. */
  share: number;
}

const MOST_SCENARIOS = 20_000_000;
const MOST_LOST_CUTS = 2 ** 20;
const BATCH = 4096;

function tooMany(what: string, most: number): CrosslayerError {
  const cure = 'Lower --failures, or use the survivability index.';
  return new CrosslayerError('LIMIT', `Exact robustness would list more than ${formatNumber(most)} ${what}. ${cure}`);
}

/** The fatal sets of classes of the full size, in batches. A smaller one loses no cut that these keep. */
function* fatalSets({ kernel, classes, threat, run }: Audit): Generator<number[][]> {
  const { length: count } = classes.members;
  const size = Math.min(threat.failures, count);
  const total = Number(binomial(count, size));
  if (total > MOST_SCENARIOS) throw tooMany('scenarios', MOST_SCENARIOS);
  let batch: number[][] = [];
  let done = 0;
  for (const set of combinations(range(count), size)) {
    batch.push(set);
    if (++done % BATCH !== 0 && done < total) continue;
    const fatal = kernel.fatalAmong(classes.model, pack(batch));
    if (run.shouldStop()) return;
    yield batch.filter((_, at) => fatal[at]);
    run.report({ phase: 'cuts', done, total });
    batch = [];
  }
}

/**
 * The sets of links that are a cut, and all down in some scenario. The empty set is one. Each is named by its links in
 * one spanning forest, as those decide the side of every router.
 */
function lostCutsets(audit: Audit): Set<string> {
  const { network, routes, threat, classes, run } = audit;
  const { logical } = network.layers;
  const standIns = classes.members.map(([risk]) => threat.risks[risk]);
  const linksDown = linksDownWith(network.layers, routes, standIns);
  const parts = new UndoableParts(logical.nodes);
  const forest = new Set(breadthFirst(logical).reachedBy);
  const [lost, splits] = [new Set(['']), new Set([''])];
  const addCuts = (down: readonly number[]): void => {
    const between = down.filter((link) => parts.find(logical.from[link]) !== parts.find(logical.to[link]));
    const split = between.join();
    if (splits.has(split) || run.shouldStop()) return;
    splits.add(split);
    const crossing = between.filter((link) => forest.has(link));
    const [from, to] = [logical.from, logical.to].map((ends) => crossing.map((link) => parts.find(ends[link])));
    const roots = union([from, to]);
    const sides = 2 ** (roots.length - 1);
    if (sides > MOST_LOST_CUTS) throw tooMany('lost cuts', MOST_LOST_CUTS);
    const ends = crossing.map((_, at) => [from[at], to[at]].map((root) => roots.indexOf(root)));
    for (let side = 1; side < sides && (side % BATCH > 0 || !run.shouldStop()); side++) {
      lost.add(crossing.filter((_, at) => ((side >> ends[at][0]) ^ (side >> ends[at][1])) & 1).join());
    }
    if (lost.size > MOST_LOST_CUTS + 1) throw tooMany('lost cuts', MOST_LOST_CUTS);
  };
  for (const sets of fatalSets(audit)) {
    const lists = sets.map(linksDown);
    visitParts(logical, parts, { lists }, (at) => addCuts(lists[at]));
  }
  return lost;
}

/**
 * The exact robustness of a routing: the share of the IP layer's cuts that no scenario of up to `failures` risks takes
 * down whole. It lists the cuts that are lost, so it suits any number of routers as long as those are few.
 *
 * @throws {@link CrosslayerError} `LIMIT` past 20 million scenarios or about a million lost cuts, and `TIME_LIMIT`.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'), { algorithm: 'gen-smart', augment: true });
 * console.log(robustnessSync(routed, { failures: 2 }).share);
 * ```
 */
export function robustnessSync(input: NetworkInput, options: AuditOptions = {}): Robustness {
  const audit = startAudit(input, options);
  const { network, threat, run } = audit;
  if (threat.kinds.includes('sites')) {
    refuseOption('Robustness counts cuts of all routers', 'Leave sites out of risks.');
  }
  const cutsets = BigInt(lostCutsets(audit).size);
  if (run.stopped) throw run.stopError('counting protected cuts', 'Raise the limit, or lower --failures.');
  const cuts = (1n << BigInt(network.layers.logical.nodes - 1)) - 1n;
  // Where the layer is in pieces, each piece may lie either way round. One of all those ways splits nothing.
  const protectedCuts = cuts - ((cutsets << BigInt(partsWithout(network.layers.logical).sets - 1)) - 1n);
  return { failures: threat.failures, cuts, protectedCuts, share: ratio(protectedCuts, cuts) };
}
