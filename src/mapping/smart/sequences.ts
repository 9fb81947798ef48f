// The cover sequences of Lin's sections 3.1 and 5.2.
import { incidence, otherEnd, type Graph } from '../../base/graph.js';
import { range } from '../../base/lists.js';
import { datumOf, type Tree } from './tree.js';

export interface CircuitStep {
  readonly chord: number;
  /** S(c): the branches of its circuit that no earlier circuit has. */
  readonly newBranches: readonly number[];
}

export interface CutsetStep {
  readonly branch: number;
  /** S-hat(b): the chords of its cutset that no earlier cutset has. */
  readonly newChords: readonly number[];
  /** The branch, then the others whose last chords this step covers. Q-Cover(b) in a generalized sequence. */
  readonly cover: readonly number[];
}

export interface IncidenceStep {
  readonly router: number;
  /** Its links to the routers that are not removed before it. */
  readonly links: readonly number[];
}

interface CoverStep {
  readonly leader: number;
  readonly fresh: number[];
  readonly finished: number[];
}

/** Takes the leaders in `first`, and then always the one with the fewest uncovered partners, but at least one. */
function coverSequence({ partners }: Tree, leaders: readonly number[], first: readonly number[]): CoverStep[] {
  const uncovered = partners.map(({ length }) => length);
  const covered = new Uint8Array(partners.length);
  const steps: CoverStep[] = [];
  for (let open = leaders; ;) {
    open = open.filter((link) => uncovered[link] > 0);
    if (open.length === 0) return steps;
    const leader =
      first[steps.length] ?? open.reduce((best, link) => (uncovered[link] < uncovered[best] ? link : best));
    const fresh = partners[leader].filter((partner) => !covered[partner]);
    for (const partner of fresh) {
      covered[partner] = 1;
      for (const link of partners[partner]) uncovered[link]--;
    }
    steps.push({ leader, fresh, finished: open.filter((link) => link !== leader && uncovered[link] === 0) });
  }
}

/** A B-sequence, which starts with the chords in `first`. */
export function circuitSequence(tree: Tree, first: readonly number[] = []): CircuitStep[] {
  return coverSequence(tree, tree.chords, first).map(({ leader, fresh }) => ({ chord: leader, newBranches: fresh }));
}

/**
 * A Q-sequence, which starts with the branches in `first`. Without those it is a generalized one: as each step takes a
 * smallest set of new chords, any branch that the step finishes had exactly the same set left.
 */
export function cutsetSequence(tree: Tree, first: readonly number[] = []): CutsetStep[] {
  return coverSequence(tree, tree.branches, first).map(({ leader, fresh, finished }) => {
    return { branch: leader, newChords: fresh, cover: [leader, ...finished] };
  });
}

export function unmappedBranches({ branches }: Tree, sequence: readonly CutsetStep[]): number[] {
  const mapped = new Set(sequence.map(({ branch }) => branch));
  return branches.filter((branch) => !mapped.has(branch));
}

/**
 * Removes all routers but `keep`, one by one. It takes a router with at least `degree` links left while there is one,
 * and among those one with the fewest, which leaves the most links to the others.
 */
export function removalOrder(graph: Graph, degree: number, keep = -1): IncidenceStep[] {
  const links = incidence(graph);
  const rank = (router: number): number => {
    const { length } = links[router];
    return length >= degree ? length : graph.from.length + degree + length;
  };
  // Ties go to the router that the links name first, so that G(n,k) is taken in its own order.
  const named = range(graph.from.length).flatMap((link) => [graph.from[link], graph.to[link]]);
  const left = [...new Set([...named, ...range(graph.nodes)])].filter((router) => router !== keep);
  const steps: IncidenceStep[] = [];
  while (left.length > 0) {
    const router = left.reduce((best, other) => (rank(other) < rank(best) ? other : best));
    left.splice(left.indexOf(router), 1);
    steps.push({ router, links: links[router] });
    for (const link of links[router]) {
      const neighbor = otherEnd(graph, link, router);
      links[neighbor] = links[neighbor].filter((other) => other !== link);
    }
  }
  return steps;
}

/** An INC-sequence: every router but the datum. */
export function incidenceOrder(graph: Graph): { datum: number; steps: IncidenceStep[] } {
  const datum = datumOf(graph);
  return { datum, steps: removalOrder(graph, 2, datum) };
}
