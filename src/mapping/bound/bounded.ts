import type { Problem } from '../../analysis/problem.js';
import { reaches } from '../../milp/routing/bounds.js';
import { totalLength } from '../../network/layers.js';
import type { Candidate } from '../candidate.js';
import { ascentBound } from './ascent.js';

/** The option that asks for a better `lowerBound`. */
export interface BoundOption {
  /**
   * Raises the `lowerBound` of a survivable routing, as a rule to within 1% of its length, and sets `optimal` if the two
   * meet. It changes no route, and can double the time. Default: off, though the command has it on.
   */
  bound?: boolean;
}

/** The best lower bound for routes that have passed the verifier, and whether it proves them shortest. */
export function bounded(problem: Problem, candidate: Candidate): Pick<Candidate, 'lowerBound' | 'optimal'> {
  const { routes, added = [], lowerBound = 0, optimal } = candidate;
  if (optimal || problem.run.stopped) return { lowerBound, optimal };
  const length = totalLength(problem.layers, routes);
  const bound = Math.max(lowerBound, ascentBound(problem, routes));
  // The count of added links comes before the length, and this proves nothing about it.
  if (added.length > 0) return { lowerBound: bound, optimal };
  return reaches(bound, length) ? { lowerBound: length, optimal: true } : { lowerBound: bound, optimal };
}
