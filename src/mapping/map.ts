import { countingOnly, type AvoidableOnlyOption } from '../analysis/loss/option.js';
import { checkChoice, checkFlag, checkOptionNames, refuseOption } from '../base/options.js';
import { Run, RUN_OPTIONS } from '../base/run.js';
import { listOf } from '../base/text.js';
import { currentKernel } from '../kernel/select.js';
import type { ResultDocument } from '../network/document.js';
import { limitedLinks, withLimits } from '../network/limits/stated.js';
import { namesOf } from '../network/names.js';
import { withLogicalLayer, type Network, type NetworkInput } from '../network/network.js';
import { FAILURE_OPTIONS, threatOf } from '../network/risks.js';
import type { Algorithm } from './algorithm.js';
import { AUTO, EXACT, SEARCH } from './algorithms.js';
import { autoDeciding } from './auto.js';
import type { ExactDetails } from './exact/options.js';
import { withLeastLoss } from './loss/with-least-loss.js';
import type { AlgorithmName, MapOptions } from './options.js';
import { withProtection } from './protect/option.js';
import { type ProtectDetails } from './protect/protect.js';
import { withResilience, type ResilienceDetails } from './resilience/objective.js';
import { judge, type Verdict } from './result.js';
import { shortestRoutes } from './shortest-paths.js';
import { withSizing, type SizingDetails } from './sizing/objective.js';
import { SMART_ALGORITHMS, type SmartDetails } from './smart/algorithms.js';
import type { OrPlantLimited } from './verdict.js';

/** The `result` of {@link mapSync}: the verdict, and what the algorithm has to add. */
export interface MapResult
  extends Verdict, ExactDetails, ProtectDetails, ResilienceDetails, SizingDetails, SmartDetails {}

const ALGORITHMS: Record<AlgorithmName, Algorithm<MapOptions, Partial<MapResult>>> = {
  auto: withSizing(withResilience(withLeastLoss(AUTO, 'auto'), autoDeciding), autoDeciding),
  search: withSizing(withResilience(withLeastLoss(SEARCH, 'search'))),
  exact: withLeastLoss(EXACT, 'exact'),
  'shortest-path': { options: [], run: ({ kernel, layers }) => ({ routes: shortestRoutes(kernel, layers) }) },
  ...SMART_ALGORITHMS,
};

const OWN_OPTIONS = [...new Set(Object.values(ALGORITHMS).flatMap(({ options }) => options))];
const ALL_OPTIONS = [
  ...FAILURE_OPTIONS,
  ...RUN_OPTIONS,
  'algorithm',
  'augment',
  'protect',
  'bound',
  'avoidableOnly',
  ...OWN_OPTIONS,
];

export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as AlgorithmName[];

/**
 * With `avoidableOnly`, a scenario counts against the routes only if it parts routers that fiber still joins. The status
 * is `plant-limited` if none does and the plant forces some loss.
 *
 * @example
 * ```ts
 * const { result } = mapSync(loadNetwork('examples/spur.json'), { avoidableOnly: true, augment: true });
 * console.log(result.status, result.added);
 * ```
 */
export function mapSync(
  input: NetworkInput,
  options: MapOptions & Required<AvoidableOnlyOption>,
): ResultDocument<OrPlantLimited<MapResult>, true>;
/**
 * Routes every link so that no scenario splits the routers, at the least total length that it can find. Whatever the
 * status, it returns a copy of the document with the best routes found: where not all can survive, those of the
 * least loss.
 *
 * @throws {@link CrosslayerError} for bad input or options. A network that cannot survive is a result, not an error.
 * @example
 * ```ts
 * const { logical, result } = mapSync(loadNetwork('examples/backbone.json'));
 * if (result.status === 'survivable') console.log(result.length, logical.links[0].route);
 * else console.log(result.conflict?.message ?? result.fatal);
 * ```
 */
export function mapSync(input: NetworkInput, options?: MapOptions): ResultDocument<MapResult, true>;
export function mapSync(
  input: NetworkInput,
  options: MapOptions & AvoidableOnlyOption = {},
): ResultDocument<MapResult, true> {
  return mapped(input, options, false);
}

/** For a result that is only printed or sent on: its `physical` is the network's own, and must not be changed. */
export function mapSharingPlant(input: NetworkInput, options: MapOptions = {}): ResultDocument<MapResult, true> {
  return mapped(input, options, true);
}

function mapped(
  input: NetworkInput,
  options: MapOptions & AvoidableOnlyOption,
  sharePlant: boolean,
): ResultDocument<MapResult, true> {
  checkOptionNames(options, ALL_OPTIONS);
  const algorithm = checkChoice('algorithm', options.algorithm ?? 'auto', ALGORITHM_NAMES);
  const augment = checkFlag('augment', options.augment);
  const bound = checkFlag('bound', options.bound) && options.objective !== 'capacity';
  refuseUnhonored(algorithm, options);
  const run = new Run(options);
  const network = withLogicalLayer(input, options);
  refuseLinkLimits(algorithm, network);
  const layers = withLimits(network.layers, options, options.maxChanges !== undefined);
  const problem = {
    layers,
    threat: countingOnly(threatOf(network.layers, options), options),
    kernel: currentKernel(),
    run,
  };
  const candidate = withProtection(problem, { algorithm, options, network }, (asked) =>
    ALGORITHMS[algorithm].run(asked, options, network),
  );
  // What added links cannot mend, backups cannot either.
  return judge(network, problem, candidate, { algorithm, augment: augment || options.protect, bound, sharePlant });
}

function refuseUnhonored(algorithm: AlgorithmName, options: MapOptions): void {
  for (const option of OWN_OPTIONS) {
    const isDefault = options[option] === (option === 'objective' ? 'length' : false);
    if (options[option] === undefined || isDefault || ALGORITHMS[algorithm].options.includes(option)) continue;
    refuseOption(
      `The algorithm ${algorithm} cannot honor the option ${option}`,
      `Leave it out, or use ${honoring(option)}.`,
    );
  }
}

/** The links whose own limits an algorithm cannot honor. One that can cap the length of all links honors them all. */
export function unhonoredLinks(algorithm: AlgorithmName, network: Network): string[] {
  return ALGORITHMS[algorithm].options.includes('maxLength') ? [] : network.linkIds(limitedLinks(network.layers));
}

function refuseLinkLimits(algorithm: AlgorithmName, network: Network): void {
  const links = unhonoredLinks(algorithm, network);
  if (links.length === 0) return;
  refuseOption(
    `The algorithm ${algorithm} cannot honor the maxLength, avoid or diverse of ${namesOf(network.document).links(links)}`,
    `Remove those, or use ${honoring('maxLength')}.`,
  );
}

function honoring(option: keyof MapOptions): string {
  const names = ALGORITHM_NAMES.filter((name) => ALGORITHMS[name].options.includes(option));
  return listOf(names, names.length, 'or');
}
