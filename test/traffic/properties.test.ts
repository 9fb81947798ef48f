import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { simulateSync } from '../../src/index.js';
import { riskMixes } from '../support/arbitraries.js';
import { risksOf } from '../support/brute-force.js';
import { onKernel } from '../support/kernels.js';
import { describeShared, sharedCases } from '../support/shared.js';
import { fewRuns, risksNamed, route, routeAll, trafficNetworks } from './support.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const most = (values) => Math.max(0, ...values);
const near = (value) => expect.closeTo(value, 8);
const threats = fc.record({ failures: fc.constantFrom(1, 1, 2), risks: riskMixes });

function onBothKernels(document, options) {
  const [native, fallback] = ['native', 'fallback'].map((name) =>
    onKernel(name, () => simulateSync(document, options)),
  );
  expect(fallback).toEqual(native);
  return native;
}

function expectPlainResult(document, options, down = []) {
  const found = onBothKernels(document, { ...options, examples: 3, down: down.map(({ id }) => id) });
  const all = routeAll(document, { ...options, down });
  const under = (names) => route(document, [...down, ...risksNamed(document, names)]);
  const utilization = ({ loads }) => most(loads.map((load, at) => load / document.logical.links[at].capacity));
  found.links.forEach(({ load, peak, cause }, at) => {
    expect([load, peak]).toEqual([all[0].loads[at], most(all.map(({ loads }) => loads[at]))].map(near));
    expect(under(cause).loads[at]).toEqual(near(peak));
    expect(cause).toHaveLength(all.find(({ loads }) => loads[at] > peak - 1e-9).scenario.length);
  });
  const figures = (key) => ({
    total: near(sum(all.slice(1).map((one) => one[key]))),
    worst: near(most(all.map((one) => one[key]))),
  });
  expect(found.scenarios).toBe(all.length - 1);
  expect(found.lost).toMatchObject({
    ...figures('lost'),
    intact: near(all[0].lost),
    scenarios: all.slice(1).filter(({ lost }) => lost > 0).length,
    atFailedRouters: figures('atFailedRouters'),
  });
  expect(under(found.lost.cause).lost).toEqual(near(found.lost.worst));
  const highest = most(all.map(utilization));
  expect(1 / (found.growth ?? Infinity)).toEqual(near(highest));
  expect(found.fits).toBe(highest < 1 + 1e-9 && found.lost.worst === 0);
  for (const one of found.worst) {
    expect([one.lost, one.utilization ?? 0]).toEqual([under(one.risks).lost, utilization(under(one.risks))].map(near));
  }
  const worst = all.filter(({ lost }) => lost > found.lost.worst - 1e-9);
  expect(found.worst[0]?.utilization ?? 0).toEqual(near(most(worst.map(utilization))));
  return found;
}

describe('simulate', () => {
  it('agrees with a plain recomputation on both kernels', () => {
    fc.assert(
      fc.property(trafficNetworks(), threats, (document, options) => void expectPlainResult(document, options)),
      fewRuns,
    );
  });

  it('does so during maintenance, and lists the peaks that rose', () => {
    const property = fc.property(trafficNetworks(), riskMixes, fc.nat(), (document, risks, pick) => {
      const all = risksOf(document, ['fibers', 'groups', 'sites']);
      const found = expectPlainResult(document, { risks }, [all[pick % all.length]]);
      const before = simulateSync(document, { risks }).links;
      const rose = found.links.filter(({ peak }, at) => peak > before[at].peak + 1e-9).map(({ id }) => id);
      expect(found.down.worse.map(({ id }) => id).sort()).toEqual(rose.sort());
    });
    fc.assert(property, fewRuns);
  });

  it("finds each demand's longest path", () => {
    const property = fc.property(trafficNetworks(), riskMixes, fc.subarray([0]), (document, risks, picks) => {
      const down = picks.map((at) => risksOf(document)[at]);
      const { demands } = onBothKernels(document, { risks, paths: true, down: down.map(({ id }) => id) });
      const all = routeAll({ ...document, traffic: demands }, { risks, down });
      const pairs = document.traffic.filter(({ source, target, amount }) => amount > 0 && source !== target);
      expect(sum(demands.map(({ amount }) => amount))).toEqual(near(sum(pairs.map(({ amount }) => amount))));
      demands.forEach(({ length, worstLength, cause, lostIn }, at) => {
        const lengths = all.map((one) => one.lengths[at]);
        const under = (names) => route(document, [...down, ...risksNamed(document, names)], demands).lengths[at];
        expect(lostIn && under(lostIn)).toBe(lengths.includes(null) ? null : undefined);
        if (lengths[0] === null) return expect(length).toBeUndefined();
        expect([length, worstLength, under(cause)]).toEqual([
          lengths[0],
          most(lengths.map(Number).filter(Boolean)),
          worstLength,
        ]);
      });
    });
    fc.assert(property, fewRuns);
  });

  it('takes peaks over all matrices, and sizes links that then fit with no module to spare', () => {
    const property = fc.property(trafficNetworks(), (document) => {
      const traffic = [document.traffic.slice(0, 5), document.traffic.slice(5)];
      const each = traffic.map((matrix) => simulateSync(document, { traffic: matrix }).links);
      const sized = simulateSync(document, { traffic, size: true, module: 2.5, maxUtilization: 0.8 });
      sized.result.links.forEach(({ peak, matrix }, at) => {
        expect([each[matrix][at].peak, most(each.map((links) => links[at].peak))]).toEqual([peak, peak].map(near));
        const needed = 2.5 * Math.ceil(peak / 2 - 1e-9) + 0;
        expect(sized.logical.links[at]).toMatchObject({ capacity: needed, demand: needed });
      });
      expect(simulateSync(sized, { traffic, maxUtilization: 0.8 })).toEqual({ ...sized.result, overloaded: [] });
    });
    fc.assert(property, fewRuns);
  });
});

describeShared('the known traffic cases', () => {
  it('have the known sums', () => {
    for (const { document, expected } of sharedCases('traffic')) {
      const { links, lost } = simulateSync(document, { failures: expected.failures });
      // The known sums have three decimals.
      const [sumOfLoads, sumOfPeaks, lostTotal, lostWorst] = [
        ...['load', 'peak'].map((key) => sum(links.map((link) => link[key]))),
        ...[lost.total, lost.worst],
      ].map((value) => Number(value.toFixed(3)));
      expect({ failures: expected.failures, sumOfLoads, sumOfPeaks, lostTotal, lostWorst }).toEqual(expected);
    }
  });
});
