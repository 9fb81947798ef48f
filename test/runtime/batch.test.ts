import { afterAll, describe, expect, it, vi } from 'vitest';
import { createNetwork, generateNetwork, loadNetwork, mapSync, verifySync } from '../../src/index.js';
import { Batch } from '../../src/runtime/batch.js';
import { CallQueue } from '../../src/runtime/call-queue.js';
import { Call } from '../../src/runtime/call.js';
import { pack } from '../../src/runtime/payloads.js';
import { SharedBatch } from '../../src/runtime/shared-batch.js';
import { Workers } from '../../src/runtime/workers.js';
import { EXAMPLE } from '../support/cli.js';
import { ENDLESS_COUNT, endlessCase } from './support.js';

const small = createNetwork(mapSync(loadNetwork(EXAMPLE)));
const large = createNetwork(endlessCase());
const workers = new Workers(1);
let thread;
const watchThread = (worker) => (thread = worker);
process.on('worker', watchThread);

afterAll(async () => {
  await workers.destroy();
  process.off('worker', watchThread);
});

/** Runs [operation, input, options] as one batch, whatever a scheduler would have made of them. */
function runBatch(...requests) {
  const calls = requests.map(([operation, input, options = {}]) => new Call(operation, pack(input), options));
  const outcomes = calls.map((call) => call.outcome().catch((error) => error));
  const returned = [];
  const { done } = workers.run(calls, {
    answered: (call, reply) => call.answer(reply),
    returned: (back) => returned.push(...back.map((call) => calls.indexOf(call))),
  });
  return { outcomes, returned, done };
}

/** A clock that stands still lets no batch be cut short for taking long. */
async function withoutTimers(work) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    await work();
  } finally {
    vi.useRealTimers();
  }
}

/** A short call, one that would take hours, and another short one. Resolves once the second is under way. */
async function startStuck() {
  const signals = [0, 1, 2].map(() => new AbortController());
  let batch;
  await new Promise((onProgress) => {
    batch = runBatch(
      ['map', small, { signal: signals[0].signal }],
      ['verify', large, { ...ENDLESS_COUNT, onProgress, signal: signals[1].signal }],
      ['map', small, { signal: signals[2].signal }],
    );
  });
  return { ...batch, abort: (at) => signals[at].abort() };
}

describe('a batch', () => {
  it('gives each call its own answer, by whichever way that comes', () =>
    withoutTimers(async () => {
      const phases = [];
      const wordy = { ...small.toJSON(), notes: 'é'.repeat(9000) };
      const accented = { ...small.toJSON(), name: 'Zürich \u{1f310} \ud800' };
      const { outcomes, returned } = runBatch(
        ['map', accented],
        ['verify', small],
        ['map', { physical: 3 }],
        ['map', wordy],
        ['map', small, { onProgress: ({ phase }) => phases.push(phase) }],
        ['map', small, { algorithm: 'shortest-path' }],
      );
      const expectedPhases = [];
      expect(await Promise.all(outcomes)).toEqual([
        mapSync(accented),
        verifySync(small),
        expect.objectContaining({ code: 'INVALID_INPUT' }),
        mapSync(wordy),
        mapSync(small, { onProgress: ({ phase }) => expectedPhases.push(phase) }),
        mapSync(small, { algorithm: 'shortest-path' }),
      ]);
      expect(new Set(phases)).toEqual(new Set(expectedPhases));
      expect(returned).toEqual([]);
    }));

  it('settles no call before its notices, however late they are read', () =>
    withoutTimers(async () => {
      await runBatch(['map', small]).done;
      const onProgress = vi.fn();
      const { done } = runBatch(['map', small, { onProgress }], ['map', small]);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
      vi.advanceTimersByTime(20);
      await done;
      expect(onProgress).toHaveBeenCalled();
    }));

  it('holds neither an answer nor a call behind a long one', () =>
    withoutTimers(async () => {
      const { outcomes, returned, abort, done } = await startStuck();
      vi.advanceTimersByTime(20);
      expect(await outcomes[0]).toEqual(mapSync(small));
      expect(returned).toEqual([2]);
      abort(1);
      await done;
      expect(returned).toEqual([2]);
    }));

  it.each([0, 2])('goes on with the long call when call %i is aborted', (at) =>
    withoutTimers(async () => {
      const { outcomes, abort, done } = await startStuck();
      const before = thread;
      abort(at);
      expect(await outcomes[at]).toMatchObject({ code: 'ABORTED' });
      vi.advanceTimersByTime(1000);
      abort(1);
      expect(await outcomes[1]).toMatchObject({ code: 'ABORTED' });
      await done;
      expect(before.threadId).not.toBe(-1);
    }),
  );

  it('fails only the running call when its worker dies', () =>
    withoutTimers(async () => {
      let batch;
      await new Promise((onProgress) => {
        const endless = { failures: 3, samples: 1e12, onProgress };
        batch = runBatch(['map', small], ['sample', large, endless], ['map', small]);
      });
      await thread.terminate();
      await batch.done;
      expect(await batch.outcomes[0]).toEqual(mapSync(small));
      expect(await batch.outcomes[1]).toMatchObject({ code: 'WORKER_DIED' });
      expect(batch.returned).toEqual([2]);
    }));

  it('returns a call whose reply was lost with its worker', async () => {
    const calls = [0, 1].map(() => new Call('verify', pack(small), {}));
    const [running, returned, death] = [calls[1].outcome(), vi.fn(), new Error('death')];
    const batch = new Batch(calls, new SharedBatch(), { returned });
    batch.shared.start(1);
    batch.fail(death);
    await expect(running).rejects.toBe(death);
    expect(returned.mock.calls.flat(2).map((call) => calls.indexOf(call))).toEqual([0]);
  });
});

describe("a batch's shared memory", () => {
  it('holds nothing of the batch before', () => {
    const shared = new SharedBatch();
    shared.leave(1, { text: '"earlier"' });
    expect(shared.collect(1)).toEqual({ result: { text: '"earlier"', samePlant: false } });
    shared.reset();
    expect(shared.collect(1)).toBeUndefined();
  });

  it("takes no result whose bytes would reach the next one's", () => {
    const shared = new SharedBatch();
    expect(['e', 'é'].map((letter) => shared.leave(0, { text: letter.repeat(9000) }))).toEqual([true, false]);
  });
});

describe('the queue of calls', () => {
  const callOn = (input, options = {}) => {
    const call = new Call('map', pack(input), options);
    call.outcome().catch(() => {});
    return call;
  };

  it('keeps the order, with returned calls first and abandoned ones gone', () => {
    const controller = new AbortController();
    const calls = [0, 1, 2, 3, 4, 5].map((at) => callOn(small, at % 3 === 1 ? { signal: controller.signal } : {}));
    const queue = new CallQueue();
    for (const call of calls) queue.add(call);
    const taken = queue.take(3);
    controller.abort();
    queue.putBack(taken);
    expect(queue.size).toBe(4);
    expect(queue.take(9).map((call) => calls.indexOf(call))).toEqual([0, 2, 3, 5]);
    expect(queue.size).toBe(0);
  });

  it('sends a heavy payload alone', () => {
    const heavy = generateNetwork({ plant: 'ring', sites: 2000, routers: 3 });
    const queue = new CallQueue();
    for (const input of [small, small, heavy, small, small]) queue.add(callOn(input));
    expect([9, 9, 9].map((most) => queue.take(most).length)).toEqual([2, 1, 2]);
  });
});
