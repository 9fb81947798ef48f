// Trees, matrices and sequences in the document's ids.
import { CrosslayerError } from '../../base/errors.js';
import { checkOptionNames, refuseOption } from '../../base/options.js';
import { formatNumber } from '../../base/text.js';
import { withLogicalLayer, type Network, type NetworkInput } from '../../network/network.js';
import type { SpanningTreeOptions } from './options.js';
import { readLinks, readTree, requireLayer } from './preconditions.js';
import { circuitSequence, cutsetSequence, incidenceOrder, unmappedBranches, type CutsetStep } from './sequences.js';
import { treeOf, type Tree } from './tree.js';

/** A spanning tree of the IP layer. */
export interface SpanningTree {
  /** The links in the tree. */
  branches: string[];
  /** The other links, in the document's order. */
  chords: string[];
}

/** A fundamental circuit or cutset matrix. It starts with a unit matrix. */
export interface FundamentalMatrix {
  /** The chord of each circuit, or the branch of each cutset. */
  rows: string[];
  /** The links of `rows`, then all others. */
  columns: string[];
  /** For each row and column, 1 if the circuit or cutset holds the link, and else 0. */
  entries: number[][];
}

/** Options of {@link circuitCoverSequence} and {@link cutsetCoverSequence}. */
export interface CoverSequenceOptions extends SpanningTreeOptions {
  /** The chords or branches to start with. Each later step takes one that covers the fewest new links. */
  start?: readonly string[];
}

/** A step of a B-sequence. */
export interface CircuitCoverStep {
  /** The chord c whose fundamental circuit this is. */
  chord: string;
  /** S(c): the circuit's branches that no earlier circuit has. */
  newBranches: string[];
}

/** A step of a Q-sequence. */
export interface CutsetCoverStep {
  /** The branch b whose fundamental cutset this is. */
  branch: string;
  /** S-hat(b): the cutset's chords that no earlier cutset has. */
  newChords: string[];
}

/** A step of a generalized cutset cover sequence. */
export interface GeneralizedCutsetCoverStep extends CutsetCoverStep {
  /** Q-Cover(b): b, then the unmapped branches whose cutsets hold all of `newChords` and no later new chord. */
  cover: string[];
}

/** A cover sequence. */
export interface CoverSequence<Step> {
  /** The steps, in order. */
  steps: Step[];
  /** The chords (of a B-sequence) or branches (of a Q-sequence) that lead no step. */
  unmapped: string[];
}

/** An INC-sequence: the order in which INCIDENCE-SMART removes routers. */
export interface IncidenceSequence {
  /** The first router of the highest degree, which is never removed. */
  datum: string;
  /** The other routers, in order. */
  steps: {
    /** The router that is removed. */
    router: string;
    /** Its links to later routers and the datum. */
    links: string[];
  }[];
}

const MOST_ENTRIES = 50_000_000;

export function openTree(input: NetworkInput, options: SpanningTreeOptions, more: string[] = []): [Network, Tree] {
  checkOptionNames(options, ['tree', ...more]);
  const network = withLogicalLayer(input);
  requireLayer('A spanning tree', network, 1);
  return [network, treeOf(network.layers.logical, readTree(network, options.tree))];
}

/**
 * The spanning tree that the algorithms use by default, or the caller's once it is checked.
 *
 * @throws {@link CrosslayerError} `PRECONDITION` if the layer is not connected or `tree` does not span it.
 * @example
 * ```ts
 * const { branches, chords } = spanningTree(loadNetwork('examples/backbone.json'));
 * ```
 */
export function spanningTree(input: NetworkInput, options: SpanningTreeOptions = {}): SpanningTree {
  const [network, { branches, chords }] = openTree(input, options);
  return { branches: network.linkIds(branches), chords: network.linkIds(chords) };
}

function matrixOf(network: Network, tree: Tree, rows: readonly number[], others: readonly number[]): FundamentalMatrix {
  const columns = [...rows, ...others];
  if (rows.length * columns.length > MOST_ENTRIES) {
    const problem = `The matrix would have more than ${formatNumber(MOST_ENTRIES)} entries`;
    throw new CrosslayerError('LIMIT', `${problem}. Use the cover sequences, which are sparse.`);
  }
  const entries = rows.map((row) => {
    const held = new Set([row, ...tree.partners[row]]);
    return columns.map((link) => Number(held.has(link)));
  });
  return { rows: network.linkIds(rows), columns: network.linkIds(columns), entries };
}

/**
 * B_f, with a row for each chord's circuit.
 *
 * @example
 * ```ts
 * const { rows, columns, entries } = fundamentalCircuitMatrix(loadNetwork('examples/backbone.json'));
 * ```
 */
export function fundamentalCircuitMatrix(input: NetworkInput, options: SpanningTreeOptions = {}): FundamentalMatrix {
  const [network, tree] = openTree(input, options);
  return matrixOf(network, tree, tree.chords, tree.branches);
}

/**
 * Q_f, with a row for each branch's cutset.
 *
 * @example
 * ```ts
 * const { rows, columns, entries } = fundamentalCutsetMatrix(loadNetwork('examples/backbone.json'));
 * ```
 */
export function fundamentalCutsetMatrix(input: NetworkInput, options: SpanningTreeOptions = {}): FundamentalMatrix {
  const [network, tree] = openTree(input, options);
  return matrixOf(network, tree, tree.branches, tree.chords);
}

/** The links of `start`, each of which must be one of the `leaders` and cover something new. */
function readStart(network: Network, tree: Tree, given: unknown, kind: 'chord' | 'branch'): number[] {
  const start = readLinks(network, 'start', given ?? []);
  const leaders = new Set(kind === 'chord' ? tree.chords : tree.branches);
  const covered = new Set<number>();
  for (const link of start) {
    const before = covered.size;
    for (const partner of tree.partners[link]) covered.add(partner);
    if (leaders.has(link) && covered.size > before) continue;
    const fault = leaders.has(link) ? 'covers nothing new' : `is not a ${kind} of the tree`;
    refuseOption(`start: link ${network.links.ids[link]} ${fault}`, 'Leave it out.');
  }
  return start;
}

/**
 * A B-sequence: fundamental circuits that each add a branch, and together cover every branch but the bridges.
 *
 * @example
 * ```ts
 * const { steps } = circuitCoverSequence(loadNetwork('examples/backbone.json'));
 * for (const { chord, newBranches } of steps) console.log(chord, newBranches);
 * ```
 */
export function circuitCoverSequence(
  input: NetworkInput,
  options: CoverSequenceOptions = {},
): CoverSequence<CircuitCoverStep> {
  const [network, tree] = openTree(input, options, ['start']);
  const sequence = circuitSequence(tree, readStart(network, tree, options.start, 'chord'));
  const mapped = new Set(sequence.map(({ chord }) => chord));
  return {
    steps: sequence.map(({ chord, newBranches }) => {
      return { chord: network.links.ids[chord], newBranches: network.linkIds(newBranches) };
    }),
    unmapped: network.linkIds(tree.chords.filter((chord) => !mapped.has(chord))),
  };
}

function cutsetStep(network: Network, { branch, newChords }: CutsetStep): CutsetCoverStep {
  return { branch: network.links.ids[branch], newChords: network.linkIds(newChords) };
}

/**
 * A Q-sequence: fundamental cutsets that each add a chord, and together cover every chord.
 *
 * @example
 * ```ts
 * const { steps, unmapped } = cutsetCoverSequence(loadNetwork('examples/backbone.json'));
 * ```
 */
export function cutsetCoverSequence(
  input: NetworkInput,
  options: CoverSequenceOptions = {},
): CoverSequence<CutsetCoverStep> {
  const [network, tree] = openTree(input, options, ['start']);
  const sequence = cutsetSequence(tree, readStart(network, tree, options.start, 'branch'));
  const steps = sequence.map((step) => cutsetStep(network, step));
  return { steps, unmapped: network.linkIds(unmappedBranches(tree, sequence)) };
}

/**
 * The Q-sequence that GEN-SMART uses, with its Q-Cover sets. They partition the branches, but for the bridges.
 *
 * @example
 * ```ts
 * const { steps } = generalizedCutsetCoverSequence(loadNetwork('examples/backbone.json'));
 * for (const { cover, newChords } of steps) console.log(cover, newChords);
 * ```
 */
export function generalizedCutsetCoverSequence(
  input: NetworkInput,
  options: SpanningTreeOptions = {},
): CoverSequence<GeneralizedCutsetCoverStep> {
  const [network, tree] = openTree(input, options);
  const sequence = cutsetSequence(tree);
  const steps = sequence.map((step) => ({ ...cutsetStep(network, step), cover: network.linkIds(step.cover) }));
  return { steps, unmapped: network.linkIds(unmappedBranches(tree, sequence)) };
}

/**
 * The INC-sequence that INCIDENCE-SMART uses. Each router with fewer than two links in it needs an added link.
 *
 * @example
 * ```ts
 * const { datum, steps } = incidenceSequence(loadNetwork('examples/backbone.json'));
 * ```
 */
export function incidenceSequence(input: NetworkInput): IncidenceSequence {
  const network = withLogicalLayer(input);
  const { datum, steps } = incidenceOrder(network.layers.logical);
  return {
    datum: network.routerId(datum),
    steps: steps.map(({ router, links }) => ({ router: network.routerId(router), links: network.linkIds(links) })),
  };
}
