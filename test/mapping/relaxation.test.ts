import { describe, expect, it } from 'vitest';
import { Run } from '../../src/base/run.js';
import { createNetwork } from '../../src/index.js';
import { currentKernel } from '../../src/kernel/select.js';
import { anyRouting } from '../../src/mapping/exact/any-routing.js';
import { relax } from '../../src/mapping/exact/relaxation.js';
import { againstSurvivableRisks } from '../../src/mapping/loss/pieces.js';
import { Effort } from '../../src/milp/effort.js';
import { threatOf } from '../../src/network/risks.js';
import { sketch } from '../support/documents.js';

describe('a relaxation', () => {
  it('does not fail the router of a site that the problem spares', () => {
    // The plant hangs together by C alone, so the loss of that site is not avoidable.
    const { layers } = createNetwork(sketch('A-B B-C C-A C-D D-F F-G G-C', 'A-B B-C C-A C-D C-D'));
    const threat = threatOf(layers, { risks: 'fibers,sites' });
    const problem = againstSurvivableRisks({ layers, threat, kernel: currentKernel(), run: new Run() });
    const reduced = relax(problem, [0, 1, 2, 3]).problem;
    expect(anyRouting(reduced, { effort: new Effort() })).toBeInstanceOf(Array);
  });
});
