import { limitKeys, type BrokenLimit } from '../analysis/broken-limits.js';
import { documentError } from '../base/errors.js';
import { partsWithout } from '../base/graph.js';
import { range } from '../base/lists.js';
import { checkOptionNames, optionError } from '../base/options.js';
import { LIMIT_OPTIONS, withLimits, type LimitOptions } from '../network/limits/stated.js';
import { violationsOf } from '../network/limits/violations.js';
import { requireRoutes, withLogicalLayer, type Network, type NetworkInput } from '../network/network.js';
import { refuseBackups } from '../network/read-backups.js';
import { FAILURE_OPTIONS, riskName, threatOf, type FailureOptions, type RiskName } from '../network/risks.js';
import { listOutages, protects, type Tree } from './outages.js';

/** What {@link checkProtectionTrees} found. */
export interface TreeCheck {
  /** Whether the trees prove that the routes survive, and no limit is broken. Poor trees prove nothing about the routes. */
  valid: boolean;
  /** The positions of the lists that are not spanning trees of the routers. */
  notSpanning: number[];
  /** The scenarios that no tree withstands. */
  unprotected: RiskName[][];
  /** Every limit that the routes break, if any. */
  brokenLimits?: BrokenLimit[];
}

/**
 * Checks a certificate of survivability: that every scenario leaves one of these spanning trees joining the remaining
 * routers. It uses neither kernel, so it is a second opinion on the verifier.
 *
 * @param trees - The link ids of each tree.
 * @example
 * ```ts
 * const certified = protectionTreesSync(loadNetwork('examples/backbone.json'));
 * console.log(checkProtectionTrees(certified, certified.result.trees).valid);
 * ```
 */
export function checkProtectionTrees(
  input: NetworkInput,
  trees: readonly (readonly string[])[],
  options: FailureOptions & LimitOptions = {},
): TreeCheck {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...LIMIT_OPTIONS]);
  const network = withLogicalLayer(input);
  refuseBackups(network, 'a check of trees');
  const layers = withLimits(network.layers, options);
  const threat = threatOf(layers, options);
  const given = readTrees(network, trees);
  const spanning = given.filter((tree) => {
    const others = range(tree.length).filter((link) => !tree[link]);
    return tree.length - others.length === layers.logical.nodes - 1 && partsWithout(layers.logical, others).sets === 1;
  });
  const notSpanning = range(given.length).filter((at) => !spanning.includes(given[at]));
  const unprotected = listOutages(layers, requireRoutes(network), threat)
    .filter((outage) => !spanning.some((tree) => protects(tree, outage)))
    .map(({ scenario }) => scenario.map((risk) => riskName(network, threat.risks[risk])));
  const { brokenLimits } = limitKeys(network, threat.risks, violationsOf({ layers, threat }, layers.routes));
  const valid = spanning.length > 0 && notSpanning.length + unprotected.length === 0 && !brokenLimits;
  return { valid, notSpanning, unprotected, ...(brokenLimits && { brokenLimits }) };
}

function readTrees(network: Network, trees: unknown): Tree[] {
  if (!Array.isArray(trees)) throw optionError('trees', 'a list of lists of link ids', trees);
  return trees.map((ids: unknown, at) => {
    if (!Array.isArray(ids)) throw documentError(['trees', at], 'expected a list of link ids.');
    const tree = new Uint8Array(network.links.ids.length);
    for (const link of network.links.findAll(ids.map(String), ['trees', at])) tree[link] = 1;
    return tree;
  });
}
