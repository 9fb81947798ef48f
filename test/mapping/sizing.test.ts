import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generateNetwork, mapSync, simulateSync, verifySync } from '../../src/index.js';
import { riskMixes } from '../support/arbitraries.js';
import { simplePaths, survives } from '../support/brute-force.js';
import { sketch } from '../support/documents.js';
import { onKernel } from '../support/kernels.js';
import { routeAll, trafficNetworks } from '../traffic/support.js';

const objective = 'capacity';
const sumOfPeaks = (document, options) => {
  const all = routeAll(document, options);
  return document.logical.links.reduce((total, _, at) => total + Math.max(...all.map(({ loads }) => loads[at])), 0);
};
const mesh = () =>
  generateNetwork({ plant: 'mesh', sites: 16, routers: 6, links: 10, layer: 'far', traffic: 100, seed: 3 });

describe('map with the objective capacity', () => {
  it('loses no more than the default, needs no more, and reports what simulate finds', () => {
    const threats = fc.record({ failures: fc.constantFrom(1, 1, 1, 2), risks: riskMixes });
    const property = fc.property(
      trafficNetworks({ sites: 5, routers: 4, extraLinks: 2 }),
      threats,
      (document, options) => {
        const [usual, sized] = [options, { ...options, objective }].map((all) => mapSync(document, all));
        const { sizing, loss, status, length } = sized.result;
        expect(loss.total).toBeLessThanOrEqual(usual.result.loss.total);
        expect(status).toBe(usual.result.status);
        expect(simulateSync(sized, options).lost.total).toBeLessThan(simulateSync(usual, options).lost.total + 1e-6);
        expect(sizing.capacity).toBeCloseTo(sumOfPeaks(sized, options), 8);
        expect(sizing.defaultCapacity).toBeCloseTo(sumOfPeaks(usual, options), 8);
        expect(sizing.saving).toBeGreaterThanOrEqual(0);
        expect(sizing.extraLength).toBe(length - usual.result.length);
      },
    );
    fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 10) });
  });

  it('finds the least sum of peaks that any survivable routing has', () => {
    const document = sketch('A-B:1 B-C:1 C-D:1 A-D:9 A-C:9 B-D:9', 'A-B A-B A-B A-C B-C');
    document.traffic = [{ source: 'A', target: 'B', amount: 12 }];
    const routings = document.logical.links.reduce(
      (partial, link) =>
        partial.flatMap((links) =>
          simplePaths(document, link.source, link.target).map((route) => [...links, { ...link, route }]),
        ),
      [[]],
    );
    const survivable = routings.map((links) => ({ ...document, logical: { links } })).filter((one) => survives(one));
    const { sizing } = mapSync(document, { objective }).result;
    expect(sizing.capacity).toBe(Math.min(...survivable.map((one) => sumOfPeaks(one))));
    expect(sizing.saving).toBeGreaterThan(0);
  });

  it('keeps to pins, limits and the most changes, alike on both kernels', () => {
    const routed = mapSync(mesh());
    routed.logical.links[0].pinned = true;
    const options = { objective, maxChanges: 2, maxStretch: 2 };
    const sized = mapSync(routed, options);
    const changed = sized.logical.links.filter(({ route }, at) => `${route}` !== `${routed.logical.links[at].route}`);
    expect(changed.map(({ id }) => id)).toEqual(sized.result.changed);
    expect([1, 2]).toContain(changed.length);
    expect(sized.result.changed).not.toContain('l1');
    const pinned = sized.logical.links.map((link) => ({ ...link, pinned: !changed.includes(link) }));
    expect(verifySync({ ...sized, logical: { links: pinned } }, { maxStretch: 2 }).brokenLimits).toBeUndefined();
    expect(onKernel('fallback', () => mapSync(routed, options))).toEqual(sized);
  });

  it('returns routes when time is up', () => {
    expect(mapSync(mesh(), { objective, timeLimit: 0 }).result.stopped).toBe('time-limit');
  });

  it.each([
    [{ objective, augment: true }, /adds no links/],
    [{ objective, algorithm: 'exact' }, /cannot honor/],
    [{ traffic: [] }, /without the objective capacity/],
    [{ objective: 'capacty' }, /capacity/],
  ])('refuses %j', (options, message) => {
    expect(() => mapSync(mesh(), options)).toThrow(message);
  });
});
