// The least length with a given number of added links.
import type { Problem } from '../../analysis/problem.js';
import { range } from '../../base/lists.js';
import type { Effort } from '../../milp/effort.js';
import { checkModelSize, fitsSolver } from '../../milp/model.js';
import { reaches } from '../../milp/routing/bounds.js';
import { sizeWithArcs } from '../../milp/routing/lightpaths.js';
import { segmentsOf } from '../../milp/routing/segments.js';
import { totalLength, type RouterPair } from '../../network/layers.js';
import { hasLinkLimits } from '../../network/limits/stated.js';
import { leastLength } from '../exact/least-length.js';
import type { Settings } from '../exact/options.js';
import { solveWhole, TOO_LARGE, wantsWholeModel, wholeModel } from '../exact/whole-model.js';
import { shortestRoutes } from '../shortest-paths.js';
import { betterAugmentation, copiesIn, withAdded, type Candidates, type Augmentation } from './augmentation.js';
import { byDistance } from './distances.js';
import { structuralOutages } from './shortages.js';

export interface Shortened {
  readonly augmentation: Augmentation;
  /** No augmentation with as many links is shorter. */
  readonly bound: number;
}

interface Means {
  readonly candidates: Candidates;
  /** Every augmentation has a link that ends at one of these. */
  readonly needy?: readonly number[];
  readonly settings: Settings;
  readonly effort: Effort;
}

/** Fractions of optional links weaken the LP so much that such a model is as slow as a far larger one. */
const OPTIONAL_LINK_HANDICAP = 20;
/** What a look at one candidate costs before any solve, for each given link. */
const PAIR_WORK = 200;

export function shortestAugmentation(problem: Problem, start: Augmentation, means: Means): Shortened {
  const { layers, kernel } = problem;
  const { settings, effort } = means;
  const floor = totalLength(layers, shortestRoutes(kernel, layers));
  const { routes = start.routes } = leastLength(withAdded(problem, start.added), {
    toBeat: start.routes,
    effort,
    gap: settings.gap,
  });
  const augmentation = { added: start.added, routes };
  const byOne = augmentation.added.length === 1 && !wantsWholeModel(settings);
  const shortened = byOne
    ? linkByLink(problem, augmentation, floor, means)
    : allAtOnce(problem, augmentation, floor, means);
  return { augmentation: shortened.augmentation, bound: Math.max(floor, shortened.bound) };
}

/** With one link to add, each can be tried, and a quick bound dismisses nearly all. */
function linkByLink(
  problem: Problem,
  start: Augmentation,
  floor: number,
  { candidates, needy, settings, effort }: Means,
): Shortened {
  const { layers, run } = problem;
  let [augmentation, bound] = [start, Infinity];
  for (const { pair, distance } of byDistance(layers, candidates.pairs(needy))) {
    const toBeat = totalLength(layers, augmentation.routes);
    if (reaches(floor + distance, toBeat) || effort.spent || run.shouldStop()) {
      return { augmentation, bound: Math.min(bound, floor + distance, toBeat) };
    }
    const current = withAdded(problem, [pair]);
    effort.spend(PAIR_WORK * layers.routes.length);
    if (structuralOutages(current)?.length) continue;
    const own = copiesIn(augmentation.added, pair) > 0 && augmentation.added[0][0] === pair[0];
    const found = leastLength(current, { toBeat: own ? augmentation.routes : toBeat, effort, gap: settings.gap });
    if (found.routes) augmentation = betterAugmentation(problem, augmentation, { added: [pair], routes: found.routes });
    bound = Math.min(bound, found.bound);
  }
  return { augmentation, bound: Math.min(bound, totalLength(layers, augmentation.routes)) };
}

/** The model with an optional link for each candidate, (6.35) and (6.36). */
function allAtOnce(
  problem: Problem,
  start: Augmentation,
  floor: number,
  { candidates, needy, settings, effort }: Means,
): Shortened {
  const { layers, threat, run } = problem;
  const count = start.added.length;
  const length = totalLength(layers, start.routes);
  const unproven = { augmentation: start, bound: floor };
  // Disjoint routes for one more link than there are cuts keep two routers joined, so further copies add nothing.
  const plain =
    threat.kinds.join() === 'fibers' &&
    layers.wavelengths.every((limit) => limit === Infinity) &&
    !hasLinkLimits(layers);
  const copies = Math.min(count, plain ? threat.failures + 1 : Infinity);
  const fits = (links: number): boolean => {
    const arcs = (layers.routes.length + links) * segmentsOf(layers).flat().length;
    if (wantsWholeModel(settings)) checkModelSize(sizeWithArcs(arcs), TOO_LARGE);
    return fitsSolver(sizeWithArcs(arcs)) && effort.affords(OPTIONAL_LINK_HANDICAP * arcs);
  };
  if (!fits(count > 1 ? candidates.pairCount : 0) || (run.shouldStop() && !settings.exportModel)) return unproven;
  const options = byDistance(layers, candidates.pairs(count === 1 ? needy : undefined))
    .filter(({ distance }) => reaches(length, floor + distance))
    .flatMap(({ pair }) =>
      range(Math.min(Math.max(copies, copiesIn(start.added, pair)), candidates.copies(pair))).map(() => pair),
    );
  if (!fits(options.length)) return unproven;

  const routing = wholeModel(problem, settings, { candidates: options, count });
  const given = layers.routes.length;
  const { best, bound } = solveWhole(problem, routing, { start: spread(start, options, given), effort, settings });
  if (!best) return { augmentation: start, bound };
  const added = options.filter((_, at) => best.routes[given + at]);
  return {
    augmentation: betterAugmentation(problem, start, { added, routes: best.routes.filter((route) => route) }),
    bound,
  };
}

/** An augmentation's routes, each in the place of its candidate. */
function spread(
  { added, routes }: Augmentation,
  options: readonly RouterPair[],
  given: number,
): Augmentation['routes'] {
  const left = new Set(added.keys());
  const ofOption = (option: RouterPair): Augmentation['routes'][number] => {
    const at = [...left].find((link) => copiesIn([added[link]], option) > 0);
    if (at === undefined) return undefined;
    left.delete(at);
    return added[at][0] === option[0] ? routes[given + at] : routes[given + at]?.toReversed();
  };
  return [...routes.slice(0, given), ...options.map(ofOption)];
}
