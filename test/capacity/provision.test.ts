import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { generateNetwork, loadNetwork, mapSync, provisionSync, spareToCsv, verifySync } from '../../src/index.js';
import { EXAMPLE, ROOT } from '../support/cli.js';
import { expectSound, loaded, loadsOf, total } from './support.js';

/** A ring of three, each link on its own fiber. */
const triangle = (capacities = [10, 10, 10], demands = [8, 4, 2]) => {
  return loaded('A-B B-C C-A', 'A-B B-C C-A', capacities, demands, ['f0', 'f1', 'f2']);
};

/** Each link has two of the three fibers, so the best fractional traffic is not whole. */
const oddCycle = (capacity: number) => {
  return loaded('A-B B-C C-A', 'A-C B-A C-B', [capacity, capacity, capacity], [9, 9, 9], ['f0 f1', 'f1 f2', 'f2 f0']);
};

describe('provision', () => {
  it('adds what the worst cut needs, and says which that is', () => {
    const planned = provisionSync(triangle([10, 10, 9.5]), { goal: 'spare', compare: true });
    const { status, spare, restoration, protection } = planned.result;
    expect([status, spare]).toEqual(['survivable', { total: 4.5, links: { f0: 2, f1: 2, f2: 0.5 } }]);
    expect(restoration[0]).toEqual({
      risks: [{ kind: 'fiber', id: 'f0' }],
      failed: ['f0'],
      affected: 8,
      restored: 8,
      detours: [{ link: 'l0', route: ['f2', 'f1'], carried: 8 }],
    });
    expect([protection!.dedicated.total, protection!.shared.total]).toEqual([12.5, 4.5]);
    expect(spareToCsv(planned).split('\n').slice(0, 2)).toEqual([
      'fiber,source,target,capacity,working,peak,spare,peak_when_lost',
      'f0,A,B,10,8,12,2,f1',
    ]);
  });

  it('adds nothing for the noise in decimal sums', () => {
    const { spare, optimal } = provisionSync(triangle([0.3, 0.3, 0.3], [0.1, 0.2, 0]), { goal: 'spare' }).result;
    expect([spare, optimal]).toEqual([{ total: 0, links: {} }, true]);
  });

  it('shares a bottleneck as each goal asks', () => {
    const document = loaded('A-B A-B', 'A-B A-B A-B', [9, 0], [2, 16, 0], ['f0', 'f0', 'f1']);
    const carried = (goal, more = {}) => Object.values(provisionSync(document, { goal, ...more }).result.carried);
    expect(carried('max-min')).toEqual([2, 7, 0]);
    expect(carried('absolute-fairness')).toEqual([1, 8, 0]);
    Object.assign(document.logical.links[0], { alpha: 0.1 });
    expect(carried('weighted-fairness', { beta: 0.25 })).toEqual([0.5, 8.5, 0]);
  });

  it('says when the scheme ran out of guesses', () => {
    const plan = (budget: number) => {
      return provisionSync(oddCycle(1), { goal: 'weighted-fairness', method: 'approximation', budget }).result;
    };
    expect(plan(0)).toMatchObject({ objective: 1, bound: 1.5, approximation: { guaranteed: false } });
    expect(plan(10)).toMatchObject({ objective: 1, approximation: { guaranteed: true } });
  });

  it('reports traffic that no capacity can save', () => {
    const document = loaded('A-B B-C C-A C-D', 'A-B B-D D-A', [9, 9, 9, 9], [1, 2, 3], ['f0', 'f1 f3', 'f3 f2']);
    for (const goal of ['spare', 'demand'] as const) {
      const { status, conflict, traffic, restoration } = provisionSync(document, { goal }).result;
      expect([status, conflict!.reason, traffic.unsavable]).toEqual(['infeasible', 'physical-cut', 5]);
      expect(restoration[3]).toMatchObject({ failed: ['f3'], detours: [], unsavable: ['l1', 'l2'] });
    }
  });

  it('is not survivable when a detour finds no wavelength', () => {
    const document = triangle();
    Object.assign(document.physical.links[1], { wavelengths: 1 });
    expect(provisionSync(document, { goal: 'spare' }).result.status).toBe('unknown');
    const { status, conflict } = provisionSync(document, { goal: 'spare', method: 'exact' }).result;
    expect([status, conflict!.reason, conflict!.links]).toEqual(['infeasible', 'wavelengths', ['l0']]);
  });

  it('does not call a lack of wavelengths proven where a link that it added takes one', () => {
    const document = loaded('A-B B-C C-A', 'A-B B-C', [9, 9, 9], [1, 2], ['f0', 'f1']);
    Object.assign(document.physical.links[2], { wavelengths: 1 });
    const { result } = provisionSync(document, { goal: 'spare', method: 'exact', augment: true });
    expect([result.status, result.added, result.restoration[0].blocked]).toEqual(['unknown', ['added-1'], ['l0']]);
  });

  it('does not call spare optimal on routes that it chose without a proof', () => {
    const document = loaded('A-B A-B A-B:9 A-B:9', 'A-B A-B', [0, 0, 9, 9], [1, 1], ['f0', 'f1']);
    const plan = (options) => provisionSync(document, { goal: 'spare', ...options }).result;
    expect(plan({})).toMatchObject({ objective: 2, optimal: true });
    expect(plan({ reroute: true, method: 'widest-path' })).toMatchObject({ objective: 2, optimal: false });
    expect(plan({ reroute: true })).toMatchObject({ objective: 0, optimal: true });
  });

  it('keeps routes that fail, unless it may reroute, and never moves a pinned one', () => {
    const document = loaded('A-B B-C C-A A-B', 'A-B B-C C-A', [9, 9, 9, 9], [1, 1, 1], ['f0', 'f0 f2', 'f2']);
    const kept = provisionSync(document);
    expect(kept.logical.links).toEqual(document.logical.links);
    expect(kept.result).toMatchObject({ status: 'infeasible', routes: 'kept', optimal: false });
    expect(kept.result.conflict!.message).toContain('--reroute');
    Object.assign(document.logical.links[0], { route: ['f3'], pinned: true });
    const moved = provisionSync(document, { reroute: true });
    expect(moved.result).toMatchObject({ status: 'survivable', routes: 'chosen' });
    expect(moved.logical.links[0].route).toEqual(['f3']);
  });

  it('takes a longer way where the short one is full', () => {
    const document = loaded('A-B B-C C-A A-B:9', 'A-B B-C C-A', [1, 9, 9, 9], [5, 5, 5]);
    for (const method of ['heuristic', 'exact', 'benders'] as const) {
      const { logical, result } = provisionSync(document, { method });
      expect([logical.links[0].route, result.objective]).toEqual([['f3'], 15]);
    }
  });

  it('carries nothing in equal shares if one link has no route', () => {
    const { result } = provisionSync(loaded('A-B C-D', 'A-B B-C', [9, 9], [1, 1]), { goal: 'absolute-fairness' });
    expect(result).toMatchObject({ status: 'infeasible', objective: 0, carried: { l0: 0, l1: 0 } });
  });

  it('keeps to the wavelengths in Benders decomposition, though sharing a fiber would carry more', () => {
    const document = loaded('A-B A-B A-B', 'A-B A-B A-B', [1, 6, 2], [5, 0, 5]);
    for (const fiber of document.physical.links) Object.assign(fiber, { wavelengths: 1 });
    const { result } = provisionSync(document, { goal: 'max-min', method: 'benders', risks: 'sites' });
    expect(result).toMatchObject({ status: 'survivable', objective: 2, optimal: true });
  });

  it('adds a link beside routes that it keeps', () => {
    const document = loaded('A-B B-C C-A', 'A-B B-C', [9, 9, 9], [1, 2], ['f0', 'f1']);
    const planned = provisionSync(document, { goal: 'spare', augment: true });
    expect(planned.logical.links.slice(0, 2)).toEqual(document.logical.links);
    expect(planned.result).toMatchObject({ status: 'survivable', added: ['added-1'], carried: { 'added-1': 0 } });
    expect(provisionSync(planned).result).toMatchObject({ status: 'survivable', routes: 'kept' });
  });

  it('says what is missing, and which options do not go together', () => {
    const [noDemand, noCapacity] = [triangle(), triangle([])];
    delete noDemand.logical.links[1].demand;
    expect(() => provisionSync(noDemand)).toThrow(
      /logical.links\[1\].demand: the goal demand needs .* link B - C \(l1\)/,
    );
    expect(() => provisionSync(noCapacity, { goal: 'spare' })).toThrow(/goal spare needs the installed capacity/);
    expect(() => provisionSync(triangle(), { method: 'rounding' })).toThrow(/must be heuristic, exact/);
    expect(() => provisionSync(triangle(), { alpha: 0.2 })).toThrow(/needs the goal weighted-fairness/);
    expect(() => provisionSync(loadNetwork(EXAMPLE), { failures: 9 })).toThrow(/Lower --failures/);
  });

  it("takes the working load as the capacity in Lin's heuristic, only where there is none", () => {
    const options = { goal: 'spare', method: 'widest-path' } as const;
    const planned = provisionSync(triangle([]), options);
    expect(planned.physical.links.map(({ capacity }) => capacity)).toEqual([8, 4, 2]);
    expect(planned.result.spare.links).toEqual({ f0: 4, f1: 8, f2: 8 });
    expect(provisionSync(triangle(), options).physical).toEqual(triangle().physical);
  });

  it('takes any text as an id', () => {
    const text = JSON.stringify(triangle()).replaceAll('"f0"', '"__proto__"').replaceAll('"l0"', '"constructor"');
    const saved = JSON.parse(JSON.stringify(provisionSync(JSON.parse(text), { goal: 'spare' })));
    expect(Object.keys(saved.result.spare.links)).toContain('__proto__');
    expect(verifySync(saved).plan!.valid).toBe(true);
  });

  it.each(['demand', 'spare', 'weighted-fairness'] as const)('returns a sound plan for %s when stopped', (goal) => {
    const document = generateNetwork({ plant: 'mesh', sites: 20, routers: 10, demands: [5, 50], capacities: [20, 60] });
    for (const method of ['heuristic', 'exact', 'benders'] as const) {
      const planned = provisionSync(document, { goal, method, timeLimit: method === 'heuristic' ? 0 : 0.1 });
      expectSound(planned);
      expect(planned.result).toMatchObject({ stopped: 'time-limit', optimal: false });
    }
  });

  it('gives backups that share no risk with their routes, and room for them', () => {
    const { protection } = provisionSync(loadNetwork(EXAMPLE), { compare: true, goal: 'spare' }).result;
    const planned = provisionSync(loadNetwork(EXAMPLE), { goal: 'spare' });
    const working = planned.logical.links.map(({ id, route, demand }) => ({ id, route: route!, carried: demand }));
    const risks = [
      ...planned.physical.links.map(({ id }) => [id]),
      ...(planned.riskGroups ?? []).map(({ links }) => links),
    ];
    for (const [kind, { backups, links, unprotected }] of Object.entries({
      dedicated: protection!.dedicated,
      shared: protection!.shared,
    })) {
      expect(Object.keys(backups).length + unprotected.length).toBe(working.length);
      const peaks = risks.map((fibers) => {
        const hit = working.filter(({ route }) => route.some((fiber) => fibers.includes(fiber)));
        expect(hit.flatMap(({ id }) => backups[id] ?? []).filter((fiber) => fibers.includes(fiber))).toEqual([]);
        const active = (kind === 'shared' ? hit : working).map(({ id, carried }) => ({ route: backups[id], carried }));
        return loadsOf(planned, [...working, ...active]);
      });
      planned.physical.links.forEach(({ id, capacity }, at) => {
        expect(links[id] ?? 0).toBe(Math.max(0, ...peaks.map((loads) => loads[at] - capacity!)));
      });
    }
  });

  it('does not start the solver for a heuristic plan on given routes', () => {
    const script = `
      import { loadNetwork, mapSync, provisionSync } from './dist/index.js';
      let threads = 0;
      process.on('worker', () => threads++);
      const routed = mapSync(loadNetwork('examples/backbone.json'), { algorithm: 'search' });
      for (const goal of ['spare', 'max-min', 'absolute-fairness']) provisionSync(routed, { goal });
      setImmediate(() => console.log(threads));`;
    expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT }).stdout.toString()).toBe(
      '0\n',
    );
  });

  it('needs far less spare than the widest paths, and nearly the least', () => {
    const totals = (method) => {
      const plans = [1, 2, 3].map((seed) => {
        const mesh = generateNetwork({
          plant: 'mesh',
          sites: 10,
          routers: 6,
          demands: [1, 6],
          capacities: [6, 12],
          seed,
        });
        return provisionSync(mapSync(mesh), { goal: 'spare', method }).result;
      });
      return total(plans.map(({ spare }) => spare.total));
    };
    const least = totals('exact');
    expect(totals('heuristic')).toBeLessThanOrEqual(1.05 * least);
    expect(totals('widest-path')).toBeGreaterThan(1.1 * least);
  });
});
