import type { Problem } from '../analysis/problem.js';
import { invert, range, sum } from '../base/lists.js';
import { UnionFind } from '../base/union-find.js';
import { tidy } from '../base/values.js';
import { limitsOf } from '../network/limits/stated.js';
import { scenarioParts, type Scenario } from '../network/risks.js';

/** A problem whose plant has every candidate laid. The candidates are its last fibers. */
export interface Expansion extends Problem {
  /** How many fibers the plant has today, and so the number of the first candidate's fiber. */
  readonly existing: number;
  /** Of each candidate. */
  readonly costs: readonly number[];
}

/** The candidates to lay, as ascending positions in `costs`. */
export type Selection = readonly number[];

export function costOf({ costs }: Expansion, selection: Selection): number {
  return tidy(sum(selection.map((candidate) => costs[candidate])));
}

/** The fibers that can carry a link once the selection is laid. */
export function fibersWith({ layers, existing }: Expansion, selection: Selection): number[] {
  const fibers = [...range(existing), ...selection.map((candidate) => existing + candidate)];
  return fibers.filter((fiber) => layers.wavelengths[fiber] > 0);
}

/** What is left of a plant in one scenario. */
export interface Remains {
  /** For each site, the least site of its piece. */
  readonly pieceOf: Int32Array;
  /** How many working routers each piece has, for the pieces that have any. */
  readonly routersIn: ReadonlyMap<number, number>;
  readonly cut: ReadonlySet<number>;
  readonly failedRouters: readonly number[];
}

export function remainsOf({ layers, threat }: Expansion, fibers: readonly number[], scenario: Scenario): Remains {
  const { nodes, from, to } = layers.plant;
  const { fibers: down, routers: failedRouters } = scenarioParts(threat.risks, scenario);
  const cut = new Set(down);
  const joined = new UnionFind(nodes);
  for (const fiber of fibers) if (!cut.has(fiber)) joined.join(from[fiber], to[fiber]);
  const pieceOf = new Int32Array(nodes);
  for (let site = 0; site < nodes; site++) pieceOf[site] = joined.find(site);
  const routersIn = new Map<number, number>();
  layers.routerSite.forEach((site, router) => {
    if (!failedRouters.includes(router)) routersIn.set(pieceOf[site], (routersIn.get(pieceOf[site]) ?? 0) + 1);
  });
  return { pieceOf, routersIn, cut, failedRouters };
}

/** The candidates that have one end on a side of a cut, can carry a link, and are not among the `cut` fibers. */
export function candidatesAcross(
  { layers, existing, costs }: Expansion,
  inside: (site: number) => boolean,
  cut: ReadonlySet<number>,
): number[] {
  const { from, to } = layers.plant;
  const across: number[] = [];
  for (let fiber = existing; fiber < existing + costs.length; fiber++) {
    if (inside(from[fiber]) === inside(to[fiber]) || cut.has(fiber)) continue;
    if (layers.wavelengths[fiber] > 0) across.push(fiber - existing);
  }
  return across;
}

/** Each candidate that nothing tells apart from an earlier one, after the latest such one. */
export function twinsOf({ layers, existing, costs }: Expansion): [number, number][] {
  const { plant, length, wavelengths, groups, routes } = layers;
  const sets = invert([...groups, ...routes.map((_, link) => limitsOf(layers, link).avoid)], length.length);
  const latest = new Map<string, number>();
  return costs.flatMap((cost, candidate): [number, number][] => {
    const fiber = existing + candidate;
    const ends = [Math.min(plant.from[fiber], plant.to[fiber]), Math.max(plant.from[fiber], plant.to[fiber])];
    const key = [ends, cost, length[fiber], wavelengths[fiber], sets[fiber]].join(';');
    const earlier = latest.get(key);
    latest.set(key, candidate);
    return earlier === undefined ? [] : [[earlier, candidate]];
  });
}
