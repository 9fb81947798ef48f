// Routes a network in which some links are protected already. The algorithms see each backup as a twin.
import type { Problem } from '../../analysis/problem.js';
import { range, union } from '../../base/lists.js';
import { linksBehind, protectedLinks, withTwins } from '../../network/backups.js';
import { lengthsWithout, linkSites, withLinks, type Layers, type Route } from '../../network/layers.js';
import { limitsOf } from '../../network/limits/stated.js';
import { risksMet } from '../../network/limits/violations.js';
import type { Candidate, Obstacle } from '../candidate.js';
import type { ExactDetails } from '../exact/options.js';
import { GRACE_SECONDS, survives } from '../verifier.js';
import type { ProtectDetails } from './protect.js';
import { withDiverseTwins } from './protection.js';

type Answer = Candidate<ExactDetails & ProtectDetails>;

/**
 * Live protection is worth more than length, so protected links keep both their routes. They move only if that lets the
 * network survive, or do so with fewer added or protected links. Every proof comes from the run in which they may move.
 */
export function withGivenBackups(problem: Problem, solve: (twinned: Problem) => Answer): Answer {
  const { layers } = problem;
  const twinned = protectedLinks(layers);
  const free = withTwins(layers, twinned);
  const held = holding(problem, free, twinned);
  const on = (some: Layers): Answer => folded(layers, twinned, solve({ ...problem, layers: some }));
  const extras = ({ added = [], backups }: Answer): number =>
    added.length + protectedLinks({ backups }).length - twinned.length;

  const kept = on(held);
  const keptHolds = holds(problem, kept);
  if (held === free || (keptHolds && extras(kept) === 0)) return kept;
  const moved = on(free);
  if (holds(problem, moved) && (!keptHolds || extras(moved) < extras(kept))) return restored(problem, moved);
  const { routes, added, backups } = kept;
  if (!keptHolds) return { routes, added, backups, obstacle: moved.obstacle, lossBound: moved.lossBound };
  const least = moved.details?.addedLowerBound ?? moved.details?.protectedLowerBound ?? 0;
  const fewest = least === extras(kept);
  const details = added?.length
    ? { fewestAdded: fewest, addedLowerBound: least }
    : { fewestProtected: fewest, protectedLowerBound: least };
  return { ...kept, optimal: fewest && kept.optimal === true, details };
}

/** The twinned layers with the protected links pinned. They are `free` itself if that changes nothing. */
function holding(problem: Problem, free: Layers, twinned: readonly number[]): Layers {
  const { routes, backups = [] } = problem.layers;
  const apart = twinned.filter((link) => {
    const [met, alsoMet] = [routes[link], backups[link]].map((route) => risksMet(problem, link, route ?? []));
    return !met.some((risk) => alsoMet.includes(risk));
  });
  const diverse = withDiverseTwins(free, twinned, apart);
  if (twinned.every((link) => free.pinned[link])) return diverse;
  const pinned = free.pinned.slice().fill(1, routes.length);
  for (const link of twinned) if (routes[link]) pinned[link] = 1;
  return { ...diverse, pinned };
}

/** An answer for the links, their twins and any added links, with the twins as backups again. */
function folded(layers: Layers, twinned: readonly number[], answer: Answer): Answer {
  const count = layers.routes.length;
  const backups = range(count).map((link): Route | undefined => answer.backups?.[link]);
  twinned.forEach((link, at) => (backups[link] = answer.routes[count + at]));
  const behind = (links: readonly number[]): number[] =>
    linksBehind({ routes: answer.routes.slice(0, count + twinned.length), twinned }, links);
  const isTwin = (link: number): boolean => link >= count;
  const obstacle: Obstacle | undefined = answer.obstacle && {
    ...answer.obstacle,
    links: behind(answer.obstacle.links),
    backups: answer.obstacle.links.filter(isTwin).length,
    limits: answer.obstacle.limits?.map((broken) => {
      return { ...broken, links: behind(broken.links), backup: broken.links.every(isTwin) };
    }),
  };
  return { ...answer, routes: answer.routes.toSpliced(count, twinned.length), backups, obstacle };
}

function holds(problem: Problem, { routes, added = [], backups }: Answer): boolean {
  const layers = { ...withLinks(problem.layers, added), backups };
  return survives({ ...problem, layers, run: problem.run.withGrace(GRACE_SECONDS) }, routes);
}

/**
 * To an algorithm, a backup that is not needed belongs on the shortest path, beside its route. Where that does no harm,
 * this gives each link its two routes back, or else a backup that shares no risk with its new route.
 */
function restored(problem: Problem, moved: Answer): Answer {
  const { layers, threat, kernel, run } = problem;
  const plant = kernel.graph(layers.plant, layers.length);
  let answer = moved;
  for (const link of protectedLinks(layers).filter((one) => !layers.pinned[one])) {
    const route = answer.routes[link] ?? [];
    const met = risksMet(problem, link, route).map((risk) => threat.risks[risk].fibers);
    const closed = union([route, limitsOf(layers, link).avoid, ...met]);
    const pairs = [
      [layers.routes[link], layers.backups?.[link]],
      [route, plant.shortestPath(...linkSites(layers, link), lengthsWithout(layers, closed))],
    ];
    const { routes, backups } = answer;
    const offers = pairs
      .filter((pair) => pair.every(Boolean))
      .map(([own, backup]) => ({ ...moved, routes: routes.with(link, own), backups: backups?.with(link, backup) }));
    answer = offers.find((offer) => !run.shouldStop() && holds(problem, offer)) ?? answer;
  }
  plant.dispose();
  return { ...answer, optimal: false };
}
