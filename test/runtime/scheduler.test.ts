import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Batch } from '../../src/runtime/batch.js';
import { Call } from '../../src/runtime/call.js';
import { pack } from '../../src/runtime/payloads.js';
import { Scheduler } from '../../src/runtime/scheduler.js';
import { MOST_CALLS, SharedBatch } from '../../src/runtime/shared-batch.js';

const REPLY = { result: { value: 'done' } };

afterEach(() => vi.useRealTimers());

/** A scheduler on a clock that stands still, whose workers the test plays. `batches` are those that have not ended. */
function staged(usual, most = usual) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const batches = [];
  const run = (calls, outlets) => {
    const batch = new Batch(calls, new SharedBatch(), outlets);
    return { batch, done: new Promise((free) => batches.push({ batch, free })) };
  };
  const scheduler = new Scheduler({ workers: () => ({ run }), size: () => ({ usual, most }) });
  const submit = (count) => Array.from({ length: count }, () => scheduler.submit(new Call('map', pack({}), {})));
  const finishOldest = async () => {
    const { batch, free } = batches.shift();
    for (let at = 0; at + 1 < batch.calls.length && batch.shared.start(at + 1); at++) batch.receive([0, at, REPLY]);
    batch.finish({ last: REPLY });
    free();
    await Promise.resolve();
  };
  return { scheduler, batches, submit, finishOldest };
}

describe('the scheduler', () => {
  it('shares short calls among the workers in batches, and hands out long ones singly', async () => {
    const { batches, submit, finishOldest } = staged(2);
    const sizes = () => batches.map(({ batch }) => batch.calls.length);
    submit(2 + 20);
    expect(sizes()).toEqual([1, 1]);
    await finishOldest();
    expect(sizes()).toEqual([1, 10]);
    vi.advanceTimersByTime(10);
    await finishOldest();
    expect(sizes()).toEqual([10, 1]);
  });

  it('uses the last worker only beside long calls', () => {
    const { batches, submit } = staged(2, 3);
    submit(1);
    vi.advanceTimersByTime(200);
    submit(3);
    vi.advanceTimersByTime(200);
    expect(batches).toHaveLength(2);
    vi.advanceTimersByTime(100);
    expect(batches).toHaveLength(3);
    vi.advanceTimersByTime(1000);
    expect(batches).toHaveLength(3);
  });

  it('does not count a call that is answered while its worker is not yet free', async () => {
    const { scheduler, batches, submit, finishOldest } = staged(1);
    const [, second] = submit(4);
    await finishOldest();
    vi.advanceTimersByTime(20);
    expect(scheduler.calls).toBe(3);
    batches[0].batch.receive([0, 0, REPLY]);
    await second;
    expect(scheduler.calls).toBe(2);
  });

  it('leaves calls in the queue while answers wait for their callers', async () => {
    const { scheduler, batches, submit, finishOldest } = staged(1);
    const outcomes = submit(200);
    // Without a turn of the event loop, no answer is delivered.
    while (batches.length > 0) await finishOldest();
    expect(scheduler.calls).toBeGreaterThanOrEqual(200 - 2 * MOST_CALLS);
    while (!scheduler.idle) await (batches.length > 0 ? finishOldest() : nextTurn());
    expect(scheduler.calls).toBe(0);
    expect(await Promise.all(outcomes)).toEqual(Array(200).fill('done'));
  });
});
