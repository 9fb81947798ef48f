import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadNetwork, mapSync, verifySync } from '../../src/index.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, keepsLinkLimits, subsets, survives } from '../support/brute-force.js';
import {
  canEndAvoidableLoss,
  hasAvoidableLoss,
  lossesOfSize,
  routings,
  summed,
  totalLength,
} from '../support/brute-loss.js';
import { sketch } from '../support/documents.js';

const weak = networks({ sites: 6, extraFibers: 2, routers: 4, extraLinks: 1, groups: 1, weak: true });

/** Some fibers get few wavelengths, and some links a cap on length or a partner to be diverse from. */
const limited = fc.tuple(weak, fc.infiniteStream(fc.nat(11))).map(([document, dice]) => {
  const own = structuredClone(document);
  for (const fiber of own.physical.links) if (dice.next().value === 0) fiber.wavelengths = 2;
  for (const link of own.logical.links)
    Object.assign(link, [{ maxLength: 30 }, { diverse: 'd' }, { diverse: 'd' }][dice.next().value]);
  return own;
});

const lossOf = (document, risks) => summed(lossesOfSize(document, 1, risks));

function keepsLimits(document, options) {
  const links = document.logical.links.filter(({ route }) => route);
  const routed = { ...document, logical: { ...document.logical, links } };
  return fitsWavelengths(routed) && keepsLinkLimits(routed, options);
}

it.each([
  ['auto', 35],
  ['exact', 10],
])('%s makes the loss least and then the length, within the limits, and its bound holds', (algorithm, numRuns) => {
  const property = fc.property(fc.oneof(weak, limited), riskMixes, (document, risks) => {
    const [least] = [...routings(document, { risks })]
      .map((routed) => [lossOf(routed, risks).total, totalLength(routed)])
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    fc.pre(least?.[0] > 0);
    const mapped = mapSync(document, { risks, algorithm });
    const { status, loss, lossLowerBound, length, lowerBound } = mapped.result;
    expect([status, loss, keepsLimits(mapped, { risks })]).toEqual(['infeasible', lossOf(mapped, risks), true]);
    expect([loss.total, length]).toEqual(least);
    if (algorithm === 'exact') expect([lossLowerBound, lowerBound]).toEqual(least);
    expect(lossLowerBound).toBeLessThanOrEqual(least[0]);
  });
  fc.assert(property, { numRuns });
});

it('ends all avoidable loss exactly when brute force can', () => {
  const property = fc.property(
    fc.oneof(weak, limited),
    riskMixes,
    fc.integer({ min: 1, max: 2 }),
    (document, risks, failures) => {
      const options = { risks, failures };
      const mapped = mapSync(document, { ...options, avoidableOnly: true });
      if (!canEndAvoidableLoss(document, options)) return void expect(mapped.result.status).toBe('infeasible');
      const whole = survives(mapped, options);
      expect(mapped.result.status).toBe(whole ? 'survivable' : 'plant-limited');
      expect([hasAvoidableLoss(mapped, options), keepsLimits(mapped, options)]).toEqual([false, true]);
      expect(verifySync(mapped, { ...options, avoidableOnly: true })).toMatchObject({ valid: true, survivable: whole });
    },
  );
  fc.assert(property, { numRuns: 50 });
});

it('adds the fewest links that end all avoidable loss', () => {
  const small = networks({ sites: 5, extraFibers: 1, routers: 4, extraLinks: 0, groups: 1, weak: true });
  const property = fc.property(small, riskMixes, fc.integer({ min: 1, max: 2 }), (document, risks, failures) => {
    const options = { risks, failures };
    const mapped = mapSync(document, { ...options, avoidableOnly: true, augment: true });
    const { status, added = [], fewestAdded } = mapped.result;
    expect([status, hasAvoidableLoss(mapped, options)]).toEqual([
      expect.stringMatching(/survivable|plant-limited/),
      false,
    ]);
    if (added.length === 0 || added.length > 3) return;
    expect(fewestAdded).toBe(true);
    const pairs = [...subsets(document.logical.nodes, 2)].map(([a, b]) => ({ source: a.id, target: b.id }));
    for (const fewer of subsets([...pairs, ...pairs], added.length - 1)) {
      const logical = { ...document.logical, links: [...document.logical.links, ...fewer] };
      expect(canEndAvoidableLoss({ ...document, logical }, options)).toBe(false);
    }
  });
  fc.assert(property, { numRuns: 30 });
});

it('puts fewer fatal scenarios before less loss under resilience, and less loss before length', () => {
  const scoreOf = (document) => {
    const losses = lossesOfSize(document, 1);
    return [losses.filter(({ total }) => total > 0).length, summed(losses).total, totalLength(document)];
  };
  const property = fc.property(weak, (document) => {
    const [best] = [...routings(document)].map(scoreOf).sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
    fc.pre(best[0] > 0);
    expect(scoreOf(mapSync(document, { objective: 'resilience' }))).toEqual(best);
  });
  fc.assert(property, { numRuns: 20 });
});

it('routes a plant in pieces piece by piece, against as many failures as each can survive', () => {
  const document = sketch('A-B A-B A-B C-D C-D C-D', 'A-B A-B A-B C-D C-D C-D B-C');
  const mapped = mapSync(document, { failures: 2 });
  expect(mapped.result.status).toBe('infeasible');
  expect(new Set(mapped.logical.links.map(({ route }) => route?.[0])).size).toBe(7);
  expect(mapSync(document, { failures: 2, avoidableOnly: true }).result.status).toBe('plant-limited');
});

it('never calls routes plant-limited that an algorithm has left with avoidable loss', () => {
  const document = sketch('A-B A-B B-C', 'A-B A-B B-C');
  const statusBy = (algorithm) => mapSync(document, { algorithm, avoidableOnly: true }).result.status;
  expect(['shortest-path', 'search', 'exact'].map(statusBy)).toEqual(['unknown', 'plant-limited', 'plant-limited']);
});

it('reports no loss on a network that survives, with the option or without', () => {
  const network = loadNetwork('examples/backbone.json');
  const { result } = mapSync(network);
  expect([result.status, result.loss]).toEqual(['survivable', { total: 0, plant: 0 }]);
  expect(mapSync(network, { avoidableOnly: true }).result).toEqual({ ...result, avoidableOnly: true });
});
