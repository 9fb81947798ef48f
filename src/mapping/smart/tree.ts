import { breadthFirst, incidence, type Graph } from '../../base/graph.js';
import { ascending, invert, range } from '../../base/lists.js';
import { askOnce } from '../../paths/structure.js';

/** A spanning tree of the logical layer. Its links are branches, and the other links are chords. */
export interface Tree {
  readonly branches: readonly number[];
  readonly chords: readonly number[];
  /** For each link: a chord's fundamental circuit or a branch's fundamental cutset, ascending and without the link. */
  readonly partners: readonly (readonly number[])[];
}

/** The first router of the highest degree. */
export function datumOf(graph: Graph): number {
  const links = incidence(graph);
  return links.reduce((best, own, router) => (own.length > links[best].length ? router : best), 0);
}

/** Breadth first from the datum, which keeps the fundamental circuits short. */
export function defaultBranches(graph: Graph): number[] {
  return [...breadthFirst(graph, datumOf(graph)).reachedBy].filter((link) => link >= 0).sort(ascending);
}

export function treeOf(graph: Graph, branches: readonly number[] = defaultBranches(graph)): Tree {
  const circuits = range(graph.from.length).map((): number[] => []);
  const chords = askOnce(graph, (held) => held.fundamentalCircuits(branches)).map(([chord, ...path]) => {
    circuits[chord] = path.sort(ascending);
    return chord;
  });
  // Theorem 3.3: a chord is in a branch's cutset exactly when the branch is in the chord's circuit.
  const partners = invert(circuits, circuits.length);
  for (const chord of chords) partners[chord] = circuits[chord];
  return { branches, chords, partners };
}

/** The branches that lie on no circuit. */
export function bridgesOf({ branches, partners }: Tree): number[] {
  return branches.filter((branch) => partners[branch].length === 0);
}
