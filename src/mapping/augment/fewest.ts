// The fewest added links, by logic-based Benders decomposition: choose links, try to route, rule out what fails.
import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { fitsSolver } from '../../milp/model.js';
import type { RouterPair } from '../../network/layers.js';
import type { Obstacle } from '../candidate.js';
import { searchWork } from '../exact/core.js';
import { unroutable } from '../exact/unroutable.js';
import { obstacleInPlant } from '../obstacles.js';
import { attempt, settle, type Standing } from '../settle.js';
import { amongGiven, betterAugmentation, withAdded, type Candidates, type Augmentation } from './augmentation.js';
import { Choice } from './choice.js';
import { shortagesAt, structuralOutages, type Shortage } from './shortages.js';

export interface Counting {
  readonly augmentation?: Augmentation;
  /** No augmentation has fewer links. */
  readonly least: number;
  /** Why no augmentation exists. */
  readonly obstacle?: Obstacle;
}

interface Known extends Counting {
  /** Of the given links alone. */
  readonly given: Standing;
  readonly shortages: readonly Shortage[];
}

/** Once the count is proven, more rounds can only find shorter links. */
const SHORTENING_WORK = 1e8;
/** Under wavelength limits there may be no augmentation and yet no end of choices. */
const WORK_WITHOUT_AUGMENTATION = 5e8;
const ROUND_WORK = 1e6;

export function fewestLinks(problem: Problem, candidates: Candidates, known: Known, allowed: Effort): Counting {
  const { run } = problem;
  const { given, augmentation } = known;
  let { least } = known;
  const effortNow = (): Effort => {
    if (augmentation?.added.length === least) return allowed.atMost(SHORTENING_WORK);
    return augmentation || candidates.list || problem.run.timed ? allowed : allowed.atMost(WORK_WITHOUT_AUGMENTATION);
  };
  const crowded = augmentation ? undefined : unroutable(problem, given.routes, allowed);
  if (crowded) return { least, obstacle: crowded };
  let effort = effortNow();
  const pairs = candidates.pairCount;
  const fits = fitsSolver({ variables: pairs, rows: 0, nonzeros: 20 * pairs }) && effort.affords(pairs / 10);
  if (!fits || (least === 1 && augmentation?.added.length === 1) || run.shouldStop()) return { augmentation, least };

  const choice = new Choice(problem, candidates);
  const ruleOut = (added: readonly RouterPair[], { reason, routers, scenario }: Obstacle): void => {
    if (reason === 'forced-routes' && scenario) choice.requireAround(scenario, routers);
    choice.exclude(added, routers);
  };
  try {
    for (const shortage of known.shortages) choice.require(shortage);
    if (given.obstacle) ruleOut([], given.obstacle);
    while (!effort.spent && !run.shouldStop()) {
      run.report({ phase: 'augment', best: augmentation?.added.length, bound: least });
      effort.spend(ROUND_WORK);
      const added = choice.shortest(least, effort);
      if (added === 'undecided') break;
      if (added === 'none') {
        least = Math.max(least + 1, choice.fewest(effort));
        if (least === Infinity) return { least, obstacle: noHelpfulLink(problem, given) };
        if (least === augmentation?.added.length) effort = effortNow();
        continue;
      }
      const current = withAdded(problem, added);
      const outages = structuralOutages(current);
      if (outages?.length !== 0) {
        for (const shortage of shortagesAt(problem, outages ?? [])) choice.require(shortage);
        continue;
      }
      const tried = attempt(current, effort);
      if (!tried.survivable && tooFarApart(problem, least, augmentation?.added.length, effort)) break;
      const { routes, survivable, obstacle } = settle(current, { effort }, tried);
      if (survivable) return { augmentation: betterAugmentation(problem, augmentation, { added, routes }), least };
      if (!obstacle) break;
      const lasting = obstacleInPlant(current, routes);
      if (lasting) return { least, obstacle: amongGiven(problem, lasting) };
      ruleOut(added, obstacle);
    }
    return { augmentation, least };
  } finally {
    choice.dispose();
  }
}

/** Whether the effort cannot last to rule out each count from `least` up to the `known` one, at a search for each. */
export function tooFarApart(problem: Problem, least: number, known: number | undefined, effort: Effort): boolean {
  return known !== undefined && (known - least - 1) * searchWork(problem) > effort.left;
}

function noHelpfulLink({ layers }: Problem, { obstacle }: Standing): Obstacle {
  const { routers = range(layers.logical.nodes), links = [], fibers = [] } = obstacle ?? {};
  return { reason: 'no-helpful-link', routers, links, fibers };
}
