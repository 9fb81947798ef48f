import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { outageOf, partsAfter } from '../../src/analysis/outage.js';
import { range, unpack } from '../../src/base/lists.js';
import { Random } from '../../src/base/random.js';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork } from '../../src/index.js';
import { openRouting } from '../../src/mapping/search/setup.js';
import { shortestRoutes } from '../../src/mapping/shortest-paths.js';
import { routeFault, totalLength } from '../../src/network/layers.js';
import { overloadedFibers } from '../../src/network/limits/violations.js';
import { threatOf } from '../../src/network/risks.js';
import { riskMixes } from '../support/arbitraries.js';
import { constrainedNetworks } from '../support/constrained.js';
import { kernels } from '../support/kernels.js';

/** Makes random moves, and after each compares the routing's own books with a count from scratch. */
function walk(kernel, document, risks, seed, moves) {
  const { layers } = createNetwork(document);
  const threat = threatOf(layers, { risks });
  const shortest = shortestRoutes(kernel, layers);
  const routing = openRouting({ layers, threat, kernel, run: new Run() }, shortest, shortest);
  const random = new Random(seed);
  let committed = shortest;
  routing.resetPrices(1);
  for (let move = 0; move < moves; move++) {
    const choice = random.below(8);
    if (choice < 4 && routing.broken() > 0) routing.relieve(random.below(routing.broken()), -1, Infinity, 1.1, 1);
    else if (choice === 5) routing.shorten(true);
    else if (choice === 6) routing.commit();
    else if (choice === 7) routing.rollBack();
    else routing.shortcut(random.below(shortest.length), random.fraction() / 4);

    const routes = unpack(routing.routes());
    if (choice === 6) committed = routes;
    if (choice === 7) expect(routes).toEqual(committed);
    const fatal = range(threat.risks.length).filter(
      (risk) => partsAfter(layers, outageOf(routes, threat.risks, [risk]))[1],
    );
    expect(routing.broken()).toBe(fatal.length + overloadedFibers(layers, routes).length);
    expect(routing.length()).toBeCloseTo(totalLength(layers, routes), 5);
    expect(routes.filter((route, link) => routeFault(layers, link, route))).toEqual([]);
  }
  routing.dispose();
}

describe.each(kernels)('the routing object of $name', (kernel) => {
  it('knows which rules are broken after any moves', () => {
    const documents = constrainedNetworks({ sites: 8, routers: 6, extraLinks: 5 });
    fc.assert(
      fc.property(documents, riskMixes, fc.nat(), (document, risks, seed) => walk(kernel, document, risks, seed, 20)),
    );
  });

  it('does so with hashed signatures and over 64 links on a fiber', () => {
    const document = generateNetwork({ plant: 'ring', sites: 100, routers: 100, links: 330, layer: 'far' });
    walk(kernel, document, 'fibers', 1, 25);
    walk(kernel, generateNetwork({ plant: 'mesh', sites: 200, routers: 150, links: 380 }), 'fibers,sites', 2, 25);
  });
});
