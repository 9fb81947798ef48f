// Finds where a plant is too thin for a threat, whatever the links and their routes.
import { combinations } from '../base/combinations.js';
import { graphOf, partsWithout } from '../base/graph.js';
import { range } from '../base/lists.js';
import type { Scenario } from '../network/risks.js';
import { fibersWith, remainsOf, type Expansion, type Remains, type Selection } from './expansion.js';

/** A cut of the plant with working routers on both sides, which one scenario takes down whole. */
export interface ThinCut {
  /** 1 for each site on one side. */
  readonly side: Uint8Array;
  /** The groups and sites of the scenario. Its other risks are the fibers that still cross the cut. */
  readonly scenario: Scenario;
  /** The fibers that those groups and sites take down. */
  readonly cut: ReadonlySet<number>;
  readonly failedRouters: readonly number[];
  /** How many other fibers must cross it, old and new together. */
  readonly needed: number;
}

const MOST_CUTS = 2000;

/** Thin cuts of the plant with the selection laid: none only if it has none. Undefined if the run was stopped. */
export function thinCuts(expansion: Expansion, selection: Selection): ThinCut[] | undefined {
  const { threat, run } = expansion;
  const fibers = fibersWith(expansion, selection);
  const wide = range(threat.risks.length).filter((risk) => threat.risks[risk].kind !== 'fiber');
  const found: ThinCut[] = [];
  for (let size = 0; size <= threat.failures; size++) {
    const spare = threat.kinds.includes('fibers') ? threat.failures - size : 0;
    for (const scenario of combinations(wide, size)) {
      if (run.shouldStop()) return undefined;
      const remains = remainsOf(expansion, fibers, scenario);
      const { cut, failedRouters } = remains;
      const sides = thinSides(expansion, fibers, remains, spare);
      if (run.stopped) return undefined;
      for (const side of sides) found.push({ side, scenario, cut, failedRouters, needed: spare + 1 });
      // A plant in pieces has the same cuts in every scenario.
      if (found.length >= MOST_CUTS || (size === 0 && remains.routersIn.size > 1)) return found;
    }
    if (size > 0 && found.length > 0) break;
  }
  return found;
}

/** Sides of the cuts between routers that have at most `spare` fibers left. Only some if the run was stopped. */
function thinSides(expansion: Expansion, fibers: readonly number[], remains: Remains, spare: number): Uint8Array[] {
  const { layers, kernel, run } = expansion;
  const { nodes, from, to } = layers.plant;
  const { pieceOf, routersIn, cut, failedRouters } = remains;
  const sideWhere = (inside: (site: number) => boolean): Uint8Array =>
    new Uint8Array(nodes).map((_, site) => Number(inside(site)));
  if (routersIn.size > 1)
    return [...routersIn.keys()].flatMap((piece) =>
      run.shouldStop() ? [] : [sideWhere((site) => pieceOf[site] === piece)],
    );
  const terminals = [...layers.routerSite].filter((_, router) => !failedRouters.includes(router));
  if (spare === 0 || terminals.length < 2) return [];

  const ends = fibers.filter((fiber) => !cut.has(fiber)).map((fiber) => [from[fiber], to[fiber]] as const);
  const graph = graphOf(nodes, ends);
  const held = kernel.graph(graph, new Float64Array(ends.length));
  try {
    const sides = held.bridges().flatMap((bridge) => {
      if (run.shouldStop()) return [];
      const pieces = partsWithout(graph, [bridge]);
      const apart = terminals.find((site) => !pieces.together(site, terminals[0]));
      if (apart === undefined) return [];
      // The two sides differ where the plant has other pieces, which have no router.
      return [apart, terminals[0]].map((end) => sideWhere((site) => pieces.together(site, end)));
    });
    if (spare === 1 || !held.minimumCut(terminals, spare + 1)) return sides;
    terminals.forEach((site, at) => {
      if (run.shouldStop()) return;
      const next = terminals[(at + 1) % terminals.length];
      for (const pair of [
        [site, next],
        [next, site],
      ]) {
        const inside = new Set(held.minimumCut(pair, spare + 1)?.side);
        if (inside.size > 0) sides.push(sideWhere((other) => inside.has(other)));
      }
    });
    return sides;
  } finally {
    held.dispose();
  }
}

/** The working routers on the side of a cut that has fewer of them. */
export function routersBehind({ layers }: Expansion, { side, failedRouters }: ThinCut): number[] {
  const working = range(layers.logical.nodes).filter((router) => !failedRouters.includes(router));
  const [outside, inside] = [0, 1].map((mark) => working.filter((router) => side[layers.routerSite[router]] === mark));
  return inside.length <= outside.length ? inside : outside;
}

/** Those of the fibers that cross a cut, once its groups and sites have failed. */
export function fibersAcross({ layers }: Expansion, { side, cut }: ThinCut, fibers: readonly number[]): number[] {
  const { from, to } = layers.plant;
  return fibers.filter((fiber) => side[from[fiber]] !== side[to[fiber]] && !cut.has(fiber));
}
