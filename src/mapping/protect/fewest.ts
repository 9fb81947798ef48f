// The fewest protected links, by logic-based Benders decomposition: choose links, try to route, rule out what fails.
import type { Problem } from '../../analysis/problem.js';
import type { Effort } from '../../milp/effort.js';
import type { Routes } from '../../network/layers.js';
import { tooFarApart } from '../augment/fewest.js';
import type { Obstacle } from '../candidate.js';
import { coreFails } from '../exact/core.js';
import { obstacleInPlant } from '../obstacles.js';
import { attempt, settle } from '../settle.js';
import type { ProtectionChoice } from './choice.js';
import { protecting, protectionBy, type Protection } from './protection.js';

export interface Counting {
  readonly protection?: Protection;
  /** No protection has fewer links. Infinity if there is none. */
  readonly least: number;
  /** Why there is none, if that is known. */
  readonly obstacle?: Obstacle;
}

const ROUND_WORK = 1e6;
/** What it may cost to ask whether a choice leaves a known conflict standing. */
const RECHECK_WORK = 2e7;

/** Decides one choice of links: its routes, or a proof that it has none, or neither. */
export function settleChoice(
  problem: Problem,
  links: readonly number[],
  effort: Effort,
): { protection?: Protection; obstacle?: Obstacle; routes: Routes } {
  const routed = (twinned: Problem): Routes | undefined => {
    const standing = settle(twinned, { effort }, attempt(twinned, effort));
    return standing.survivable ? standing.routes : undefined;
  };
  const current = protecting(problem, links);
  const { routes, survivable, obstacle } = settle(current, { effort }, attempt(current, effort));
  return { protection: protectionBy(problem, links, routed, survivable ? routes : undefined), obstacle, routes };
}

/** Choices come smallest first, so the first that survives is the least, unless an earlier one stayed undecided. */
export function fewestProtected(
  problem: Problem,
  choice: ProtectionChoice,
  known: Counting,
  { effort, met }: { effort: Effort; met?: Obstacle },
): Counting {
  const { run } = problem;
  const { protection } = known;
  let [size, undecided] = [known.least, Infinity];
  const conflicts = met ? [met] : [];
  const standing = (): Counting => ({ protection, least: Math.min(size, undecided) });
  while (size < (protection?.links.length ?? Infinity) && !effort.spent && !run.shouldStop()) {
    run.report({ phase: 'protect', best: protection?.links.length, bound: standing().least });
    effort.spend(ROUND_WORK);
    const { links, bound } = choice.shortest(size, effort);
    if (!links && bound < Infinity) break;
    if (!links) {
      size = Math.max(size + 1, choice.fewest(effort));
      continue;
    }
    if (choice.rejectsAsThin(links)) continue;
    const unmoved = stillStanding(protecting(problem, links), conflicts, effort);
    if (unmoved) {
      choice.ruleOut(links, unmoved);
      continue;
    }
    const searchOnly = tooFarApart(problem, size, protection?.links.length, effort);
    const found = settleChoice(problem, links, searchOnly ? effort.atMost(0) : effort);
    if (found.protection) return { ...standing(), protection: found.protection };
    if (searchOnly) break;
    if (found.obstacle) {
      const lasting = obstacleInPlant(problem, found.routes.slice(0, problem.layers.routes.length));
      if (lasting) return { least: Infinity, obstacle: lasting };
      choice.ruleOut(links, found.obstacle);
      conflicts.push(found.obstacle);
    } else {
      undecided = Math.min(undecided, size);
      choice.skip(links);
    }
  }
  return standing();
}

/** A known conflict that these backups do not resolve. Its few routers cost far less to try than the whole network. */
function stillStanding(problem: Problem, conflicts: readonly Obstacle[], whole: Effort): Obstacle | undefined {
  const effort = whole.atMost(RECHECK_WORK);
  return conflicts.findLast(
    ({ reason, routers }) => reason === 'competing-links' && !effort.spent && coreFails(problem, routers, { effort }),
  );
}
