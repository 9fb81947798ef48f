import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { planLines } from '../../src/cli/provision-summary.js';
import { checkProtectionTrees, protectionTreesSync, provisionSync, verifySync } from '../../src/index.js';
import { Model, checkModelSize } from '../../src/milp/model.js';
import { risksOf, simplePaths } from '../support/brute-force.js';
import { bestAmounts, capacities, expectSound, leastSpare, loaded, loadedNetworks, loadedRoutes } from './support.js';
import { allowsPath, lengthOf, mostRestored, survivableRoutings } from './support.js';

const runs = (percent: number) => ({
  numRuns: Math.ceil((percent * fc.readConfigureGlobal().numRuns!) / 100),
  endOnFailure: true,
});
const TINY = { sites: 5, extraFibers: 4, routers: 3, extraLinks: 1, groups: 1 };
const threats = fc.constantFrom(['fibers'], ['fibers', 'groups'], ['fibers', 'sites']);
const METHODS = ['heuristic', 'widest-path', 'exact', 'benders'] as const;

/** A limit on length is the length of one of the link's paths, so that it binds. */
const limited = (cases) =>
  fc.tuple(cases, fc.infiniteStream(fc.noBias(fc.nat(9999)))).map(([{ document, scale }, stream]) => {
    const pick = (list) => list[stream.next().value % list.length];
    const links = document.logical.links.map((link) => {
      const paths = simplePaths(document, link.source, link.target);
      return {
        ...link,
        ...(pick([true, false]) && paths.length > 0 && { maxLength: lengthOf(document, pick(paths)) || 1 }),
        ...(pick([true, false, false, false]) && { avoid: [pick(document.physical.links).id] }),
        ...(pick([true, false]) && { diverse: 'pair' }),
      };
    });
    return { scale, document: { ...document, logical: { ...document.logical, links } } };
  });

function keepsLimits(document, { risks, maxLength = Infinity, maxStretch = undefined }) {
  const { links } = document.logical;
  const own = links.every((link) => {
    const shortest = Math.min(...simplePaths(document, link.source, link.target).map((p) => lengthOf(document, p)));
    const longest = Math.min(maxLength, maxStretch && !link.pinned ? maxStretch * shortest : Infinity);
    return allowsPath(document, link, link.route) && lengthOf(document, link.route) <= longest * (1 + 1e-12);
  });
  const meets = ({ kind, id, fibers }, { source, target, route }) =>
    !(kind === 'site' && [source, target].includes(id)) && route.some((fiber) => fibers.includes(fiber));
  const pair = links.filter(({ diverse }) => diverse);
  return own && risksOf(document, risks).every((risk) => pair.filter((link) => meets(risk, link)).length < 2);
}

function expectSecondPathsAllowed(planned) {
  const { restoration, protection } = planned.result;
  const backups = [protection?.dedicated, protection?.shared].flatMap((cost) => Object.entries(cost?.backups ?? {}));
  const detours = restoration.flatMap(({ detours }) => detours.map(({ link, route }) => [link, route]));
  const linkOf = (id) => planned.logical.links.find((link) => link.id === id);
  expect([...detours, ...backups].filter(([id, path]) => !allowsPath(planned, linkOf(id), path))).toEqual([]);
}

describe('routes that are chosen', () => {
  it('keep every limit under each method, and exact carries the most that any such routes can', () => {
    const options = fc.record({ risks: threats, maxStretch: fc.constantFrom(undefined, undefined, 3) });
    const cases = limited(loadedNetworks(TINY, { mostDemand: 3, scales: [1] }));
    let survivable = 0;
    const property = fc.property(cases, options, ({ document }, asked) => {
      const allowed = [...survivableRoutings(document, asked)].filter((routed) => keepsLimits(routed, asked));
      survivable += Number(allowed.length > 0);
      for (const method of METHODS) {
        const planned = provisionSync(document, { method, ...asked });
        expectSound(planned);
        expect(planned.result.status).toBe(allowed.length > 0 ? 'survivable' : 'infeasible');
        if (allowed.length === 0) continue;
        expect(keepsLimits(planned, asked)).toBe(true);
        expectSecondPathsAllowed(planned);
        if (method !== 'exact' && method !== 'benders') continue;
        const flows = ({ logical }) => logical.links.map(({ route, demand }) => ({ route, carried: demand }));
        const most = Math.max(...allowed.map((one) => bestAmounts(one, flows(one), capacities(one), 1)));
        expect(planned.result.objective).toBeGreaterThan(most - 1e-6);
      }
      const certified = protectionTreesSync(document, asked);
      expect(certified.result.status).toBe(allowed.length > 0 ? 'survivable' : 'infeasible');
      if (allowed.length > 0) expect(keepsLimits(certified, asked)).toBe(true);
    });
    fc.assert(property, runs(60));
    expect(survivable).toBeGreaterThan(0);
  });

  it('keep the option maxLength, where a longer route would carry more', () => {
    const document = loaded('A-B:1 A-B:1 A-B:9', 'A-B A-B', [1, 1, 5], [5, 5]);
    for (const method of METHODS) {
      const { result } = provisionSync(document, { method, maxLength: 2 });
      expect(result).toMatchObject({ status: 'survivable', objective: 2, maxLength: 2 });
    }
    expect(provisionSync(document).result.objective).toBe(6);
  });
});

describe('routes that are kept', () => {
  const routed = () => loaded('A-B:1 A-B:4 A-B:9', 'A-B A-B', [9, 9, 9], [1, 1], ['f0', 'f1']);

  it.each([
    ['maxLength', { maxLength: 2 }, {}],
    ['maxStretch', { maxStretch: 2 }, {}],
    ['avoid', {}, { avoid: ['f1'] }],
  ])('are not survivable if they break %s', (limit, options, own) => {
    const document = routed();
    const { trees } = protectionTreesSync(document).result;
    Object.assign(document.logical.links[1], own);
    const expected = { status: 'infeasible', brokenLimits: [{ limit, links: ['l1'] }] };
    const planned = provisionSync(document, options);
    expect(planned.result).toMatchObject(expected);
    expect(planLines(planned).join('\n')).toContain(planned.result.brokenLimits![0].message);
    expect(protectionTreesSync(document, options).result).toMatchObject({ ...expected, trees: [] });
    expect(checkProtectionTrees(document, trees, options)).toMatchObject({ valid: false, brokenLimits: [{ limit }] });
  });

  it('get no trees on an overloaded fiber', () => {
    const document = routed();
    Object.assign(document.physical.links[0], { wavelengths: 0 });
    expect(protectionTreesSync(document).result).toMatchObject({ status: 'infeasible', overloaded: ['f0'], trees: [] });
  });
});

describe('detours and backups', () => {
  it('keep avoid and maxLength, and exact finds the best that do', () => {
    const cases = limited(loadedRoutes({ ...TINY, extraLinks: 0, weak: true }, { mostDemand: 3, scales: [1] }));
    const property = fc.property(cases, threats, ({ document }, risks) => {
      for (const method of ['heuristic', 'widest-path', 'exact'] as const) {
        const sized = provisionSync(document, { goal: 'spare', method, risks, compare: method !== 'widest-path' });
        const filled = provisionSync(document, { method, risks });
        for (const planned of [sized, filled]) {
          expectSound(planned);
          expectSecondPathsAllowed(planned);
          if (!keepsLimits(document, { risks })) expect(planned.result.status).toBe('infeasible');
        }
        if (method !== 'exact') continue;
        const truth = leastSpare(document, { risks });
        expect(sized.result.traffic.restored).toBeCloseTo(truth.restored, 6);
        expect(sized.result.spare.total).toBeCloseTo(truth.spare, 6);
        expect(filled.result.traffic.restored).toBeGreaterThan(mostRestored(filled, { risks }, 1) - 1e-5);
      }
    });
    fc.assert(property, runs(30));
  });

  it('are missing where none is within reach, and the plan says so', () => {
    const document = loaded('A-B:1 B-C:1 C-A:1', 'A-B B-C C-A', [9, 9, 9], [1, 1, 1], ['f0', 'f1', 'f2']);
    const planned = provisionSync(document, { goal: 'spare', maxLength: 1.5, compare: true });
    expect(planned.result.traffic).toMatchObject({ restored: 0, unsavable: 3 });
    expect(planned.result.protection!.shared.unprotected).toEqual(['l0', 'l1', 'l2']);
    expect(planLines(planned).join('\n')).toContain('no detour within the limits');
    expect(verifySync(planned).plan!.valid).toBe(true);
    expect(verifySync({ ...planned, result: { ...planned.result, maxLength: 2 } }).plan!.valid).toBe(false);

    const free = provisionSync(document, { goal: 'spare', maxStretch: 1 });
    expect(free.result.traffic.restored).toBe(3);
    Object.assign(free.logical.links[0], { maxLength: 1.5, avoid: ['f1'] });
    expect(verifySync(free).plan!.violations.map(({ message }) => message)).toEqual([
      'The detour of link A - B (l0) is 2 long, above its maxLength of 1.5.',
      'The detour of link A - B (l0) takes fiber B - C (f1), which the link must avoid.',
    ]);
  });
});

describe('what a plan claims', () => {
  const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/capacity/${name}.json`, 'utf8'));

  it.each([
    ['spare-stage-one', ['fibers', 'sites']],
    ['spare-stage-one2', ['fibers']],
  ])('is optimal only on routes that are best in stage 1: %s', (name, risks) => {
    const options = { method: 'exact', risks };
    const planned = provisionSync(fixture(name), { ...options, goal: 'spare' });
    const [own, best] = [planned, fixture(name)].map((input) => provisionSync(input, options).result.objective);
    expect(planned.result.optimal).toBe(own > best - 1e-9);
  });

  it.each([
    ['routes', { method: 'exact', reroute: true }],
    ['routes by Benders', { method: 'benders', reroute: true }],
    ['spare', { method: 'exact', goal: 'spare', compare: true }],
    ['detours', { method: 'exact' }],
  ])('is the best so far under a time limit, if the model of the %s is too large', (_, options) => {
    const routes = ['f0', 'f0', 'f0', 'f1'];
    const document = loaded('A-B A-B A-B A-B', 'A-B A-B A-B A-B', [6, 4, 3, 1], [2, 2, 2, 1], routes);
    if (options.reroute) Object.assign(document.logical.links[3], { demand: 9 });
    const huge = { variables: 1e9, rows: 0, nonzeros: 0 };
    const refusal = vi.spyOn(Model.prototype, 'binary').mockImplementation(() => checkModelSize(huge, '') as never);
    try {
      expect(() => provisionSync(document, options)).toThrow(/too many for the solver/);
      const planned = provisionSync(document, { ...options, timeLimit: 600 });
      expectSound(planned);
      expect(planned.result).toMatchObject({ status: 'survivable', optimal: false, tooLarge: true });
    } finally {
      refusal.mockRestore();
    }
  });
});
