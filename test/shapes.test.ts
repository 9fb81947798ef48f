// Work that grows faster than the network must stop in time, and what it then returns must be true.
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { shaped } from '../bench/support/shapes.js';
import { lossOf } from '../src/analysis/loss/loss.js';
import { PlantCuts } from '../src/analysis/plan-cuts.js';
import { graphOf, partsWithout } from '../src/base/graph.js';
import { range } from '../src/base/lists.js';
import { Run } from '../src/base/run.js';
import { isOrdinary } from '../src/capacity/restoration/budget.js';
import { SpareMatrix } from '../src/capacity/restoration/spare-matrix.js';
import { restorationTask } from '../src/capacity/restoration/task.js';
import { planLines } from '../src/cli/provision-summary.js';
import { upgradeLines } from '../src/cli/upgrade-summary.js';
import * as crosslayer from '../src/index.js';
import { currentKernel } from '../src/kernel/select.js';
import { isTooCrowded } from '../src/mapping/search/crowded.js';
import { Routing } from '../src/mapping/smart/routing.js';
import { fiberLinks, linkSites, routeFault, routeLength } from '../src/network/layers.js';
import { threatOf } from '../src/network/risks.js';
import { Coloring } from '../src/wavelengths/coloring.js';
import { Conflicts } from '../src/wavelengths/conflicts.js';
import { routedNetworks } from './support/arbitraries.js';
import { sketch } from './support/documents.js';

const { createNetwork, provisionSync, protectionTreesSync, simulateSync } = crosslayer;

/** Each link on the fiber of the same number. */
function routed(shape, size) {
  const document = shaped(shape, size);
  document.logical.links.forEach((link, at) => (link.route = [`f${at}`]));
  return createNetwork(document);
}

function problemOn({ layers }, options = {}) {
  return { layers, threat: threatOf(layers, options), kernel: currentKernel(), run: new Run() };
}

/** Time runs out at that poll of work that has no result yet. */
function overdueAt(poll) {
  vi.spyOn(Run.prototype, 'isOverdue').mockImplementation(function () {
    if (--poll > 0) return false;
    this.markStopped();
    return true;
  });
}

afterEach(() => vi.restoreAllMocks());

it('lets a small job finish past its limit, and a large one only for a moment', () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const [run, listing] = [new Run({ timeLimit: 1 }), new Run({ timeLimit: 5 })];
  now.mockReturnValue(1400);
  expect(run.within(0).isOverdue(1e9)).toBe(false);
  listing.within(1).reserve(4.2);
  expect(listing.isOverdue(0)).toBe(true);
  const small = new Run({ timeLimit: 0 });
  now.mockReturnValue(9000);
  expect([run.isOverdue(0), small.isOverdue(1e6)]).toEqual([true, false]);
});

describe('provision', () => {
  it('finishes the first plan of an ordinary network, however late', () => {
    let time = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
    const { isOverdue } = Run.prototype;
    vi.spyOn(Run.prototype, 'isOverdue').mockImplementation(function () {
      return isOverdue.call(this, 1e9);
    });
    const late = (network, options) => provisionSync(network, { timeLimit: 0, ...options }).result;
    for (const options of [{ goal: 'spare', compare: true }, { maxLength: 500 }]) {
      const { traffic, stopped, protection } = late(routed('ring', 10), options);
      expect([traffic.restored, stopped, !protection]).toEqual([100, 'time-limit', !options.compare]);
    }
    expect(() => late(routed('bundle', 260), { goal: 'spare' })).toThrow(/first plan/);
    const ring = (nodes) =>
      graphOf(
        nodes,
        range(nodes).map((at) => [at, (at + 1) % nodes]),
      );
    expect([isOrdinary(ring(900), 900), isOrdinary(ring(1100), 1100), isOrdinary(ring(900), 1e5)]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('has a checker that finds the same links cut off as a plain search', () => {
    const shape = { sites: 8, extraFibers: 3, routers: 6, weak: true };
    const property = fc.property(
      routedNetworks(shape),
      fc.uniqueArray(fc.nat(10), { maxLength: 3 }),
      (document, some) => {
        const { layers } = createNetwork(document);
        const [fibers, links] = [range(layers.length.length), range(layers.routes.length)];
        const failed = fibers.filter((fiber) => some.includes(fiber));
        const cuts = new PlantCuts(layers, fiberLinks(layers, layers.routes));
        const { plant } = layers;
        const parts = partsWithout(plant, failed);
        expect(cuts.stillJoined(links, failed)).toEqual(
          links.filter((link) => parts.together(...linkSites(layers, link))),
        );
        const isBridge = (fiber) => partsWithout(plant, [fiber]).sets > partsWithout(plant).sets;
        expect(fibers.map((fiber) => cuts.isBridge(fiber))).toEqual(fibers.map(isBridge));
      },
    );
    fc.assert(property);
  });

  it('returns the detours that it had time for, and claims no others', () => {
    overdueAt(11);
    const planned = provisionSync(routed('ring', 30), { compare: true });
    const { stopped, optimal, traffic, protection } = planned.result;
    expect([stopped, optimal, protection]).toEqual(['time-limit', false, undefined]);
    expect([traffic.restored, traffic.affected]).toEqual([100, 300]);
    vi.restoreAllMocks();
    for (const text of [planLines(planned).join('\n'), crosslayer.renderReport(planned)]) {
      expect(text).toContain('no time to look for detours in 20 scenarios');
    }
    expect(crosslayer.verifySync(planned).plan.valid).toBe(true);
  });

  it.each(['heuristic', 'widest-path'])('gives no spare capacity that covers only some cuts, by %s', (method) => {
    overdueAt(11);
    expect(() => provisionSync(routed('ring', 30), { goal: 'spare', method })).toThrow(/time limit ran out/);
  });

  it('finds the same spare with few rows of loads as with all', () => {
    const problem = problemOn(routed('wheel', 10));
    const { layers, threat, kernel } = problem;
    const plant = kernel.graph(layers.plant, layers.length);
    const scarce = { ...layers, capacity: layers.capacity.map(() => 5), wavelengths: layers.capacity.map(() => 2) };
    const working = { ...problem, layers: scarce, plant, routes: layers.routes, carried: layers.demand };
    const task = restorationTask(working, { ...threat, failures: 2 });
    const [few, all] = [40, Infinity].map((most) => {
      const matrix = new SpareMatrix(task, most);
      const requests = range(task.requests.length);
      for (const request of requests) {
        const costs = layers.length.slice();
        matrix.markClosed(request, costs, Infinity);
        matrix.place(request, plant.shortestPath(task.requests[request].source, task.requests[request].target, costs));
      }
      matrix.lift(requests.filter((request) => request % 3 === 0));
      return { rebuilt: matrix.rebuilt, loads: [matrix.spare, ...requests.map((one) => matrix.overFor(one).slice())] };
    });
    expect([few.rebuilt > 0, all.rebuilt]).toEqual([true, 0]);
    expect(few.loads).toEqual(all.loads);
  });
});

it('routes a demand for each spoke of a star without the kernel, which would hold the paths between all spokes', () => {
  const traffic = vi.spyOn(currentKernel(), 'traffic');
  const star = routed('star', 400);
  const { lost, demands } = simulateSync(star, { paths: true });
  expect([lost.total, lost.worst, demands[7].lostIn[0].id]).toEqual([399, 1, 'f7']);
  expect(crosslayer.mapSync(routed('star', 400), { objective: 'capacity', timeLimit: 0 }).result.stopped).toBeDefined();
  expect(traffic).not.toHaveBeenCalled();
});

it('covers a large wheel with a few trees once time is up, and gives up on a ring', () => {
  const wheel = routed('wheel', 2200);
  const run = vi.spyOn(Run.prototype, 'isOverdue').mockReturnValue(false);
  const { trees, stopped } = protectionTreesSync(wheel, { timeLimit: 0 }).result;
  expect([stopped, trees.length <= 5]).toEqual(['time-limit', true]);
  expect(crosslayer.checkProtectionTrees(wheel, trees).valid).toBe(true);
  run.mockReturnValue(true);
  expect(() => protectionTreesSync(routed('ring', 500), { timeLimit: 0 })).toThrow(/first tree set/);
});

it('marks the steps of an upgrade that it had no time to count, and still ends on the true loss', () => {
  overdueAt(3);
  const upgraded = crosslayer.upgradeSync(routed('star', 6));
  const { steps, addedFibers, added, loss } = upgraded.result;
  expect(steps.map(({ id }) => id).sort()).toEqual([...addedFibers, ...added].sort());
  expect(steps.filter(({ uncounted }) => uncounted).length).toBeGreaterThan(2);
  const { layers } = createNetwork(upgraded);
  expect([steps.at(-1).loss, steps.at(-1).uncounted]).toEqual([loss, undefined]);
  expect(loss).toEqual(lossOf(layers, layers.routes, threatOf(layers, {}).risks));
  expect(upgradeLines(upgraded, undefined).join('\n')).toContain('at most ');
  expect(crosslayer.renderReport(upgraded)).toContain('at most ');
});

it('bounds the loss of an uncounted step where each new fiber is one more risk to a layer in pieces', () => {
  overdueAt(1);
  const { steps } = crosslayer.upgradeSync(sketch('A-B B-C C-D', 'A-B C-D'), {
    candidateFibers: ['A-B', 'B-C', 'C-D'].map((pair) => ({ source: pair[0], target: pair[2], cost: 1 })),
  }).result;
  // Four pairs are apart whatever fails, and cutting a link's fiber parts one more.
  const fibers = steps.filter(({ kind }) => kind === 'fiber');
  expect(fibers.map(({ uncounted, loss }, at) => uncounted && loss.total >= 4 * (4 + at) + 2)).toEqual([
    true,
    true,
    true,
  ]);
});

it('gives each link of a bundle the first channel that is free, also after one is lifted', () => {
  const paths = [[0], [0], [0], [0, 1], [1], [0]].map((route) => ({
    route,
    sections: [{ from: 0, to: route.length }],
  }));
  const wavelengths = Float64Array.of(4, 4);
  const coloring = new Coloring(paths, wavelengths, [1, 2, 3, 4, 5]);
  expect(range(6).map((path) => coloring.fit(path))).toEqual([true, true, true, true, true, false]);
  coloring.place(1, undefined);
  coloring.fit(5);
  expect(coloring.placements.map((own) => own?.[0].color)).toEqual([0, undefined, 2, 3, 0, 1]);
  expect(new Conflicts(paths, wavelengths).blockers).toEqual([4, 4, 4, 5, 1, 4]);
});

it('finds the trenches of fibers with the very same course, and of one that follows them part of the way', () => {
  const document = sketch('A-B A-B A-C A-B', '');
  document.physical.links.forEach(
    (fiber, at) =>
      (fiber.geometry = [
        [0, 0],
        [at === 2 ? 0.1 : 0.2, 0],
      ]),
  );
  const trenches = crosslayer.sharedTrenchesSync(document, { sharedWithin: 10 });
  expect(trenches.map(({ links }) => links.join()).sort()).toEqual(['f0,f1,f2,f3', 'f0,f1,f3']);
});

it('gives the links that SMART has left their shortest routes, where the plant has a hub', () => {
  const problem = problemOn(routed('wheel', 260));
  const { layers, kernel } = problem;
  const routing = new Routing(problem, false);
  routing.routeRemaining();
  const plant = kernel.graph(layers.plant, layers.length);
  routing.routes.forEach((route, link) => {
    expect(routeFault(layers, link, route)).toBeUndefined();
    expect(routeLength(layers, route)).toBe(routeLength(layers, plant.shortestPath(...linkSites(layers, link))));
  });
});

it('begins no search under a hub that the routes already survive, or that no routes can', () => {
  const crowded = (shape, risks, change = (routes) => routes) => {
    const problem = problemOn(routed(shape, 1100), { risks });
    return isTooCrowded(problem, change(problem.layers.routes));
  };
  expect([crowded('wheel', ['sites']), crowded('star', ['sites']), crowded('wheel', ['fibers'])]).toEqual([
    true,
    true,
    false,
  ]);
  // Two links of the rim go through the hub, whose failure then splits it.
  const viaHub = (routes) => routes.with(0, [1099, 1100]).with(5, [1104, 1105]);
  expect(crowded('wheel', ['sites'], viaHub)).toBe(false);
});

it('counts the lost cuts of a layer in pieces', () => {
  const document = routed('chain', 10).toJSON();
  document.logical.links.splice(4, 1);
  // Each of 8 links is a cut with the other piece on either side, and the pieces are one more.
  expect(crosslayer.robustnessSync(document).protectedCuts).toBe(511n - 17n);
});
