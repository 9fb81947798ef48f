import { emptyLists, range, sum } from '../../base/lists.js';
import { Model, termsOf, type Term, type Variable } from '../../milp/model.js';
import { solveOnce } from '../../milp/solver.js';
import { attains, fromSolver, unitOf } from '../amounts.js';
import { Arcs } from './arcs.js';
import { Packer, widestAmount, type Detours } from './restore-search.js';
import type { Cut, Task } from './task.js';

/** MAXCAP-WSRD for one cut, (6.21) to (6.30), where no link restores more than it carried. */
export function solveDetours(task: Task, cut: Cut, start: Detours): Detours & { optimal: boolean } {
  const packer = new Packer(task, cut);
  const { requests, room, channels } = packer;
  const unit = unitOf(requests.map(({ amount }) => amount));
  const model = new Model('maximize', 'Use --method heuristic.');
  const [traffic, lightpaths] = [emptyLists<Variable>(room.length), emptyLists<Variable>(room.length)];
  const parts = requests.map((request) => {
    // The relaxation lets a flow split, so it helps to say what one path can hold.
    const alone = widestAmount(task, request, room);
    const restored = model.variable(`restored_link${request.link}`, { upper: alone / unit, cost: 1 });
    const arcs = new Arcs(model, task.layers.plant, request, (fiber) => room[fiber] > 0);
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
    return { arcs, restored };
  });
  const most = sum(requests.map(({ amount }) => amount));
  room.forEach((left, fiber) => {
    if (left === 0) return;
    if (left < most) model.atMost(`capacity_fiber${fiber}`, termsOf(traffic[fiber]), left / unit);
    if (!channels || channels[fiber] >= requests.length) return;
    model.atMost(`wavelengths_fiber${fiber}`, termsOf(lightpaths[fiber]), channels[fiber]);
  });

  const { values, status } = solveOnce(model, task.run, {
    start: parts.flatMap(({ arcs }, at) => arcs.valuesOf(start.paths[at])),
  });
  if (!values) return { ...start, optimal: false };
  const wanted = parts.map(({ restored }) => fromSolver(values[restored], unit));
  const found = packer.pack(range(parts.length), (_request, _room, at) => parts[at].arcs.pathIn(values), wanted);
  return { ...(attains(sum(start.amounts), sum(found.amounts)) ? start : found), optimal: status === 'optimal' };
}
