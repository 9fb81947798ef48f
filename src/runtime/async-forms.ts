import type { Abortable } from '../base/run.js';
import type { LoadOptions, ParseOptions } from '../formats/load.js';
import type { NetworkDocument } from '../network/document.js';
import type { NetworkInput } from '../network/network.js';
import type { DisjointPathOptions, DisjointPaths } from '../paths/disjoint-paths.js';
import type { ReportOptions } from '../report/render.js';
import { onPool } from './on-pool.js';

/**
 * {@link loadNetwork} on the worker pool.
 *
 * @example
 * ```ts
 * const network = createNetwork(await loadNetworkAsync('examples/backbone.json'));
 * console.log((await map(network)).result.status);
 * ```
 */
export function loadNetworkAsync(file: string, options: LoadOptions & Abortable = {}): Promise<NetworkDocument> {
  return onPool('loadNetwork', file, options);
}

/**
 * {@link parseNetwork} on the worker pool.
 *
 * @example
 * ```ts
 * const document = await parseNetworkAsync('from,to,km\nOslo,Bergen,463\n', { fileName: 'upload.csv' });
 * console.log(document.physical.links.length);
 * ```
 */
export function parseNetworkAsync(
  content: string | Uint8Array,
  options: ParseOptions & Abortable = {},
): Promise<NetworkDocument> {
  return onPool('parseNetwork', content, options);
}

/**
 * {@link findDisjointPaths} on the worker pool.
 *
 * @example
 * ```ts
 * const ring = generateNetwork({ plant: 'ring', sites: 6 });
 * const { paths } = await findDisjointPathsAsync(ring, { pairs: [['s1', 's3'], ['s1', 's3']] });
 * console.log(paths);
 * ```
 */
export function findDisjointPathsAsync(
  network: NetworkInput,
  options: DisjointPathOptions & Abortable,
): Promise<DisjointPaths> {
  return onPool('findDisjointPaths', network, options);
}

/**
 * {@link renderReport} on the worker pool.
 *
 * @example
 * ```ts
 * const routed = await map(loadNetwork('examples/backbone.json'));
 * console.log((await renderReportAsync(routed)).length);
 * ```
 */
export async function renderReportAsync(network: NetworkInput, options: ReportOptions = {}): Promise<string> {
  return (await onPool('buildReport', network, options)).html;
}
