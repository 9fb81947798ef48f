import { checkChoice, checkOptionNames } from '../base/options.js';
import { Run, RUN_OPTIONS } from '../base/run.js';
import { currentKernel } from '../kernel/select.js';
import type { ResultDocument } from '../network/document.js';
import { withLogicalLayer, type NetworkInput } from '../network/network.js';
import { FAILURE_OPTIONS, threatOf } from '../network/risks.js';
import type { AlgorithmName, MapOptions } from './options.js';
import type { Candidate, Problem } from './problem.js';
import { judge, type Verdict } from './result.js';
import { search } from './search/search.js';
import { shortestRoutes } from './shortest-paths.js';

/** The `result` of {@link mapSync}. */
export type MapResult = Verdict;

const ALGORITHMS: Record<AlgorithmName, (problem: Problem) => Candidate> = {
  auto: search,
  search,
  'shortest-path': ({ kernel, layers }) => ({ routes: shortestRoutes(kernel, layers) }),
};

export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as AlgorithmName[];

/**
 * Routes every link so that no scenario splits the routers, at the least total length that it can find. Whatever the
 * status, it returns a copy of the document with the best routes found.
 *
 * @throws {@link CrosslayerError} for bad input or options. A network that cannot survive is a result, not an error.
 * @example
 * ```ts
 * const { logical, result } = mapSync(loadNetwork('examples/backbone.json'));
 * if (result.status === 'survivable') console.log(result.length, logical.links[0].route);
 * else console.log(result.conflict?.message ?? result.fatal);
 * ```
 */
export function mapSync(input: NetworkInput, options: MapOptions = {}): ResultDocument<MapResult> {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...RUN_OPTIONS, 'algorithm']);
  const algorithm = checkChoice('algorithm', options.algorithm ?? 'auto', ALGORITHM_NAMES);
  const run = new Run(options);
  const network = withLogicalLayer(input);
  const problem = { layers: network.layers, threat: threatOf(network.layers, options), kernel: currentKernel(), run };
  return judge(network, problem, ALGORITHMS[algorithm](problem), { algorithm });
}
