import { describe, expect, it } from 'vitest';
import { studySync } from '../../src/index.js';
import { ALGORITHM_NAMES } from '../../src/mapping/map.js';
import { sketch } from '../support/documents.js';

/** Each link has a fiber of its own, on which the routers survive. */
function triangle(...limits: object[]) {
  const document = sketch('A-B:5 B-C:5 C-A:5', 'A-B B-C C-A');
  limits.forEach((own, link) => Object.assign(document.logical.links[link], own));
  return document;
}

const HONORING = ['auto', 'search', 'exact'];
const OTHERS = ALGORITHM_NAMES.filter((name) => !HONORING.includes(name));

describe('a study of links with limits', () => {
  it.each([
    ['maxLength', triangle({ maxLength: 5 })],
    ['avoid', triangle({ avoid: ['f1'] })],
    ['diverse', triangle({ diverse: 'x' }, { diverse: 'x' })],
  ])('goes on past the algorithms that cannot honor %s', (_, instance) => {
    const { runs } = studySync({ instances: [instance], algorithms: [...OTHERS, 'search'] });
    expect(runs.pop()).toMatchObject({ status: 'survivable', survived: { 1: 1 } });
    expect(runs.map(({ status, survived }) => [status, survived])).toEqual(OTHERS.map(() => ['refused', {}]));
    for (const { reason } of runs)
      expect(reason).toMatch(/cannot honor the maxLength, avoid or diverse of links? A - B \(l0\)/);
  });

  it('gives no credit to routes that survive by breaking a limit', () => {
    const { runs } = studySync({ instances: [triangle({ maxLength: 4 })], algorithms: HONORING });
    expect(runs.map(({ status, survived }) => [status, survived])).toEqual(HONORING.map(() => ['infeasible', {}]));
  });

  it.each([{ algorithm: 'no such' }, { algorithm: 'search', variant: 'a1' }])('still ends at %o', (algorithm) => {
    expect(() => studySync({ instances: [triangle({ maxLength: 5 })], algorithms: [algorithm] })).toThrow(
      expect.objectContaining({ code: 'INVALID_OPTION' }),
    );
  });
});
