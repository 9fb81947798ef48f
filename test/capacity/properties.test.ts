import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Run } from '../../src/base/run.js';
import { settingsOf } from '../../src/capacity/options.js';
import { solveBenders } from '../../src/capacity/routing/benders.js';
import { addGoal } from '../../src/capacity/routing/flows.js';
import { solveMonolithic } from '../../src/capacity/routing/monolithic.js';
import { objectiveOf } from '../../src/capacity/traffic/objective.js';
import { createNetwork, provisionSync } from '../../src/index.js';
import { Model } from '../../src/milp/model.js';
import { solveOnce } from '../../src/milp/solver.js';
import { threatOf } from '../../src/network/risks.js';
import { riskMixes } from '../support/arbitraries.js';
import { survives } from '../support/brute-force.js';
import { native, onKernel } from '../support/kernels.js';
import { describeShared, sharedCases } from '../support/shared.js';
import { bestAmounts, capacities, expectSound, leastSpare, loadedNetworks, loadedRoutes, loadsOf } from './support.js';
import { mostRestored, survivableRoutings, total, weightedValue } from './support.js';

const runs = (percent: number) => ({
  numRuns: Math.ceil((percent * fc.readConfigureGlobal().numRuns!) / 100),
  endOnFailure: true,
});
const TINY = { sites: 5, extraFibers: 3, routers: 3, extraLinks: 0, groups: 1 };
const SMALL = { sites: 7, extraFibers: 6, routers: 5, extraLinks: 3 };
const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 1, 1, 2) });
const mildThreats = fc.record({ risks: fc.constantFrom(['fibers'], ['fibers'], ['fibers', 'groups'], ['sites']) });
const ROUTING_GOALS = ['demand', 'max-min', 'absolute-fairness', 'weighted-fairness'] as const;
const flowsOf = ({ logical }) => logical.links.map(({ route, demand }) => ({ route, carried: demand }));

describe('on given routes', () => {
  it('finds the least spare, and no heuristic finds less', () => {
    const property = fc.property(
      loadedRoutes({ ...TINY, extraLinks: 1, weak: true }),
      threats,
      ({ document, scale }, threat) => {
        const truth = leastSpare(document, threat);
        for (const method of ['exact', 'heuristic', 'widest-path'] as const) {
          const planned = provisionSync(document, { goal: 'spare', method, ...threat });
          const { spare, traffic, bound, optimal, status, restoration } = planned.result;
          expectSound(planned, scale);
          expect(planned.logical).toEqual(document.logical);
          expect(status === 'survivable').toBe(
            survives(document, threat) && !restoration.some(({ blocked }) => blocked),
          );
          if (method === 'exact' || optimal) {
            expect(traffic.restored / scale).toBeCloseTo(truth.restored / scale, 6);
            expect(spare.total / scale).toBeCloseTo(truth.spare / scale, 6);
            expect([bound, optimal]).toEqual([spare.total, status === 'survivable']);
          } else if (traffic.restored >= truth.restored)
            expect(spare.total / scale).toBeGreaterThan(truth.spare / scale - 1e-6);
        }
      },
    );
    fc.assert(property, runs(60));
  });

  it('carries and restores the most, and no heuristic restores more', () => {
    const property = fc.property(
      loadedRoutes({ ...TINY, weak: true }, { mostDemand: 3 }),
      threats,
      ({ document, scale }, threat) => {
        const exact = provisionSync(document, { method: 'exact', ...threat });
        const { carried, restored } = exact.result.traffic;
        expectSound(exact, scale);
        expect(carried / scale).toBeCloseTo(
          bestAmounts(document, flowsOf(document), capacities(document), scale / 2) / scale,
          6,
        );
        const whole = Object.values(exact.result.carried).every(
          (amount) => Math.abs(amount / scale - Math.round(amount / scale)) < 1e-9,
        );
        expect(restored / scale).toBeCloseTo(mostRestored(exact, threat, whole ? scale : scale / 2) / scale, 6);
        for (const method of ['heuristic', 'widest-path'] as const) {
          const planned = provisionSync(document, { method, ...threat });
          expectSound(planned, scale);
          expect(planned.result.traffic.restored / scale).toBeLessThan(restored / scale + 1e-6);
          if (planned.result.optimal) expect(planned.result.traffic.restored / scale).toBeCloseTo(restored / scale, 6);
        }
      },
    );
    fc.assert(property, runs(50));
  });

  it('has closed forms and greedy fills that equal their linear programs', () => {
    const property = fc.property(
      loadedRoutes(SMALL),
      fc.constantFrom(...ROUTING_GOALS),
      ({ document, scale }, goal) => {
        const network = createNetwork(document);
        const model = new Model();
        const carried = addGoal(model, objectiveOf(network, settingsOf({ goal })), scale);
        network.layers.capacity.forEach((capacity, fiber) => {
          const terms = carried.flatMap((own, link) => (network.layers.routes[link]?.includes(fiber) ? own : []));
          model.atMost('capacity', terms, capacity / scale);
        });
        const planned = provisionSync(network, { goal });
        const unit = goal === 'absolute-fairness' ? 1 : scale;
        expectSound(planned, scale);
        expect(planned.result.objective / unit).toBeCloseTo(solveOnce(model, new Run()).objective / unit, 6);
      },
    );
    fc.assert(property, runs(100));
  });

  it('solves RFR, and the scheme meets its bound', () => {
    const documents = loadedRoutes(
      { sites: 5, extraFibers: 1, routers: 5, extraLinks: 1 },
      { scales: [1, 0.7], mostDemand: 3 },
    );
    const property = fc.property(documents, fc.constantFrom(0.01, 0.2, 0.5), ({ document }, epsilon) => {
      const best = bestAmounts(document, flowsOf(document), capacities(document), 1, weightedValue(document));
      const plan = (options) => provisionSync(document, { goal: 'weighted-fairness', ...options }).result;
      expect(plan({ method: 'exact', wholeUnits: true }).objective).toBeCloseTo(best, 6);
      const [scheme, rounded] = [plan({ method: 'approximation', epsilon, budget: 1e6 }), plan({ method: 'rounding' })];
      expect(scheme.approximation).toEqual({ epsilon, guaranteed: true });
      expect(scheme.objective).toBeGreaterThan((1 - epsilon) * best - 1e-9);
      for (const { objective, bound, carried } of [scheme, rounded]) {
        expect(Object.values(carried).every(Number.isInteger)).toBe(true);
        expect(objective).toBeLessThan(best + 1e-9);
        expect(bound).toBeGreaterThan(best - 1e-9);
      }
    });
    fc.assert(property, runs(60));
  });
});

describe('with free routes', () => {
  it('matches the best of all survivable routings, and the heuristic does not beat it', () => {
    const goals = fc.constantFrom('demand', 'absolute-fairness', 'max-min', 'weighted-fairness');
    const property = fc.property(
      loadedNetworks(TINY, { scales: [1], mostDemand: 3 }),
      mildThreats,
      goals,
      ({ document }, threat, goal) => {
        const valueOf = (routed) => {
          const [flows, room] = [flowsOf(routed), capacities(routed)];
          if (goal === 'demand') return bestAmounts(routed, flows, room, 0.5);
          if (goal === 'weighted-fairness') return bestAmounts(routed, flows, room, 1, weightedValue(routed));
          const loaded = flows.filter(({ carried }) => carried > 0);
          const loads = loadsOf(
            routed,
            goal === 'max-min' ? loaded.map(({ route }) => ({ route, carried: 1 })) : flows,
          );
          const most =
            goal === 'max-min' ? Math.min(...loaded.map(({ carried }) => carried), loaded.length && Infinity) : 1;
          return Math.min(most, ...loads.map((load, at) => (load > 0 ? room[at] / load : Infinity)));
        };
        const best = [...survivableRoutings(document, threat)].reduce(
          (most, routed) => Math.max(most, valueOf(routed)),
          -1,
        );
        const options = { goal, wholeUnits: goal === 'weighted-fairness', ...threat };
        const [exact, heuristic] = [
          provisionSync(document, { method: 'exact', ...options }),
          provisionSync(document, options),
        ];
        for (const planned of [exact, heuristic]) expectSound(planned);
        expect(exact.result.status).toBe(best < 0 ? 'infeasible' : 'survivable');
        if (best < 0) return;
        expect(exact.result.optimal).toBe(true);
        expect(exact.result.objective).toBeCloseTo(best, 6);
        if (heuristic.result.status === 'survivable') expect(heuristic.result.objective).toBeLessThan(best + 1e-6);
        expect(heuristic.result.bound).toBeGreaterThan(best - 1e-6);
      },
    );
    fc.assert(property, runs(50));
  });

  it('gets the same from Benders as from the monolithic model, each with no start', () => {
    const documents = loadedNetworks({ sites: 5, extraFibers: 4, routers: 4, extraLinks: 1, groups: 1 });
    const property = fc.property(
      documents,
      mildThreats,
      fc.constantFrom(...ROUTING_GOALS),
      ({ document, scale }, threat, goal) => {
        const network = createNetwork(document);
        const problem = {
          layers: network.layers,
          threat: threatOf(network.layers, threat),
          kernel: native,
          run: new Run(),
        };
        const objective = objectiveOf(network, settingsOf({ goal }));
        const [whole, parts] = [solveMonolithic(problem, objective), solveBenders(problem, objective)];
        expect(parts.status).toBe(whole.status);
        if (!whole.best) return;
        const unit = goal === 'absolute-fairness' ? 1 : scale;
        const optimum = whole.best.objective / unit;
        expect(parts.best!.objective / unit).toBeCloseTo(optimum, 5);
        expect(
          parts.rounds.filter(({ best, bound }) => best / unit > optimum + 1e-5 || bound / unit < optimum - 1e-5),
        ).toEqual([]);
      },
    );
    fc.assert(property, runs(25));
  });

  it('never lets the heuristic need less spare than the exact method', () => {
    const property = fc.property(
      loadedNetworks(TINY, { wavelengths: false }),
      mildThreats,
      ({ document, scale }, threat) => {
        const [exact, heuristic] = (['exact', 'heuristic'] as const).map((method) => {
          return provisionSync(document, { goal: 'spare', method, ...threat });
        });
        expectSound(exact, scale);
        if (heuristic.result.status !== 'survivable') return;
        expect(exact.result.spare.total / scale).toBeLessThan(heuristic.result.spare.total / scale + 1e-6);
        expect(exact.result.traffic.carried / scale).toBeCloseTo(
          total(flowsOf(document).map(({ carried }) => carried)) / scale,
          6,
        );
      },
    );
    fc.assert(property, runs(25));
  });

  it('gives sound plans, the same on both kernels, for any mix of options', () => {
    const options = fc.record({
      goal: fc.constantFrom('spare', 'spare', ...ROUTING_GOALS),
      augment: fc.boolean(),
      reroute: fc.boolean(),
      compare: fc.boolean(),
      seed: fc.nat(),
    });
    const documents = fc.oneof(
      loadedNetworks({ ...SMALL, sites: 6, weak: true }),
      loadedRoutes({ ...SMALL, sites: 6 }),
    );
    const property = fc.property(documents, threats, options, ({ document, scale }, threat, chosen) => {
      const plan = () => provisionSync(document, { ...threat, ...chosen });
      const planned = onKernel('native', plan);
      expectSound(planned, scale);
      expect(onKernel('fallback', plan)).toEqual(planned);
    });
    fc.assert(property, runs(20));
  });
});

// These stand here because the solver is compiled by now, which saves seconds.
describeShared('provision on the known cases', () => {
  it('is within 5% of the least spare on average, and 15% at worst', () => {
    const gaps = sharedCases('capacity').map(({ document, expected }) => {
      const planned = provisionSync(document, { goal: 'spare' });
      expectSound(planned);
      return planned.result.spare.total / expected.spare - 1;
    });
    expect(total(gaps) / gaps.length).toBeLessThan(0.05);
    expect(gaps.filter((gap) => gap < 0 || gap > 0.15)).toEqual([]);
  });

  it('proves the least spare', () => {
    for (const { document, expected } of sharedCases('capacity')) {
      const { spare, optimal } = provisionSync(document, { goal: 'spare', method: 'exact' }).result;
      expect([spare.total, optimal]).toEqual([expected.spare, true]);
    }
  });
});
