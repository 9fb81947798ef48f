import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { incidence } from '../../src/base/graph.js';
import { Run } from '../../src/base/run.js';
import { CycleDiagram } from '../../src/capacity/cycles/diagram.js';
import { CycleModel } from '../../src/capacity/cycles/pricing-model.js';
import { profitOf } from '../../src/capacity/cycles/task.js';
import { planLines } from '../../src/cli/provision-summary.js';
import { createNetwork, provisionSync, renderReport, verifySync } from '../../src/index.js';
import { Effort } from '../../src/milp/effort.js';
import { Model } from '../../src/milp/model.js';
import { solveOnce } from '../../src/milp/solver.js';
import { networks } from '../support/arbitraries.js';
import { simplePaths } from '../support/brute-force.js';
import { describeShared, sharedCases } from '../support/shared.js';
import { capacities, loaded, loadedRoutes, loadsOf } from './support.js';

/** Each simple cycle once, as positions of fibers. */
function allCycles(document) {
  const fibers = document.physical.links;
  return fibers.flatMap(({ source, target }, at) => {
    const earlier = { physical: { ...document.physical, links: fibers.slice(0, at) } };
    return simplePaths(earlier, source, target).map((path) => [
      at,
      ...path.map((id) => fibers.findIndex((f) => f.id === id)),
    ]);
  });
}

function leastOverAllCycles(document, straddling) {
  const [fibers, cycles] = [document.physical.links, allCycles(document)];
  const load = loadsOf(
    document,
    document.logical.links.map(({ route, demand }) => ({ route, carried: demand })),
  );
  const model = new Model();
  for (const cycle of cycles) model.variable(String(cycle));
  fibers.forEach(({ source, target }, fiber) => {
    const has = (cycle, site) => cycle.some((at) => fibers[at].source === site || fibers[at].target === site);
    const own = cycles.map((cycle, at) => [at, Number(cycle.includes(fiber))]);
    const saved = cycles.map((cycle, at) => [
      at,
      own[at][1] || 2 * Number(straddling && has(cycle, source) && has(cycle, target)),
    ]);
    if (own.some(([, on]) => on)) model.atLeast('cover', saved, load[fiber]);
    model.atMost(
      'fit',
      [...own, [model.variable('spare', { cost: 1 }), -1]],
      capacities(document)[fiber] - load[fiber],
    );
  });
  return solveOnce(model, new Run()).objective;
}

/** A square with a diagonal that carries 10, and a spur that carries 3. */
const square = () => loaded('A-B B-C C-D D-A A-C D-E', 'A-C D-E', [0, 0, 0, 0, 10, 3], [10, 3], ['f4', 'f5']);

describe('p-cycles and ring covers', () => {
  it('equal the linear program over all cycles', () => {
    const property = fc.property(loadedRoutes({ sites: 7, extraFibers: 7 }, { scales: [1, 0.1] }), ({ document }) => {
      fc.pre(document.logical.links.length > 0);
      const { pCycles, ringCover } = provisionSync(document, { compare: true }).result.protection!;
      for (const [cover, straddling] of [
        [pCycles!, true],
        [ringCover!, false],
      ] as const) {
        expect(cover.total).toBeCloseTo(leastOverAllCycles(document, straddling), 5);
        expect(cover).toMatchObject({ optimal: true, bound: cover.total });
      }
    });
    fc.assert(property, { numRuns: Number(process.env.PROPERTY_RUNS ?? 14) });
  });

  it('are priced exactly, by the diagram and by the model', () => {
    const numbers = fc.infiniteStream(fc.noBias(fc.nat(9)));
    const property = fc.property(networks({ sites: 9, extraFibers: 8 }), numbers, (document, stream) => {
      const { plant, length } = createNetwork(document).layers;
      const cycles = allCycles(document);
      const fibersAt = incidence(plant).map((fibers) => fibers.filter((fiber) => cycles.flat().includes(fiber)));
      const task = { plant, fibersAt, need: length, room: length, straddling: true, run: new Run() };
      const prices = {
        reward: length.map(() => stream.next().value >> 1),
        toll: length.map(() => stream.next().value),
      };
      const profit = (cycle) => profitOf(task, prices, cycle);
      const best = Math.max(0, ...cycles.map(profit));
      const found = CycleDiagram.of(task, new Effort())!.profitable(prices, new Effort());
      expect(found.map(profit)).toEqual(best > 0 ? [best] : []);
      const model = new CycleModel(task, []);
      expect(model.profitable(prices, new Effort())!.length > 0).toBe(best > 0);
      model.dispose();
    });
    fc.assert(property, { numRuns: Number(process.env.PROPERTY_RUNS ?? 25) });
  });

  it('count a straddling fiber twice, and list a loaded bridge', () => {
    const planned = provisionSync(square(), { compare: true, risks: 'fibers,sites' });
    const { pCycles, ringCover, restoration } = planned.result.protection!;
    expect(pCycles).toMatchObject({
      total: 20,
      unprotected: ['f5'],
      cycles: [{ fibers: ['f0', 'f1', 'f2', 'f3'], amount: 5 }],
    });
    expect([ringCover!.total, restoration!.total]).toEqual([30, 20]);
    for (const text of [planLines(planned).join('\n'), renderReport(planned)]) {
      expect(text).toMatch(/restoration.*shared paths.*p-cycles \(1 cycle\).*ring cover.*1\+1/s);
      expect(text).toContain('the load on fiber D - E (f5), which no cycle passes');
      expect(text).toContain('Losing a site can break a cycle');
    }
  });

  it.each([
    [(cover) => (cover.cycles[0].amount = 4), 'protect 8 of the 10'],
    [(cover) => (cover.cycles[0].amount = 6), 'but it has room for 5'],
    [(cover) => cover.cycles[0].fibers.pop(), 'not a simple cycle'],
    [(cover) => (cover.total = 19), 'said to add 19'],
    [(cover) => (cover.unprotected = []), 'protect 0 of the 3'],
    [(cover) => Object.assign(cover, { cycles: [], unprotected: ['f4', 'f5'] }), 'protect 0 of the 10'],
  ])('fail verify once they are spoiled (%#)', (spoil, message) => {
    const planned = provisionSync(square(), { compare: true });
    spoil(planned.result.protection!.pCycles);
    expect(verifySync(planned).plan!.violations[0].message).toContain(message);
  });

  it('are sound when there is no time at all', () => {
    const { protection, stopped } = provisionSync(square(), { compare: true, timeLimit: 0 }).result;
    expect([stopped, protection!.pCycles!.optimal]).toEqual(['time-limit', false]);
  });
});

describeShared('p-cycles and ring covers of the known cases', () => {
  it('equal the expected totals', () => {
    for (const { document, expected } of sharedCases('capacity')) {
      const { pCycles, ringCover } = provisionSync(document, { goal: 'spare', compare: true }).result.protection!;
      expect(pCycles!.total).toBeCloseTo(expected.pCycles, 2);
      expect(ringCover!.total).toBeCloseTo(expected.ringCover, 2);
    }
  });
});
