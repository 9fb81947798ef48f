import { startAudit, type Audit, type AuditOptions } from '../../analysis/audit.js';
import { testScenarios } from '../../analysis/fatal-scenarios.js';
import { outageOf, partsAfter } from '../../analysis/outage.js';
import { binomial, combinations } from '../../base/combinations.js';
import { CrosslayerError } from '../../base/errors.js';
import { refuseOption } from '../../base/options.js';
import { formatNumber } from '../../base/text.js';
import type { NetworkInput } from '../../network/network.js';
import type { Scenario } from '../../network/risks.js';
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

/** The fatal scenarios of the full size, with one risk for each class. A smaller one loses no cut that these keep. */
function* fatalScenarios({ kernel, classes, threat, run }: Audit): Generator<Scenario> {
  const risks = classes.members.map(([first]) => first);
  const size = Math.min(threat.failures, risks.length);
  const total = Number(binomial(risks.length, size));
  if (total > MOST_SCENARIOS) throw tooMany('scenarios', MOST_SCENARIOS);
  let batch: Scenario[] = [];
  let done = 0;
  for (const scenario of combinations(risks, size)) {
    batch.push(scenario);
    if (++done % BATCH !== 0 && done < total) continue;
    const fatal = testScenarios(kernel, classes, batch);
    if (run.shouldStop()) return;
    yield* batch.filter((_, at) => fatal[at]);
    run.report({ phase: 'cuts', done, total });
    batch = [];
  }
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
  const { network, routes, threat, run } = audit;
  if (threat.kinds.includes('sites')) {
    refuseOption('Robustness counts cuts of all routers', 'Leave sites out of risks.');
  }
  // A cut is named by its side without router 0, as text because V8 hashes only the low bits of a bigint.
  const lost = new Set<string>();
  const splits = new Set<string>();
  for (const scenario of fatalScenarios(audit)) {
    if (run.shouldStop()) break;
    const parts = partsAfter(network.layers, outageOf(routes, threat.risks, scenario, network.layers.backups)).filter(
      (part) => !part.includes(0),
    );
    if (2 ** parts.length > MOST_LOST_CUTS) throw tooMany('lost cuts', MOST_LOST_CUTS);
    const masks = parts.map((part) => part.reduce((mask, router) => mask | (1n << BigInt(router)), 0n));
    const split = masks.map((mask) => mask.toString(32)).join();
    if (splits.has(split)) continue;
    splits.add(split);
    const sides = masks.reduce((known, mask) => known.concat(known.map((side) => side | mask)), [0n]);
    for (const side of sides.slice(1)) lost.add(side.toString(32));
    if (lost.size > MOST_LOST_CUTS) throw tooMany('lost cuts', MOST_LOST_CUTS);
  }
  if (run.stopped) throw run.stopError('counting protected cuts', 'Raise the limit, or lower --failures.');
  const cuts = (1n << BigInt(network.layers.logical.nodes - 1)) - 1n;
  const protectedCuts = cuts - BigInt(lost.size);
  return { failures: threat.failures, cuts, protectedCuts, share: ratio(protectedCuts, cuts) };
}
