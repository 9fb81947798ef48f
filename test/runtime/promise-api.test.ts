import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it, vi } from 'vitest';
import * as library from '../../src/index.js';
import * as runtime from '../../src/runtime/index.js';
import { PayloadCache } from '../../src/runtime/payload-cache.js';
import { pack } from '../../src/runtime/payloads.js';
import { EXAMPLE } from '../support/cli.js';

const { createNetwork, CrosslayerError, loadNetwork, mapSync, studySync, verifySync } = library;
const { map, study, verify } = runtime;
const example = loadNetwork(EXAMPLE);
const [{ source, target }] = example.logical.links;
const routed = mapSync({ ...example, traffic: [{ source, target, amount: 1 }] });
const network = createNetwork(routed);
const OPTIONS = {
  sample: { samples: 500 },
  availability: { samples: 500 },
  sharedTrenches: { sharedWithin: 50, onWarning() {} },
};
const STUDY = {
  instances: [network, routed, { plant: 'mesh', sites: 20, routers: 8 }],
  algorithms: ['search', 'shortest-path'],
  seeds: 3,
  threads: 2,
};

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

afterAll(runtime.closePool);

describe('the promise API', () => {
  const names = Object.keys(library).flatMap((name) => (name.endsWith('Sync') ? [name.slice(0, -4)] : []));
  it.each(names)('has %s, which equals its synchronous form', async (name) => {
    const [sync, promised] = [library[`${name}Sync`], runtime[name]];
    for (const input of name === 'study' ? [STUDY] : [network, routed]) {
      const quick = OPTIONS[name];
      expect(await promised(input, quick)).toStrictEqual(sync(input, quick));
      const options = { ...quick, signal: AbortSignal.abort() };
      const args = name === 'study' ? [{ ...input, ...options }] : [input, options];
      await expect(promised(...args)).rejects.toMatchObject({ code: 'ABORTED' });
      expect(thrownBy(() => sync(...args))).toMatchObject({ code: 'ABORTED' });
    }
  });

  it.each([
    ['loadNetwork', EXAMPLE, {}],
    ['parseNetwork', readFileSync(EXAMPLE), {}],
    ['renderReport', network, { title: 'Review' }],
    ['findDisjointPaths', network, { pairs: [[source, target]] }],
  ])('has %sAsync', async (name, input, options) => {
    const { signal } = new AbortController();
    expect(await runtime[`${name}Async`](input, { ...options, signal })).toStrictEqual(library[name](input, options));
  });

  const broken = structuredClone(routed);
  broken.physical.links[2].length = -1;
  const cyclic = { ...routed };
  cyclic.self = cyclic;
  it.each([
    ['a bad document', broken, {}],
    ['no document', undefined, {}],
    ['a cycle', cyclic, {}],
    ['null for options', network, null],
    ['a misspelt callback', network, { onprogress() {} }],
    ['a callback that is none', network, { onProgress: 3 }],
    ['a signal that is none', network, { signal: null }],
    ['a bad limit', network, { timeLimit: -1 }],
  ])('rejects %s as the synchronous function does', async (_, input, options) => {
    for (const [pending, expected] of [
      [() => map(input, options), thrownBy(() => mapSync(input, options))],
      [
        () => study(options && { instances: [input], ...options }),
        thrownBy(() => studySync(options && { instances: [input], ...options })),
      ],
    ]) {
      const error = await pending().catch((error) => error);
      expect(error).toBeInstanceOf(CrosslayerError);
      expect([error.code, error.message, error.path]).toEqual([expected.code, expected.message, expected.path]);
    }
  });

  it('takes a proxy, and refuses what cannot be sent', async () => {
    expect(await verify(new Proxy(routed, {}))).toEqual(verifySync(routed));
    await expect(verify(Promise.resolve(routed))).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  });

  it('answers for the arguments as they were at the call', async () => {
    const [document, options] = [structuredClone(routed), { failures: 2, risks: ['fibers'] }];
    const expected = verifySync(document, options);
    const pending = Array.from({ length: runtime.poolInfo().workers + 2 }, () => verify(document, options));
    document.logical.links.length = 0;
    options.risks[0] = 'sites';
    for (const result of await Promise.all(pending)) expect(result).toEqual(expected);
  });

  it('delivers every warning before the result', async () => {
    const text = 'from,to\nA,B\nB,B\n';
    const [expected, heard] = [[], []];
    library.parseNetwork(text, { onWarning: (message) => expected.push(message) });
    await runtime.parseNetworkAsync(text, { onWarning: (message) => heard.push(message) });
    expect(heard).toEqual(expected);
    const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    await runtime.parseNetworkAsync(text);
    expect(emitWarning).toHaveBeenCalledWith(expected[0], 'CrosslayerWarning');
    emitWarning.mockRestore();
  });

  it('keeps more networks apart than a worker can hold', async () => {
    const networks = Array.from({ length: 80 }, (_, at) => createNetwork({ ...routed, name: String(at) }));
    const results = await Promise.all(
      [...networks, ...networks].map((each) => map(each, { algorithm: 'shortest-path' })),
    );
    expect(results.map(({ name }) => Number(name))).toEqual(results.map((_, at) => at % 80));
  });

  it('packs a network once, and drops the least used from a full cache', () => {
    expect(pack(network)).toBe(pack(network));
    const cache = new PayloadCache();
    const first = cache.open(pack(network)).value;
    const others = Array.from({ length: 150 }, () => pack(createNetwork(routed)));
    for (const other of others) {
      cache.open(other);
      expect(cache.open(pack(network).id).value).toBe(first);
    }
    expect(cache.open(others[0].id)).toBeUndefined();
  });
});
