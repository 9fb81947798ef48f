import { describe, expect, it } from 'vitest';
import { createNetwork, CrosslayerError, mapSync } from '../../src/index.js';
import { sketch } from '../support/documents.js';

function changed(change) {
  const document = sketch('A-B B-C C-A', 'A-B B-C C-A');
  change(document, document.physical.links, document.logical.links);
  return document;
}

describe('createNetwork', () => {
  it.each([
    [null, /^the document: expected an object/],
    [{}, /"physical" is missing/],
    [changed((d) => (d.version = 2)), /^version: .*later crosslayer/],
    [changed((_, fibers) => (fibers[1].length = -5)), /^physical.links\[1\].length: .*not negative.*-5/],
    [changed((_, fibers) => (fibers[1].length = NaN)), /^physical.links\[1\].length: .*NaN/],
    [changed((_, fibers) => (fibers[1].length = '5')), /^physical.links\[1\].length: .*"5"/],
    [changed((_, fibers) => (fibers[1].wavelengths = 1.5)), /whole number/],
    [changed((_, fibers) => (fibers[2].id = 'f0')), /^physical.links\[2\].id: duplicate.*physical.links\[0\]/],
    [changed((_, fibers) => (fibers[2].target = 'C')), /both ends at "C"/],
    [
      changed((_, __, links) => (links[0].target = 'b')),
      /^logical.links\[0\].target: unknown site "b". Did you mean "B"/,
    ],
    [changed((_, __, links) => (links[0].route = ['f1'])), /"f1" does not touch "A"/],
    [changed((_, __, links) => (links[0].route = ['f2'])), /it ends at "C"/],
    [changed((_, __, links) => (links[0].route = [])), /it ends at "A"/],
    [changed((_, __, links) => (links[0].route = ['f2', 'f2', 'f0'])), /returns to "A"/],
    [changed((_, __, links) => (links[0].route = ['f1', 'f2'])), /reverse it/],
    [changed((_, __, links) => (links[0].route = ['x'])), /route\[0\]: unknown fiber "x"/],
    [changed((_, __, links) => (links[0].pinned = true)), /pinned but has no route/],
    [changed((d) => (d.riskGroups = [{ links: ['f0', 'f7'] }])), /^riskGroups\[0\].links\[1\]: unknown fiber/],
    [changed((d) => (d.self = d)), /contains itself/],
  ])('names the place and the cause (%#)', (document, message) => {
    expect(() => createNetwork(document)).toThrow(message);
    expect(() => createNetwork(document)).toThrow(CrosslayerError);
  });

  it('generates ids that clash with none given, and reads numbers as ids', () => {
    const fibers = [
      { source: 1, target: 2 },
      { id: 'f1', source: 1, target: 2, capacity: null },
    ];
    const { version, physical } = createNetwork({
      physical: { nodes: [{ id: 1 }, { id: 2 }], links: fibers },
    }).toJSON();
    expect(version).toBe(1);
    expect(physical.links).toEqual(['f2', 'f1'].map((id) => ({ id, source: '1', target: '2' })));
  });

  it('measures great circles only where every site has coordinates', () => {
    const document = sketch('A-B', 'A-B');
    Object.assign(document.physical.nodes[0], { lon: 0, lat: 0 });
    expect(mapSync(document).result.length).toBe(1);
    Object.assign(document.physical.nodes[1], { lon: 0, lat: 90 });
    expect(mapSync(document).result.length).toBeCloseTo((6371 * Math.PI) / 2, 2);
  });

  it('keeps unknown keys, and shares nothing with its caller', () => {
    const text = JSON.stringify(changed((d, fibers, links) => (d.owner = fibers[0].x = links[0].tags = { a: [null] })));
    const document = JSON.parse(text.replace('{', '{"__proto__":{"b":1},'));
    const network = createNetwork(document);
    document.owner.a.push(2);
    mapSync(network).logical.links[0].tags.a.push(3);
    const routed = mapSync(network);
    expect([routed.owner, routed.physical.links[0].x, routed.logical.links[0].tags]).toEqual(
      Array(3).fill({ a: [null] }),
    );
    expect(JSON.stringify(routed)).toContain('"__proto__":{"b":1}');
    expect(document.logical.links[0].route).toBeUndefined();
  });
});
