import { describeScenario, outageOf, partsAfter } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import { listRisks } from '../analysis/wording.js';
import { named } from '../base/text.js';
import { describeConflict, type Conflict } from '../mapping/conflict.js';
import { findObstacle, linksLeaving } from '../mapping/obstacles.js';
import { assertWellFormed, fatalScenariosOf, GRACE_SECONDS } from '../mapping/verifier.js';
import { isComplete, type Routes } from '../network/layers.js';
import { overloadedFibers } from '../network/limits/violations.js';
import type { Network } from '../network/network.js';
import type { Scenario } from '../network/risks.js';
import type { Plan, Restoration } from './result.js';

const FATAL_SHOWN = 10;

export type RouteVerdict = Pick<Plan, 'status' | 'conflict' | 'fatal' | 'overloaded'>;

/** Passes the routes through the verifier. Routes that are `fixed` and fail are a proof, as nothing else was allowed. */
export function judgeRoutes(
  network: Network,
  asked: Problem,
  routes: Routes,
  fixed: boolean,
  proof?: Conflict,
): RouteVerdict {
  const { layers, threat } = asked;
  const problem = { ...asked, run: asked.run.withGrace(GRACE_SECONDS) };
  assertWellFormed(layers, routes);
  const fatal = fatalScenariosOf(problem, routes, FATAL_SHOWN);
  const overloaded = network.fiberIds(overloadedFibers(layers, routes));
  if (fatal?.length === 0 && overloaded.length === 0 && isComplete(routes)) return { status: 'survivable' };
  if (!fatal) asked.run.markStopped();
  const conflict = proof ?? (fixed ? conflictOfKept(network, problem, fatal?.[0]) : undefined);
  return {
    status: conflict ? 'infeasible' : 'unknown',
    ...(conflict && { conflict }),
    ...(fatal?.length && { fatal: fatal.map((scenario) => describeScenario(network, routes, threat.risks, scenario)) }),
    ...(overloaded.length > 0 && { overloaded }),
  };
}

function conflictOfKept(network: Network, problem: Problem, fatal?: Scenario): Conflict | undefined {
  const { layers, threat } = problem;
  const obstacle = findObstacle(problem, layers.routes);
  if (obstacle) return describeConflict(network, threat, obstacle);
  if (fatal) {
    const outage = outageOf(layers.routes, threat.risks, fatal);
    const [{ fibers }, parts] = [outage, partsAfter(layers, outage)];
    const routers = parts.slice(1).flat();
    const links = linksLeaving(layers, routers);
    const conflict = describeConflict(network, threat, {
      reason: 'forced-routes',
      routers,
      links,
      fibers,
      scenario: fatal,
    });
    const loss = `losing ${listRisks(conflict.risks ?? [])} cuts off ${named('router', conflict.routers)}`;
    return {
      ...conflict,
      message: `On the document's routes, ${loss}. Let them change with --reroute, or use --augment.`,
    };
  }
  const fibers = overloadedFibers(layers, layers.routes);
  if (fibers.length === 0) return undefined;
  const links = layers.routes.flatMap((route, link) => (route?.some((fiber) => fibers.includes(fiber)) ? [link] : []));
  const conflict = describeConflict(network, threat, { reason: 'wavelengths', routers: [], links, fibers });
  const crowding = `The document's routes put more links on ${named('fiber', conflict.fibers)} than there are wavelengths`;
  return { ...conflict, message: `${crowding}. Let them change with --reroute, or raise the limit.` };
}

/** No spare capacity makes up for missing wavelengths, so a plan with a blocked link is not survivable. */
export function judgeBlocking(
  verdict: RouteVerdict,
  restoration: readonly Restoration[],
  proven: boolean,
): RouteVerdict {
  const entry = restoration.find(({ blocked }) => blocked);
  if (!entry?.blocked || verdict.status !== 'survivable') return verdict;
  if (!proven) return { status: 'unknown' };
  const { risks, failed, blocked } = entry;
  const lack = `losing ${listRisks(risks)} leaves too few wavelengths to restore ${named('link', blocked)} beside the others`;
  const message = `On these routes, ${lack}. Raise the wavelength limits, or add fiber.`;
  return {
    status: 'infeasible',
    conflict: { reason: 'wavelengths', message, routers: [], links: blocked, fibers: failed, risks },
  };
}
