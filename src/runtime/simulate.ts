import type { ResultDocument } from '../network/document.js';
import type { NetworkInput } from '../network/network.js';
import type { SimulateOptions, Simulation } from '../traffic/result.js';
import { onPool } from './on-pool.js';

/** With `size`, returns the document with the capacity that each link needs, and as its `result` how those fare. */
export function simulate(
  network: NetworkInput,
  options: SimulateOptions & { size: true },
): Promise<ResultDocument<Simulation>>;
/**
 * Finds each link's peak load under failures, and the traffic lost. It is {@link simulateSync} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(generateNetwork({ plant: 'mesh', sites: 30, routers: 12, traffic: 1000 }));
 * console.log((await simulate(routed, { failures: 2 })).lost);
 * ```
 */
export function simulate(network: NetworkInput, options?: SimulateOptions & { size?: false }): Promise<Simulation>;
/** For options whose `size` is not known until they are used. */
export function simulate(
  network: NetworkInput,
  options?: SimulateOptions,
): Promise<Simulation | ResultDocument<Simulation>>;
export function simulate(
  network: NetworkInput,
  options: SimulateOptions = {},
): Promise<Simulation | ResultDocument<Simulation>> {
  return onPool('simulate', network, options);
}
