import { afterEach, describe, expect, it, vi } from 'vitest';
import { mapSync } from '../../src/index.js';
import { Effort } from '../../src/milp/effort.js';
import { sketch } from '../support/documents.js';

/** A ring of routers in another order than the ring of fibers, which only a solver can refute. */
const CROSSED = sketch('A-B B-C C-D D-A', 'A-C C-B B-D D-A');

describe('auto', () => {
  afterEach(() => vi.restoreAllMocks());

  it('goes past its budget only if it has a time limit', () => {
    vi.spyOn(Effort.prototype, 'affords').mockImplementation(function () {
      return this.left === Infinity;
    });
    const [untimed, timed] = [{}, { timeLimit: 60 }].map((options) => mapSync(CROSSED, options).result);
    expect([untimed.status, untimed.stopped]).toEqual(['unknown', undefined]);
    expect([timed.status, timed.stopped]).toEqual(['infeasible', undefined]);
  });

  it('searches on to the time limit where no solver can take the problem', () => {
    vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
    expect(mapSync(CROSSED, { timeLimit: 0.2 }).result).toMatchObject({ status: 'unknown', stopped: 'time-limit' });
  });

  it('does so for avoidable loss too', () => {
    vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
    const withSpur = sketch('A-B B-C C-D D-A A-E', 'A-C C-B B-D D-A A-E');
    const [untimed, timed] = [{}, { timeLimit: 0.3 }].map(
      (options) => mapSync(withSpur, { avoidableOnly: true, ...options }).result,
    );
    expect([untimed.status, untimed.stopped]).toEqual(['unknown', undefined]);
    expect(timed).toMatchObject({ status: 'unknown', stopped: 'time-limit' });
  });

  it('does not spend a time limit on a proof where adding a link gives an answer', () => {
    vi.spyOn(Effort.prototype, 'affords').mockReturnValue(false);
    const { result } = mapSync(CROSSED, { augment: true, timeLimit: 60 });
    expect([result.status, result.stopped]).toEqual(['survivable', undefined]);
  });
});

describe('a part of an effort', () => {
  it('is spent from the whole', () => {
    const whole = new Effort(10);
    const part = whole.atMost(4);
    part.spend(5);
    expect([part.spent, whole.left, whole.atMost(100).left]).toEqual([true, 5, 5]);
  });
});
