import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { upgradeSync } from '../../src/upgrade/index.js';
import { riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, keepsLinkLimits, shortestSurvivable, subsets, survives } from '../support/brute-force.js';
import { allSelections, costOf, laying, plantLosses, plantSurvives, replay, upgradeCases } from './support.js';

const runs = (usual: number) => ({ numRuns: Number(process.env.PROPERTY_RUNS ?? usual) });
const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 1, 1, 2) });
const byOrder = (a, b) => a.map((value, at) => value - b[at]).find((difference) => difference !== 0) ?? 0;

/** The fewest new links, up to `most`, with which some routing survives. */
function fewestLinks(document, options, most) {
  const pairs = [...subsets(document.logical.nodes, 2)].map(([a, b]) => ({ source: a.id, target: b.id }));
  const sets = (size, from = 0) =>
    size === 0
      ? [[]]
      : pairs.slice(from).flatMap((pair, at) => sets(size - 1, from + at).map((rest) => [pair, ...rest]));
  const works = (added) => {
    const logical = { ...document.logical, links: [...document.logical.links, ...added] };
    return shortestSurvivable({ ...document, logical }, options) < Infinity;
  };
  for (let size = 0; size <= most; size++) if (sets(size).some(works)) return size;
  return Infinity;
}

describe('upgrade, against brute force', () => {
  it('lays the cheapest fibers, or names routers that none can help', () => {
    const property = fc.property(upgradeCases({ candidates: 7 }), threats, ({ document, candidateFibers }, threat) => {
      const upgraded = upgradeSync(document, { ...threat, candidateFibers });
      const { status, cost, optimal, beyondHelp, conflict } = upgraded.result;
      const enough = allSelections(candidateFibers).filter((fibers) => plantSurvives(laying(document, fibers), threat));
      replay(document, upgraded);
      if (enough.length === 0) {
        expect({ status, routers: conflict.routers }).toEqual({ status: 'infeasible', routers: beyondHelp });
        return void expect(beyondHelp.length).toBeGreaterThan(0);
      }
      expect({ status, cost, optimal }).toEqual({
        status: 'survivable',
        cost: Math.min(...enough.map(costOf)),
        optimal: true,
      });
      expect(survives(upgraded, threat)).toBe(true);
    });
    fc.assert(property, runs(25));
  });

  it('removes the most loss for a budget, smaller scenarios first, and spends no more than that takes', () => {
    const property = fc.property(
      upgradeCases(),
      threats,
      fc.nat(12),
      ({ document, candidateFibers }, threat, budget) => {
        const upgraded = upgradeSync(document, { ...threat, candidateFibers, budget });
        const { status, cost, optimal, loss } = upgraded.result;
        const affordable = allSelections(candidateFibers).filter((fibers) => costOf(fibers) <= budget);
        const scores = affordable.map((fibers) => [...plantLosses(laying(document, fibers), threat), costOf(fibers)]);
        const enough = affordable.filter((fibers) => plantSurvives(laying(document, fibers), threat));
        replay(document, upgraded);
        if (enough.length > 0)
          return void expect([status, cost]).toEqual(['survivable', Math.min(...enough.map(costOf))]);
        expect([...plantLosses(upgraded, threat), cost]).toEqual(scores.sort(byOrder)[0]);
        expect({ status, optimal, total: loss.total }).toEqual({
          status: 'plant-limited',
          optimal: true,
          total: loss.plant,
        });
      },
    );
    fc.assert(property, runs(25));
  });

  it('adds the fewest links that any of the cheapest fibers allow', () => {
    const property = fc.property(upgradeCases({ sites: 5, candidates: 5 }), ({ document, candidateFibers: priced }) => {
      const candidateFibers = priced.map((fiber) => ({ ...fiber, cost: 1 + (fiber.cost % 2) }));
      const { status, cost, added = [], fewestAdded } = upgradeSync(document, { candidateFibers }).result;
      fc.pre(status === 'survivable');
      expect(fewestAdded).toBe(true);
      for (const fibers of allSelections(candidateFibers).filter((some) => costOf(some) === cost)) {
        const laid = laying(document, fibers);
        if (plantSurvives(laid, {})) expect(fewestLinks(laid, {}, added.length - 1)).toBe(Infinity);
      }
    });
    fc.assert(property, runs(8));
  });

  it('lays more where wavelengths or reach need it', () => {
    const limits = fc.record({
      wavelengths: fc.integer({ min: 1, max: 2 }),
      maxLength: fc.constantFrom(25, 40, Infinity),
    });
    const cases = upgradeCases({ sites: 4, routers: 3, candidates: 4 });
    const property = fc.property(cases, limits, ({ document: free, candidateFibers }, { wavelengths, maxLength }) => {
      const links = free.physical.links.map((fiber) => ({ ...fiber, wavelengths }));
      const document = { ...free, physical: { ...free.physical, links } };
      const upgraded = upgradeSync(document, { candidateFibers, maxLength });
      const { status, cost, optimal } = upgraded.result;
      replay(document, upgraded);
      const cheaper = allSelections(candidateFibers).filter((some) => status !== 'survivable' || costOf(some) < cost);
      for (const laid of cheaper.map((fibers) => laying(document, fibers))) {
        if (plantSurvives(laid, {})) expect(fewestLinks(laid, { maxLength }, 2)).toBe(Infinity);
      }
      if (status !== 'survivable') return;
      expect([optimal, survives(upgraded), fitsWavelengths(upgraded)]).toEqual([true, true, true]);
      expect(keepsLinkLimits(upgraded, { maxLength })).toBe(true);
    });
    fc.assert(property, runs(8));
  });

  it('always finds candidates of its own that do', () => {
    const property = fc.property(upgradeCases({ candidates: 0 }), threats, ({ document }, threat) => {
      const upgraded = upgradeSync(document, threat);
      expect([upgraded.result.status, survives(upgraded, threat)]).toEqual(['survivable', true]);
    });
    fc.assert(property, runs(8));
  });
});
