import { incidence } from '../../base/graph.js';
import { ascending, invert, pack, range, singletons, unpack } from '../../base/lists.js';
import { checkOptionNames } from '../../base/options.js';
import { RUN_OPTIONS } from '../../base/run.js';
import { plural } from '../../base/text.js';
import type { FailureModel } from '../../kernel/failures.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { DownOption } from '../../network/down.js';
import type { NetworkInput } from '../../network/network.js';
import { startAudit, type Audit, type AuditOptions } from '../audit.js';
import { duringMaintenance, hasDown, type Maintenance } from '../maintenance.js';
import type { FatalScenario } from '../outage.js';
import { visitSeparators } from '../separators.js';

/** Options of {@link minCrossLayerCutSync}. */
export type CrossLayerCutOptions = Omit<AuditOptions, 'failures'> & DownOption;

/** What {@link minCrossLayerCutSync} found. */
export interface CrossLayerCut {
  /** The fewest risks that split the routers: 0 if they are apart already, and null if no scenario is fatal. */
  size: number | null;
  /** A fatal scenario of that size. */
  witness?: FatalScenario;
  /** With the option `down`. All else then speaks of the network that remains. */
  down?: Maintenance<CrossLayerCut>;
}

/**
 * Finds the min cross-layer cut: the fewest risks whose failure splits the routers. The routes survive any fewer.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` if a link has no route, and `TIME_LIMIT` if time runs out.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const { size, witness } = minCrossLayerCutSync(routed);
 * console.log(`It takes ${size} cuts, such as ${witness?.failed}, to split the routers`);
 * ```
 */
export function minCrossLayerCutSync(network: NetworkInput, options: CrossLayerCutOptions = {}): CrossLayerCut {
  if (hasDown(options)) return duringMaintenance(minCrossLayerCutSync, network, options);
  checkOptionNames(options, ['risks', ...RUN_OPTIONS]);
  return crossLayerCutOf(startAudit(network, options));
}

export function crossLayerCutOf(audit: Audit): CrossLayerCut {
  const set = smallestFatalSet(audit);
  if (!set) return { size: null };
  return { size: set.length, witness: audit.describe(set.map((at) => audit.classes.members[at][0]).sort(ascending)) };
}

function smallestFatalSet({ kernel, classes, run }: Audit): readonly number[] | undefined {
  const { model } = classes;
  if (!classes.connected) return [];
  const classLinks = unpack(model.links);
  const linkClasses = invert(classLinks, model.logical.from.length);
  if (!canSplit(kernel, model, linkClasses)) return undefined;
  let best = smallestIsolation(kernel, model, linkClasses);
  if (best?.length === 1) return best;
  const fatalAlone = kernel.fatalAmong(model, singletons(classLinks.length)).includes(1);
  const visit = (set: readonly number[]): boolean => Boolean((best = [...set]));
  const without = dominatedClasses(model, classLinks, linkClasses);
  for (let size = 1; size < (best?.length ?? Infinity); size++) {
    const needless = size === 1 && !fatalAlone;
    if (needless ? !run.shouldStop() : visitSeparators(kernel, model, { size, without, visit }, run)) continue;
    const known = `It has at least ${plural(size, 'risk')}${best ? ` and at most ${best.length}` : ''}.`;
    throw run.stopError('looking for the min cross-layer cut', `${known} Raise the limit.`);
  }
  return best;
}

/** Whether any scenario is fatal. Where routers can fail, the worst for two of them is that all else does. */
function canSplit(kernel: Kernel, model: FailureModel, linkClasses: readonly number[][]): boolean {
  const { nodes, from, to } = model.logical;
  if (model.router.every((router) => router < 0)) {
    return kernel.fatalAmong(model, pack([range(model.router.length)]))[0] === 1;
  }
  const inseparable = new Set<number>();
  linkClasses.forEach((classes, link) => {
    const ends = [from[link], to[link]].sort(ascending);
    if (classes.every((at) => ends.includes(model.router[at]))) inseparable.add(ends[0] * nodes + ends[1]);
  });
  return inseparable.size < (nodes * (nodes - 1)) / 2;
}

/** An upper bound: the least of the fatal sets that take down all the links of one router, each chosen greedily. */
function smallestIsolation(
  kernel: Kernel,
  model: FailureModel,
  linkClasses: readonly number[][],
): number[] | undefined {
  const sets = incidence(model.logical).map((links, router) => {
    const set: number[] = [];
    for (const up = new Set(links); ;) {
      const hits = new Map<number, number[]>();
      let most = 0;
      for (const link of up) {
        for (const at of linkClasses[link]) {
          if (model.router[at] === router) continue;
          const hit = hits.get(at) ?? [];
          most = Math.max(most, hit.push(link));
          hits.set(at, hit);
        }
      }
      if (most === 0) return set;
      // One pass takes every class that is still among the widest, or a hub would need a pass for each link.
      for (const [at, hit] of hits) {
        if (hit.length < most || !hit.every((link) => up.has(link))) continue;
        set.push(at);
        for (const link of hit) up.delete(link);
      }
    }
  });
  const fatal = kernel.fatalAmong(model, pack(sets));
  return sets
    .filter((_, router) => fatal[router])
    .sort((a, b) => a.length - b.length)
    .at(0);
}

/** The classes that a smallest fatal set can do without, as another takes down all their links and more. */
function dominatedClasses({ router }: FailureModel, classLinks: number[][], linkClasses: number[][]): number[] {
  const linkSets = classLinks.map((links) => new Set(links));
  return range(router.length).filter((at) => {
    const links = classLinks[at];
    const covers = (other: number): boolean =>
      router[other] < 0 && linkSets[other].size > links.length && links.every((link) => linkSets[other].has(link));
    return router[at] < 0 && linkClasses[links[0]].some(covers);
  });
}
