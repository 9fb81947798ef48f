import { describe, expect, it } from 'vitest';
import { enumerate } from '../../src/analysis/enumerate.js';
import { classifyRisks } from '../../src/analysis/failure-classes.js';
import { pack } from '../../src/base/lists.js';
import { Random } from '../../src/base/random.js';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork } from '../../src/index.js';
import { nativeKernel } from '../../src/kernel/native/index.js';
import { rowLength } from '../../src/kernel/traffic.js';
import { search } from '../../src/mapping/search/search.js';
import { threatOf } from '../../src/network/risks.js';
import { addon } from '../support/kernels.js';

/** Real conversations with the addon. Each is a list of `[name, arguments]`: one function, or an object's life. */
function recordConversations() {
  const conversations = [];
  const spy = {};
  for (const name of ['fatalAmong', 'pivotalAmong', 'scan']) {
    spy[name] = (...args) => (conversations.push([[name, structuredClone(args)]]), addon[name](...args));
  }
  for (const name of ['Graph', 'Routing', 'Traffic']) {
    spy[name] = function (...args) {
      const calls = conversations[conversations.push([[name, structuredClone(args)]]) - 1];
      const record =
        (object, method) =>
        (...given) => (calls.push([method, structuredClone(given)]), object[method](...given));
      return new Proxy(new addon[name](...args), { get: record });
    };
  }
  const kernel = nativeKernel(spy, addon.instructionSets()[0]);
  const network = createNetwork(generateNetwork({ plant: 'mesh', sites: 30, routers: 14, links: 18, layer: 'far' }));
  const { layers } = network;
  const threat = threatOf(layers, { risks: 'fibers,sites' });
  const { routes } = search({ layers, threat, kernel, run: new Run() });
  const classes = classifyRisks(layers, routes, threat.risks);
  enumerate(kernel, classes, { size: 3, listed: 5 }, new Run());
  kernel.pivotalAmong(classes.model, 1, pack([[], [2, 3]]));

  const limited = createNetwork(withSomeLimits(network.toJSON())).layers;
  search({ layers: limited, threat: threatOf(limited), kernel, run: new Run() });

  const square = { nodes: 4, from: Int32Array.of(0, 1, 2, 3, 0), to: Int32Array.of(1, 2, 3, 0, 2) };
  const ring = kernel.graph(square, new Float64Array(5));
  const ones = new Float64Array(5).fill(1);
  ring.widestPath(0, 2, ones);
  ring.disjointPaths(0, [2, 2, 1], ones);
  ring.nodeDisjointPaths(0, [2, 2]);
  ring.minimumCut([0, 1, 3], 9);
  ring.bridges();
  ring.fundamentalCircuits([0, 1, 2]);
  ring.fundamentalCutsets([0, 1, 2]);
  ring.primaryCuts(3, ring.primaryCuts(3, [0], 2).cursor, 100);

  const demands = { source: Int32Array.of(0, 1), target: Int32Array.of(2, 3), amount: Float64Array.of(5, 7) };
  const traffic = kernel.traffic(square, ones, demands);
  const outages = { links: pack([[], [4], [0, 1]]), routers: pack([[], [], [1]]) };
  traffic.loads(outages, 1, new Float64Array(3 * rowLength(5)));
  traffic.longestPaths(outages, ones, 2);
  return conversations;
}

function withSomeLimits(document) {
  const [first, second] = document.logical.links;
  Object.assign(first, { maxLength: 1e5, diverse: 'pair' });
  Object.assign(second, { avoid: [document.physical.links[0].id], diverse: 'pair' });
  return document;
}

const NUMBERS = [-1, -2, 0, 1, 2, 7, 31, 64, 65, 0.5, 1e4, 2 ** 31 - 1, -(2 ** 31), 2 ** 53, NaN, Infinity, -Infinity];
const STRANGERS = [
  undefined,
  null,
  'x',
  {},
  [],
  [1],
  1n,
  true,
  Symbol.iterator,
  new Uint8Array(3),
  new Float64Array(0),
];

/** A copy with one part changed. */
function mutate(value, random) {
  if (random.below(12) === 0) return random.pick(STRANGERS);
  if (ArrayBuffer.isView(value)) {
    const copy = value.slice();
    if (random.below(5) === 0) return copy.slice(0, random.below(copy.length + 1));
    if (random.below(8) === 0) return copy.fill(random.pick(NUMBERS));
    copy[random.below(copy.length)] = random.pick(NUMBERS);
    return copy;
  }
  if (typeof value !== 'object' || Object.keys(value).length === 0) return random.pick(NUMBERS);
  const key = random.pick(Object.keys(value));
  return Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: mutate(value[key], random) });
}

/** The errors that a conversation meets. It goes on after each, as a careless caller would. */
function replay([[name, args], ...calls]) {
  const errors = [];
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      errors.push(error);
    }
  };
  const object = attempt(() => (/^[A-Z]/.test(name) ? new addon[name](...args) : void addon[name](...args)));
  if (object) for (const [method, given] of [...calls, ['dispose', []]]) attempt(() => object[method](...given));
  return errors;
}

describe("the addon's arguments", () => {
  const conversations = recordConversations();

  it('are accepted as recorded, for every export', () => {
    expect(conversations.flatMap(replay)).toEqual([]);
    const used = new Set(conversations.map(([[name]]) => name));
    expect([...used, 'instructionSets'].sort()).toEqual(Object.keys(addon).sort());
  });

  it('end in a result or an error, however they are mutated', () => {
    const random = new Random(Number(process.env.PROPERTY_SEED ?? 2011));
    const rounds = 30 * Number(process.env.PROPERTY_RUNS ?? 100);
    let refused = 0;
    for (let round = 0; round < rounds; round++) {
      const calls = random.pick(conversations).slice(0, 80);
      const at = random.below(2) === 0 ? 0 : random.below(calls.length);
      const [name, args] = calls[at];
      const changed = args.map((arg, index) => (index === round % args.length ? mutate(arg, random) : arg));
      const errors = replay(calls.with(at, [name, changed]));
      expect(errors.filter((error) => !(error instanceof Error) || error.message === '')).toEqual([]);
      refused += Number(errors.length > 0);
    }
    expect(refused).toBeGreaterThan(rounds / 4);
    expect(refused).toBeLessThan(rounds);
  });

  it('refuse an object that has been disposed, or one of another class', () => {
    const [graph, routing] = ['Graph', 'Routing'].map((name) => {
      return new addon[name](...conversations.find(([[first]]) => first === name)[0][1]);
    });
    expect(() => graph.bridges.call(routing)).toThrow();
    graph.dispose();
    routing.dispose();
    expect(() => graph.bridges()).toThrow(/disposed/);
    expect(() => routing.broken()).toThrow(/disposed/);
  });
});
