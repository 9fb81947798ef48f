import { ascending } from '../../base/lists.js';
import type { Stretch } from './beside.js';

/** Fibers that are all beside one fiber at once, and the parts of its course where they are. */
export interface Company {
  others: number[];
  parts: [start: number, end: number][];
}

/**
 * The sets of fibers that one cut across a fiber would take with it: each largest set that stays together for `least`
 * km, and each smaller one that is alone with it for that far. Fibers that it meets at different places stay apart.
 */
export function companiesOf(stretches: readonly Stretch[], least: number): Company[] {
  const sets = new Map<string, number[]>();
  const note = (active: ReadonlySet<number>): void => {
    const others = [...active].sort(ascending);
    if (others.length > 0) sets.set(others.join(), others);
  };
  sweep(stretches, 0, (active, from, to) => to.km - from.km >= least && note(active));
  // Stretches share `least` km exactly when they still overlap once each is that much shorter.
  sweep(stretches, least, (active, from, to) => from.opens && !to.opens && note(active));

  const partsBeside = new Map<number, Company['parts']>();
  for (const { other, start, end } of stretches) {
    if (!partsBeside.get(other)?.push([start, end])) partsBeside.set(other, [[start, end]]);
  }
  return [...sets.values()].map((others) => ({
    others,
    parts: others.map((other) => partsBeside.get(other) ?? []).reduce(intersect),
  }));
}

interface Boundary {
  km: number;
  other: number;
  opens: boolean;
}

/** Visits each piece between two boundaries, with the fibers whose stretches, less `trim` km at the end, cover it. */
function sweep(
  stretches: readonly Stretch[],
  trim: number,
  visit: (active: ReadonlySet<number>, from: Boundary, to: Boundary) => unknown,
): void {
  const boundaries = stretches
    .flatMap(({ other, start, end }) => [
      { km: start, other, opens: true },
      { km: Math.max(start, end - trim), other, opens: false },
    ])
    .sort((a, b) => a.km - b.km || Number(b.opens) - Number(a.opens));
  const active = new Set<number>();
  boundaries.forEach((boundary, at) => {
    if (at > 0) visit(active, boundaries[at - 1], boundary);
    if (boundary.opens) active.add(boundary.other);
    else active.delete(boundary.other);
  });
}

function intersect(some: Company['parts'], others: Company['parts']): Company['parts'] {
  const common: Company['parts'] = [];
  for (let [a, b] = [0, 0]; a < some.length && b < others.length;) {
    const [start, end] = [Math.max(some[a][0], others[b][0]), Math.min(some[a][1], others[b][1])];
    if (start < end) common.push([start, end]);
    if (some[a][1] < others[b][1]) a++;
    else b++;
  }
  return common;
}
