import { emptyLists } from '../../base/lists.js';
import { termsOf, type Model, type Term, type Variable } from '../../milp/model.js';
import type { Lightpaths } from '../../milp/routing/lightpaths.js';
import { linkSites, type Layers } from '../../network/layers.js';
import { narrowest, unitOf } from '../amounts.js';
import { tranchesOf, type Objective } from '../traffic/objective.js';

/** A link's traffic on an arc. It may be up to `most` if the route takes the arc, and else none (6.11). */
export interface Flow {
  readonly flow: Variable;
  /** In the model of the routes. */
  readonly arc: Variable;
  readonly most: number;
}

/**
 * Maximizes the total traffic (6.18), the least traffic (6.20), the common share (6.37) or the weighted traffic (6.47).
 * Returns terms for each link whose sum is its traffic in units.
 */
export function addGoal(model: Model, objective: Objective, unit: number): Term[][] {
  const { goal, demand, wholeUnits } = objective;
  const carried = emptyLists<Term>(demand.length);
  const terms: Term[] = [];
  if (goal === 'absolute-fairness' || goal === 'max-min') {
    // Traffic above the common level does not count, so the model need not carry it.
    const least = demand.reduce((most, amount) => (amount > 0 ? Math.min(most, amount) : most), Infinity);
    const level = model.variable('level', { upper: goal === 'max-min' ? least / unit : 1 });
    demand.forEach((amount, link) => amount > 0 && carried[link].push([level, goal === 'max-min' ? 1 : amount / unit]));
    terms.push([level, goal === 'max-min' ? unit : 1]);
  } else {
    for (const { link, size, value } of tranchesOf(objective)) {
      const variable = model.variable(`carried_link${link}`, { upper: size / unit, integer: wholeUnits });
      carried[link].push([variable, 1]);
      terms.push([variable, value * unit]);
    }
  }
  model.setObjective('maximize', terms);
  return carried;
}

/** The goal, and traffic that flows from each link's source to its target within the capacities: (6.7) to (6.12). */
export function addFlows(model: Model, layers: Layers, paths: Lightpaths, objective: Objective): Flow[] {
  const { capacity } = layers;
  const unit = objective.wholeUnits ? 1 : unitOf(objective.demand);
  const onFiber = emptyLists<Variable>(capacity.length);
  const flows = addGoal(model, objective, unit).flatMap((carried, link) => {
    if (carried.length === 0) return [];
    const [source, target] = linkSites(layers, link);
    const balance = emptyLists<Term>(layers.plant.nodes);
    balance[source] = carried.map(([variable, weight]) => [variable, -weight]);
    const own = paths.arcs[link].map(({ variable: arc, from, to, fibers }) => {
      const most = Math.min(objective.demand[link], narrowest(capacity, fibers)) / unit;
      const flow = model.variable(`flow_link${link}_site${from}_fiber${fibers[0]}`, { upper: most });
      balance[from].push([flow, 1]);
      balance[to].push([flow, -1]);
      for (const fiber of fibers) onFiber[fiber].push(flow);
      return { flow, arc, most };
    });
    balance.forEach((terms, site) => {
      if (site !== target && terms.length > 0) model.equal(`traffic_link${link}_site${site}`, terms, 0);
    });
    return own;
  });
  onFiber.forEach((variables, fiber) => {
    if (variables.length === 0 || capacity[fiber] === Infinity) return;
    model.atMost(`capacity_fiber${fiber}`, termsOf(variables), capacity[fiber] / unit);
  });
  return flows;
}
