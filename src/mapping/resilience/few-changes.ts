import { sameList } from '../../base/lists.js';
import type { Route } from '../../network/layers.js';
import type { Descent } from './anneal.js';
import type { Move } from './mover.js';
import { compare, FIRST_SIZE, improves, plus, type Score } from './score.js';

/** Few moves are made, so each gets more care than in a sweep. */
const TRIES = 8;
const ROUNDS_A_LINK = 10;
const PROBES = 8;

/**
 * Improves the present routes by changing at most `most` of them. It takes the best moves greedily; then, again and
 * again, it undoes some, perhaps forces another, fills up greedily, and keeps the outcome if it is better.
 */
export function changeFew(descent: Descent, failures: number, most: number, effort: number): void {
  const { mover, links, random, run } = descent;
  const size = affordableSize(descent, failures, effort);
  const end = mover.effort + effort;
  // A round that has begun may finish, within reason.
  const changes = new Changes(descent, size, most, { survey: end + effort, leaders: end + 2 * effort });
  changes.fill();
  let best = { gain: changes.gain, routes: [...mover.routes] };
  for (let round = 0; round < ROUNDS_A_LINK * links.length && mover.effort < end && !run.shouldStop(); round++) {
    run.report({ phase: 'resilience', done: round });
    for (const link of random.shuffle(changes.changed()).slice(0, 1 + random.below(3))) changes.undo(link);
    const forced = mover.bestMove(random.pick(links), size, 1, true);
    if (forced) changes.take(forced);
    changes.fill(forced?.link);
    if (compare(changes.gain, best.gain) < 0) best = { gain: changes.gain, routes: [...mover.routes] };
    mover.setRoutes(best.routes);
    changes.gain = best.gain;
  }
}

/** Sizes past two only break ties, which is not worth leaving some links unexamined. */
function affordableSize({ mover, links, run }: Descent, failures: number, effort: number): number {
  const probes = links.filter((_, at) => at % Math.ceil(links.length / PROBES) === 0);
  for (let size = 3; size <= failures; size++) {
    const before = mover.effort;
    for (const link of probes) if (!run.shouldStop()) mover.moveTo(link, mover.routes[link], size);
    if (((mover.effort - before) / probes.length) * links.length > effort) return size - 1;
  }
  return failures;
}

/** The changes made so far to the routes that it started with. */
class Changes {
  /** The change in score. */
  gain: Score;
  private readonly original: readonly Route[];

  constructor(
    private readonly descent: Descent,
    private readonly size: number,
    private readonly most: number,
    /** The effort at which it stops asking all links for moves, and at which it stops scoring the best ones anew. */
    private readonly lastEffort: { survey: number; leaders: number },
  ) {
    this.original = [...descent.mover.routes];
    this.gain = new Array<number>(FIRST_SIZE + size + 2).fill(0);
  }

  changed(): number[] {
    return this.descent.links.filter((link) => !sameList(this.descent.mover.routes[link], this.original[link]));
  }

  take({ link, route, change }: Move): void {
    this.descent.mover.setRoute(link, route);
    this.gain = plus(this.gain, change);
  }

  undo(link: number): void {
    this.take(this.descent.mover.moveTo(link, this.original[link], this.size));
  }

  /** Takes the best move while there is one. A move changes few others' worth, so only the leader is scored anew. */
  fill(heldAtFirst?: number): void {
    const { mover, links, run } = this.descent;
    const propose = (link: number, lastEffort: number): Move[] => {
      const move = run.shouldStop() || mover.effort > lastEffort ? undefined : mover.bestMove(link, this.size, TRIES);
      return move && improves(move.change) ? [move] : [];
    };
    const bestFirst = (moves: Move[]): Move[] => moves.sort((a, b) => compare(a.change, b.change));
    const movable = (): readonly number[] => (this.changed().length < this.most ? links : this.changed());
    for (let held = heldAtFirst; ; held = undefined) {
      let queue = bestFirst(movable().flatMap((link) => (link === held ? [] : propose(link, this.lastEffort.survey))));
      if (queue.length === 0 && held === undefined) return;
      for (let fresh = new Set(queue); queue.length > 0;) {
        const [leader, ...rest] = queue;
        if (fresh.has(leader)) {
          this.take(leader);
          const allowed = new Set(movable());
          [queue, fresh] = [rest.filter(({ link }) => allowed.has(link)), new Set()];
        } else {
          const again = propose(leader.link, this.lastEffort.leaders);
          for (const move of again) fresh.add(move);
          queue = bestFirst([...again, ...rest]);
        }
      }
    }
  }
}
