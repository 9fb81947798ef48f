// The frameworks of Lin's chapters 3 and 5, each built for one failure in a plant that is 2-edge-connected.
import type { Routing } from './routing.js';
import { circuitSequence, cutsetSequence, incidenceOrder, unmappedBranches } from './sequences.js';
import { bridgesOf, type Tree } from './tree.js';

/** Fig. 3.2. Routes each fundamental circuit's new links disjointly, so that every cut keeps two independent links. */
export function circuitSmart(routing: Routing, tree: Tree): void {
  for (const { chord, newBranches } of circuitSequence(tree)) {
    routing.routeDisjointOrProtect([chord, ...newBranches]);
  }
  for (const bridge of bridgesOf(tree)) routing.protect(bridge);
}

/** Fig. 3.3. A cut holds a protected branch, or else its last branch in the sequence with all its new chords. */
export function cutsetSmart(routing: Routing, tree: Tree): void {
  const sequence = cutsetSequence(tree);
  for (const { branch, newChords } of sequence) {
    routing.routeDisjointOrProtect([branch, ...newChords]);
  }
  for (const branch of unmappedBranches(tree, sequence)) routing.protect(branch);
}

/** Fig. 3.4. The same with one chord for each branch, which is all that a single failure needs. */
export function cutsetSmartSimplified(routing: Routing, tree: Tree): void {
  const sequence = cutsetSequence(tree);
  for (const { branch, newChords } of sequence) {
    if (!newChords.some((chord) => routing.routeDisjoint([branch, chord]))) routing.protect(newChords[0]);
  }
  for (const branch of unmappedBranches(tree, sequence)) routing.protect(branch);
}

/** Fig. 3.5. Each router gets two disjoint links to routers later in the sequence, and so a way to the datum. */
export function incidenceSmart(routing: Routing): void {
  const { datum, steps } = incidenceOrder(routing.logical());
  for (const { router, links } of steps) routing.routeFan(links, 2, [router, datum]);
}

/** Picks some of a step's links. */
export type Choice = (links: readonly number[]) => readonly number[];

/**
 * Fig. 5.1. Routes each branch of a generalized sequence disjointly with A, some of its new chords, and B, some of its
 * Q-Cover. Every cut is protected if A is never empty and B is always the whole Q-Cover.
 */
export function genSmart(routing: Routing, tree: Tree, chooseA: Choice, chooseB: Choice): void {
  for (const { branch, newChords, cover } of cutsetSequence(tree)) {
    routing.routeDisjointOrProtect([...new Set([branch, ...chooseA(newChords), ...chooseB(cover)])]);
  }
  for (const bridge of bridgesOf(tree)) routing.protect(bridge);
}
