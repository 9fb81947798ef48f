import { partsWithout, type Graph } from '../../base/graph.js';
import { emptyLists, range, sum } from '../../base/lists.js';
import { Model, termsOf, type Term, type Variable } from '../../milp/model.js';
import { numericalError } from '../../milp/routing/incumbent.js';
import { solveOnce } from '../../milp/solver.js';
import type { Route } from '../../network/layers.js';
import { attains, fromSolver, unitOf } from '../amounts.js';
import { Arcs } from './arcs.js';
import { cheapPath, longestPathOf } from './paths.js';
import { Packer, widestAmount, type Detours } from './restore-search.js';
import type { OutageState, Request, Task } from './task.js';

/** The solver's amounts may be too great by this share. */
const TOLERANCE = 1e-6;

/**
 * The most that one outage's detours can restore (MAXCAP-WSRD). Few fibers matter, so it merges the ends of all but
 * the `tight` fibers, which is a relaxation, and widens that set until the relaxation's answer fits the real plant.
 */
export function solveDetours(task: Task, cut: OutageState, start: Detours): Detours & { optimal: boolean } {
  const { plant } = task.layers;
  const packer = new Packer(task, cut);
  const { requests, room } = packer;
  const fibers = range(room.length);
  const tight = new Set(fibers.filter((fiber) => room[fiber] === 0));
  for (let best = start; ;) {
    const parts = partsWithout(plant, tight);
    const partOf = (site: number): number => parts.find(site);
    const merged = { nodes: plant.nodes, from: plant.from.map(partOf), to: plant.to.map(partOf) };
    const relaxed = solveMerged(task, packer, merged, partOf, sum(best.amounts));
    if (!relaxed) return { ...best, optimal: !task.run.stopped };

    const before = tight.size;
    const order = range(requests.length).sort((a, b) => relaxed.amounts[b] - relaxed.amounts[a]);
    const follow = ({ link, source }: Request, left: Float64Array, at: number): Route | undefined => {
      if (relaxed.amounts[at] === 0) return undefined;
      const isPlanned = (fiber: number): boolean =>
        merged.from[fiber] === merged.to[fiber] || !!relaxed.paths[at]?.includes(fiber);
      const costs = left.map((free, fiber) =>
        isPlanned(fiber) && free >= (1 - TOLERANCE) * relaxed.amounts[at] ? 1 : Infinity,
      );
      const path = cheapPath(task, link, costs);
      if (path) return path;
      const reach = partsWithout(
        plant,
        fibers.filter((fiber) => costs[fiber] === Infinity),
      );
      const isReached = (site: number): boolean => reach.together(site, source);
      for (const fiber of fibers) if (isReached(plant.from[fiber]) !== isReached(plant.to[fiber])) tight.add(fiber);
      return undefined;
    };
    const found = packer.pack(order, follow, relaxed.amounts);
    if (!attains(sum(best.amounts), sum(found.amounts))) best = found;
    if (task.run.stopped) return { ...best, optimal: false };
    if (sum(best.amounts) >= (1 - TOLERANCE) * sum(relaxed.amounts)) return { ...best, optimal: true };
    if (tight.size > before) continue;
    if (requests.every(({ link }) => longestPathOf(task.layers, link) === Infinity))
      throw numericalError('detours that do not fit');
    // Merged fibers add no length, so where a detour is too long, any of them may matter.
    if (tight.size === fibers.length) return { ...best, optimal: false };
    for (const fiber of fibers) tight.add(fiber);
  }
}

/**
 * One unsplit detour for each link, within the room left, (6.21) to (6.30); no link restores more than it carried.
 * Undefined if it finds no more than `known`.
 */
function solveMerged(
  task: Task,
  { requests, room, freeWavelengths }: Packer,
  merged: Graph,
  partOf: (site: number) => number,
  known: number,
): Detours | undefined {
  const unit = unitOf(requests.map(({ amount }) => amount));
  const model = new Model('maximize', 'Use --method heuristic.');
  const [traffic, lightpaths] = [emptyLists<Variable>(room.length), emptyLists<Variable>(room.length)];
  const links = requests.map((request) => {
    // The LP lets a flow split, so it helps to say what one path can hold.
    const alone = widestAmount(task, request, room);
    const restored = model.variable(`restored_link${request.link}`, { upper: alone / unit, cost: 1 });
    const [source, target] = [partOf(request.source), partOf(request.target)];
    const isOpen = (fiber: number): boolean =>
      source !== target && room[fiber] > 0 && merged.from[fiber] !== merged.to[fiber];
    const arcs = new Arcs(model, merged, { ...request, source, target }, isOpen);
    const flows = arcs.all.map(({ fiber, used }) => {
      const flow = model.variable(`flow_link${request.link}_fiber${fiber}`);
      const most: Term = [used, -Math.min(alone, room[fiber]) / unit];
      model.atMost('on_detour', [[flow, 1], most], 0);
      traffic[fiber].push(flow);
      lightpaths[fiber].push(used);
      return flow;
    });
    arcs.conserve(model, flows, restored);
    arcs.forbidSplits(model);
    arcs.keepLimits(model, task.layers);
    return { arcs, restored };
  });
  room.forEach((left, fiber) => {
    if (traffic[fiber].length === 0) return;
    if (left < Number.MAX_VALUE) model.atMost(`capacity_fiber${fiber}`, termsOf(traffic[fiber]), left / unit);
    if (!freeWavelengths || freeWavelengths[fiber] >= requests.length) return;
    model.atMost(`wavelengths_fiber${fiber}`, termsOf(lightpaths[fiber]), freeWavelengths[fiber]);
  });

  const { values, objective } = solveOnce(model, task.run);
  if (!values || (1 - TOLERANCE) * objective * unit <= known) return undefined;
  const paths = links.map(({ arcs }) => arcs.pathIn(values));
  return { paths, amounts: links.map(({ restored }, at) => (paths[at] ? fromSolver(values[restored], unit) : 0)) };
}
