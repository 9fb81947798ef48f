import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { createNetwork, generateNetwork, loadNetwork, mapSync, studySync, verifySync } from '../../src/index.js';
import { closePool, configurePool, map, poolInfo, study, verify } from '../../src/runtime/index.js';
import { findDisjointPathsAsync } from '../../src/runtime/index.js';
import { EXAMPLE } from '../support/cli.js';
import { ENDLESS_COUNT, ENDLESS_SOLVE, endlessCase } from './support.js';

const small = createNetwork(mapSync(loadNetwork(EXAMPLE)));
const large = createNetwork(endlessCase());
const expected = verifySync(small);
const LONG_STUDY = { instances: [small], algorithms: ['shortest-path'], seeds: 50_000 };

const threads = new Set();
const watchThread = (worker) => threads.add(worker.once('exit', () => threads.delete(worker)));
process.on('worker', watchThread);

/** Starts a call that would take hours, and resolves once it is under way. */
async function startEndless(operation = verify, options = ENDLESS_COUNT) {
  const controller = new AbortController();
  let outcome;
  await new Promise((onProgress) => {
    outcome = operation(large, { ...options, signal: controller.signal, onProgress }).catch((error) => error);
  });
  return { outcome, abort: (reason) => controller.abort(reason) };
}

const idle = () => vi.waitFor(() => expect(poolInfo()).toMatchObject({ running: 0, queued: 0 }), 30_000);

afterEach(idle);
afterAll(async () => {
  await closePool();
  process.off('worker', watchThread);
});

describe('a pool of one worker', () => {
  it('refuses a call past the queue, and takes one when an abort makes room', async () => {
    configurePool({ workers: 1, maxQueue: 1 });
    const running = await startEndless();
    const waiting = new AbortController();
    const queued = verify(small, { signal: waiting.signal });
    await expect(verify(small)).rejects.toMatchObject({ code: 'QUEUE_FULL' });
    await expect(study(LONG_STUDY)).rejects.toMatchObject({ code: 'QUEUE_FULL' });
    waiting.abort();
    await expect(queued).rejects.toMatchObject({ code: 'ABORTED' });
    const next = verify(small);
    running.abort('why');
    expect(await running.outcome).toMatchObject({ code: 'ABORTED', cause: 'why' });
    expect(await next).toEqual(expected);
    configurePool({ workers: 1 });
  });

  it('frees the worker from an exact solve', async () => {
    const running = await startEndless(map, ENDLESS_SOLVE);
    running.abort();
    expect(await running.outcome).toMatchObject({ code: 'ABORTED' });
    expect(await verify(small)).toEqual(expected);
  });

  it('ends a worker that does not look at the flag', async () => {
    const mesh = generateNetwork({ plant: 'harary', sites: 400, connectivity: 8 });
    const pairs = Array.from({ length: 19 }, (_, at) => [`s${1 + 10 * at}`, `s${201 + 10 * at}`]);
    const options = { pairs, largestSubset: true, effort: 1e15, signal: AbortSignal.timeout(200) };
    await expect(findDisjointPathsAsync(mesh, options)).rejects.toMatchObject({ code: 'ABORTED' });
    expect(await verify(small)).toEqual(expected);
  });

  it('does not count the wait against the time limit', async () => {
    const first = verify(large, { ...ENDLESS_COUNT, timeLimit: 1.2 });
    const second = verify(small, { timeLimit: 1 });
    await expect(first).rejects.toMatchObject({ code: 'TIME_LIMIT' });
    expect(await second).toEqual(expected);
  });

  it('answers many short calls in their order', async () => {
    const order = [];
    await Promise.all(
      Array.from({ length: 200 }, (_, at) => (at % 3 ? map : verify)(small).then(() => order.push(at))),
    );
    expect(order).toEqual(order.toSorted((a, b) => a - b));
  });

  const mistake = new Error('mistake');
  const throwing = () => {
    throw mistake;
  };
  it.each([throwing, async () => throwing()])('ends a call whose callback fails', async (onProgress) => {
    await expect(verify(large, { ...ENDLESS_COUNT, onProgress })).rejects.toBe(mistake);
    await expect(study({ ...LONG_STUDY, onProgress })).rejects.toBe(mistake);
  });

  it("runs a callback in its caller's context", async () => {
    const storage = new AsyncLocalStorage();
    const seen = new Set();
    const call = (name) => map(small, { onProgress: () => seen.add(`${name} in ${storage.getStore()}`) });
    await Promise.all(['a', 'b'].map((name) => storage.run(name, call, name)));
    expect([...seen]).toEqual(['a in a', 'b in b']);
  });

  it('fails only the call whose worker died', async () => {
    const running = await startEndless(map, ENDLESS_SOLVE);
    const next = verify(small);
    for (const worker of threads) void worker.terminate();
    expect(await running.outcome).toMatchObject({ name: 'CrosslayerError', code: 'WORKER_DIED' });
    expect(await next).toEqual(expected);
  });

  it('survives a worker that dies as it starts', async () => {
    await closePool();
    expect(threads.size).toBe(0);
    process.once('worker', (worker) => worker.terminate());
    await expect(verify(small)).rejects.toMatchObject({ code: 'WORKER_DIED' });
    expect(await verify(small)).toEqual(expected);
  });
});

describe('the default pool', () => {
  it('serves thousands of calls under one signal, beside an exact solve', async () => {
    configurePool();
    const running = await startEndless(map, ENDLESS_SOLVE);
    const { signal } = new AbortController();
    const pending = Array.from({ length: 2000 }, () => verify(small, { signal }));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    for (const result of await Promise.all(pending)) expect(result).toEqual(expected);
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
    expect(poolInfo().running).toBeGreaterThan(0);
    running.abort();
  });

  it('starts a worker beyond the cores for a short call that would wait behind long ones', async () => {
    const long = await Promise.all(Array.from({ length: poolInfo().workers - 1 }, () => startEndless()));
    expect(await verify(small)).toEqual(expected);
    for (const { abort } of long) abort();
  });

  it('aborts a study, and cuts one short at its time limit', async () => {
    const controller = new AbortController();
    const onProgress = ({ done }) => done > 0 && controller.abort('why');
    const aborted = study({ ...LONG_STUDY, signal: controller.signal, onProgress });
    await expect(aborted).rejects.toMatchObject({ code: 'ABORTED', cause: 'why' });
    const { runs, stopped } = await study({ ...LONG_STUDY, timeLimit: 0.3 });
    expect(stopped).toBe('time-limit');
    const full = studySync({ ...LONG_STUDY, seeds: runs.at(-1)?.seed ?? 1 }).runs;
    expect(runs).toEqual(runs.map(({ seed }) => full[seed - 1]));
  });

  it('finishes its calls before it closes', async () => {
    const pending = Promise.all([study({ ...LONG_STUDY, seeds: 20 }), verify(small)]);
    await closePool();
    expect(await Promise.race([pending, 'pending'])).toHaveLength(2);
    expect(threads.size).toBe(0);
  });

  it('checks its settings', () => {
    expect(() => configurePool({ workers: 0 })).toThrow(/workers must be/);
    expect(() => configurePool({ worker: 2 })).toThrow(/workers/);
  });
});

it('a synchronous call sees an abort from its own callback', () => {
  const controller = new AbortController();
  const options = { ...ENDLESS_COUNT, signal: controller.signal, onProgress: () => controller.abort() };
  expect(() => verifySync(large, options)).toThrow(/aborted/);
});
