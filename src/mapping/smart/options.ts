import { checkChoice, checkInteger, optionError, refuseOption } from '../../base/options.js';
import { named } from '../../base/text.js';
import type { Network } from '../../network/network.js';
import type { Choice } from './frameworks.js';
import { readLinks } from './preconditions.js';
import type { Tree } from './tree.js';

/**
 * The special cases of GEN-SMART. Only `a3` and `a4` guarantee to survive one failure.
 *
 * | variant | chords (A) | branches (B) | chapter 5 calls it |
 * | --- | --- | --- | --- |
 * | `a1` | 1 | 1 | CUTSET-SMART-SIMPLIFIED |
 * | `a2` | all | 1 | CUTSET-SMART |
 * | `a3` | 1 | all | CIRCUIT-SMART |
 * | `a4` | all | all | GEN-CUTSET-SMART |
 */
export type SmartVariant = 'a1' | 'a2' | 'a3' | 'a4';

/** Which links of each step's set GEN-SMART takes: all, the first so many, or those that a list of link ids names. */
export type LinkChoice = 'all' | number | readonly string[];

/** The option of everything that starts from a spanning tree of the IP layer. */
export interface SpanningTreeOptions {
  /** The ids of the tree's links. Default: a breadth-first tree from the first router of the highest degree. */
  tree?: readonly string[];
}

/** The options of `map` that belong to the SMART family. */
export interface SmartOptions extends SpanningTreeOptions {
  /** For `gen-smart`: one of its four special cases. Default `'a4'`. */
  variant?: SmartVariant;
  /** For `gen-smart`, in place of a variant: the set A among each step's new chords. Default `'all'`. */
  chords?: LinkChoice;
  /** For `gen-smart`, in place of a variant: the set B in each Q-Cover, whose own branch is always taken. Default `'all'`. */
  branches?: LinkChoice;
  /** For `augment-incidence-smart`: route the last clique router by router (step 3'), which guarantees nothing. */
  relaxed?: boolean;
  /** For `augment-incidence-smart`: all routers, as v1 to vn of G(n,k). The whole layer is then mapped as that graph. */
  routerOrder?: readonly string[];
}

/** What the SMART family adds to the `result` of `map`. */
export interface SmartDetails {
  /** How many failures the algorithm builds for. Present if that is fewer than the routes were judged against. */
  builtForFailures?: number;
  /** Whether every group of links was routed disjointly with no protection link, as the robustness bounds assume. */
  allDisjoint?: boolean;
  /** The links of the spanning tree that was used. */
  tree?: string[];
  /** If `smart` got stuck: sets of routers, largest first, each of which stays connected in every scenario. */
  pieces?: string[][];
}

export const VARIANTS: Record<SmartVariant, readonly [LinkChoice, LinkChoice]> = {
  a1: [1, 1],
  a2: ['all', 1],
  a3: [1, 'all'],
  a4: ['all', 'all'],
};

export const VARIANT_NAMES = Object.keys(VARIANTS) as SmartVariant[];

/** GEN-SMART's A and B. */
export function readChoices(
  network: Network,
  tree: Tree,
  { variant, chords, branches }: SmartOptions,
): [Choice, Choice] {
  if (variant !== undefined && (chords !== undefined || branches !== undefined)) {
    refuseOption('variant already sets chords and branches', 'Give it or them, not both.');
  }
  const [a, b] = VARIANTS[checkChoice('variant', variant ?? 'a4', VARIANT_NAMES)];
  return [readChoice(network, tree, 'chords', chords ?? a), readChoice(network, tree, 'branches', branches ?? b)];
}

function readChoice(network: Network, tree: Tree, option: 'chords' | 'branches', choice: unknown): Choice {
  if (choice === 'all') return (links) => links;
  if (typeof choice === 'number') {
    const count = checkInteger(option, choice, 0);
    return (links) => links.slice(0, count);
  }
  if (!Array.isArray(choice)) throw optionError(option, 'all, a number or a list of link ids', choice);
  const chosen = new Set(readLinks(network, option, choice));
  const strays = tree[option === 'chords' ? 'branches' : 'chords'].filter((link) => chosen.has(link));
  if (strays.length > 0) {
    const problem = `${option} names ${named('link', network.linkIds(strays))}, which the spanning tree ${option === 'chords' ? 'has' : 'lacks'}`;
    refuseOption(problem, `Name only ${option}, or give another tree.`);
  }
  return (links) => links.filter((link) => chosen.has(link));
}
