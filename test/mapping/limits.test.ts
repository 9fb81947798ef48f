import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, mapSync } from '../../src/index.js';
import { judge } from '../../src/mapping/result.js';
import { withLimits } from '../../src/network/limits/stated.js';
import { threatOf } from '../../src/network/risks.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, keepsLinkLimits, shortestSurvivable, survives } from '../support/brute-force.js';
import { crosslayer, EXAMPLE } from '../support/cli.js';
import { constrainedNetworks } from '../support/constrained.js';
import { kernels, onKernel } from '../support/kernels.js';
import { limitOptions, withLinkLimits } from '../support/limited.js';
import { describeShared, sharedCases } from '../support/shared.js';

const twice = (list) => [...list, ...list.map((item) => ({ ...item, id: `${item.id}b` }))];
/** Every fiber and link doubled, so that two failures can be survived. */
const doubled = networks({ sites: 3, extraFibers: 1, routers: 2, extraLinks: 0, groups: 1 }).map((document) => ({
  ...document,
  physical: { ...document.physical, links: twice(document.physical.links) },
  logical: { ...document.logical, links: twice(document.logical.links).slice(0, 3) },
}));
const small = { sites: 5, extraFibers: 5, routers: 3, extraLinks: 2, groups: 1 };
const questions = fc
  .oneof(
    fc.tuple(withLinkLimits(networks(small)), fc.constant(1)),
    fc.tuple(withLinkLimits(constrainedNetworks(small)), fc.constant(1)),
    fc.tuple(withLinkLimits(doubled), fc.constant(2)),
  )
  .chain(([document, failures]) =>
    fc.tuple(riskMixes, limitOptions).map(([risks, limits]) => [document, { failures, risks, ...limits }]),
  );
const isValid = (routed, options) =>
  survives(routed, options) && fitsWavelengths(routed) && keepsLinkLimits(routed, options);

/** Routers at A and B, joined over a fiber each of lengths 1, 5 and 9. */
function threeWays(links, fiber = () => ({})) {
  const fibers = [1, 5, 9].map((length) => ({ id: `f${length}`, source: 'A', target: 'B', length, ...fiber(length) }));
  return {
    physical: { nodes: [{ id: 'A' }, { id: 'B' }], links: fibers },
    logical: { links: links.map((link, at) => ({ id: `l${at}`, source: 'A', target: 'B', ...link })) },
  };
}

describe('map under limits', () => {
  it('agrees with brute force, on both kernels', () => {
    const seen = new Set();
    fc.assert(
      fc.property(questions, ([document, options]) => {
        const least = shortestSurvivable(document, options);
        for (const algorithm of ['search', 'auto', 'exact']) {
          const routed = mapSync(document, { ...options, algorithm });
          const { status, length } = routed.result;
          expect(status === 'survivable').toBe(isValid(routed, options));
          if (algorithm !== 'search' || status !== 'unknown')
            expect(status).toBe(least < Infinity ? 'survivable' : 'infeasible');
          if (algorithm === 'exact' && least < Infinity) expect(length).toBe(least);
          if (algorithm !== 'exact')
            expect(onKernel('fallback', () => mapSync(document, { ...options, algorithm }))).toEqual(routed);
          seen.add(`${status} ${options.failures}`);
        }
      }),
    );
    expect([...seen]).toEqual(expect.arrayContaining(['survivable 1', 'infeasible 1', 'survivable 2', 'infeasible 2']));
  });

  it('holds the whole model in each formulation to them', () => {
    fc.assert(
      fc.property(questions, fc.constantFrom('cutset', 'flow', 'todimala'), ([document, options], formulation) => {
        const { status, length } = mapSync(document, {
          ...options,
          algorithm: 'exact',
          formulation,
          cold: true,
        }).result;
        expect(status === 'infeasible' ? Infinity : length).toBe(shortestSurvivable(document, options));
      }),
      { numRuns: Number(process.env.PROPERTY_RUNS ?? 30) },
    );
  });

  it('blames limits only if routes survive without them', () => {
    fc.assert(
      fc.property(questions, ([document, options]) => {
        const { conflict } = mapSync(document, options).result;
        if (!conflict) return;
        const free = {
          ...document,
          physical: {
            ...document.physical,
            links: document.physical.links.map((f) => ({ ...f, wavelengths: undefined })),
          },
          logical: {
            ...document.logical,
            links: document.logical.links.map((l) => ({
              ...l,
              maxLength: undefined,
              avoid: undefined,
              diverse: undefined,
            })),
          },
        };
        const curable = shortestSurvivable(free, { failures: options.failures, risks: options.risks }) < Infinity;
        expect(conflict.reason === 'wavelengths' || conflict.limits !== undefined).toBe(curable);
      }),
    );
  });

  it('keeps them under resilience and on added links', () => {
    fc.assert(
      fc.property(questions, ([document, options]) => {
        const feasible = shortestSurvivable(document, options) < Infinity;
        const resilient = mapSync(document, { ...options, objective: 'resilience' });
        expect(resilient.result.status === 'survivable').toBe(isValid(resilient, options));
        expect(resilient.result.status).not.toBe(feasible ? 'infeasible' : 'survivable');
        const augmented = mapSync(document, { ...options, augment: true });
        expect(augmented.result.status === 'survivable').toBe(isValid(augmented, options));
        expect(augmented.result.status === 'survivable' && !augmented.result.added).toBe(feasible);
      }),
      { numRuns: Number(process.env.PROPERTY_RUNS ?? 25) },
    );
  });

  it('routes a larger network within a cap, the same on both kernels', () => {
    const document = generateNetwork({ plant: 'mesh', sites: 80, routers: 30, links: 60, layer: 'far' });
    const options = { objective: 'length', maxStretch: 1.6, algorithm: 'search' };
    const routed = mapSync(document, options);
    expect(routed.result).toMatchObject({ status: 'survivable', maxStretch: 1.6 });
    expect(onKernel('fallback', () => mapSync(document, options))).toEqual(routed);
  });

  it('says how much more length a link needs, and that much is enough', () => {
    const document = (maxLength) => threeWays([{ maxLength, avoid: ['f1'] }, {}]);
    const { conflict } = mapSync(document(3)).result;
    expect(conflict.limits).toMatchObject([{ limit: 'maxLength', links: ['l0'], allowed: 3, needed: 5 }]);
    expect(conflict.message).toMatch(
      /\(l0\) needs a length of 5 to avoid fiber . - . \(f1\), which is 2 more than its maxLength of 3/,
    );
    expect(mapSync(document(5)).result.status).toBe('survivable');
  });

  it.each([1234.5649, 7.001, 0.012341, 0.99949, 2.3])('prints a needed length of %d so that it is enough', (length) => {
    const document = (maxLength) => threeWays([{ maxLength, avoid: ['f5', 'f9'] }, {}], () => ({ length }));
    const { message } = mapSync(document(0)).result.conflict;
    const printed = Number(/needs a length of ([\d,.]*\d)/.exec(message)[1].replaceAll(',', ''));
    expect(printed - length).toBeLessThan(0.00999);
    expect(mapSync(document(printed)).result.status).toBe('survivable');
  });

  it('says that a link avoids its own end', () => {
    expect(mapSync(threeWays([{ avoid: ['B'] }, {}])).result.conflict.message).toMatch(/its own end, site B/);
    expect(mapSync(threeWays([{ avoid: ['f1', 'f5', 'f9'] }, {}])).result.conflict.message).not.toMatch(/own end/);
  });

  it('does not promise that an added link cures too many diverse links', () => {
    const document = threeWays([{}, {}, {}, {}].map(() => ({ diverse: 'd' })));
    expect(mapSync(document).result.conflict.message).toMatch(/must be diverse.*if any can help/);
    expect(mapSync(document, { augment: true }).result.status).toBe('infeasible');
  });

  it('finds the one length that links compete for', () => {
    const links = [{ maxLength: 8 }, { avoid: ['f9'] }, { avoid: ['f9'] }].map((link) => ({ ...link, diverse: 'd' }));
    const { conflict } = mapSync(threeWays(links), { failures: 2 }).result;
    expect(conflict.limits).toContainEqual(expect.objectContaining({ limit: 'maxLength', needed: 9 }));
  });

  it('does not let the solver pass a route that is too long by a hair', () => {
    const document = threeWays([{ maxLength: 5 - 1e-8 }, { avoid: ['f5'] }]);
    expect(mapSync(document, { algorithm: 'exact', cold: true }).result).toMatchObject({ length: 10, optimal: true });
  });

  it('adds no link that the limits forbid', () => {
    expect(mapSync(threeWays([{}]), { augment: true, maxLength: 5 }).result.added).toHaveLength(1);
    expect(mapSync(threeWays([{}]), { augment: true, maxLength: 4 }).result.conflict.reason).toBe('no-helpful-link');
  });

  it.each(['search', 'auto', 'exact'])(
    'knows under %s that a fiber without wavelengths carries no added link',
    (algorithm) => {
      const document = threeWays([{}], (length) => (length > 1 ? { wavelengths: 0 } : {}));
      const { conflict } = mapSync(document, { augment: true, algorithm }).result;
      expect(conflict).toMatchObject({ reason: 'wavelengths', fibers: ['f5', 'f9'] });
    },
  );

  it.each(['shortest-path', 'circuit-smart'])('is refused by %s', (algorithm) => {
    expect(() => mapSync(threeWays([{ avoid: ['f1'] }, {}]), { algorithm })).toThrow(
      /cannot honor .* link . - . \(l0\)/,
    );
    expect(() => mapSync(threeWays([{}, {}]), { algorithm, maxLength: 9 })).toThrow(
      /cannot honor the option maxLength/,
    );
  });

  it('prints the gap that the result has', () => {
    const args = ['map', EXAMPLE, '--algorithm', 'exact', '--gap', '0.5', '--no-bound'];
    const { gap } = JSON.parse(crosslayer([...args, '--json']).stdout).result;
    expect(gap).toBeGreaterThan(0.05);
    expect(crosslayer(args).stdout).toContain(`at most ${Number((100 * gap).toFixed(2))}% less`);
  });
});

describeShared('the known cases with limits', () => {
  it('are decided by auto, and solved by exact', () => {
    for (const { name, document, expected } of sharedCases('limits')) {
      const { status, length } = mapSync(document, { algorithm: 'exact' }).result;
      expect({ status, ...(status === 'survivable' && { shortestLength: length }) }, name).toEqual(expected);
      const auto = mapSync(document).result;
      expect(auto.status, name).toBe(status);
      if (status === 'survivable') expect(auto.length, name).toBeLessThanOrEqual(1.005 * length);
    }
  });
});

describe('the verdict', () => {
  const verdict = (links, routes, { options = {}, details = {}, fiber = undefined } = {}) => {
    const document = threeWays(links, fiber);
    document.physical.nodes.push({ id: 'C' });
    document.physical.links.push({ id: 'spur', source: 'A', target: 'C' });
    const network = createNetwork(document);
    const layers = withLimits(network.layers, options);
    const problem = { layers, threat: threatOf(layers), kernel: kernels[0], run: new Run() };
    return judge(network, problem, { routes, optimal: true, details }, { algorithm: 'search' }).result;
  };

  it('passes sound routes', () => {
    expect(verdict([{}, { maxLength: 5 }], [[0], [1]]).status).toBe('survivable');
  });

  it.each([
    ['empty', [[0], []]],
    ['short', [[0], [3]]],
    ['gapped', [[0], [1, 3]]],
    ['looping', [[0], [1, 2, 1]]],
    ['too few', [[0]]],
    ['unknown fiber', [[0], [7]]],
  ])('refuses to judge %s routes', (_, routes) => {
    expect(() => verdict([{}, {}], routes)).toThrow(/broke a route/);
  });

  it.each([
    ['maxLength', [{}, { maxLength: 4 }, {}], {}],
    ['maxLength', [{}, {}, {}], { options: { maxLength: 4 } }],
    ['maxStretch', [{}, {}, {}], { options: { maxStretch: 4 } }],
    ['avoid', [{}, { avoid: ['f5'] }, {}], {}],
    ['diverse', [{ diverse: 'd' }, {}, { diverse: 'd' }], {}],
    ['wavelengths', [{}, {}, {}], { fiber: () => ({ wavelengths: 1 }) }],
  ])('fails routes that break %s', (limit, links, more) => {
    const result = verdict(links, [[0], [1], [0]], more);
    expect(result).toMatchObject({ optimal: false, brokenLimits: [{ limit }] });
    expect(result.status).not.toBe('survivable');
  });

  it('fails a missing route and a fatal cut, whatever the details claim', () => {
    const details = { status: 'survivable', optimal: true };
    expect(verdict([{}, {}, {}], [[0], [1], undefined], { details })).toMatchObject({
      status: 'unknown',
      optimal: false,
    });
    expect(verdict([{}, {}], [[0], [0]], { details })).toMatchObject({ status: 'unknown', optimal: false });
  });

  it('says that it was stopped when only one step ran out of time', () => {
    const network = createNetwork(threeWays([{}, {}]));
    const { layers } = network;
    const run = new Run({ timeLimit: 1000 });
    expect(run.within(0).shouldStop()).toBe(true);
    expect(run.shouldStop()).toBe(false);
    const problem = { layers, threat: threatOf(layers), kernel: kernels[0], run };
    expect(judge(network, problem, { routes: [[0], [1]] }, { algorithm: 'auto' }).result.stopped).toBe('time-limit');
  });
});
