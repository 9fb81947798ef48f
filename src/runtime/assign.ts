import type { ResultDocument } from '../network/document.js';
import type { NetworkInput } from '../network/network.js';
import type { Assignment, AssignOptions } from '../wavelengths/result.js';
import { onPool } from './on-pool.js';

/**
 * Gives each link a wavelength, using as few as it can. It is {@link assignSync} on the worker pool.
 *
 * @example
 * ```ts
 * const { result } = await assign(await map(loadNetwork('examples/backbone.json')), { reach: 3000 });
 * console.log(result.status, result.used, result.regenerators);
 * ```
 */
export function assign(network: NetworkInput, options: AssignOptions = {}): Promise<ResultDocument<Assignment>> {
  return onPool('assign', network, options);
}
