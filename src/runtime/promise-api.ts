import type { AuditOptions } from '../analysis/audit.js';
import type { Availability, AvailabilityOptions } from '../analysis/availability/availability.js';
import type { AvoidableOnlyOption } from '../analysis/loss/option.js';
import type { SampleOptions, Sampling } from '../analysis/sample.js';
import type { Check, CheckOptions, Verification, VerifyOptions } from '../analysis/verify.js';
import type { CrossLayerCut, CrossLayerCutOptions } from '../analysis/weakness/min-cut.js';
import type { Weakness, WeaknessOptions } from '../analysis/weakness/weakness.js';
import type { ProvisionOptions } from '../capacity/options.js';
import type { Plan } from '../capacity/result.js';
import type { MapResult } from '../mapping/map.js';
import type { MapOptions } from '../mapping/options.js';
import type { Robustness } from '../mapping/smart/protected-cuts.js';
import type { SurvivabilityIndex, SurvivabilityIndexOptions } from '../mapping/smart/survivability-index.js';
import type { OrPlantLimited } from '../mapping/verdict.js';
import type { ResultDocument } from '../network/document.js';
import type { NetworkInput } from '../network/network.js';
import type { Trench, TrenchOptions } from '../network/trenches/trenches.js';
import type { TreeOptions, TreeResult } from '../trees/trees.js';
import type { UpgradeOptions } from '../upgrade/options.js';
import type { UpgradeResult } from '../upgrade/result.js';
import { onPool } from './on-pool.js';

/**
 * With `avoidableOnly`, the status may also be `plant-limited`. It is {@link mapSync} on the worker pool.
 *
 * @example
 * ```ts
 * const { result } = await map(loadNetwork('examples/backbone.json'), { avoidableOnly: true });
 * console.log(result.status, result.loss);
 * ```
 */
export function map(
  network: NetworkInput,
  options: MapOptions & Required<AvoidableOnlyOption>,
): Promise<ResultDocument<OrPlantLimited<MapResult>, true>>;
/**
 * Routes every link so that no scenario splits the routers. It is {@link mapSync} on the worker pool.
 *
 * @example
 * ```ts
 * const { result } = await map(loadNetwork('examples/backbone.json'), { signal: AbortSignal.timeout(30_000) });
 * console.log(result.status, result.length);
 * ```
 */
export function map(network: NetworkInput, options?: MapOptions): Promise<ResultDocument<MapResult, true>>;
export function map(network: NetworkInput, options: MapOptions = {}): Promise<ResultDocument<MapResult, true>> {
  return onPool('map', network, options);
}

/**
 * Counts the fatal scenarios of existing routes. It is {@link verifySync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * const { survivable, failures } = await verify(routed, { failures: 2 });
 * console.log(survivable, failures[1].disconnecting);
 * ```
 */
export function verify(network: NetworkInput, options: VerifyOptions = {}): Promise<Verification> {
  return onPool('verify', network, options);
}

/**
 * Says only whether existing routes survive. It is {@link checkSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log((await check(routed)).survivable);
 * ```
 */
export function check(network: NetworkInput, options: CheckOptions = {}): Promise<Check> {
  return onPool('check', network, options);
}

/**
 * Estimates the share of fatal scenarios. It is {@link sampleSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * const { failures } = await sample(routed, { failures: 3, samples: 1000 });
 * console.log(failures[2].share);
 * ```
 */
export function sample(network: NetworkInput, options: SampleOptions = {}): Promise<Sampling> {
  return onPool('sample', network, options);
}

/**
 * With `avoidableOnly`, the status may also be `plant-limited`. It is {@link provisionSync} on the worker pool.
 *
 * @example
 * ```ts
 * const { result } = await provision(loadNetwork('examples/backbone.json'), { avoidableOnly: true });
 * console.log(result.status, result.loss);
 * ```
 */
export function provision(
  network: NetworkInput,
  options: ProvisionOptions & Required<AvoidableOnlyOption>,
): Promise<ResultDocument<OrPlantLimited<Plan>, true>>;
/**
 * Plans traffic, detours and spare capacity. It is {@link provisionSync} on the worker pool.
 *
 * @example
 * ```ts
 * const { result } = await provision(loadNetwork('examples/backbone.json'), { goal: 'spare' });
 * console.log(result.spare.total);
 * ```
 */
export function provision(network: NetworkInput, options?: ProvisionOptions): Promise<ResultDocument<Plan, true>>;
export function provision(network: NetworkInput, options: ProvisionOptions = {}): Promise<ResultDocument<Plan, true>> {
  return onPool('provision', network, options);
}

/**
 * Finds spanning trees of which one outlasts each scenario. It is {@link protectionTreesSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log((await protectionTrees(routed)).result.trees);
 * ```
 */
export function protectionTrees(
  network: NetworkInput,
  options: TreeOptions = {},
): Promise<ResultDocument<TreeResult, true>> {
  return onPool('protectionTrees', network, options);
}

/**
 * Counts the IP layer's cuts that the routes protect. It is {@link robustnessSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log((await robustness(routed, { failures: 2 })).share);
 * ```
 */
export function robustness(network: NetworkInput, options: AuditOptions = {}): Promise<Robustness> {
  return onPool('robustness', network, options);
}

/**
 * Measures the share of scenarios that the routes survive. It is {@link survivabilityIndexSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log((await survivabilityIndex(routed, { failures: 2 })).index);
 * ```
 */
export function survivabilityIndex(
  network: NetworkInput,
  options: SurvivabilityIndexOptions = {},
): Promise<SurvivabilityIndex> {
  return onPool('survivabilityIndex', network, options);
}

/**
 * Bounds the share of time for which the routers are connected. It is {@link availabilitySync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log(await availability(routed));
 * ```
 */
export function availability(network: NetworkInput, options: AvailabilityOptions = {}): Promise<Availability> {
  return onPool('availability', network, options);
}

/**
 * Finds the fewest risks that split the routers. It is {@link minCrossLayerCutSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log(await minCrossLayerCut(routed));
 * ```
 */
export function minCrossLayerCut(network: NetworkInput, options: CrossLayerCutOptions = {}): Promise<CrossLayerCut> {
  return onPool('minCrossLayerCut', network, options);
}

/**
 * Finds the minimal fatal sets, and ranks the risks and links in them. It is {@link weaknessSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log(await weakness(routed));
 * ```
 */
export function weakness(network: NetworkInput, options: WeaknessOptions = {}): Promise<Weakness> {
  return onPool('weakness', network, options);
}

/**
 * Finds the fibers that run side by side, as risk groups. It is {@link sharedTrenchesSync} on the worker pool.
 *
 * @example
 * ```ts
 * const network = loadNetwork('examples/backbone.json');
 * const trenches = await sharedTrenches(network, { sharedWithin: 50, onWarning: console.log });
 * for (const { links, length } of trenches) console.log(links, length);
 * ```
 */
export function sharedTrenches(network: NetworkInput, options: TrenchOptions): Promise<Trench[]> {
  return onPool('sharedTrenches', network, options);
}

/**
 * Finds the cheapest new fibers, then the fewest new links, that survive. It is {@link upgradeSync} on the worker pool.
 *
 * @example
 * ```ts
 * const { result } = await upgrade(loadNetwork('examples/backbone.json'), { budget: 500 });
 * console.log(result.status, result.cost, result.steps);
 * ```
 */
export function upgrade(
  network: NetworkInput,
  options: UpgradeOptions = {},
): Promise<ResultDocument<UpgradeResult, true>> {
  return onPool('upgrade', network, options);
}
