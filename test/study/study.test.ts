import { existsSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { withProgressBar } from '../../src/cli/progress-bar.js';
import { generateNetwork, mapSync, studySync, studyToCsv } from '../../src/index.js';
import { aggregateStudy } from '../../src/study/aggregate.js';
import { hararyInstance } from '../../src/study/tables.js';
import { runStudyTask } from '../../src/study/task.js';
import { studyTasks } from '../../src/study/tasks.js';
import { fatalScenarios } from '../support/brute-force.js';
import { crosslayer, EXAMPLE, scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';

const scratch = scratchFolder();
const A1 = { algorithm: 'gen-smart', variant: 'a1', augment: true };
const SWEEP = {
  instances: [hararyInstance(3, 12)],
  algorithms: ['search', A1],
  seeds: 3,
  seed: 5,
  scenarioSizes: [1, 2],
};

describe('a study', () => {
  it('measures what brute force does, and takes means', () => {
    const { runs, cells } = studySync(SWEEP);
    const shares = [5, 6, 7].map((seed) => {
      const routed = mapSync(generateNetwork(hararyInstance(3, 12, seed)), { ...A1, seed });
      return 1 - fatalScenarios(routed, 2).length / ((18 * 17) / 2);
    });
    expect(cells.map(({ algorithm }) => algorithm)).toEqual(['search', 'gen-smart variant=a1 augment']);
    shares.forEach((share, at) => expect(runs[2 * at + 1].survived[2]).toBeCloseTo(share, 12));
    const mean = (shares[0] + shares[1] + shares[2]) / 3;
    expect(cells[1].survived[2].mean).toBeCloseTo(mean, 12);
    expect(cells[1].survived[2].standardError).toBeCloseTo(
      Math.hypot(...shares.map((x) => x - mean)) / Math.sqrt(6),
      12,
    );
  });

  it('gives the same when its tasks travel as JSON and run in any order', () => {
    const tasks = JSON.parse(JSON.stringify(studyTasks(SWEEP)));
    const runs = tasks.toReversed().map((task) => runStudyTask(task));
    expect(aggregateStudy(runs.toReversed())).toEqual(studySync(SWEEP).cells);
  });

  it('plans the tables at full size', () => {
    expect(['4.1', '5.2', '5.3', '5.4'].map((table) => studyTasks({ table }).length)).toEqual([5000, 2400, 2400, 2400]);
    const [own, other] = studyTasks({ table: '5.3', algorithms: [A1, 'search'] });
    expect(other).toMatchObject({ source: own.source, seed: own.seed, scenarioSizes: [2, 3] });
  });

  it('finds A3 and A4 at 100% in Table 5.2, and A1 below', () => {
    const { cells } = studySync({ table: '5.2', seeds: 2 });
    const perfect = (label) => cells.every(({ algorithm, survived }) => algorithm !== label || survived[1].mean === 1);
    expect(['A1', 'A3', 'A4'].map(perfect)).toEqual([false, true, true]);
  });

  it('claims no verdict in Table 4.1', () => {
    const task = studyTasks({ table: '4.1' }).find(({ instance }) => instance === '10 sites, k = 3');
    const routed = mapSync(generateNetwork({ ...task.source.generate, seed: 1 }), task.options);
    const { status, survived, length } = runStudyTask(task);
    expect([status, length]).toEqual([undefined, routed.result.length]);
    expect(survived[2]).toBeCloseTo(1 - fatalScenarios(routed, 2).length / 105, 1);
  });

  it('records a refusal and goes on, and keeps equal names apart', () => {
    const bridged = { ...sketch('A-B B-C C-A', 'A-B B-C'), name: '=x' };
    const study = studySync({ instances: [bridged, bridged], algorithms: ['smart', 'search'] });
    expect(study.runs.map(({ status }) => status)).toEqual(['refused', 'infeasible', 'refused', 'infeasible']);
    expect(studyToCsv(study).split('\n')[3]).toBe("'=x (2),smart,1,0,0,0,1,,,,,,");
  });

  it('stops between runs with those that are whole', () => {
    const stopFlag = new Int32Array(1);
    const stopped = studySync({ ...SWEEP, stopFlag, onProgress: () => (stopFlag[0] = 1) });
    expect(stopped).toEqual({ cells: [], runs: [], stopped: 'interrupt' });
    expect(studySync({ table: '5.4', timeLimit: 0.05 }).stopped).toBe('time-limit');
  });

  it.each([
    [{}, /one source of networks/],
    [{ table: '5.5' }, /table must be/],
    [{ ...SWEEP, algorithms: [] }, /not empty/],
    [{ ...SWEEP, algorithms: [{ seed: 2 }] }, /whole study/],
    [{ ...SWEEP, algorithms: ['smrt'] }, /smart/],
    [{ ...SWEEP, scenarioSizes: [0] }, /scenarioSizes/],
    [{ ...SWEEP, seeds: 1e9 }, /at most/],
  ])('refuses bad options %#', (options, message) => expect(() => studySync(options)).toThrow(message));
});

describe('the command', () => {
  afterEach(() => vi.restoreAllMocks());

  it('writes JSON and CSV, and nothing on a piped standard error', () => {
    const [csv, runsCsv] = [scratch('cells.csv'), scratch('runs.csv')];
    const specs = ['--generate', 'mesh sites=20 demands=1,5', '--algorithm', 'smart,circuit-smart augment'];
    const ran = crosslayer(['study', EXAMPLE, ...specs, '--seeds', '2', '--csv', csv, '--runs-csv', runsCsv, '--json']);
    expect([ran.status, ran.stderr, ran.json().cells.length, ran.json().runs.length]).toEqual([0, '', 4, 8]);
    expect(readFileSync(csv, 'utf8')).toBe(studyToCsv(ran.json()));
    expect(readFileSync(runsCsv, 'utf8').trim().split('\n')).toHaveLength(9);
  });

  it('reads ids that look like numbers, and lists of one id', () => {
    const ring = sketch('1-2 2-3 3-1', '1-2 2-3 3-1');
    ring.logical.links.forEach((link, at) => (link.id = ['7', '8', 'x'][at]));
    const specs = ['gen-smart tree=7,8 chords=x branches=7,8', 'augment-incidence-smart router-order=3,1,2'];
    const flags = specs.flatMap((spec) => ['--algorithm', spec]);
    const { runs } = crosslayer(['study', scratch('ring.json', ring), ...flags, '--json']).json();
    expect(runs.map(({ status }) => status)).toEqual(['survivable', 'survivable']);
  });

  it('writes nothing if one of its files cannot be written', () => {
    const csv = scratch('unwritten.csv');
    const ran = crosslayer(['study', '--table', '5.2', '--csv', csv, '-o', scratch('missing/out.json')]);
    expect([ran.status, existsSync(csv)]).toEqual([2, false]);
  });

  it('draws a bar on a terminal', async () => {
    const write = vi.fn();
    vi.stubEnv('TERM', 'xterm');
    vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY: true, write });
    await withProgressBar(new AbortController().signal, async (report) => {
      report({ phase: 'study', done: 1, total: 4 });
      await vi.waitUntil(() => write.mock.calls.length > 0, 30_000);
    });
    expect(write.mock.calls[0][0]).toMatch(/\[#{5}\.{15}\] 1 of 4/);
  });
});
