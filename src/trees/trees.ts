import type { BrokenLimit } from '../analysis/broken-limits.js';
import type { FatalScenario } from '../analysis/outage.js';
import { describeScenario } from '../analysis/outage.js';
import type { Problem } from '../analysis/problem.js';
import { CrosslayerError } from '../base/errors.js';
import { range } from '../base/lists.js';
import { checkChoice, checkFlag, checkOptionNames } from '../base/options.js';
import { Run, RUN_OPTIONS, type RunOptions, type StopReason } from '../base/run.js';
import { currentKernel } from '../kernel/select.js';
import type { Conflict } from '../mapping/conflict.js';
import { verdictOnKept } from '../mapping/kept-routes.js';
import { limitsForMap } from '../mapping/map-limits.js';
import { mapSync } from '../mapping/map.js';
import { verdictOn, type Status } from '../mapping/verdict.js';
import { fatalScenariosOf } from '../mapping/verifier.js';
import type { ResultDocument } from '../network/document.js';
import { isComplete, totalLength, type Route } from '../network/layers.js';
import { LIMIT_OPTIONS, withLimits, type LimitOptions } from '../network/limits/stated.js';
import { withinLimits } from '../network/limits/violations.js';
import { namesOf } from '../network/names.js';
import { createNetwork, requireRoutes, resultDocument, withLogicalLayer } from '../network/network.js';
import type { Network, NetworkInput } from '../network/network.js';
import { refuseBackups } from '../network/read-backups.js';
import { FAILURE_OPTIONS, threatOf, type FailureOptions, type RiskKind } from '../network/risks.js';
import { rivalOutages } from './bound.js';
import { distinctOutages, listOutages, protects, type Tree } from './outages.js';
import { packTrees } from './packing.js';
import { rerouteForFewerTrees } from './reroute.js';
import { smallestTreeSet } from './smallest.js';

/** Options of {@link protectionTreesSync}. */
export interface TreeOptions extends FailureOptions, LimitOptions, RunOptions {
  /** `exact` finds the fewest trees for the routes, with HiGHS. Default `'heuristic'`. */
  method?: 'heuristic' | 'exact';
  /** Builds routes and trees together, trading length for fewer trees. Default: only if some link has no route. */
  reroute?: boolean;
}

/** The `result` of {@link protectionTreesSync}. */
export interface TreeResult {
  /** As for `map`. There are trees only if it is `survivable`. */
  status: Status;
  /** How many risks may fail together. */
  failures: number;
  /** What can fail. */
  risks: RiskKind[];
  /** The link ids of each spanning tree. Every scenario leaves one of them joining the remaining routers. */
  trees: string[][];
  /** These routes need at least this many trees. */
  lowerBound: number;
  /** Whether it is proven that these routes need this many trees. */
  optimal: boolean;
  /** The total length of the routes. */
  length: number;
  /** With `infeasible`: why. */
  conflict?: Conflict;
  /** Unless `survivable`: some scenarios that the routes do not survive. */
  fatal?: FatalScenario[];
  /** The fibers that carry more links than they have wavelengths, if any. */
  overloaded?: string[];
  /** Every limit that the routes break, if any. */
  brokenLimits?: BrokenLimit[];
  /** Present if the run was cut short. */
  stopped?: StopReason;
}

/**
 * Finds a small protection tree set (section 7.3 of the dissertation): spanning trees of the IP layer, one of which
 * outlasts each scenario. It is a certificate of survivability that {@link checkProtectionTrees} checks.
 *
 * @throws {@link CrosslayerError} `PRECONDITION` if the routes are to be kept but a scenario splits them. Kept
 * routes that only break a limit give `infeasible`. `TIME_LIMIT` if time runs out before there is any tree set, and
 * `LIMIT` if the trees would list more than 20 million links in all.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const { trees, optimal } = protectionTreesSync(routed, { method: 'exact' }).result;
 * ```
 */
export function protectionTreesSync(input: NetworkInput, options: TreeOptions = {}): ResultDocument<TreeResult, true> {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...LIMIT_OPTIONS, ...RUN_OPTIONS, 'method', 'reroute']);
  const { method = 'heuristic', reroute, ...common } = options;
  const exact = checkChoice('method', method, ['heuristic', 'exact']) === 'exact';
  const run = new Run(options);
  const network = withLogicalLayer(input, options);
  refuseBackups(network, 'trees');
  const layers = withLimits(network.layers, options);
  const threat = threatOf(layers, options);
  const problem = { layers, threat, kernel: currentKernel(), run };
  const asked = { failures: threat.failures, risks: [...threat.kinds] };
  const moving = checkFlag('reroute', reroute ?? !isComplete(layers.routes));

  const mapped = moving ? mapSync(network, { ...common, ...limitsForMap(layers) }) : undefined;
  if (mapped && mapped.result.status !== 'survivable') {
    const { status, length, conflict, fatal, overloaded, brokenLimits, stopped } = mapped.result;
    const why = {
      ...(conflict && { conflict }),
      ...(fatal && { fatal }),
      ...(overloaded && { overloaded }),
      ...(brokenLimits && { brokenLimits }),
      ...(stopped && { stopped }),
    };
    return { ...mapped, result: { status, ...asked, ...noTrees(), length, ...why } } as ResultDocument<TreeResult>;
  }
  const given = mapped ? requireRoutes(createNetwork(mapped)) : survivingRoutes(network, problem);
  if (!moving && !withinLimits(problem, given)) {
    const verdict = verdictOnKept(network, problem, given);
    return resultDocument(network, given, { ...verdict, ...noTrees(), length: totalLength(layers, given) });
  }
  const { routes, trees, lowerBound } = certify(problem, given, moving, exact);
  // The trees are already found, so a stop must not cut this check short.
  const { verdict } = verdictOn(network, { ...problem, run: new Run() }, { routes });
  if (verdict.status !== 'survivable') throw failedCheck();
  return resultDocument(network, routes, {
    ...verdict,
    trees: trees.map((tree) => network.linkIds(range(tree.length).filter((link) => tree[link]))),
    lowerBound,
    optimal: trees.length === lowerBound,
    length: totalLength(layers, routes),
    ...(run.stopped && { stopped: run.stopped }),
  });
}

function noTrees(): Pick<TreeResult, 'trees' | 'lowerBound' | 'optimal'> {
  return { trees: [], lowerBound: 1, optimal: false };
}

function survivingRoutes(network: Network, problem: Problem): readonly Route[] {
  const routes = requireRoutes(network);
  const fatal = fatalScenariosOf(problem, routes);
  if (!fatal) throw problem.run.stopError('verifying the routes', 'Raise the limit.');
  if (fatal.length === 0) return routes;
  const { risks, routers } = describeScenario(network, routes, problem.threat.risks, fatal[0]);
  const cause = `${risks.length > 0 ? `losing ${namesOf(network.document).risks(risks)}` : 'the lack of links'} cuts off ${namesOf(network.document).routers(routers)}`;
  throw new CrosslayerError('PRECONDITION', `These routes have no protection trees: ${cause}. Use --reroute.`);
}

function certify(
  problem: Problem,
  given: readonly Route[],
  moving: boolean,
  exact: boolean,
): { routes: readonly Route[]; trees: readonly Tree[]; lowerBound: number } {
  const { layers, threat, run } = problem;
  const { logical } = layers;
  let routes = given;
  let outages = distinctOutages(listOutages(layers, routes, threat));
  let rivals = rivalOutages(logical, outages);
  let trees: readonly Tree[] | undefined = packTrees(logical, outages, rivals.length, run);
  if (!trees) throw run.stopError('looking for the first tree set', 'Raise the limit.');
  if (moving) {
    ({ routes, trees } = rerouteForFewerTrees(problem, { routes, trees }));
    outages = distinctOutages(listOutages(layers, routes, threat));
    rivals = rivalOutages(logical, outages);
  }
  const smallest = exact ? smallestTreeSet(logical, outages, rivals, trees, run) : { trees, proven: false };

  const covered = outages.every((outage) => smallest.trees.some((tree) => protects(tree, outage)));
  if (!covered) throw failedCheck();
  const lowerBound = smallest.proven ? smallest.trees.length : Math.max(1, rivals.length);
  return { routes, trees: smallest.trees, lowerBound };
}

function failedCheck(): CrosslayerError {
  return new CrosslayerError('INTERNAL', 'A tree set did not pass its check. Please report this bug.');
}
