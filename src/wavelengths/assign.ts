import { checkChannels, savedReach } from '../analysis/channels.js';
import { countingOnly } from '../analysis/loss/option.js';
import { savedFailureOptions, savedLimitOptions } from '../analysis/made-for.js';
import type { Problem } from '../analysis/problem.js';
import { CrosslayerError } from '../base/errors.js';
import { range, sameList, sum, union } from '../base/lists.js';
import { checkFlag, checkOptionNames, optionError, refuseOption } from '../base/options.js';
import { Run, RUN_OPTIONS } from '../base/run.js';
import { formatNumber } from '../base/text.js';
import { isObject } from '../base/values.js';
import { warnerFor } from '../base/warnings.js';
import { currentKernel } from '../kernel/select.js';
import { passes, verdictOn } from '../mapping/verdict.js';
import type { ResultDocument } from '../network/document.js';
import { fiberLinks } from '../network/layers.js';
import { dropChannels, lightpathsOf } from '../network/lightpaths.js';
import { exceeds, LIMIT_OPTIONS, limitOptionsOf, withLimits } from '../network/limits/stated.js';
import { namesOf } from '../network/names.js';
import { createNetwork, requireRoutes, resultDocument, withLogicalLayer } from '../network/network.js';
import type { Network, NetworkInput } from '../network/network.js';
import { FAILURE_OPTIONS, threatOf } from '../network/risks.js';
import type { Coloring } from './coloring.js';
import { Assigner } from './fewest.js';
import { pathsOf, writeChannels } from './paths.js';
import { reroute } from './reroute.js';
import type { Assignment, AssignOptions } from './result.js';
import type { Path } from './sections.js';

const ROUTE_OPTIONS = [...FAILURE_OPTIONS, ...LIMIT_OPTIONS, 'avoidableOnly'] as const;

const NO_REACH =
  'some links have regenerators, but no reach is known, so the links without channels get none. Give --reach.';

interface Outcome extends Pick<Assignment, 'status' | 'message' | 'short' | 'beyondReach' | 'violations'> {
  readonly coloring?: Coloring;
  readonly lowerBound?: number;
}

/**
 * Gives each link's route, and its backup, a wavelength: the same on all its fibers, none twice on a fiber, within each
 * fiber's `wavelengths`, and as few different ones as it can. Channels that the document has stay. With `reach`, it
 * places the fewest regenerators, where the wavelength may change. It returns a copy of the document with `channels`.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` if a link has no route, or channels that do not match its route.
 * Wavelengths that do not suffice are a result, not an error.
 * @example
 * ```ts
 * const { logical, result } = assignSync(mapSync(loadNetwork('examples/backbone.json')));
 * console.log(result.status, result.used, result.optimal, logical.links[0].channels);
 * ```
 */
export function assignSync(input: NetworkInput, options: AssignOptions = {}): ResultDocument<Assignment> {
  checkOptionNames(options, [...ROUTE_OPTIONS, ...RUN_OPTIONS, 'reach', 'reroute', 'fresh']);
  const [mayMove, fresh] = [checkFlag('reroute', options.reroute), checkFlag('fresh', options.fresh)];
  const idle = ROUTE_OPTIONS.find((name) => options[name] !== undefined && options[name] !== false);
  if (idle && !mayMove)
    refuseOption(`The option ${idle} needs reroute, as it is about new routes`, 'Use that, or leave it out.');
  const run = new Run(options);
  const given = withLogicalLayer(input, options);
  const reach = options.reach ?? (fresh ? Infinity : savedReach(given));
  if (typeof reach !== 'number' || !(reach > 0)) throw optionError('reach', 'a number above 0', reach);
  const network = fresh ? withoutChannels(given) : given;
  requireRoutes(network);
  if (options.reach === undefined && reach === Infinity && needsForgottenReach(network))
    warnerFor(input, options)(NO_REACH);
  const paths = pathsOf(network, reach);
  const problem = routingProblem(network, options, run);
  let outcome =
    faultOfGiven(network, paths, reach) ??
    color(network, paths, reach, mayMove ? run.within(run.secondsLeft() / 3) : run);
  if (mayMove && outcome.status !== 'assigned' && !outcome.violations)
    outcome = move(network, problem, paths, reach, outcome);
  return describe(network, problem, paths, reach, outcome);
}

/** The reach is saved in `result`, which any other command replaces. Regenerators show that there was one. */
function needsForgottenReach(network: Network): boolean {
  const lightpaths = lightpathsOf(network);
  return (
    lightpaths.some(({ channels }) => !channels) &&
    lightpaths.some(({ channels, regenerators }) => channels && regenerators.length > 0)
  );
}

function withoutChannels(network: Network): Network {
  const document = network.toJSON();
  for (const link of document.logical?.links ?? [])
    for (const role of ['route', 'backup'] as const) dropChannels(link, role);
  return createNetwork(document);
}

/** What the routes were made for, unless the options say otherwise. */
function routingProblem(network: Network, options: AssignOptions, run: Run): Problem {
  const { result } = network.document;
  const saved = { ...savedFailureOptions(network), ...savedLimitOptions(network) };
  const threat = threatOf(network.layers, {
    failures: options.failures ?? saved.failures,
    risks: options.risks ?? saved.risks,
  });
  const avoidableOnly = options.avoidableOnly ?? (isObject(result) && result.avoidableOnly === true);
  const limits = {
    maxLength: options.maxLength ?? saved.maxLength,
    maxStretch: options.maxStretch ?? saved.maxStretch,
  };
  return {
    layers: withLimits(network.layers, limits),
    threat: countingOnly(threat, { avoidableOnly }),
    kernel: currentKernel(),
    run,
  };
}

function faultOfGiven(network: Network, paths: Path[], reach: number): Outcome | undefined {
  if (!paths.some(({ given }) => given)) return undefined;
  const document = network.toJSON();
  writeChannels(network, document.logical?.links ?? [], paths);
  const violations = checkChannels(createNetwork(document), reach)?.violations ?? [];
  const message = 'The given channels cannot all be lit. Mend them, or assign all anew with --fresh.';
  return violations.length > 0 ? { status: 'infeasible', message, violations } : undefined;
}

function color(network: Network, paths: Path[], reach: number, run: Run): Outcome {
  const { length, wavelengths } = network.layers;
  const beyondReach = network.fiberIds(
    union(paths.map(({ route }) => route)).filter((fiber) => exceeds(length[fiber], reach)),
  );
  if (beyondReach.length > 0) {
    const where = namesOf(network.document).fibers(beyondReach);
    return {
      status: 'infeasible',
      beyondReach,
      message: `Regenerators stand only at sites, and the reach of ${formatNumber(reach)} does not span ${where}.`,
    };
  }
  const assigner = new Assigner(paths, wavelengths, run);
  const fits = assigner.placeAll();
  if (fits) {
    assigner.minimize();
    return { status: 'assigned', coloring: assigner.coloring, lowerBound: assigner.lowerBound };
  }
  const short = [...assigner.wavelengthsThatSuffice()].flatMap((needed, at) => {
    const fiber = network.fibers.ids[at];
    return needed > wavelengths[at] ? [{ fiber, wavelengths: wavelengths[at], load: assigner.loads[at], needed }] : [];
  });
  const message = assigner.overloaded
    ? 'Some fibers carry more lightpaths than they have wavelengths.'
    : fits === false
      ? 'Every fiber has enough wavelengths for its load, but the lightpaths cannot each keep one along the way.'
      : 'Found no assignment within the wavelengths, and no proof that there is none.';
  return { status: fits === false ? 'infeasible' : 'unknown', message, short, lowerBound: assigner.lowerBound };
}

function move(network: Network, problem: Problem, paths: Path[], reach: number, before: Outcome): Outcome {
  const { coloring, conflict } = reroute(network, problem, paths, reach);
  if (conflict)
    return { ...before, status: 'infeasible', message: `No routes both survive and fit. ${conflict.message}` };
  if (!coloring)
    return {
      ...before,
      status: 'unknown',
      message: 'Found no routes that both survive and fit, and no proof that there are none.',
    };
  const assigner = new Assigner(coloring.paths, coloring.wavelengths, problem.run);
  assigner.coloring = coloring;
  assigner.minimize();
  return { status: 'assigned', coloring: assigner.coloring, lowerBound: assigner.lowerBound };
}

/** Writes the outcome into a copy of the document, and has the checker and, for new routes, the verifier confirm it. */
function describe(
  network: Network,
  problem: Problem,
  paths: Path[],
  reach: number,
  outcome: Outcome,
): ResultDocument<Assignment> {
  const { coloring, lowerBound = 0, status, ...why } = outcome;
  const { layers, run } = problem;
  const lit = (coloring?.paths ?? paths).map(({ route }) => route);
  const routes = lit.slice(0, layers.routes.length);
  const moved = range(routes.length).filter((link) => !sameList(routes[link], paths[link].route));
  const document = resultDocument(network, routes, undefined);
  if (coloring)
    writeChannels(
      moved.length > 0 ? createNetwork(document) : network,
      document.logical.links,
      coloring.paths,
      coloring,
    );
  const written = createNetwork(document);
  const check = checkChannels(written, reach);
  const flaw = coloring && check && (check.violations.at(0)?.message ?? check.unassigned.at(0));
  if (flaw) throw new CrosslayerError('INTERNAL', `An assignment failed its check: ${flaw}. Please report this bug.`);
  const verdict =
    moved.length > 0 ? verdictOn(network, problem, { routes }, { explain: () => undefined }).verdict : undefined;
  if (verdict && !passes(verdict)) {
    if (verdict.stopped) throw run.stopError('verifying the new routes', 'Raise the limit.');
    throw new CrosslayerError('INTERNAL', 'New routes failed their check. Please report this bug.');
  }
  const load = fiberLinks(layers, lit).reduce((most, { length }) => Math.max(most, length), 0);
  const [used, bound] = [check?.used ?? 0, Math.max(load, lowerBound)];
  const madeFor = verdict ? problem : routingProblem(network, {}, run);
  const stopped = run.stopped ?? run.stepStopped;
  const result: Assignment = {
    status,
    used,
    lowerBound: bound,
    optimal: status === 'assigned' && used === bound,
    load,
    regenerators: sum(lightpathsOf(written).map(({ regenerators }) => regenerators.length)),
    ...(reach < Infinity && { reach }),
    ...why,
    ...(verdict && { moved: network.linkIds(moved) }),
    ...((verdict ?? savedFailureOptions(network).failures) && {
      failures: madeFor.threat.failures,
      risks: [...madeFor.threat.kinds],
    }),
    ...(madeFor.threat.avoidableOnly && { avoidableOnly: true }),
    ...limitOptionsOf(madeFor.layers),
    ...(stopped && { stopped }),
  };
  return Object.assign(document, { result });
}
