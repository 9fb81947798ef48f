import fc from 'fast-check';
import { expect, it } from 'vitest';
import { availabilitySync, checkSync, sampleSync, verifySync } from '../../src/index.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import { risksOf, subsets, survives } from '../support/brute-force.js';
import { awayIn, hasAvoidableLoss, lossesOfSize, summed } from '../support/brute-loss.js';

const weak = routedNetworks({ sites: 7, extraFibers: 2, routers: 5, weak: true });
const sizes = fc.integer({ min: 1, max: 3 });

it('counts loss as brute force does, and shows the worst scenarios first', () => {
  const property = fc.property(weak, riskMixes, sizes, (document, risks, failures) => {
    const found = verifySync(document, { risks, failures, allLoss: true, examples: 3 });
    expect(found.loss).toEqual(summed(lossesOfSize(document, 1, risks)));
    expect(checkSync(document, { risks, failures }).loss).toEqual(found.loss);
    for (const { size, loss, avoidable, examples } of found.failures) {
      const fatal = lossesOfSize(document, size, risks).filter(({ total }) => total > 0);
      expect([loss, Number(avoidable)]).toEqual([
        summed(fatal),
        fatal.filter(({ total, plant }) => total > plant).length,
      ]);
      expect(examples.map((one) => one.loss)).toEqual(
        fatal.sort((a, b) => b.total - a.total || a.plant - b.plant).slice(0, 3),
      );
    }
  });
  fc.assert(property, { numRuns: 100 });
});

it('passes routes under avoidableOnly exactly when the plant forces all their loss', () => {
  const property = fc.property(weak, riskMixes, sizes, (document, risks, failures) => {
    const options = { risks, failures, avoidableOnly: true };
    const [valid, survivable] = [!hasAvoidableLoss(document, options), survives(document, options)];
    for (const found of [verifySync(document, options), checkSync(document, options)]) {
      expect([found.valid, found.survivable, found.plantLimited ?? false]).toEqual([
        valid,
        survivable,
        valid && !survivable,
      ]);
    }
    if (valid || hasAvoidableLoss(document, { risks })) {
      expect(sampleSync(document, { ...options, samples: 20 }).valid).toBe(valid ? null : false);
    }
  });
  fc.assert(property, { numRuns: 150 });
});

it("gives each router's minutes away from the main part", () => {
  const small = routedNetworks({ sites: 4, extraFibers: 1, routers: 4, groups: 0, weak: true });
  const property = fc.property(small, fc.constantFrom(0.001, 0.2), (given, chance) => {
    const document = structuredClone(given);
    for (const item of [...document.physical.nodes, ...document.physical.links]) item.unavailability = chance;
    const risks = risksOf(document, ['fibers', 'sites']);
    const truth = new Map(document.logical.nodes.map(({ id }) => [id, 0]));
    for (let size = 0; size <= risks.length; size++) {
      const minutes = 525_960 * chance ** size * (1 - chance) ** (risks.length - size);
      for (const state of subsets(risks, size))
        for (const id of awayIn(document, state)) truth.set(id, truth.get(id) + minutes);
    }
    const { routers, minutesPerYear } = availabilitySync(document, { samples: 500 });
    expect(routers).toHaveLength(truth.size);
    for (const { id, minutesPerYear: own } of routers) {
      expect(Math.abs(own - truth.get(id))).toBeLessThanOrEqual(0.001 * minutesPerYear.estimate + 1e-9);
    }
  });
  fc.assert(property, { numRuns: 25 });
});

it('counts more pairs than 32 bits hold, for a chain of links on a large ring', () => {
  const ids = Array.from({ length: 5000 }, (_, at) => `s${at}`);
  const links = ids.slice(1).map((target, at) => ({ id: `e${at}`, source: ids[at], target }));
  const physical = {
    nodes: ids.map((id) => ({ id })),
    links: [...links, { id: 'back', source: ids[0], target: ids.at(-1) }],
  };
  const { loss } = checkSync({ physical, logical: { links: links.map((link) => ({ ...link, route: [link.id] })) } });
  expect(loss).toEqual({ total: (5000 ** 3 - 5000) / 6, plant: 0 });
});
