import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, mapSync } from '../../src/index.js';
import { currentKernel } from '../../src/kernel/select.js';
import { search } from '../../src/mapping/search/search.js';
import { attempt } from '../../src/mapping/settle.js';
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

  it('sees a site that parts a large plant without searching for what cannot be', () => {
    const ring = (name) =>
      Array.from({ length: 501 }, (_, at) => `${at ? name + at : 'hub'}-${at < 500 ? name + (at + 1) : 'hub'}`);
    const eight = [...ring('a'), ...ring('b')].join(' ');
    const { layers } = createNetwork(sketch(eight, eight));
    const run = new Run();
    const problem = { layers, threat: threatOf(layers, { risks: ['sites'] }), kernel: currentKernel(), run };
    const routing = vi.spyOn(problem.kernel, 'routing');
    expect(attempt(problem).obstacle).toMatchObject({ reason: 'physical-cut', scenario: [0] });
    expect(routing).not.toHaveBeenCalled();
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
  function canBeMended(document, { risks, maxLength, avoidableOnly }) {
    const routers = document.logical.nodes.map(({ id }) => id);
    const distance = (source, target, cut) =>
      Math.min(
        ...[...simplePaths(document, source, target)]
          .filter((route) => !route.some((fiber) => cut.includes(fiber)))
          .map((route) => lengthOf(document, route)),
      );
    const lengths = document.logical.links.map(({ source, target }) => distance(source, target, []));
    if (lengths.some((length) => length > maxLength && !(avoidableOnly && length === Infinity))) return false;
    return [{ fibers: [] }, ...risksOf(document, risks)].every(({ kind, id, fibers }) => {
      const alive = routers.filter((router) => kind !== 'site' || router !== id);
      return [...subsets(alive, 2)].every(([source, target]) => {
        const reached = new Set([source]);
        for (const at of reached)
          for (const next of alive) if (distance(at, next, fibers) <= maxLength) reached.add(next);
        return reached.has(target) || (avoidableOnly && distance(source, target, fibers) === Infinity);
      });
    });
  }

  it('are found or refuted without the solver', () => {
    const documents = networks({ sites: 5, extraFibers: 2, extraLinks: 0, weak: true });
    const options = fc.record({
      risks: riskMixes,
      maxLength: fc.integer({ min: 10, max: 40 }),
      avoidableOnly: fc.boolean(),
    });
    const reasons = new Set();
    const property = fc.property(documents, options, (document, asked) => {
      const { status, conflict } = mapSync(document, { ...asked, augment: true, algorithm: 'search' }).result;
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
