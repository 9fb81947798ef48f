import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { createNetwork, generateNetwork, mapSync } from '../../src/index.js';
import { closePool, map } from '../../src/runtime/index.js';
import { equalsJsonData, exactJson } from '../../src/runtime/json-data.js';
import { PayloadCache } from '../../src/runtime/payload-cache.js';
import { pack } from '../../src/runtime/payloads.js';
import { Recent } from '../../src/runtime/recent.js';
import { packResult } from '../../src/runtime/results.js';

const ring = () => generateNetwork({ plant: 'ring', sites: 5, routers: 3 });

afterAll(closePool);

describe("a document's trip to a worker and back", () => {
  const ODD = [
    ...[undefined, null, NaN, -0, Infinity, 1e21, 5e-324, 7n, '\ud800', new Date(0), new Map([[1, 2]])],
    ...[Uint8Array.of(1), [undefined], Array(2), { toJSON: 1 }, JSON.parse('{"__proto__":{"a":1},"2":0,"1":0}')],
  ];
  const PLACES = {
    'the top': (document) => document,
    'a site': (document) => document.physical.nodes[0],
    'a link': (document) => document.logical.links[0],
  };

  it.each(Object.keys(PLACES))('keeps odd values, and the order of keys, on %s', async (place) => {
    for (const own of ODD) {
      const document = ring();
      PLACES[place](document).own = own;
      const expected = mapSync(document);
      for (const input of [document, createNetwork(document)]) {
        const routed = await map(input);
        expect(routed).toStrictEqual(expected);
        expect(Object.keys(PLACES[place](routed))).toEqual(Object.keys(PLACES[place](expected)));
      }
    }
  });

  it('returns the plant as it was checked, with its ids filled in', async () => {
    const document = ring();
    delete document.physical.links[0].id;
    document.physical.nodes[0].label = null;
    expect(await map(document)).toStrictEqual(mapSync(document));
  });

  it('gives each call a plant of its own, as it was at the call', async () => {
    const document = ring();
    const [network, expected] = [createNetwork(document), mapSync(document)];
    const pending = map(document);
    document.physical.nodes[0].label = 'later';
    expect(await pending).toStrictEqual(expected);
    (await map(network)).physical.links.pop();
    expect(await map(network)).toStrictEqual(expected);
  });

  it('knows a document again only while it is the same, and warns each time', async () => {
    const document = mapSync(ring());
    document.physical.links[0].lenght = 3;
    const changes = [
      () => (document.physical.links[1].length = 1e6),
      () => document.logical.links.pop(),
      () => (document.physical.nodes[0].id = 'unknown'),
    ];
    const outcomeOf = async (call) => {
      const warnings = [];
      const options = { onWarning: (message) => warnings.push(message) };
      return [await (async () => call(document, options))().catch(({ message }) => message), warnings];
    };
    expect((await outcomeOf(mapSync))[1]).toHaveLength(1);
    for (const change of [() => {}, ...changes]) {
      change();
      const expected = await outcomeOf(mapSync);
      for (let again = 0; again < 4; again++) {
        const outcome = await outcomeOf(map);
        expect(outcome).toStrictEqual(expected);
        outcome[0].physical?.links.pop();
      }
    }
  });

  it('checks a document that keeps coming only twice', () => {
    const cache = new PayloadCache();
    const networks = [0, 1, 2, 3].map(() => createNetwork(cache.open(pack(ring())).value));
    expect(networks.map((network) => networks.indexOf(network))).toEqual([0, 1, 1, 1]);
  });

  it('keeps only what was used last, by count and by size', () => {
    const recent = new Recent(3, 10);
    const kept = () => [...'abcdef'].filter((key) => recent.get(key)).join('');
    for (const key of 'abc') recent.set(key, true, 2);
    recent.get('a');
    recent.set('d', true, 2);
    expect(kept()).toBe('acd');
    recent.set('e', true, 8);
    expect(kept()).toBe('de');
    recent.set('f', true, 99);
    expect(kept()).toBe('f');
  });

  it('does not send back a plant that is unchanged', () => {
    const { value, plant } = new PayloadCache().open(pack(ring()));
    const { text, samePlant } = packResult(mapSync(value), plant);
    expect([samePlant, JSON.parse(text).physical]).toEqual([true, null]);
  });

  it('uses text only for what text keeps', () => {
    const anything = fc.anything({ withBigInt: true, withDate: true, withSparseArray: true, withBoxedValues: true });
    fc.assert(
      fc.property(anything, fc.json(), (value, other) => {
        const text = exactJson(value);
        if (text === undefined) return;
        expect(JSON.parse(text)).toStrictEqual(value);
        expect(equalsJsonData(value, JSON.parse(text))).toBe(true);
        expect(equalsJsonData(value, JSON.parse(other))).toBe(text === exactJson(JSON.parse(other)));
      }),
    );
  });
});
