import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, mapSync } from '../../src/index.js';
import { currentKernel } from '../../src/kernel/select.js';
import { AUTO } from '../../src/mapping/algorithms.js';
import { augment } from '../../src/mapping/augment/augment.js';
import { settingsOf } from '../../src/mapping/exact/options.js';
import * as loss from '../../src/mapping/loss/least-loss.js';
import { GreedyProtection } from '../../src/mapping/protect/greedy.js';
import * as protecting from '../../src/mapping/protect/shortest.js';
import * as resilient from '../../src/mapping/resilience/resilience.js';
import { search } from '../../src/mapping/search/search.js';
import { attempt } from '../../src/mapping/settle.js';
import { shortestRoutes } from '../../src/mapping/shortest-paths.js';
import * as sized from '../../src/mapping/sizing/least-capacity.js';
import { ClauseModel } from '../../src/milp/clauses/clause-model.js';
import { Effort } from '../../src/milp/effort.js';
import { Solver } from '../../src/milp/solver.js';
import { threatOf } from '../../src/network/risks.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { lengthOf, risksOf, simplePaths, subsets } from '../support/brute-force.js';
import { sketch } from '../support/documents.js';

/** A ring of routers in another order than the ring of fibers, which only a solver can refute. */
const CROSSED = sketch('A-B B-C C-D D-A', 'A-C C-B B-D D-A');

describe('auto', () => {
  // Clause learning would refute these small networks at once, and they stand for large ones.
  beforeEach(() => void vi.spyOn(ClauseModel.prototype, 'solve').mockReturnValue('undecided'));
  afterEach(() => vi.restoreAllMocks());

  it('goes past its budget only if it has a time limit', () => {
    vi.spyOn(Effort.prototype, 'affords').mockImplementation(function () {
      return this.left === Infinity;
    });
    const [untimed, timed] = [{}, { timeLimit: 60 }].map((options) => mapSync(CROSSED, options).result);
    expect([untimed.status, untimed.stopped]).toEqual(['unknown', undefined]);
    expect([timed.status, timed.stopped]).toEqual(['infeasible', undefined]);
  });

  it('searches on to the time limit where no solver can take the problem', () => {
    vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
    expect(mapSync(CROSSED, { timeLimit: 0.2 }).result).toMatchObject({ status: 'unknown', stopped: 'time-limit' });
  });

  it('does so for avoidable loss too', () => {
    vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
    const withSpur = sketch('A-B B-C C-D D-A A-E', 'A-C C-B B-D D-A A-E');
    const [untimed, timed] = [{}, { timeLimit: 0.3 }].map(
      (options) => mapSync(withSpur, { avoidableOnly: true, ...options }).result,
    );
    expect([untimed.status, untimed.stopped]).toEqual(['unknown', undefined]);
    expect(timed).toMatchObject({ status: 'unknown', stopped: 'time-limit' });
  });

  it('does not spend a time limit on a proof where adding a link gives an answer', () => {
    vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
    const { result } = mapSync(CROSSED, { augment: true, timeLimit: 60 });
    expect([result.status, result.stopped]).toEqual(['survivable', undefined]);
  });

  it.each([{ augment: true }, { augment: true, avoidableOnly: true }, { protect: true }])(
    'tries again to the time limit with %o',
    (options) => {
      vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
      vi.spyOn(Solver.prototype, 'solve').mockReturnValue({ status: 'unfinished', bound: -Infinity, iterations: 0 });
      // The links do not fit on the wavelengths, and it takes a solver to see that.
      const full = options.avoidableOnly
        ? sketch('A-B B-C C-D D-A A-E', 'A-C C-B B-D D-A A-E')
        : structuredClone(CROSSED);
      for (const fiber of full.physical.links) fiber.wavelengths = 1;
      const [untimed, timed] = [{}, { timeLimit: 0.1 }].map((limit) => mapSync(full, { ...options, ...limit }).result);
      expect([untimed.status, untimed.stopped]).toEqual(['unknown', undefined]);
      expect(timed).toMatchObject({ status: 'unknown', stopped: 'time-limit' });
    },
  );

  it('spends a time limit on a proof under the objective resilience', () => {
    const statusWith = (options) => mapSync(CROSSED, { objective: 'resilience', ...options }).result.status;
    expect([{}, { timeLimit: 60 }, { timeLimit: 60, algorithm: 'search' }].map(statusWith)).toEqual([
      'unknown',
      'infeasible',
      'unknown',
    ]);
  });

  it('goes on after the half of a time limit that the objective capacity first gives it', () => {
    vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
    const options = { objective: 'capacity', traffic: [{ source: 'A', target: 'B', amount: 1 }], timeLimit: 60 };
    // A clock that advances only when it is read.
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 5));
    expect(mapSync(CROSSED, options).result.status).toBe('unknown');
    expect(now).toBeGreaterThan(58_000);
  });

  describe('takes the routes of its proof where another objective has found none that survive', () => {
    // On the shortest paths, two of the three links share the fiber A-B.
    const triangle = sketch('A-B:1 B-C:1 C-A:5', 'A-B B-C C-A');
    const failing = ({ kernel, layers }) => ({ routes: shortestRoutes(kernel, layers) });

    it('resilience', () => {
      const resultWith = (limit) => {
        vi.spyOn(resilient, 'resilience').mockImplementationOnce(failing);
        return mapSync(triangle, { objective: 'resilience', ...limit }).result;
      };
      expect(resultWith({}).status).toBe('unknown');
      const result = resultWith({ timeLimit: 60 });
      expect(result).toMatchObject({ status: 'survivable', length: 7, survival: [{ disconnecting: '0' }] });
      expect(result.stopped).toBeUndefined();
    });

    it('capacity', () => {
      vi.spyOn(AUTO, 'run').mockImplementation(failing);
      vi.spyOn(loss, 'leastLoss').mockImplementation((problem) => ({ ...failing(problem), lossBound: 0 }));
      const resultWith = (limit) => {
        vi.spyOn(sized, 'leastCapacity').mockReturnValueOnce(undefined);
        const traffic = [{ source: 'A', target: 'B', amount: 1 }];
        return mapSync(triangle, { objective: 'capacity', traffic, ...limit }).result;
      };
      expect(resultWith({}).status).toBe('unknown');
      expect(resultWith({ timeLimit: 60 })).toMatchObject({ status: 'survivable', length: 7, sizing: { capacity: 3 } });
    });
  });

  describe('with protect', () => {
    /** The solver can take no model, and the time is up as soon as it is asked with an effort that `isLong`. */
    function stall(isLong) {
      let now = 0;
      vi.spyOn(performance, 'now').mockImplementation(() => now);
      vi.spyOn(Effort.prototype, 'affords').mockImplementation(function () {
        if (isLong(this)) now = 1e9;
        return false;
      });
    }

    it('has backups, and only those needed, before a proof takes the time', () => {
      vi.spyOn(GreedyProtection.prototype, 'from').mockReturnValue(undefined);
      stall(() => true);
      const { result } = mapSync(CROSSED, { protect: true, timeLimit: 60 });
      expect(result).toMatchObject({ status: 'survivable', stopped: 'time-limit' });
      expect(result.protected.length).toBeLessThan(4);
    });

    it('does all that it would without a time limit before a proof with no budget', () => {
      const shorten = vi.spyOn(protecting, 'shortestProtection');
      shorten.mockImplementation((_problem, _choice, protection) => ({ protection, bound: 0 }));
      stall(({ left }) => left === Infinity);
      const [untimed, timed] = [{}, { timeLimit: 60 }].map(
        (limit) => mapSync(CROSSED, { protect: true, ...limit }).result,
      );
      expect(timed).toEqual({ ...untimed, stopped: 'time-limit' });
      expect(shorten).toHaveBeenCalledTimes(2);
    });
  });

  it.each([{ augment: true, avoidableOnly: true }, { protect: true }])(
    'blames the wavelengths with %o if the links do not fit on them',
    (options) => {
      // Three links must cross the two fibers between the triangles, and every site has room for its own.
      const spur = options.avoidableOnly ? ' A-G' : '';
      const document = sketch(`A-D B-E A-B B-C C-A D-E E-F F-D${spur}`, `A-D B-E C-F A-B B-C C-A D-E E-F F-D${spur}`);
      document.physical.links.forEach((fiber, at) => (fiber.wavelengths = at < 2 ? 1 : 9));
      expect(mapSync(document, options).result).toMatchObject({
        status: 'infeasible',
        conflict: { reason: 'wavelengths' },
      });
    },
  );

  it('sees a site that parts a large plant, and neither searches nor adds links', () => {
    const chain = Array.from({ length: 1020 }, (_, at) => `s${at}-s${at + 1}`).join(' ');
    // Fatal scenarios are listed outward from the router with the most links, so the site s1020 comes after a thousand.
    const network = createNetwork(sketch(`${chain} s1020-s0 s1020-end s1020-end`, `s0-s1 ${chain} s1020-end`));
    const { layers } = network;
    const onProgress = vi.fn();
    const threat = threatOf(layers, { risks: ['fibers', 'sites'] });
    const problem = { layers, threat, kernel: currentKernel(), run: new Run({ onProgress }) };
    const routing = vi.spyOn(problem.kernel, 'routing');
    const { obstacle } = augment(problem, attempt(problem), settingsOf({ augment: true }, network));
    expect(obstacle).toMatchObject({ reason: 'physical-cut', scenario: [layers.length.length + 1020] });
    expect(routing).not.toHaveBeenCalled();
    expect(onProgress).not.toHaveBeenCalled();
  });
});

it('shortens no further once a search has done its work, and sooner if it is one of many', () => {
  const { layers } = createNetwork(generateNetwork({ plant: 'mesh', sites: 40, routers: 20, layer: 'far' }));
  const kernel = currentKernel();
  const shortens = (effort, options = {}) => {
    const phases = [];
    const tired = Object.create(kernel);
    tired.routing = (asked) => {
      const routing = kernel.routing(asked);
      return new Proxy({}, { get: (_, name) => (name === 'effort' ? () => effort : routing[name].bind(routing)) });
    };
    const run = new Run({ onProgress: ({ phase }) => phases.push(phase) });
    search({ layers, threat: threatOf(layers, {}), kernel: tired, run }, options);
    return phases.includes('shorten');
  };
  expect([shortens(1e8), shortens(1e8, { payer: new Effort() }), shortens(1e9)]).toEqual([true, false, false]);
});

describe('added links under a limit on length', () => {
  /** With any number of links, each scenario can have its own: it is enough that short ones join what must be joined. */
  function canBeMended(document, { risks, failures, maxLength, maxStretch, avoidableOnly }) {
    const routers = document.logical.nodes.map(({ id }) => id);
    const distance = (source, target, cut) =>
      Math.min(
        ...[...simplePaths(document, source, target)]
          .filter((route) => !route.some((fiber) => cut.includes(fiber)))
          .map((route) => lengthOf(document, route)),
      );
    const lengths = document.logical.links.map(({ source, target }) => distance(source, target, []));
    if (lengths.some((length) => length > maxLength && !(avoidableOnly && length === Infinity))) return false;
    const scenarios = [0, 1, 2].slice(0, failures + 1).flatMap((size) => [...subsets(risksOf(document, risks), size)]);
    return scenarios.every((scenario) => {
      const fibers = scenario.flatMap((risk) => risk.fibers);
      const alive = routers.filter((router) => !scenario.some(({ kind, id }) => kind === 'site' && id === router));
      const inReach = (a, b) =>
        distance(a, b, fibers) <= Math.min(maxLength, maxStretch ? maxStretch * distance(a, b, []) : Infinity);
      return [...subsets(alive, 2)].every(([source, target]) => {
        const reached = new Set([source]);
        for (const at of reached) for (const next of alive) if (inReach(at, next)) reached.add(next);
        return reached.has(target) || (avoidableOnly && distance(source, target, fibers) === Infinity);
      });
    });
  }

  it('are found or refuted without the solver', () => {
    const documents = networks({ sites: 5, extraFibers: 2, extraLinks: 0, weak: true });
    const options = fc.record({
      risks: riskMixes,
      maxLength: fc.integer({ min: 10, max: 40 }),
      maxStretch: fc.constantFrom(undefined, 1.5, 3),
      failures: fc.constantFrom(1, 1, 2),
      avoidableOnly: fc.boolean(),
    });
    const reasons = new Set();
    const property = fc.property(documents, options, (document, asked) => {
      const { status, conflict } = mapSync(document, {
        ...asked,
        objective: 'length',
        augment: true,
        algorithm: 'search',
      }).result;
      expect(status).toMatch(canBeMended(document, asked) ? /survivable|plant-limited/ : 'infeasible');
      reasons.add(conflict?.reason);
    });
    fc.assert(property, { numRuns: Number(process.env.PROPERTY_RUNS ?? 40) });
    expect(reasons).toContain('no-helpful-link');
  });

  it('may start at any router of a large part', () => {
    // Only the last of 14 routers, which has the most links, is near the other part.
    const star = (name, count) =>
      Array.from({ length: count }, (_, at) => `${name}-${name}${at} ${name}-${name}${at}`).join(' ');
    const links = `${star('a', 13)} ${star('b', 14)}`;
    const document = sketch(`${links} a-b:5 a-b:5`, links);
    for (const fiber of document.physical.links) fiber.length ??= 1;
    expect(mapSync(document, { augment: true, algorithm: 'search', maxLength: 5 }).result.added).toHaveLength(2);
  });
});

describe('a part of an effort', () => {
  it('is spent from the whole', () => {
    const whole = new Effort(10);
    const part = whole.atMost(4);
    part.spend(5);
    expect([part.spent, whole.left, whole.atMost(100).left]).toEqual([true, 5, 5]);
  });
});
