import type { Random } from '../../base/random.js';
import type { Run } from '../../base/run.js';
import type { Mover } from './mover.js';
import { compare, FIRST_SIZE, improves, plus, type Score } from './score.js';

/** What the steps of the search for resilience share. */
export interface Descent {
  readonly mover: Mover;
  /** The links that may move. */
  readonly links: readonly number[];
  readonly random: Random;
  readonly run: Run;
}

/** Routes tried for a link in one move. */
const TRIES = 3;
const MOST_SWEEPS = 400;
/** The first temperature, in typical steps uphill. */
const HEAT = 1.5;

/**
 * Simulated annealing on the fatal scenarios of one size, which never lets anything more important get worse.
 * It leaves the best routes that it met.
 */
export function anneal({ mover, links, random, run }: Descent, start: Score, size: number, effort: number): void {
  const level = FIRST_SIZE + size - 1;
  const began = mover.effort;
  const settled = (score: Score): boolean => score.slice(0, level + 1).every((entry) => entry <= 0);
  let score = start;
  let best = { score, routes: [...mover.routes] };
  // The temperature follows what a step uphill typically costs, which differs by orders of magnitude among networks.
  const uphill = { total: 1, steps: 1 };
  for (let step = 0, done = 0; done < 1 && !settled(score) && !run.shouldStop(); step++) {
    done = Math.max(step / (MOST_SWEEPS * links.length), (mover.effort - began) / effort);
    run.report({ phase: 'resilience', done: Math.floor(100 * done), total: 100, best: best.score[level] });
    const move = mover.bestMove(random.pick(links), size, TRIES, true);
    if (!move) continue;
    const first = move.change.findIndex((entry, at) => entry !== 0 && at <= level);
    if (first >= 0 && move.change[first] > 0) {
      if (first < level) continue;
      uphill.total += move.change[level];
      uphill.steps++;
      const temperature = HEAT * (1 - done) * (uphill.total / uphill.steps);
      if (!(move.change[level] < -temperature * Math.log(1 - random.fraction()))) continue;
    }
    mover.setRoute(move.link, move.route);
    score = plus(score, move.change);
    if (compare(score, best.score) < 0) best = { score, routes: [...mover.routes] };
  }
  mover.setRoutes(best.routes);
}

/** Sweeps over the links, taking every move that improves the score, until none does or the effort is spent. */
export function descend({ mover, links, random, run }: Descent, size: number, effort: number): void {
  const end = mover.effort + effort;
  for (let improved = true; improved;) {
    improved = false;
    for (const link of random.shuffle([...links])) {
      if (mover.effort > end || run.shouldStop()) return;
      const move = mover.bestMove(link, size, TRIES);
      if (!move || !improves(move.change)) continue;
      mover.setRoute(link, move.route);
      improved = true;
    }
  }
}
