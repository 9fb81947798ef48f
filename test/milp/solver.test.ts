import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { range, sum } from '../../src/base/lists.js';
import { Random } from '../../src/base/random.js';
import { Run } from '../../src/base/run.js';
import { exportModel } from '../../src/milp/export.js';
import { Connection } from '../../src/milp/highs/connection.js';
import { checkModelSize, Model, termsOf, type Term } from '../../src/milp/model.js';
import { solveOnce, withSolver } from '../../src/milp/solver.js';
import { cbcOptimum, describeCbc } from '../support/cbc.js';

/** Its optimum is 1,100 units, at 20 chairs and 10 tables. */
function workshop(unit = 1) {
  const model = new Model('maximize');
  const chairs = model.variable('chairs', { cost: 30 * unit, integer: true });
  const tables = model.variable('tables', { cost: 50 * unit, integer: true });
  model.atMost('carpentry', termsOf([chairs, tables, tables]), 40);
  model.atMost('finishing', termsOf([chairs, chairs, tables]), 50);
  return model;
}

/** A market split problem: solutions come at once, and at its full size a proof takes hours. */
function endless(variables = 60, rows = 7) {
  const [model, random] = [new Model(), new Random(1)];
  const picks = range(variables).map((at) => model.binary(`pick ${at}`));
  for (const row of range(rows)) {
    const terms = picks.map((pick): Term => [pick, random.below(100)]);
    const slack = [1, -1].map((sign): Term => [model.variable('slack', { cost: 1 }), sign]);
    model.equal(`split ${row}`, [...terms, ...slack], Math.floor(sum(terms.map(([, size]) => size)) / 2));
  }
  return model;
}

describe('the solver', () => {
  it.each([1, 1e-14, 1e22])('finds the optimum with costs in units of %s', (unit) => {
    const { status, values, objective } = solveOnce(workshop(unit), new Run());
    expect([status, ...values!]).toEqual(['optimal', 20, 10]);
    expect(objective / unit).toBeCloseTo(1100);
  });

  it('follows changes to the model, and gives duals', () => {
    const model = workshop();
    withSolver(model, new Run(), (solver) => {
      const { duals } = solver.solve({ relax: true });
      expect([...duals!]).toEqual([expect.closeTo(70 / 3), expect.closeTo(10 / 3)]);
      const row = model.atMost('few tables', [[1, 2]], 11);
      expect(solver.solve({ relax: true }).objective).toBeCloseTo(942.5);
      expect(solver.solve({ start: [[0, 1]] }).objective).toBe(910);
      model.setRowBounds(row, 100, Infinity);
      expect(solver.solve().status).toBe('infeasible');
      model.setRowBounds(row, 0, 0);
      model.setBounds(0, 3, 9);
      model.setObjective('minimize', [[0, 2]], 5);
      expect(solver.solve()).toMatchObject({ status: 'optimal', objective: 11, bound: 11 });
      model.variable('windfall', { cost: -1 });
      expect(solver.solve({ relax: true }).status).toBe('unbounded');
    });
  });

  it('decides a model without variables', () => {
    const model = new Model();
    expect(solveOnce(model, new Run()).status).toBe('optimal');
    model.atLeast('impossible', [], 1);
    expect(solveOnce(model, new Run()).status).toBe('infeasible');
  });

  it('keeps its best solution at an interrupt, and claims nothing', () => {
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));
    const run = new Run({ stopFlag });
    const { status, values, objective, bound } = solveOnce(endless(), run, { onSolution: () => (stopFlag[0] = 1) });
    expect([status, run.stopped, values?.length]).toEqual(['unfinished', 'interrupt', 74]);
    expect(bound).toBeLessThan(objective);
    expect(solveOnce(workshop(), new Run()).objective).toBe(1100);
  });

  it('ends unfinished at a time limit, a node limit or a gap', () => {
    const run = new Run({ timeLimit: 0.1 });
    expect([solveOnce(endless(), run).status, run.stopped]).toEqual(['unfinished', 'time-limit']);
    expect(solveOnce(endless(24, 3), new Run(), { nodes: 0 }).status).toBe('unfinished');
    expect(solveOnce(endless(24, 3), new Run(), { iterations: 10 }).status).toBe('unfinished');
    expect(solveOnce(endless(24, 3), new Run(), { gap: 1 }).status).toBe('unfinished');
  });

  it('takes no bound from the narrower problem of completing a partial start', () => {
    const model = endless(24, 3);
    const waste = model.binary('waste', 1e4);
    const bounds: number[] = [];
    const { bound, objective } = solveOnce(model, new Run(), {
      start: [[waste, 1]],
      nodes: 20,
      onBound: (proven) => bounds.push(proven),
    });
    expect(objective).toBeLessThan(1e4);
    expect(Math.max(bound, ...bounds)).toBeLessThanOrEqual(objective);
  });

  it('completes a partial start', () => {
    const found: number[][] = [];
    solveOnce(workshop(), new Run(), { start: [[0, 2]], onSolution: (values) => found.push([...values]) });
    expect(found).toContainEqual([2, 19]);
    expect(found.at(-1)).toEqual([20, 10]);
  });

  it('reports a dead thread or a refusal as a typed error, and then works again', () => {
    withSolver(workshop(), new Run(), (solver) => {
      solver.solve();
      const { worker } = Connection.current();
      const kill = () => solveOnce(endless(), new Run(), { onSolution: () => void worker.terminate() });
      expect(kill).toThrow(expect.objectContaining({ code: 'SOLVER' }));
      expect(solver.solve().objective).toBe(1100);
      expect(() => solver.solve({ settings: { no_such_option: 1 } })).toThrow(
        expect.objectContaining({ code: 'SOLVER' }),
      );
      expect(solver.solve().objective).toBe(1100);
    });
  });

  it('serves a solve from within the callback of another', () => {
    withSolver(workshop(), new Run(), (inner) => {
      const objectives = [inner.solve().objective];
      const outer = solveOnce(workshop(2), new Run(), {
        onSolution: () => (objectives[1] ??= inner.solve().objective),
      });
      expect([...objectives, outer.objective]).toEqual([1100, 1100, 2200]);
    });
  });

  it('leaves the heap of HiGHS as it was after a thousand solves', () => {
    const heapAfter = (solves: number) => {
      for (let solve = 0; solve < solves; solve++) solveOnce(workshop(), new Run(), { relax: solve % 20 > 0 });
      return [Connection.current().worker.threadId, Connection.current()['heapBytes']];
    };
    expect(heapAfter(20)).toEqual(heapAfter(1000));
  });

  it('refuses a model past its memory, with the size and the cure', () => {
    const check = () => checkModelSize({ variables: 9e6, rows: 10, nonzeros: 2e7 }, 'Try less.');
    expect(check).toThrow(/9,000,000 variables.*Try less/);
  });
});

describeCbc('an exported model', () => {
  const folder = mkdtempSync(join(tmpdir(), 'crosslayer-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each(['lp', 'mps'])('has the same optimum in CBC, as %s', (extension) => {
    const model = workshop();
    model.offset = 7;
    const free = model.variable('e1 <= "Zürich"\nEnd', { lower: -Infinity, cost: -1 });
    model.row('', [[free, 2]], -5, 9);
    model.atMost('', [[1, 2]], 11);
    model.atMost('nothing', [], 0);
    const file = join(folder, `model.${extension}`);
    exportModel(model, file);
    expect(solveOnce(model, new Run()).objective).toBe(919.5);
    expect(cbcOptimum(file)).toBe(extension === 'lp' ? 919.5 : -919.5);
  });
});
