// The candidates that are assumed when none are given.
import { range } from '../base/lists.js';
import { GRACE_SECONDS } from '../mapping/verifier.js';
import type { Network } from '../network/network.js';
import type { Expansion } from './expansion.js';
import type { CandidateFiber } from './options.js';
import { Survey } from './survey.js';
import { fibersAcross, thinCuts, type ThinCut } from './thin-cuts.js';

const NEIGHBORS = 8;
/** Pairs to offer across a cut that the nearest neighbors leave too thin. */
const PAIRS_A_CUT = 4;

type Pair = readonly [number, number];

/**
 * A fiber from each site to its nearest ones, and one beside each of today's. Where even all of those would leave a
 * thin cut, as between clusters of sites, the nearest pairs across it join them.
 */
export function nearbyCandidates(
  network: Network,
  expand: (candidates: readonly CandidateFiber[]) => Expansion,
): { candidates: CandidateFiber[]; assumption: string } {
  const { nodes, from, to } = network.layers.plant;
  const { ids } = network.sites;
  const survey = new Survey(network);
  // Around a hub without coordinates, finding every site's neighbors takes quadratic time.
  const { run } = expand([]);
  const clock = run.withGrace(GRACE_SECONDS / 4);
  const candidates: CandidateFiber[] = [];
  const offered = new Set<number>();
  const keyOf = ([a, b]: Pair): number => Math.min(a, b) * nodes + Math.max(a, b);
  const offer = (pairs: readonly Pair[], known: Set<number>): void => {
    for (const [a, b] of pairs.toSorted(([one], [other]) => one - other)) {
      if (known.has(keyOf([a, b])) || clock.shouldStop()) continue;
      known.add(keyOf([a, b]));
      candidates.push({ source: ids[a], target: ids[b], ...survey.estimate(a, b) });
    }
  };
  const beside = range(from.length).map((fiber): Pair => [from[fiber], to[fiber]]);
  const near = range(nodes).flatMap((site) =>
    (clock.shouldStop() ? [] : survey.nearest(site, NEIGHBORS)).map((other): Pair => [site, other]),
  );
  offer([...beside, ...near], offered);

  while (!run.shouldStop()) {
    const expansion = expand(candidates);
    const cuts = thinCuts(expansion, range(candidates.length)) ?? [];
    const before = candidates.length;
    // A pair may be offered again, as a second new fiber.
    offer(
      cuts.flatMap((cut) => nearestAcross(expansion, survey, cut)),
      new Set(),
    );
    if (candidates.length === before) break;
  }
  const where = `from each site to its ${NEIGHBORS} nearest, beside each of today's fibers, and across wider gaps`;
  const assumption = `New fibers can be laid ${where}, each in a trench of its own. ${survey.assumption()}`;
  return { candidates, assumption };
}

function nearestAcross(expansion: Expansion, survey: Survey, thin: ThinCut): Pair[] {
  const { layers, threat, run } = expansion;
  if (run.shouldStop()) return [];
  const { from, to } = layers.plant;
  const failed = thin.scenario.flatMap((risk) =>
    threat.risks[risk].kind === 'site' ? [threat.risks[risk].index] : [],
  );
  const [small, large] = [0, 1]
    .map((mark) => range(layers.plant.nodes).filter((site) => thin.side[site] === mark && !failed.includes(site)))
    .sort((a, b) => a.length - b.length);
  // New ends spread the risk. The pair of routers is sure to help, even where the other sites lead nowhere.
  const used = new Set(fibersAcross(expansion, thin, range(from.length)).flatMap((fiber) => [from[fiber], to[fiber]]));
  const pairs: { pair: Pair; distance: number }[] = [];
  const routerPairs: typeof pairs = [];
  for (const a of small) {
    if (run.shouldStop()) return [];
    for (const b of large) {
      const entry = { pair: [a, b] as const, distance: survey.distance(a, b) };
      if (!used.has(a) || !used.has(b)) keepNearest(pairs, entry, PAIRS_A_CUT - 1);
      if (layers.siteRouter[a] >= 0 && layers.siteRouter[b] >= 0) keepNearest(routerPairs, entry, 1);
    }
  }
  return [...pairs, ...routerPairs].map(({ pair }) => pair);
}

function keepNearest<Entry extends { distance: number }>(kept: Entry[], entry: Entry, count: number): void {
  if (entry.distance >= (kept.at(count - 1)?.distance ?? Infinity)) return;
  kept.push(entry);
  kept.sort((a, b) => a.distance - b.distance).splice(count);
}
