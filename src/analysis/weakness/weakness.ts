import { emptyLists, range } from '../../base/lists.js';
import { checkInteger } from '../../base/options.js';
import type { DownOption } from '../../network/down.js';
import type { Layers } from '../../network/layers.js';
import type { NetworkInput } from '../../network/network.js';
import { riskName, type RiskName, type Scenario } from '../../network/risks.js';
import { startAudit, type Audit, type AuditOptions } from '../audit.js';
import { linksDownWith } from '../failure-classes.js';
import type { FailureClasses } from '../failure-classes.js';
import { scenariosOfSet } from '../fatal-scenarios.js';
import { avoidable, riskLosses, totalLoss, type Loss } from '../loss/loss.js';
import { UndoableParts, visitParts } from '../loss/parts.js';
import { worstFirst } from '../loss/scenario-losses.js';
import { duringMaintenance, hasDown, type Maintenance } from '../maintenance.js';
import { visitMinimalSets } from '../minimal-sets.js';
import type { FatalScenario } from '../outage.js';
import { crossLayerCutOf, type CrossLayerCut } from './min-cut.js';

/** Options of {@link weaknessSync}. */
export interface WeaknessOptions extends AuditOptions, DownOption {
  /** The most risks in a minimal fatal set. Default: the size of the min cross-layer cut. */
  failures?: number;
  /** The most sets to list of each size, up to 1,000,000. Counts and ranks always cover them all. Default 20. */
  examples?: number;
}

/** The fatal scenarios of one size that contain no smaller one. */
export interface MinimalFatalSets {
  /** How many risks fail together. */
  size: number;
  /** How many such sets there are. */
  count: bigint;
  /** All of them, or as many as the option `examples` allows, worst first. Of single risks, the worst of all. */
  examples: FatalScenario[];
  /** For single risks: how many of them have avoidable loss. The plant alone forces the others. */
  avoidable?: bigint;
}

/** A risk's part in the minimal fatal sets. */
export interface WeakRisk extends RiskName {
  /** For each size from 1 up, how many of the sets hold it. */
  sets: bigint[];
  /** The loss when it alone fails, if it is fatal alone. */
  loss?: Loss;
}

/** A link's part in the minimal fatal sets. */
export interface WeakLink {
  /** Its id in the document. */
  id: string;
  /** For each size from 1 up, how many of the sets leave its two routers in different parts. */
  sets: bigint[];
}

/** What {@link weaknessSync} found. */
export interface Weakness {
  /** The min cross-layer cut. */
  cut: CrossLayerCut;
  /** Summed over the single risks. Every result has it; it is optional only for objects that you build. */
  loss?: Loss;
  /** One entry for each size from 1 to `failures`. */
  minimalSets: MinimalFatalSets[];
  /** The risks that are in any of the sets, worst first: by their own loss, then by the sets of two, three and so on. */
  risks: WeakRisk[];
  /** The links that would join two parts if they stayed up: by the sets of one risk, then of two, and so on. */
  links: WeakLink[];
  /** With the option `down`. All else then speaks of the network that remains. */
  down?: Maintenance<Weakness>;
}

const MOST_EXAMPLES = 1_000_000;
const SETS_IN_BATCH = 4096;

/**
 * Finds the minimal fatal sets, which are the fatal scenarios with no fatal proper subset, and ranks risks and links by
 * their part in them.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` if a link has no route, and `TIME_LIMIT` if time runs out.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const { minimalSets, risks } = weaknessSync(routed, { failures: 2 });
 * console.log(`${risks[0].id} is in ${risks[0].sets[1]} of the ${minimalSets[1].count} fatal pairs`);
 * ```
 */
export function weaknessSync(network: NetworkInput, options: WeaknessOptions = {}): Weakness {
  if (hasDown(options)) return duringMaintenance(weaknessSync, network, options);
  const audit = startAudit(network, options, ['examples']);
  const { classes, threat } = audit;
  const listed = checkInteger('examples', options.examples ?? 20, 0, MOST_EXAMPLES);
  const cut = crossLayerCutOf(audit);
  const size = options.failures === undefined ? Math.max(1, cut.size ?? 1) : threat.failures;
  const { counts, sets, byRisk, byLink } = census(audit, size, listed);
  const alone = cut.size === null || cut.size > 1 ? [] : riskLosses(audit.layers, audit.routes, threat.risks);
  // Where the routers are apart already, every risk has loss and none is a minimal fatal set.
  const fatalAlone = range(counts[0] > 0n ? alone.length : 0)
    .map((risk) => ({ scenario: [risk], loss: alone[risk] }))
    .filter(({ loss }) => loss.total > 0)
    .sort(worstFirst);
  const lossAlone = new Map(fatalAlone.map(({ scenario, loss }) => [scenario[0], loss]));
  const none = { total: 0, plant: 0 };
  const risks = ranked(byRisk).map(([risk, sets]) => ({ risk, sets, loss: lossAlone.get(risk) ?? none }));
  return {
    cut,
    loss: totalLoss(alone),
    minimalSets: counts.map((count, at) => {
      if (at > 0) {
        const examples = scenariosOfSets(classes, sets[at], listed).map(audit.describe);
        return {
          size: at + 1,
          count,
          examples: examples.sort((a, b) => worstFirst({ loss: a.loss ?? none }, { loss: b.loss ?? none })),
        };
      }
      const examples = fatalAlone.slice(0, listed).map(({ scenario }) => audit.describe(scenario));
      return {
        size: 1,
        count,
        examples,
        avoidable: BigInt(fatalAlone.filter(({ loss }) => avoidable(loss) > 0).length),
      };
    }),
    risks: risks.sort(worstFirst).map(({ risk, sets, loss }) => {
      return { ...riskName(audit.network, threat.risks[risk]), sets, ...(loss.total > 0 && { loss }) };
    }),
    links: ranked(byLink).map(([link, sets]) => ({ id: audit.network.links.ids[link], sets })),
  };
}

/** Counts by size, from 1 up, of each risk or link that has any. */
type Shares = Map<number, bigint[]>;

interface Census {
  counts: bigint[];
  /** By size, the first sets of classes. */
  sets: (readonly number[])[][];
  byRisk: Shares;
  byLink: Shares;
}

function census({ kernel, network, routes, threat, classes, run }: Audit, size: number, listed: number): Census {
  const zeros = (): bigint[] => range(size).map(() => 0n);
  const found: Census = { counts: zeros(), sets: emptyLists(size), byRisk: new Map(), byLink: new Map() };
  const standIns = classes.members.map(([risk]) => threat.risks[risk]);
  const linksDown = linksDownWith(network.layers, routes, standIns);
  const add = (shares: Shares, item: number, { length }: readonly number[], count: bigint): void => {
    const counts = shares.get(item) ?? zeros();
    counts[length - 1] += count;
    shares.set(item, counts);
  };
  let waiting: (SetOutage & { set: readonly number[]; count: bigint })[] = [];
  const flush = (): void => {
    visitCrossingLinks(network.layers, waiting, ({ set, count }, link) => add(found.byLink, link, set, count));
    waiting = [];
  };
  const visit = (set: readonly number[]): void => {
    if (set.length === 0) return;
    const slot = set.length - 1;
    const count = set.reduce((product, at) => product * BigInt(classes.members[at].length), 1n);
    found.counts[slot] += count;
    if (found.sets[slot].length < listed) found.sets[slot].push(set);
    for (const risks of set.map((at) => classes.members[at])) {
      for (const risk of risks) add(found.byRisk, risk, set, count / BigInt(risks.length));
    }
    const removed = set.map((at) => standIns[at].router);
    const down = linksDown(set);
    if (waiting.push({ set, count, down, removed }) === SETS_IN_BATCH) flush();
  };
  if (!visitMinimalSets(kernel, classes, { size, visit }, run)) {
    throw run.stopError('listing the minimal fatal sets', 'Raise the limit, or lower --failures.');
  }
  flush();
  return found;
}

/** The links and the routers that a set takes down. */
interface SetOutage {
  readonly down: readonly number[];
  readonly removed: readonly number[];
}

/** Visits, for each outage, those of its links whose routers both survive, in different parts. */
function visitCrossingLinks<Given extends SetOutage>(
  { logical }: Layers,
  outages: readonly Given[],
  visit: (outage: Given, link: number) => void,
): void {
  const parts = new UndoableParts(logical.nodes);
  visitParts(logical, parts, { lists: outages.map(({ down }) => down) }, (at) => {
    const { down, removed } = outages[at];
    for (const link of down) {
      const [source, target] = [logical.from[link], logical.to[link]];
      if (parts.find(source) === parts.find(target) || removed.includes(source) || removed.includes(target)) continue;
      visit(outages[at], link);
    }
  });
}

/** Takes from each set in turn, so that a short list shows different weak spots. */
function scenariosOfSets(classes: FailureClasses, sets: readonly (readonly number[])[], most: number): Scenario[] {
  const scenarios: Scenario[] = [];
  const turns = sets.map((set) => scenariosOfSet(classes, set));
  for (let turn = 0; turn < turns.length && scenarios.length < most; turn++) {
    const next = turns[turn].next();
    if (next.done) continue;
    scenarios.push(next.value);
    turns.push(turns[turn]);
  }
  return scenarios;
}

function ranked(shares: Shares): [number, bigint[]][] {
  return [...shares].sort(([a, ofA], [b, ofB]) => {
    const slot = ofA.findIndex((count, at) => count !== ofB[at]);
    return slot < 0 ? a - b : Number(ofB[slot] - ofA[slot]);
  });
}
