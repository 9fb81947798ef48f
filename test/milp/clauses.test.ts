import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { range } from '../../src/base/lists.js';
import { Run } from '../../src/base/run.js';
import { createNetwork, generateNetwork, mapSync } from '../../src/index.js';
import { currentKernel } from '../../src/kernel/select.js';
import { relax } from '../../src/mapping/exact/relaxation.js';
import { ClauseModel } from '../../src/milp/clauses/clause-model.js';
import { ClauseSolver } from '../../src/milp/clauses/clause-solver.js';
import { Effort } from '../../src/milp/effort.js';
import { Solver } from '../../src/milp/solver.js';
import { withLimits } from '../../src/network/limits/stated.js';
import { threatOf } from '../../src/network/risks.js';
import { networks, riskMixes } from '../support/arbitraries.js';
import { fitsWavelengths, keepsLinkLimits, shortestSurvivable, survives } from '../support/brute-force.js';
import { constrainedNetworks } from '../support/constrained.js';
import { sketch } from '../support/documents.js';
import { onKernel } from '../support/kernels.js';
import { limitOptions, withLinkLimits } from '../support/limited.js';
import { describeShared, sharedCases } from '../support/shared.js';

function pigeonholes(pigeons, holes) {
  const solver = new ClauseSolver();
  const sits = range(pigeons).map(() => range(holes).map(() => solver.variable()));
  for (const own of sits) solver.clause(own);
  for (const hole of range(holes))
    solver.atMost(
      sits.map((own) => own[hole]),
      1,
    );
  return solver;
}

describe('the clause solver', () => {
  it('agrees with a truth table after each constraint', () => {
    const VARIABLES = 8;
    const literals = (maxLength) => fc.array(fc.noBias(fc.nat(2 * VARIABLES - 1)), { minLength: 2, maxLength });
    const clause = fc.record({ literals: literals(4) });
    const sum = fc.record({ literals: literals(6), most: fc.integer({ min: 2, max: 7 }) });
    const weight = (at) => 1 + (at % 3) / 2;
    const keeps = ({ literals: own, most }, holds) =>
      most === undefined ? own.some(holds) : own.reduce((all, one, at) => all + holds(one) * weight(at), 0) <= most;
    fc.assert(
      fc.property(fc.array(fc.oneof(clause, clause, sum), { minLength: 30, maxLength: 60 }), (constraints) => {
        const solver = new ClauseSolver();
        range(VARIABLES).forEach(() => solver.variable());
        let rows = range(2 ** VARIABLES);
        constraints.forEach((constraint, at) => {
          const { literals: own, most } = constraint;
          if (most === undefined) solver.clause(own);
          else solver.atMost(own, most, range(own.length).map(weight));
          rows = rows.filter((row) => keeps(constraint, (one) => ((row >> (one >> 1)) & 1) !== (one & 1)));
          expect(solver.solve(Infinity)).toBe(rows.length > 0 ? 'satisfiable' : 'unsatisfiable');
          const solved = constraints.slice(0, at + 1).every((held) => keeps(held, (one) => solver.holds(one)));
          expect(solved || rows.length === 0).toBe(true);
        });
      }),
    );
  });

  it('goes on from where it paused, through restarts and forgetting', () => {
    const solver = pigeonholes(8, 7);
    let pauses = 0;
    while (solver.solve(1e4) === 'undecided') pauses++;
    expect([solver.solve(0), pauses > 20]).toEqual(['unsatisfiable', true]);
    expect(pigeonholes(30, 30).solve(Infinity)).toBe('satisfiable');
  });
});

function problemOf(document, options) {
  const { layers } = createNetwork(document);
  const threat = threatOf(layers, options);
  return { layers: withLimits(layers, options), threat, kernel: currentKernel(), run: new Run() };
}

const solved = (problem, work = Infinity) => new ClauseModel(problem, []).solve(new Effort(work));
const crossed = (sites, seed = 1) =>
  generateNetwork({ plant: 'harary', sites, layer: 'harary', routers: sites / 2, seed });

describe('clause learning on routes', () => {
  const shapes = [
    { sites: 3, extraFibers: 6, routers: 3, extraLinks: 4 },
    { sites: 4, extraFibers: 5, routers: 2, extraLinks: 3 },
    { sites: 5, extraFibers: 3, extraLinks: 2, weak: true },
  ];
  const plain = fc.oneof(...shapes.flatMap((shape) => [networks(shape), constrainedNetworks(shape)]));
  const documents = fc.oneof(plain, withLinkLimits(plain));
  const threats = fc.record({ risks: riskMixes, failures: fc.constantFrom(1, 2, 2, 2, 3) });

  it('agrees with brute force under every kind of risk and limit, as auto does', () => {
    const seen = { survivable: 0, infeasible: 0 };
    fc.assert(
      fc.property(documents, threats, limitOptions, fc.subarray([0, 1]), (document, threat, limits, core) => {
        const options = { ...threat, ...limits };
        const status = shortestSurvivable(document, options) < Infinity ? 'survivable' : 'infeasible';
        if (threat.failures === 2) seen[status]++;
        expect(mapSync(document, options).result.status).toBe(status);
        const problem = problemOf(document, options);
        const routes = solved(problem);
        if (status === 'infeasible') return void expect(routes).toBe('infeasible');
        const links = document.logical.links.map((link, at) => {
          return { ...link, route: routes[at].map((fiber) => document.physical.links[fiber].id) };
        });
        const routed = createNetwork({ ...document, logical: { ...document.logical, links } }).toJSON();
        expect([survives(routed, options), fitsWavelengths(routed), keepsLinkLimits(routed, options)]).not.toContain(
          false,
        );
        expect(solved(relax(problem, core, [0]).problem)).toBeInstanceOf(Array);
      }),
    );
    expect(Math.min(seen.survivable, seen.infeasible)).toBeGreaterThan(5);
  });

  it('refutes two failures with a small conflict, the same on both kernels', () => {
    const document = crossed(12);
    const [result, other] = ['native', 'fallback'].map((kernel) =>
      onKernel(kernel, () => mapSync(document, { failures: 2 }).result),
    );
    expect(other).toEqual(result);
    expect(result).toMatchObject({ status: 'infeasible', conflict: { reason: 'competing-links' } });
    expect(result.conflict.routers.length).toBeLessThan(6);
  });

  it('refutes a small conflict under one failure without HiGHS', () => {
    const solve = vi.spyOn(Solver.prototype, 'solve');
    onTestFinished(() => solve.mockRestore());
    const crossing = sketch('A-B B-C C-D D-A', 'A-C C-B B-D D-A');
    expect(mapSync(crossing).result.conflict.reason).toBe('competing-links');
    expect(solve).not.toHaveBeenCalled();
  });

  it('ends when its effort is spent, and when it is interrupted', () => {
    const problem = problemOf(crossed(100), { failures: 2 });
    expect(solved(problem, 1e5)).toBe('undecided');
    const stopFlag = new Int32Array(1);
    const run = new Run({ stopFlag, onProgress: () => (stopFlag[0] = 1) });
    expect([solved({ ...problem, run }), run.stopped]).toEqual(['undecided', 'interrupt']);
  });
});

describeShared('the known cases with two failures', () => {
  it('are refuted', () => {
    for (const { document } of sharedCases('hard'))
      expect(solved(problemOf(document, { failures: 2 }))).toBe('infeasible');
  });
});
