import { incidence, otherEnd } from '../base/graph.js';
import { pack, unpack, type PackedLists } from '../base/lists.js';
import type { FailureModel } from '../kernel/failures.js';

/** A longer bypass nearly always meets some failure, so it would cost more to find than it saves. */
const MOST_STEPS = 200;

/** For each class, links that rejoin the ends of all its links without it, or none where no short ones do. */
export function findBypasses({ logical, links, router }: FailureModel): PackedLists {
  const edges = incidence(logical);
  const downIn = new Int32Array(logical.from.length).fill(-1);
  const seenIn = new Int32Array(logical.nodes);
  const reachedBy = new Int32Array(logical.nodes);
  let search = 0;

  const rejoin = (link: number, failedClass: number, bypass: Set<number>): boolean => {
    const [source, target] = [logical.from[link], logical.to[link]];
    const queue = [source];
    seenIn[source] = ++search;
    for (let next = 0; seenIn[target] !== search; next++) {
      if (next === queue.length || next === MOST_STEPS) return false;
      for (const edge of edges[queue[next]]) {
        const head = otherEnd(logical, edge, queue[next]);
        if (downIn[edge] === failedClass || seenIn[head] === search) continue;
        seenIn[head] = search;
        reachedBy[head] = edge;
        queue.push(head);
      }
    }
    for (let at = target; at !== source; at = otherEnd(logical, reachedBy[at], at)) bypass.add(reachedBy[at]);
    return true;
  };

  return pack(
    unpack(links).map((down, failedClass) => {
      for (const link of down) downIn[link] = failedClass;
      const bypass = new Set<number>();
      return router[failedClass] < 0 && down.every((link) => rejoin(link, failedClass, bypass)) ? [...bypass] : [];
    }),
  );
}
