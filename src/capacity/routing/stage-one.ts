import { plantInPieces } from '../../analysis/loss/loss.js';
import { countingAll } from '../../analysis/loss/option.js';
import { range, sameList } from '../../base/lists.js';
import type { StopReason } from '../../base/run.js';
import { tidy } from '../../base/values.js';
import { describeConflict, type Conflict } from '../../mapping/conflict.js';
import { againstSurvivableRisks } from '../../mapping/loss/pieces.js';
import { plantMayLose } from '../../mapping/loss/with-least-loss.js';
import { survives } from '../../mapping/verifier.js';
import { isComplete, type Routes } from '../../network/layers.js';
import type { Network } from '../../network/network.js';
import { attains } from '../amounts.js';
import type { Settings } from '../options.js';
import type { BendersRound } from '../result.js';
import { unlessTooLarge } from '../too-large.js';
import { fullValue, type Objective } from '../traffic/objective.js';
import { allot, type Allotment } from '../traffic/traffic.js';
import { solveBenders } from './benders.js';
import { solveMonolithic } from './monolithic.js';
import { shortenRoutes, type Rerouting } from './mover.js';
import { relieve } from './relieve.js';
import type { FirstRoutes } from './survivable.js';

/** Routes and their traffic. Where routes were free, the bound holds for all that survive. */
export interface StageOne extends Allotment {
  readonly routes: Routes;
  /** Other survivable routes that were met on the way. */
  readonly alternatives: readonly Pick<StageOne, 'routes' | 'value'>[];
  /** Whether the proof was given up, as its model would not fit the solver. */
  readonly tooLarge?: boolean;
  readonly conflict?: Conflict;
  readonly rounds?: BendersRound[];
  readonly stopped?: StopReason;
}

/** The part of the time left that stage 1 may take, as a plan needs its detours too. */
export const TIME_SHARE = 0.6;

export function stageOne(
  network: Network,
  asked: Rerouting,
  objective: Objective,
  settings: Settings,
  first: FirstRoutes,
  keep: boolean,
): StageOne {
  const { layers, threat, run } = asked;
  const problem = { ...asked, run: run.within(TIME_SHARE * run.secondsLeft()) };
  const loaded = (routes: Routes): StageOne => {
    // Spare capacity makes every demand fit, so the traffic matters only where it is to choose the routes.
    const unlimited = settings.goal === 'spare' && (keep || !settings.exact);
    const capacity = unlimited ? layers.capacity.map(() => Infinity) : layers.capacity;
    return { ...allot(capacity, routes, objective, settings, run), routes, alternatives: [], conflict: first.conflict };
  };
  if (keep || first.conflict) return loaded(first.routes);

  const bound = fullValue(objective);
  const found = survivableRoutings(problem, objective, settings, first.routes).map(loaded);
  const start = found.reduce<StageOne | undefined>((a, b) => (a && attains(a.value, b.value) ? a : b), undefined);
  const finish = (best: StageOne, more: Partial<StageOne>): StageOne => {
    const alternatives = found.filter(({ routes }) => routes !== best.routes);
    return { ...best, ...more, alternatives, stopped: problem.run.stopped };
  };
  const fallback = start ?? loaded(first.routes);
  if (!settings.exact || !isComplete(first.routes)) return finish(fallback, { bound });
  if (start && attains(start.value, bound)) {
    const round = { best: tidy(bound), bound: tidy(bound), feasibilityCuts: 0, optimalityCuts: 0 };
    return finish(start, { bound, rounds: settings.method === 'benders' ? [round] : undefined });
  }

  const modeled = asModeled(problem);
  if (!modeled) return finish(fallback, { bound });
  const incumbent = start && { routes: start.routes, objective: start.value };
  const solution = unlessTooLarge(run, () =>
    settings.method === 'benders'
      ? solveBenders(modeled, objective, incumbent)
      : { ...solveMonolithic(modeled, objective, incumbent), rounds: undefined },
  );
  if (!solution) return finish(fallback, { bound, tooLarge: true });
  const { rounds, ...outcome } = solution;
  if (outcome.status === 'infeasible' && !settings.augment) {
    const [routers, links] = [range(layers.logical.nodes), range(first.routes.length)];
    const conflict = describeConflict(network, threat, { reason: 'competing-links', routers, links, fibers: [] });
    return finish(fallback, { bound, rounds, conflict });
  }
  let best = fallback;
  if (threat.avoidableOnly && outcome.best && !survives(asked, outcome.best.routes))
    return finish(fallback, { bound: Math.max(fallback.value, Math.min(bound, outcome.bound)), rounds });
  if (outcome.best && !(start && attains(start.value, outcome.best.objective))) {
    const solved = loaded(outcome.best.routes);
    const shortened = loaded(shortenRoutes(asked, solved.routes, solved.carried));
    best = [shortened, solved].find(({ value }) => !start || value > start.value) ?? fallback;
  }
  const proven = outcome.status === 'optimal' && !run.stopped ? best.value : Math.min(bound, outcome.bound);
  return finish(best, { bound: Math.max(best.value, proven), rounds });
}

/**
 * The models know only scenarios that must be survived. Under `avoidableOnly` they get the single risks that leave the
 * plant whole, so their bounds hold but their routes must be checked. Undefined if the plant is in pieces.
 */
function asModeled(problem: Rerouting): Rerouting | undefined {
  if (!problem.threat.avoidableOnly) return problem;
  const plain = { ...problem, threat: countingAll(problem.threat) };
  if (!plantMayLose(plain)) return plain;
  return plantInPieces(problem.layers) ? undefined : { ...problem, ...againstSurvivableRisks(plain) };
}

/** The document's own routes come first, as live lightpaths are costly to move and so should win a tie. */
function survivableRoutings(
  problem: Rerouting,
  objective: Objective,
  { goal, method }: Settings,
  first: Routes,
): Routes[] {
  if (method === 'widest-path') return [];
  const starts = [problem.layers.routes, first].filter((routes) => isComplete(routes) && survives(problem, routes));
  const all = starts.flatMap((routes) => [routes, relieve(problem, routes, objective, goal !== 'spare')]);
  const same = (a: Routes, b: Routes): boolean => a.every((route, link) => sameList(route ?? [], b[link] ?? []));
  return all.filter((routes, at) => all.findIndex((other) => same(routes, other)) === at);
}
