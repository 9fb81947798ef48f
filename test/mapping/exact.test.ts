import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, loadNetwork, mapSync } from '../../src/index.js';
import { currentKernel } from '../../src/kernel/select.js';
import { decide } from '../../src/mapping/exact/core.js';
import { leastLength } from '../../src/mapping/exact/least-length.js';
import { relax } from '../../src/mapping/exact/relaxation.js';
import { shortestRoutes } from '../../src/mapping/shortest-paths.js';
import { Effort } from '../../src/milp/effort.js';
import { RoutingModel } from '../../src/milp/routing/routing-model.js';
import { threatOf } from '../../src/network/risks.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, shortestSurvivable, survives } from '../support/brute-force.js';
import { cbcOptimum, describeCbc } from '../support/cbc.js';
import { crosslayer, EXAMPLE, ROOT, scratchFolder } from '../support/cli.js';
import { constrainedNetworks } from '../support/constrained.js';
import { sketch } from '../support/documents.js';
import { describeShared, sharedCases, sharedJson } from '../support/shared.js';

const exact = (document, options = {}) => mapSync(document, { algorithm: 'exact', ...options });
const scratch = scratchFolder();

function problemOf(document, options = {}) {
  const { layers } = createNetwork(document);
  return { layers, threat: threatOf(layers, options), kernel: currentKernel(), run: new Run() };
}

/** A ring of routers in another order than the ring of fibers: no plain obstacle, and yet no routing. */
const CROSSED = sketch('A-B B-C C-D D-A', 'A-C C-B B-D D-A');

const shape = { sites: 5, extraFibers: 3, extraLinks: 2 };
const dense = { sites: 3, extraFibers: 5, routers: 3, extraLinks: 3 };
const documents = fc.oneof(
  networks(shape),
  networks(dense),
  networks({ ...shape, weak: true }),
  constrainedNetworks(shape),
);
const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 1, 2) });

describe('exact and auto', () => {
  it('agree with brute force', () => {
    fc.assert(
      fc.property(documents, threats, (document, threat) => {
        const least = shortestSurvivable(document, threat);
        const status = least < Infinity ? 'survivable' : 'infeasible';
        expect(mapSync(document, threat).result.status).toBe(status);
        for (const options of [{}, { cold: true }]) {
          const routed = exact(document, { ...threat, ...options });
          expect(routed.result.status).toBe(status);
          if (least === Infinity) continue;
          expect(routed.result).toMatchObject({ length: least, lowerBound: least, optimal: true, gap: 0 });
          expect(survives(createNetwork(routed).toJSON(), threat) && fitsWavelengths(routed)).toBe(true);
        }
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 2 },
    );
  });

  it('find the optimum from a mere ceiling, and decide without help from the search', () => {
    fc.assert(
      fc.property(documents, threats, fc.constantFrom(1, 0.37, 1e-9, 1e12), (given, threat, unit) => {
        const least = shortestSurvivable(given, threat);
        const document = structuredClone(given);
        for (const fiber of document.physical.links) fiber.length *= unit;
        const problem = problemOf(document, threat);
        const shortest = shortestRoutes(problem.kernel, problem.layers);
        fc.pre(!shortest.includes(undefined));
        const { routes, bound, proven } = leastLength(problem, { toBeat: 1000 * unit, effort: new Effort() });
        expect([proven, routes !== undefined]).toEqual([true, least < Infinity]);
        expect(bound / unit).toBeCloseTo(Math.min(least, 1000), 6);
        if (least === Infinity) expect(decide(problem, shortest, { effort: new Effort() }).obstacle).toBeDefined();
      }),
    );
  });

  it('never relax a network that can survive into one that cannot', () => {
    const subsets = fc.subarray([0, 1, 2, 3, 4]);
    fc.assert(
      fc.property(documents, threats, subsets, subsets, (document, threat, routers, sites) => {
        if (shortestSurvivable(document, threat) === Infinity) return;
        const problem = problemOf(document, threat);
        const core = routers.filter((router) => router < problem.layers.logical.nodes);
        const region = sites.filter((site) => site < problem.layers.plant.nodes);
        expect(new RoutingModel(relax(problem, core, region).problem).solve().status).toBe('optimal');
      }),
    );
  });

  it('agree with the whole model on networks too large for brute force', () => {
    let detoured = 0;
    for (const [seed, risks] of ['fibers', 'fibers', 'sites', 'fibers,sites'].entries()) {
      const document = generateNetwork({
        plant: 'harary',
        sites: 12,
        connectivity: 4,
        layer: 'harary',
        routers: 7,
        seed,
      });
      document.physical.links.forEach((fiber, at) => (fiber.length = 1 + ((7 * at) % 11)));
      const { length } = exact(document, { risks, cold: true }).result;
      expect(exact(document, { risks }).result).toMatchObject({ length, optimal: true });
      detoured += Number(length > mapSync(document, { algorithm: 'shortest-path' }).result.length);
    }
    expect(detoured).toBeGreaterThan(0);
  });

  it.each([
    [1, 1e12],
    [1, 1e18],
    [1e-9, 1],
  ])('tell lengths in units of %s apart when most fibers are %s long', (unit, huge) => {
    const document = generateNetwork({ plant: 'harary', sites: 8, connectivity: 4, layer: 'harary', routers: 5 });
    const fibers = document.physical.links;
    fibers.forEach((fiber, at) => (fiber.length = unit * (1 + ((7 * at) % 11))));
    const { length } = exact(document).result;
    fibers.push(...[...fibers, ...fibers].map((fiber, at) => ({ ...fiber, id: `long${at}`, length: huge })));
    expect(exact(document, { cold: true }).result).toMatchObject({ length, lowerBound: length, optimal: true });
  });

  it('keep effort for the solver, however many routers the search could try to drop', () => {
    const document = generateNetwork({ plant: 'harary', sites: 9, connectivity: 2, routers: 9 });
    const ids = document.physical.nodes.map(({ id }) => id);
    document.logical.links = ids.map((source, at) => ({ source, target: ids[(at + 2) % ids.length] }));
    const problem = problemOf(document);
    const decided = (work) =>
      decide(problem, shortestRoutes(problem.kernel, problem.layers), { effort: new Effort(work) });
    expect(decided(6e6).obstacle?.reason).toBe('competing-links');
    expect(decided(1)).toEqual({});
  });

  it('name a conflict from which no router can be dropped', () => {
    const { status, conflict } = mapSync(CROSSED).result;
    expect([mapSync(CROSSED, { algorithm: 'search' }).result.status, status]).toEqual(['unknown', 'infeasible']);
    expect(conflict).toMatchObject({ reason: 'competing-links', message: expect.stringContaining('--augment') });
    expect(conflict.fibers.length).toBeGreaterThan(0);
    const network = createNetwork(CROSSED);
    const statusOf = (ids) => {
      const core = ids.map((id) => network.layers.siteRouter[network.sites.find(id)]);
      return new RoutingModel(relax(problemOf(network), core).problem).solve().status;
    };
    expect(statusOf(conflict.routers)).toBe('infeasible');
    for (const id of conflict.routers) expect(statusOf(conflict.routers.filter((kept) => kept !== id))).toBe('optimal');
  });

  it('blame wavelengths where more of them would do', () => {
    const document = sketch('A-X A-X A-X X-Y X-Y Y-B Y-B Y-B', 'A-B A-B A-B');
    for (const fiber of document.physical.links.slice(3, 5)) fiber.wavelengths = 1;
    const { conflict } = mapSync(document).result;
    expect(conflict.reason).toBe('wavelengths');
    expect(['f3', 'f4']).toEqual(expect.arrayContaining(conflict.fibers));
  });

  it('return the best verified routing and the gap when stopped', () => {
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));
    const onProgress = ({ phase }) => (stopFlag[0] = Number(phase === 'solve'));
    const { result } = exact(loadNetwork(EXAMPLE), { formulation: 'flow', stopFlag, onProgress });
    expect(result).toMatchObject({ status: 'survivable', optimal: false, stopped: 'interrupt' });
    expect(result.gap).toBeCloseTo(1 - result.lowerBound / result.length);
    expect(exact(CROSSED, { timeLimit: 0 }).result).toMatchObject({ status: 'unknown', stopped: 'time-limit' });
  });

  it.each([
    [{ formulation: 'flow' }, 600],
    [{ formulation: 'all-cutsets' }, 60],
    [{}, 2000],
  ])('refuse a model that is too large: %o', (options, routers) => {
    const document = generateNetwork({ plant: 'mesh', sites: 2 * routers, routers });
    const refusal = { code: 'LIMIT', message: expect.stringMatching(/variables.*Use the/) };
    expect(() => exact(document, { cold: true, ...options })).toThrow(expect.objectContaining(refusal));
  });

  it.each([
    [{ algorithm: 'exact', formulation: 'flows' }, /Did you mean "flow"/],
    [{ algorithm: 'exact', exportModel: 'model.txt' }, /\.lp or \.mps/],
    [{ algorithm: 'exact', gap: 5 }, /from 0 to 1/],
    [{ formulation: 'flow' }, /use exact/],
  ])('refuse the options %o', (options, message) => {
    expect(() => mapSync(CROSSED, options)).toThrow(message);
  });

  it('start no solver when the search succeeds, work inside a worker, and let the process end', () => {
    const call = `import(${JSON.stringify(pathToFileURL(`${ROOT}/dist/index.js`))}).then(({ mapSync, loadNetwork }) => {
      const threads = () => process.report.getReport().workers.length;
      mapSync(loadNetwork(${JSON.stringify(EXAMPLE)}));
      console.log(threads(), mapSync(${JSON.stringify(CROSSED)}).result.status);
    })`;
    const script = `import { Worker } from 'node:worker_threads'; await ${call};
      new Worker(${JSON.stringify(call)}, { eval: true });`;
    const { stdout, status } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
    expect([stdout, status]).toEqual(['0 infeasible\n0 infeasible\n', 0]);
  });
});

describeCbc('an exported routing model', () => {
  it.each([
    ['cutset', 'lp'],
    ['cutset', 'mps'],
    ['flow', 'mps'],
    ['todimala', 'lp'],
  ])('has the true optimum in CBC: %s as %s', (formulation, extension) => {
    const exportModel = scratch(`${formulation}.${extension}`);
    fc.assert(
      fc.property(documents, threats, (document, threat) => {
        exact(document, { ...threat, formulation, exportModel });
        expect(cbcOptimum(exportModel)).toBeCloseTo(shortestSurvivable(document, threat), 6);
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 20 },
    );
  });

  it('is written by the command', () => {
    const file = scratch('small.lp');
    const input = scratch('small.json', sketch('A-B:1 B-C:2 C-A:9', 'A-B B-C C-A'));
    const { result } = crosslayer(['map', input, '--algorithm', 'exact', '--export-model', file, '--json']).json();
    expect(cbcOptimum(file)).toBeCloseTo(result.length, 4);
  });
});

describeShared('exact answers on the known cases', () => {
  it('are the expected ones on every mid case', () => {
    for (const { name, document, expected } of sharedCases('mid')) {
      const { status, length, optimal } = exact(document).result;
      expect({ status, ...(optimal && { shortestLength: length }) }, name).toEqual(expected);
    }
  });

  it('prove the world case infeasible on a small core', () => {
    const { status, conflict } = mapSync(sharedJson('cases/large/world-near-1000-s1.json')).result;
    expect(status).toBe('infeasible');
    expect(conflict.routers.length).toBeLessThanOrEqual(15);
  });
});
