import type { Problem } from '../../analysis/problem.js';
import type { Effort } from '../../milp/effort.js';
import { reaches } from '../../milp/routing/bounds.js';
import { totalLength } from '../../network/layers.js';
import type { Candidate } from '../candidate.js';
import type { ExactDetails, Settings } from '../exact/options.js';
import { lastingObstacle } from '../obstacles.js';
import type { Standing } from '../settle.js';
import { Candidates } from './augmentation.js';
import { fewestLinks, type Counting } from './fewest.js';
import { Greedy } from './greedy.js';
import { degreeShortages, leastToAdd, shortagesAt, structuralOutages } from './shortages.js';
import { shortestAugmentation } from './shortest.js';

/** What the solver may spend on the count of added links, and then on the length. */
export interface Efforts {
  readonly count: Effort;
  readonly length: Effort;
}

/** Adds the fewest links that let the others survive, then seeks the least length. Without `efforts`, no solver runs. */
export function augment(
  problem: Problem,
  given: Standing,
  settings: Settings,
  efforts?: Efforts,
): Candidate<ExactDetails> {
  const { routes, obstacle, survivable } = given;
  if (survivable) return { routes, details: { fewestAdded: true, addedLowerBound: 0 } };
  const lasting = obstacle && lastingObstacle(problem, obstacle, routes);
  if (lasting) return { routes, obstacle: lasting };

  const candidates = new Candidates(problem.layers.logical.nodes, settings.candidates);
  const shortages = [...degreeShortages(problem), ...shortagesAt(problem, structuralOutages(problem) ?? [])];
  const least = Math.max(obstacle ? 1 : 0, leastToAdd(shortages));
  const greedy = new Greedy(problem, candidates);
  let counted: Counting = { augmentation: greedy.augmentation(routes, least), least, obstacle: greedy.obstacle };
  // Where the given links alone could not be decided, no count can be proven.
  if (efforts && least > 0 && !counted.obstacle)
    counted = fewestLinks(problem, candidates, { ...counted, given, shortages }, efforts.count);
  if (!counted.augmentation) return { routes, obstacle: counted.obstacle };

  const fewestAdded = counted.augmentation.added.length === counted.least;
  const details = { fewestAdded, addedLowerBound: counted.least };
  if (!efforts || counted.augmentation.added.length === 0) return { ...counted.augmentation, details };
  const { augmentation, bound } = shortestAugmentation(problem, counted.augmentation, {
    candidates,
    needy: obstacle?.routers,
    settings,
    effort: efforts.length,
  });
  const optimal = fewestAdded && reaches(bound, totalLength(problem.layers, augmentation.routes));
  return { ...augmentation, lowerBound: bound, optimal, details };
}
