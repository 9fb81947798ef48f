import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork } from '../../src/index.js';
import { currentKernel } from '../../src/kernel/select.js';
import { termsOf } from '../../src/milp/model.js';
import { FORMULATIONS } from '../../src/milp/routing/formulations.js';
import { RoutingModel } from '../../src/milp/routing/routing-model.js';
import { resultDocument } from '../../src/network/network.js';
import { threatOf } from '../../src/network/risks.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, shortestSurvivable, survives } from '../support/brute-force.js';
import { constrainedNetworks } from '../support/constrained.js';
import { sketch } from '../support/documents.js';

function taskOf(document, options = {}) {
  const { layers } = createNetwork(document);
  return { layers, threat: threatOf(layers, options), kernel: currentKernel(), run: new Run() };
}

describe('the routing model', () => {
  const shape = { sites: 5, extraFibers: 4, extraLinks: 2 };
  const dense = { sites: 3, extraFibers: 5, routers: 3, extraLinks: 3 };
  const documents = fc.oneof(networks(dense), networks({ ...shape, weak: true }), constrainedNetworks(shape));

  it('has the optimum of brute force in every formulation', () => {
    const seen = { infeasible: 0, single: 0, double: 0 };
    fc.assert(
      fc.property(documents, riskMixes, fc.constantFrom(1, 2), fc.boolean(), (document, risks, failures, simple) => {
        const least = shortestSurvivable(document, { risks, failures });
        seen[least === Infinity ? 'infeasible' : failures === 1 ? 'single' : 'double']++;
        for (const formulation of FORMULATIONS) {
          const routing = new RoutingModel(taskOf(document, { risks, failures }), { formulation, simple });
          routing.model.setObjective('minimize', routing.paths.lengthTerms());
          const { status, best, bound } = routing.solve();
          expect([status, bound], formulation).toEqual([least < Infinity ? 'optimal' : 'infeasible', least]);
          if (!best) continue;
          const routed = resultDocument(createNetwork(document), best.routes, {});
          expect(survives(createNetwork(routed).toJSON(), { risks, failures }) && fitsWavelengths(routed)).toBe(true);
        }
      }),
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
  });

  it.each(FORMULATIONS)('adds the fewest candidates in the form %s', (formulation) => {
    const task = taskOf(sketch('A-B B-C C-D D-A', 'A-B B-C C-D'));
    const candidates = [
      [0, 2],
      [1, 3],
      [3, 0],
    ] as const;
    const routing = new RoutingModel(task, { formulation, candidates });
    routing.model.setObjective('minimize', termsOf(routing.paths.presence.slice(3)));
    expect(routing.solve().best.routes).toEqual([[0], [1], [2], undefined, undefined, [3]]);
  });

  it('maximizes an objective of its user', () => {
    const routing = new RoutingModel(taskOf(sketch('A-B:1 A-B:2 A-B:4', 'A-B A-B')));
    routing.model.setObjective('maximize', routing.paths.lengthTerms());
    const start = { routes: [[0], [1]], objective: 3 };
    expect(routing.solve({ start })).toMatchObject({ status: 'optimal', bound: 6, best: { objective: 6 } });
  });
});
