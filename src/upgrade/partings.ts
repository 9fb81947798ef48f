// The scenarios that part the routers' sites, in a form that tells at once what more fibers would change.
import { pairsAmong } from '../analysis/loss/loss.js';
import { joinedPairs } from '../analysis/loss/parts.js';
import { binomial, combinations } from '../base/combinations.js';
import { range, sum, union } from '../base/lists.js';
import { UnionFind } from '../base/union-find.js';
import { scenarioParts, type Scenario } from '../network/risks.js';
import { fibersWith, remainsOf, type Expansion, type Remains, type Selection } from './expansion.js';

/** Scenarios of one size that leave today's plant in the same pieces, and take down the same candidates. */
export interface Parting extends Remains {
  readonly key: string;
  readonly size: number;
  /** How many scenarios they are. */
  count: number;
  /** Candidates with which these scenarios exist, where their risks are not all there today. */
  readonly presumes: readonly number[];
}

/** Scenarios times fibers, for each size. */
const COUNTING_WORK = 2e7;
/** Scenarios that are counted in one pass. */
const BATCH = 4096;

/** The largest size of scenario whose loss can be counted again and again. */
export function countableSize({ threat, existing, costs, layers }: Expansion): number {
  const risks = threat.risks.length - (threat.kinds.includes('fibers') ? costs.length : 0);
  const work = (size: number): number => Number(binomial(risks + size, size)) * (existing + layers.plant.nodes);
  let size = 1;
  while (size < threat.failures && work(size + 1) <= COUNTING_WORK) size++;
  return size;
}

/** The scenarios of up to `most` risks that part routers with the selection laid. Undefined if the run was stopped. */
export function partingsOf(expansion: Expansion, selection: Selection, most: number): Parting[] | undefined {
  const { threat, existing, run } = expansion;
  const [today, fibers] = [fibersWith(expansion, []), fibersWith(expansion, selection)];
  const laid = new Set(selection);
  const isThere = (fiber: number): boolean => fiber < existing || laid.has(fiber - existing);
  // A candidate, or a group of candidates alone, is a risk only once one of its fibers is laid.
  const isNew = threat.risks.map(({ kind, fibers: own }) => {
    return kind !== 'site' && own.length > 0 && own.every((fiber) => fiber >= existing);
  });
  const risks = range(isNew.length).filter((at) => !isNew[at] || threat.risks[at].fibers.some(isThere));
  const found = new Map<string, Parting>();
  for (let size = 1; size <= most; size++) {
    for (const scenario of partingAmong(expansion, fibers, combinations(risks, size))) {
      if (run.shouldStop()) return undefined;
      const remains = remainsOf(expansion, today, scenario);
      const newRisks = scenario.filter((at) => isNew[at]);
      const presumes = union(newRisks.map((at) => threat.risks[at].fibers.filter(isThere).slice(0, 1))).map(
        (fiber) => fiber - existing,
      );
      const down = [...remains.cut].filter((fiber) => fiber >= existing);
      const key = [size, newRisks, down, remains.failedRouters, runsOf(remains.pieceOf)].join(';');
      const known = found.get(key);
      if (known) known.count++;
      else found.set(key, { ...remains, key, size, count: 1, presumes });
    }
  }
  return run.shouldStop() ? undefined : [...found.values()];
}

/** The scenarios in which these fibers do not join all working routers. It ends early if the run is stopped. */
function* partingAmong(
  { layers, threat, run }: Expansion,
  fibers: readonly number[],
  scenarios: Iterable<Scenario>,
): Generator<Scenario> {
  const laid = new Set(fibers);
  const absent = range(layers.length.length).filter((fiber) => !laid.has(fiber));
  const parting = (batch: Scenario[]): Scenario[] => {
    const parts = batch.map((scenario) => scenarioParts(threat.risks, scenario));
    const joined = joinedPairs(layers.plant, { lists: parts.map((part) => part.fibers), absent }, layers.routerSite);
    return batch.filter((_, at) => joined[at] < pairsAmong(layers.logical.nodes - parts[at].routers.length));
  };
  const batch: Scenario[] = [];
  for (const scenario of scenarios) {
    if (batch.push([...scenario]) < BATCH) continue;
    if (run.shouldStop()) return;
    yield* parting(batch.splice(0));
  }
  yield* parting(batch);
}

/** A short and exact spelling of a list that mostly repeats itself. */
function runsOf(values: Int32Array): string {
  let text = '';
  for (let at = 1; at < values.length; at++) if (values[at] !== values[at - 1]) text += `${at}=${values[at]} `;
  return text;
}

/** The pieces of a parting, as the selection joins them. */
export function rejoined({ layers, existing }: Expansion, { pieceOf, cut }: Parting, selection: Selection): UnionFind {
  const { nodes, from, to } = layers.plant;
  const joined = new UnionFind(nodes);
  for (const candidate of selection) {
    const fiber = existing + candidate;
    if (!cut.has(fiber) && layers.wavelengths[fiber] > 0) joined.join(pieceOf[from[fiber]], pieceOf[to[fiber]]);
  }
  return joined;
}

/** How many routers each set of rejoined pieces has. */
export function routersInJoined({ routersIn }: Parting, joined: UnionFind): Map<number, number> {
  const sizes = new Map<number, number>();
  for (const [piece, routers] of routersIn)
    sizes.set(joined.find(piece), (sizes.get(joined.find(piece)) ?? 0) + routers);
  return sizes;
}

/** The plant loss of a selection for each size from 1 to `most`, from its own partings. */
export function lossBySize(
  expansion: Expansion,
  partings: readonly Parting[],
  selection: Selection,
  most: number,
): number[] {
  const losses = range(most).map(() => 0);
  for (const parting of partings) {
    const sizes = [...routersInJoined(parting, rejoined(expansion, parting, selection)).values()];
    losses[parting.size - 1] += (parting.count * (sum(sizes) ** 2 - sum(sizes.map((size) => size ** 2)))) / 2;
  }
  return losses;
}

/**
 * The candidate among `open` that removes the most loss for its cost, of the least size at which any removes some.
 * `partings` are those of the selection.
 */
export function bestValue(
  expansion: Expansion,
  partings: readonly Parting[],
  selection: Selection,
  open: readonly number[],
): number | undefined {
  const { layers, existing, costs, run } = expansion;
  const { from, to } = layers.plant;
  for (const size of new Set(partings.map((parting) => parting.size))) {
    const gains = new Float64Array(open.length);
    for (const parting of partings.filter((other) => other.size === size)) {
      if (run.shouldStop()) return undefined;
      const joined = rejoined(expansion, parting, selection);
      const routers = routersInJoined(parting, joined);
      open.forEach((candidate, at) => {
        const fiber = existing + candidate;
        const [a, b] = [joined.find(parting.pieceOf[from[fiber]]), joined.find(parting.pieceOf[to[fiber]])];
        if (a === b || parting.cut.has(fiber) || layers.wavelengths[fiber] === 0) return;
        gains[at] += parting.count * (routers.get(a) ?? 0) * (routers.get(b) ?? 0);
      });
    }
    const price = (at: number): number => costs[open[at]] / gains[at];
    const helpful = range(open.length).filter((at) => gains[at] > 0);
    if (helpful.length === 0) continue;
    return open[helpful.reduce((best, at) => ((price(at) - price(best) || gains[best] - gains[at]) < 0 ? at : best))];
  }
  return undefined;
}
