import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Run } from '../../src/base/run.js';
import { assignSync, createNetwork, mapSync, verifySync } from '../../src/index.js';
import { Effort } from '../../src/milp/effort.js';
import { decide } from '../../src/wavelengths/coloring-model.js';
import { Coloring } from '../../src/wavelengths/coloring.js';
import { Conflicts } from '../../src/wavelengths/conflicts.js';
import { pathsOf } from '../../src/wavelengths/paths.js';
import { product, survivableRoutings, total } from '../capacity/support.js';
import { networks, routedNetworks } from '../support/arbitraries.js';
import { lengthOf, subsets, survives } from '../support/brute-force.js';
import { sketch } from '../support/documents.js';
import { describeShared, sharedCases } from '../support/shared.js';

const runs = (usual: number) => ({ numRuns: Number(process.env.PROPERTY_RUNS ?? usual) });
const count = (length: number, first = 0) => Array.from({ length }, (_, at) => first + at);
const numbers = fc.infiniteStream(fc.noBias(fc.nat(9999)));

/** Every way to cut a route into the fewest stretches within the reach. */
function fewestCuts(document, route, reach) {
  for (let cuts = 0; cuts < route.length; cuts++) {
    const ways = [...subsets(count(route.length - 1, 1), cuts)]
      .map((at) => [0, ...at].map((from, step) => route.slice(from, at[step])))
      .filter((parts) => parts.every((part) => lengthOf(document, part) <= reach));
    if (ways.length > 0) return ways;
  }
  return [];
}

/** The fewest different channels, or Infinity. */
function fewestChannels(document, reach = Infinity) {
  const { links } = document.logical;
  const most = new Map(document.physical.links.map(({ id, wavelengths = Infinity }) => [id, wavelengths]));
  let best = Infinity;
  for (const choice of product(links.map(({ route }) => fewestCuts(document, route, reach)))) {
    const parts = choice.flatMap((own, at) => own.map((fibers) => ({ fibers, given: links[at].channels?.[0] })));
    const visit = (taken: number[]) => {
      const used = new Set(taken).size;
      if (used >= best) return;
      if (taken.length === parts.length) return void (best = used);
      const { fibers, given } = parts[taken.length];
      for (const channel of given ? [given] : count(6, 1)) {
        const clash = taken.some((other, at) => other === channel && parts[at].fibers.some((f) => fibers.includes(f)));
        if (!clash && fibers.every((fiber) => channel <= most.get(fiber))) visit([...taken, channel]);
      }
    };
    visit([]);
  }
  return best;
}

/** Arcs on a ring, which often need more channels than the fullest fiber's load. */
const arcs = fc.tuple(fc.integer({ min: 4, max: 6 }), numbers).map(([sites, stream]) => {
  const below = (bound: number) => stream.next().value % bound;
  const ring = count(sites).map((at) => `s${at}-s${(at + 1) % sites}:${1 + below(2)}`);
  const spans = count(3 + below(3)).map((at) => count(2 + below(sites - 3), at + below(2)).map((hop) => hop % sites));
  const document = sketch(ring.join(' '), spans.map((span) => `s${span[0]}-s${(span.at(-1)! + 1) % sites}`).join(' '));
  spans.forEach((span, at) => Object.assign(document.logical.links[at], { route: span.map((hop) => `f${hop}`) }));
  return document;
});

const cases = fc.tuple(fc.oneof(arcs, routedNetworks({ extraLinks: 1 })), numbers).map(([given, stream]) => {
  const below = (bound: number) => stream.next().value % bound;
  const document = structuredClone(given);
  document.logical.links.length = Math.min(5, document.logical.links.length);
  const longest = Math.max(1, ...document.physical.links.map(({ length = 1 }) => length));
  if (below(2)) for (const fiber of document.physical.links) if (below(3)) fiber.wavelengths = 2 + below(3);
  if (below(3) === 0)
    for (const link of document.logical.links.slice(0, 2)) link.channels = link.route.slice().fill(1 + below(4));
  return { document, reach: below(2) ? Infinity : longest + below(3) };
});

describe('assign', () => {
  it('agrees with brute force on channels and regenerators', () => {
    const property = fc.property(cases, ({ document, reach }) => {
      fc.pre(document.logical.links.length > 0);
      const [lit, least] = [assignSync(document, { reach }), fewestChannels(document, reach)];
      const { links } = document.logical;
      links.forEach(({ channels }, at) => channels && expect(lit.logical.links[at].channels).toEqual(channels));
      if (least < Infinity) {
        const regenerators = total(links.map(({ route }) => fewestCuts(document, route, reach)[0].length - 1));
        expect(lit.result).toMatchObject({
          status: 'assigned',
          used: least,
          lowerBound: least,
          optimal: true,
          regenerators,
        });
        return void expect(verifySync(lit).channels).toMatchObject({ valid: true, unassigned: [] });
      }
      expect(lit.result.status).toBe('infeasible');
      if (lit.result.violations) return;
      for (const { fiber, needed } of lit.result.short!)
        lit.physical.links.find(({ id }) => id === fiber)!.wavelengths = needed;
      expect(assignSync(lit, { reach }).result.status).toBe('assigned');
    });
    fc.assert(property, runs(60));
  });

  it('has a model that decides each number of channels by itself', () => {
    const property = fc.property(cases, ({ document, reach }) => {
      for (const link of document.logical.links) delete link.channels;
      const network = createNetwork(document);
      const [paths, { wavelengths }] = [pathsOf(network, reach), network.layers];
      const least = fewestChannels(document, reach);
      for (const size of count(4, 1)) {
        const like = new Coloring(paths, wavelengths, count(size, 1));
        expect(decide(like, new Conflicts(paths, wavelengths), new Effort(), new Run()) !== false).toBe(size >= least);
      }
    });
    fc.assert(property, runs(8));
  });

  it('reroutes onto routes that survive and fit, wherever there are any', () => {
    const property = fc.property(networks({ sites: 5, extraFibers: 4, extraLinks: 1 }), numbers, (given, stream) => {
      const document = { ...mapSync(given, { algorithm: 'search' }), result: undefined };
      fc.pre(document.logical.links.every(({ route }) => route) && survives(document));
      for (const fiber of document.physical.links) fiber.wavelengths = 1 + (stream.next().value % 2);
      const lit = assignSync(document, { reroute: true });
      if (lit.result.status === 'assigned')
        return void expect([survives(lit), verifySync(lit).valid]).toEqual([true, true]);
      if (lit.result.status === 'unknown') expect(lit.result.short).not.toEqual([]);
      for (const routed of survivableRoutings(document, {})) expect(fewestChannels(routed)).toBe(Infinity);
    });
    fc.assert(property, runs(15));
  });
});

describeShared('assign on the routed cases', () => {
  it('proves its number least', () => {
    for (const { document } of sharedCases('routed')) expect(assignSync(document).result.optimal).toBe(true);
  });
});
