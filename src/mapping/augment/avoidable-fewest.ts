// The fewest added links that end all avoidable loss: choose links, try to route, rule out what fails.
import type { Problem } from '../../analysis/problem.js';
import { range, sum } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { fitsSolver } from '../../milp/model.js';
import type { RouterPair, Routes } from '../../network/layers.js';
import type { Scenario } from '../../network/risks.js';
import { searchWork } from '../exact/core.js';
import { unroutable } from '../exact/unroutable.js';
import { unroutableWithinLimits } from '../limit-obstacles.js';
import { clearBySolver, type Clearance } from '../loss/avoidable.js';
import { beyondRouting, soleLinks, strandedIn } from '../loss/stranded.js';
import { shortestRoutes } from '../shortest-paths.js';
import { withAdded, type Augmentation, type Candidates } from './augmentation.js';
import { addGreedily, clearQuickly, withoutNeedless } from './avoidable-greedy.js';
import { Choice } from './choice.js';
import type { Counting } from './fewest.js';
import { leastToAdd } from './shortages.js';

/** Parts of the routers that only added links can join. The other routers are of no help. */
type Split = readonly (readonly number[])[];

const MOST_OUTAGES = 2000;
const MOST_SOLE_LINKS = 2000;
const ROUND_WORK = 1e6;
/** Under wavelength limits there may be no augmentation and yet no end of choices. */
const WORK_WITHOUT_AUGMENTATION = 5e8;

/** `given` is what is known of the given links alone. Without `effort`, no solver runs. */
export function fewestToClear(problem: Problem, candidates: Candidates, given: Clearance, effort?: Effort): Counting {
  const lasting = unroutableWithinLimits(problem);
  if (lasting) return { least: 0, obstacle: lasting };
  const splits = splitsOf(problem, given.routes);
  const sole = soleLinks(problem, given.routes, MOST_SOLE_LINKS).map(({ routers }) => routers);
  const shortages = [...splits.flat(), ...sole].map((routers) => ({ routers, failed: [], missing: 1 }));
  const least = Math.max(given.obstacle ? 1 : 0, leastToAdd(shortages), leastToJoin(splits));
  const { augmentation: greedy, obstacle } = addGreedily(problem, candidates, given.routes);
  if (obstacle) return { least, obstacle };
  const crowded = effort && !greedy ? unroutable(problem, given.routes, effort) : undefined;
  if (crowded) return { least, obstacle: crowded };
  const augmentation = greedy && withoutNeedless(problem, greedy, least);
  const pairs = candidates.pairCount;
  const fits = effort?.affords(2 * pairs) && fitsSolver({ variables: pairs, rows: 0, nonzeros: 20 * pairs });
  // Where the given links alone could not be decided, no count can be proven.
  if (!effort || !fits || least === 0 || augmentation?.added.length === least) return { augmentation, least };

  const choice = new Choice(problem, candidates);
  try {
    for (const split of splits) choice.requireJoined(split);
    for (const routers of sole) choice.require({ routers, failed: [], missing: 1 });
    if (given.obstacle?.routers.length) choice.exclude([], given.obstacle.routers);
    const allowed =
      augmentation || candidates.list || problem.run.timed ? effort : effort.atMost(WORK_WITHOUT_AUGMENTATION);
    return byChoice(problem, choice, { augmentation, least, given }, allowed);
  } finally {
    choice.dispose();
  }
}

function byChoice(
  problem: Problem,
  choice: Choice,
  known: { augmentation?: Augmentation; least: number; given: Clearance },
  effort: Effort,
): Counting {
  const { layers, kernel, run } = problem;
  const { augmentation, given } = known;
  const everyRouter = range(layers.logical.nodes);
  let least = Math.max(known.least, choice.fewest(effort));
  while (least < (augmentation?.added.length ?? Infinity) && !effort.spent && !run.shouldStop()) {
    run.report({ phase: 'augment', best: augmentation?.added.length, bound: least });
    effort.spend(ROUND_WORK);
    const added: RouterPair[] | 'none' | 'undecided' = choice.shortest(least, effort);
    if (added === 'undecided') break;
    if (added === 'none') {
      least = Math.max(least + 1, choice.fewest(effort));
      continue;
    }
    const current = withAdded(problem, added);
    const routes = [...given.routes, ...shortestRoutes(kernel, current.layers).slice(given.routes.length)];
    const splits = splitsOf(current, routes);
    for (const split of splits) choice.requireJoined(split);
    if (splits.length > 0) continue;
    effort.spend(searchWork(current));
    const { obstacle, ...tried } = clearBySolver(current, clearQuickly(current, routes), effort);
    if (tried.clear) return { augmentation: { added, routes: tried.routes }, least };
    if (!obstacle) break;
    if (obstacle.scenario)
      for (const split of splitsOf(current, routes, [obstacle.scenario])) choice.requireJoined(split);
    choice.exclude(added, obstacle.routers.length > 0 ? obstacle.routers : everyRouter);
  }
  if (augmentation || least < Infinity)
    return { augmentation, least: Math.min(least, augmentation?.added.length ?? least) };
  const { routers = everyRouter, links = [], fibers = [] } = given.obstacle ?? {};
  return { least, obstacle: { reason: 'no-helpful-link', routers, links, fibers } };
}

/** The splits that no routing avoids, each once. */
function splitsOf(problem: Problem, routes: Routes, more?: readonly Scenario[]): Split[] {
  const outages = beyondRouting(problem, routes, more).slice(-MOST_OUTAGES);
  const splits = outages.flatMap((outage) => strandedIn(problem.layers, outage));
  return [...new Map(splits.map((split) => [split.join(' '), split])).values()];
}

/** It takes a link fewer than it has parts to mend a split, and no link mends two splits that share no router. */
function leastToJoin(splits: readonly Split[]): number {
  const taken = new Set<number>();
  const apart = splits
    .toSorted((a, b) => b.length - a.length)
    .filter(
      (split) => !split.flat().some((router) => taken.has(router)) && split.flat().every((router) => taken.add(router)),
    );
  return sum(apart.map(({ length }) => length - 1));
}
