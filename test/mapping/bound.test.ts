import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, loadNetwork, mapSync } from '../../src/index.js';
import { currentKernel } from '../../src/kernel/select.js';
import { ascentBound } from '../../src/mapping/bound/ascent.js';
import { withLimits } from '../../src/network/limits/stated.js';
import { threatOf } from '../../src/network/risks.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { shortestSurvivable } from '../support/brute-force.js';
import { crosslayer, EXAMPLE } from '../support/cli.js';
import { constrainedNetworks } from '../support/constrained.js';
import { onKernel } from '../support/kernels.js';
import { limitOptions, withLinkLimits } from '../support/limited.js';
import { describeShared, sharedCases } from '../support/shared.js';

const shape = { sites: 5, extraFibers: 4, extraLinks: 2 };
const dense = { sites: 3, extraFibers: 6, routers: 3, extraLinks: 4 };
const plain = fc.oneof(networks(shape), networks(dense), constrainedNetworks(shape));
const documents = fc.oneof(plain, withLinkLimits(plain));
const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 1, 2) });
const gapOf = ({ length, lowerBound }) => 1 - lowerBound / length;

function scaled(document, lengthOf) {
  const links = document.physical.links.map((fiber) => ({ ...fiber, length: lengthOf(fiber.length) }));
  return { ...document, physical: { ...document.physical, links } };
}

/** The ascent ends where it meets the routing that it is given, so a long one lets a false bound show. */
function boundFromLongRoutes(document, options) {
  const long = mapSync(
    scaled(document, (length) => 21 - length),
    { ...options, algorithm: 'search' },
  );
  if (long.result.status !== 'survivable') return undefined;
  const { layers } = createNetwork(document);
  const problem = { layers: withLimits(layers, options), threat: threatOf(layers, options), kernel: currentKernel() };
  const bound = ascentBound({ ...problem, run: new Run() }, createNetwork(long).layers.routes);
  return { bound, added: long.result.added?.length ?? 0 };
}

describe('the option bound', () => {
  it('is never above the optimum of brute force, and changes no route', () => {
    let raised = 0;
    fc.assert(
      fc.property(documents, threats, limitOptions, (document, threat, limits) => {
        const options = { ...threat, ...limits, algorithm: 'search' };
        const [without, routed] = [false, true].map((bound) => mapSync(document, { ...options, bound }));
        expect(routed.logical).toEqual(without.logical);
        if (routed.result.status !== 'survivable') return void expect(routed.result).toEqual(without.result);
        const least = shortestSurvivable(document, options);
        const { lowerBound, length, optimal } = routed.result;
        expect(lowerBound).toBeLessThanOrEqual(least);
        expect(optimal).toBe(lowerBound === length);
        expect(boundFromLongRoutes(document, threat)?.bound ?? 0).toBeLessThanOrEqual(least);
        raised += Number(lowerBound > without.result.lowerBound);
      }),
    );
    expect(raised).toBeGreaterThan(5);
  });

  it('holds in any unit of length', () => {
    fc.assert(
      fc.property(networks(shape), threats, fc.constantFrom(0.1, 0.37, 1 / 3, 1e-9, 1e12), (given, threat, unit) => {
        const document = scaled(given, (length) => length * unit);
        const { result } = mapSync(document, { ...threat, algorithm: 'search', bound: true });
        if (result.status !== 'survivable') return;
        expect(result.lowerBound / unit).toBeLessThanOrEqual(shortestSurvivable(given, threat) + 1e-9);
      }),
    );
  });

  it('holds for every choice of one added link', () => {
    let augmented = 0;
    const small = networks({ sites: 4, extraFibers: 3, extraLinks: 1, weak: true });
    fc.assert(
      fc.property(small, threats, (document, threat) => {
        const found = boundFromLongRoutes(document, { ...threat, augment: true });
        if (found?.added !== 1) return;
        augmented++;
        const { nodes, links } = document.logical;
        for (const [at, { id: source }] of nodes.entries()) {
          for (const { id: target } of nodes.slice(at + 1)) {
            const logical = { nodes, links: [...links, { id: 'added', source, target }] };
            expect(found.bound).toBeLessThanOrEqual(shortestSurvivable({ ...document, logical }, threat));
          }
        }
      }),
    );
    expect(augmented).toBeGreaterThan(3);
  });

  it('comes close on meshes, the same on both kernels', () => {
    const gaps = [1, 2, 3, 4].map((seed) => {
      const document = generateNetwork({ plant: 'mesh', sites: 80, routers: 30, links: 60, seed });
      const [result, other] = ['native', 'fallback'].map((kernel) =>
        onKernel(kernel, () => mapSync(document, { algorithm: 'search', bound: true }).result),
      );
      expect(other).toEqual(result);
      return result.status === 'survivable' ? gapOf(result) : undefined;
    });
    expect(gaps.filter((gap) => gap < 0.01).length).toBeGreaterThan(2);
  });

  it('says so if it is interrupted, and keeps the verdict', () => {
    const stopFlag = new Int32Array(1);
    const onProgress = ({ phase }) => phase === 'ascent' && (stopFlag[0] = 1);
    const { result } = mapSync(loadNetwork(EXAMPLE), { bound: true, stopFlag, onProgress });
    expect(result).toMatchObject({ status: 'survivable', optimal: false, stopped: 'interrupt' });
  });

  it('is on in the command and off in the API', () => {
    const printed = (...flags) => JSON.parse(crosslayer(['map', EXAMPLE, '--json', ...flags]).stdout).result;
    expect(gapOf(printed())).toBeLessThan(0.01);
    expect(printed('--no-bound')).toEqual(mapSync(loadNetwork(EXAMPLE)).result);
    expect(() => mapSync(loadNetwork(EXAMPLE), { bound: 'yes' })).toThrow(/bound/);
  });
});

describeShared('the option bound on the known cases', () => {
  it('is within 1% on average, and never above the optimum', () => {
    const cases = [...sharedCases('mid'), ...sharedCases('limits')].filter(({ expected }) => expected.shortestLength);
    let total = 0;
    for (const { document, expected } of cases) {
      const { result } = mapSync(document, { algorithm: 'search', bound: true });
      expect(result.lowerBound).toBeLessThanOrEqual(expected.shortestLength);
      total += gapOf(result);
    }
    expect(total / cases.length).toBeLessThan(0.01);
  });
});
