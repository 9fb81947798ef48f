import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, loadNetwork, mapSync, verifySync } from '../../src/index.js';
import { Exposure } from '../../src/mapping/resilience/exposure.js';
import { changeFew } from '../../src/mapping/resilience/few-changes.js';
import { Mover } from '../../src/mapping/resilience/mover.js';
import { threatOf } from '../../src/network/risks.js';
import { hararyInstance } from '../../src/study/tables.js';
import { riskMixes, routedNetworks } from '../support/arbitraries.js';
import {
  fatalScenarios,
  fitsWavelengths,
  isFatal,
  lengthOf,
  risksOf,
  simplePaths,
  subsets,
} from '../support/brute-force.js';
import { crosslayer, EXAMPLE } from '../support/cli.js';
import { constrainedNetworks } from '../support/constrained.js';
import { kernels, onKernel } from '../support/kernels.js';

const resilient = (document, options) => mapSync(document, { objective: 'resilience', ...options });

function withRoute(document, at, route) {
  const links = document.logical.links.with(at, { ...document.logical.links[at], route });
  return { ...document, logical: { ...document.logical, links } };
}

function scoreOf(document, { failures, risks }) {
  const fatal = Array.from({ length: failures }, (_, below) => fatalScenarios(document, below + 1, risks).length);
  return [...fatal, document.logical.links.reduce((total, { route }) => total + lengthOf(document, route), 0)];
}

const compare = (a, b) => a.map((entry, at) => entry - b[at]).find(Boolean) ?? 0;

/** Every routing that differs from the document's in at most `most` links from `first` on. */
function* reroutings(document, most, first = 0) {
  yield document;
  for (let at = first; most > 0 && at < document.logical.links.length; at++) {
    const { source, target, route } = document.logical.links[at];
    for (const other of simplePaths(document, source, target)) {
      if (String(other) !== String(route)) yield* reroutings(withRoute(document, at, other), most - 1, at + 1);
    }
  }
}

describe.each(kernels)('pivotal scenarios on $name', (kernel) => {
  it('are those that are fatal with the link down and not with it up, each once', () => {
    fc.assert(
      fc.property(routedNetworks({ routers: 5, extraLinks: 5 }), riskMixes, fc.nat(), (document, kinds, pick) => {
        const { layers } = createNetwork(document);
        const link = pick % layers.routes.length;
        const problem = { layers, threat: threatOf(layers, { risks: kinds }), kernel, run: new Run() };
        const risks = risksOf(document, kinds);
        const [up, down] = [[], undefined].map((route) => withRoute(document, link, route));
        const found = new Exposure(problem, layers.routes).pivotal(link, 3, Infinity);
        for (const size of [1, 2, 3]) {
          const expected = [...subsets(risks, size)].filter((lost) => isFatal(down, lost) && !isFatal(up, lost));
          const flat = found[size - 1];
          const sets = Array.from({ length: flat.length / size }, (_, at) => flat.slice(at * size, (at + 1) * size));
          expect(sets.map((set) => String(set.sort((a, b) => a - b))).sort()).toEqual(
            expected.map((lost) => String(lost.map((risk) => risks.indexOf(risk)))).sort(),
          );
        }
      }),
      { numRuns: 50 },
    );
  });
});

describe('the objective resilience', () => {
  const tiny = routedNetworks({ sites: 5, extraFibers: 2, routers: 3, extraLinks: 1 });
  const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 2) });

  it.each([1, 2, undefined])(
    'reports true counts, and nearly always matches brute force with %s changes',
    (maxChanges) => {
      let missed = 0;
      fc.assert(
        fc.property(tiny, threats, (document, threat) => {
          const routed = resilient(document, { ...threat, maxChanges });
          const score = scoreOf(routed, threat);
          expect(routed.result.survival.map(({ disconnecting }) => Number(disconnecting))).toEqual(score.slice(0, -1));
          expect(routed.result.changed.length).toBeLessThanOrEqual(maxChanges ?? Infinity);
          expect(compare(score, scoreOf(document, threat))).toBeLessThanOrEqual(0);
          const rivals = [...reroutings(document, maxChanges ?? Infinity)];
          missed += Number(rivals.some((rival) => compare(scoreOf(rival, threat), score) < 0));
        }),
        { numRuns: 40 },
      );
      expect(missed).toBeLessThanOrEqual(1);
    },
  );

  it('keeps pins, wavelengths and the stretch, and is the same on both kernels', () => {
    fc.assert(
      fc.property(
        constrainedNetworks(),
        threats,
        fc.constantFrom(1, 1.5, undefined),
        (document, threat, maxStretch) => {
          const routed = resilient(document, { ...threat, maxStretch });
          routed.logical.links.forEach(({ source, target, route, pinned }, at) => {
            if (pinned) return void expect(route).toEqual(document.logical.links[at].route);
            const least = Math.min(...simplePaths(document, source, target).map((path) => lengthOf(document, path)));
            if (maxStretch) expect(lengthOf(document, route)).toBeLessThanOrEqual(maxStretch * least);
          });
          expect(routed.result.overloaded === undefined).toBe(fitsWavelengths(routed));
          if (!maxStretch && fitsWavelengths(mapSync(document, { algorithm: 'search' }))) {
            expect(fitsWavelengths(routed)).toBe(true);
          }
          expect(onKernel('fallback', () => resilient(document, { ...threat, maxStretch }))).toEqual(routed);
        },
      ),
      { numRuns: 25 },
    );
  });

  it('survives more double failures than A4 and than the shortest survivable routes', () => {
    const network = generateNetwork(hararyInstance(3, 20, 1));
    const fatal = (options) => verifySync(mapSync(network, options), { failures: 2 }).failures[1].disconnecting;
    const ours = fatal({ objective: 'resilience', failures: 2 });
    expect(ours).toBeLessThan(fatal({ algorithm: 'gen-smart', variant: 'a4', augment: true }));
    expect(ours).toBeLessThan(fatal({}));
  });

  it('survives every double failure of a 4-connected Harary network', () => {
    expect(resilient(generateNetwork(hararyInstance(4, 50, 1)), { failures: 2 }).result.status).toBe('survivable');
  });

  it('returns its routes, with the smaller counts, where the larger sizes are too many to count', () => {
    const document = mapSync(generateNetwork(hararyInstance(4, 100, 1)), { algorithm: 'shortest-path' });
    const { result } = resilient(document, { failures: 30, maxChanges: 0 });
    expect(result.stopped).toBeUndefined();
    expect(result.survival.length).toBeLessThan(30);
    expect(result.survival[1].disconnecting).toBe(
      String(verifySync(document, { failures: 2 }).failures[1].disconnecting),
    );
  });

  it.each([2, 4])(
    'uses all the allowed changes for %i failures where the effort barely covers the links',
    (failures) => {
      const { layers } = createNetwork(
        mapSync(generateNetwork(hararyInstance(4, 50, 1)), { algorithm: 'shortest-path' }),
      );
      const problem = { layers, threat: threatOf(layers, { failures }), kernel: kernels[0], run: new Run() };
      const links = layers.routes.map((_, link) => link);
      const random = new Random(1);
      const mover = new Mover(problem, layers.routes, random);
      changeFew({ mover, links, random, run: problem.run }, failures, 3, 4e6);
      expect(links.filter((link) => mover.routes[link] !== layers.routes[link])).toHaveLength(3);
      mover.dispose();
    },
  );

  it.each([
    [{ maxChanges: 2 }, /no route for/],
    [{ maxStretch: 0.5 }, /at least 1/],
    [{ objective: 'length', maxChanges: 2 }, /Use the objective resilience/],
    [{ objective: 'resilience', augment: true }, /adds no links/],
    [{ objective: 'resilience', algorithm: 'exact' }, /cannot honor/],
  ])('refuses %j', (options, message) => {
    expect(() => mapSync(loadNetwork(EXAMPLE), options)).toThrow(message);
  });

  it('prints the counts', () => {
    const { stdout } = crosslayer(['map', EXAMPLE, '--objective', 'resilience', '-k', '2', '--max-stretch', '3']);
    expect(stdout).toMatch(/^ +2 +1,035 +\d+ +[\d.]+%$/m);
  });
});
