import { sum } from '../base/lists.js';
import { checkFlag, checkInteger, checkOptionNames, optionError, refuseOption } from '../base/options.js';
import { Run, type StopReason } from '../base/run.js';
import { quote } from '../base/text.js';
import { currentKernel } from '../kernel/select.js';
import type { NetworkInput } from '../network/network.js';
import { threatOf, type RiskKind } from '../network/risks.js';
import type { SitePair } from './claims.js';
import { DEFAULT_EFFORT, DisjointSearch } from './disjoint-search.js';
import { viewLayer, type LayerOptions, type LayerView } from './layer.js';

/** Options of {@link findDisjointPaths}. */
export interface DisjointPathOptions extends LayerOptions {
  /** The ids at the two ends of each path. Give a pair k times for k paths between its ends. */
  pairs: readonly (readonly [string, string])[];
  /**
   * What no two paths may share, as a list or as text such as `'groups,sites'`. They never share a fiber, and may always
   * share a site at which both end. Default: fibers, and groups where there are any. For the physical layer only.
   */
  risks?: readonly RiskKind[] | string;
  /** Where not all pairs can have a path, go on to look for the most that can. Default false. */
  largestSubset?: boolean;
  /** How many shortest-path searches may follow the first, greedy attempt. Default 20,000. */
  effort?: number;
  /** Seeds every random choice. The same input and seed give the same result. Default 1. */
  seed?: number;
  /** Seconds after which the search returns the best that it has. Default: none. */
  timeLimit?: number;
}

/** A path that visits no site or router twice. */
export interface Path {
  /** The ids of its fibers or links, from the pair's first end to its second. */
  edges: string[];
  /** The length of its fibers, or the number of its links. */
  length: number;
}

/** What {@link findDisjointPaths} found. */
export interface DisjointPaths {
  /** `found`: every pair has a path. `infeasible`: proven impossible. `unknown`: neither found nor refuted. */
  status: 'found' | 'infeasible' | 'unknown';
  /** For each pair its path, or null. Whatever the status, the paths are mutually disjoint. */
  paths: (Path | null)[];
  /** How many pairs have a path. */
  found: number;
  /** The proven bound on how many pairs can have one. Where it equals `found`, no larger set exists. */
  atMost: number;
  /** Present if the search was cut short. */
  stopped?: StopReason;
}

/**
 * Finds mutually disjoint paths for pairs of sites, or of routers.
 *
 * Where all pairs share an end and no risk group is in the way, the answer is exact and of least total length. In
 * general the problem is NP-hard: the paths are then short but not proven shortest, and `effort` bounds the search.
 *
 * @throws {@link CrosslayerError} `INVALID_OPTION` for an unknown id or a wrong option.
 * @example
 * ```ts
 * const ring = generateNetwork({ plant: 'ring', sites: 6 });
 * const { status, paths } = findDisjointPaths(ring, { pairs: [['s1', 's3'], ['s1', 's3']] });
 * console.log(status, paths[0]?.edges, paths[1]?.edges);
 * ```
 */
export function findDisjointPaths(network: NetworkInput, options: DisjointPathOptions): DisjointPaths {
  checkOptionNames(options, ['pairs', 'layer', 'risks', 'largestSubset', 'effort', 'seed', 'timeLimit', 'onWarning']);
  const run = new Run({ seed: options.seed, timeLimit: options.timeLimit });
  const settings = { run, effort: checkInteger('effort', options.effort ?? DEFAULT_EFFORT, 0) };
  const largest = checkFlag('largestSubset', options.largestSubset);
  const view = viewLayer(network, options);
  const pairs = findPairs(view, options.pairs);
  const logical = options.layer === 'logical';
  if (logical && options.risks !== undefined) {
    refuseOption('risks is for the physical layer', 'Leave it out, or leave out layer.');
  }
  const risks = logical ? [] : threatOf(view.network.layers, { risks: options.risks }).risks;
  const search = new DisjointSearch(currentKernel(), view.graph, view.lengths, risks);
  try {
    const { paths, found, atMost } = largest ? search.routeMost(pairs, settings) : search.routeAll(pairs, settings);
    const named = (path: number[]): Path => {
      return { edges: view.edgeIds(path), length: sum(path.map((edge) => view.lengths[edge])) };
    };
    return {
      status: found === pairs.length ? 'found' : atMost < pairs.length ? 'infeasible' : 'unknown',
      paths: paths.map((path) => (path ? named(path) : null)),
      found,
      atMost,
      ...(run.stopped && { stopped: run.stopped }),
    };
  } finally {
    search.dispose();
  }
}

function findPairs(view: LayerView, pairs: unknown): SitePair[] {
  if (!Array.isArray(pairs)) throw optionError('pairs', "a list such as [['A', 'B'], ['A', 'C']]", pairs);
  return Array.from(pairs, (pair: unknown, at): SitePair => {
    const place = `pairs[${at}]`;
    if (!Array.isArray(pair) || pair.length !== 2) throw optionError(place, 'a list of two ids', pair);
    const ends = [view.findNode(pair[0], `${place}[0]`), view.findNode(pair[1], `${place}[1]`)] as const;
    if (ends[0] !== ends[1]) return ends;
    refuseOption(`${place} has ${quote(pair[0])} at both ends`, 'Give two different ids.');
  });
}
