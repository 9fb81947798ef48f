// Which lightpaths meet on a fiber, and what follows from that for any coloring.
import { invert, range, sum } from '../base/lists.js';
import type { Effort } from '../milp/effort.js';
import { latestChain, rigidStretches, type Path, type Section } from './sections.js';

/** For each list of fibers, the other lists that share one with it. */
function meetings(routes: readonly (readonly number[])[], fibers: number): (one: number) => number[] {
  const riders = invert(routes, fibers);
  const seen = new Int32Array(routes.length);
  let call = 0;
  return (one) => {
    const met: number[] = [];
    seen[one] = ++call;
    for (const fiber of routes[one]) {
      for (const other of riders[fiber]) {
        if (seen[other] !== call) met.push(other);
        seen[other] = call;
      }
    }
    return met;
  };
}

export class Conflicts {
  /** The most channels that the others can keep from each path. */
  readonly blockers: number[];
  private readonly neighborsOf: (path: number) => number[];
  private readonly pieces: number[];

  constructor(
    private readonly paths: readonly Path[],
    private readonly wavelengths: Float64Array,
  ) {
    this.neighborsOf = meetings(
      paths.map(({ route }) => route),
      wavelengths.length,
    );
    this.pieces = paths.map(({ sections }) => latestChain(sections).length);
    // Paths on the same route meet the same others, and there may be thousands of them.
    const onRoute = new Map<string, number>();
    this.blockers = paths.map(({ route }, path) => {
      const key = route.join();
      const all = onRoute.get(key) ?? sum([path, ...this.neighborsOf(path)].map((one) => this.pieces[one]));
      if (route.length > 0) onRoute.set(key, all);
      return all - this.pieces[path];
    });
  }

  /**
   * Sets aside, again and again, a path that has more of these channels than the others can block. Whatever colors the
   * core that remains extends to the `rest`, in the order given.
   */
  coreFor(palette: readonly number[]): { core: number[]; rest: number[] } {
    const { paths, wavelengths } = this;
    const blockers = [...this.blockers];
    const choices = paths.map(({ route, given }) => {
      const most = route.reduce((least, fiber) => Math.min(least, wavelengths[fiber]), Infinity);
      return given ? 0 : palette.filter((channel) => channel <= most).length;
    });
    const aside = new Set(range(paths.length).filter((path) => blockers[path] < choices[path]));
    for (const path of aside) {
      for (const other of this.neighborsOf(path))
        if ((blockers[other] -= this.pieces[path]) < choices[other]) aside.add(other);
    }
    return { core: range(paths.length).filter((path) => !aside.has(path)), rest: [...aside].reverse() };
  }

  /**
   * Many stretches of these paths that all meet each other, and so need a channel each. It is Tomita and Seki's branch
   * and bound, started from the fullest fiber, and finds the most unless the effort runs out.
   */
  clique(some: readonly number[], effort: Effort): (Section & { path: number })[] {
    const stretches = some.flatMap((path) => rigidStretches(this.paths[path]).map((stretch) => ({ ...stretch, path })));
    const routes = stretches.map(({ path, from, to }) => this.paths[path].route.slice(from, to));
    const met = meetings(routes, this.wavelengths.length);
    let best = invert(routes, this.wavelengths.length).reduce((a, b) => (b.length > a.length ? b : a), []);
    const known = new Map<number, Set<number>>();
    const around = (one: number): Set<number> =>
      known.get(one) ?? (known.set(one, new Set(met(one))).get(one) as Set<number>);
    const grow = (chosen: number[], candidates: number[]): void => {
      if (chosen.length > best.length) best = chosen;
      if (chosen.length + candidates.length <= best.length) return;
      effort.spend(candidates.length ** 2 / 4);
      if (effort.spent) return;
      // A clique has at most one member of each class.
      const classes: number[][] = [];
      for (const one of candidates) {
        const near = around(one);
        if (!classes.find((members) => !members.some((other) => near.has(other)))?.push(one)) classes.push([one]);
      }
      while (chosen.length + classes.length > best.length && !effort.spent) {
        const one = classes[classes.length - 1].pop() as number;
        if (classes[classes.length - 1].length === 0) classes.pop();
        grow(
          [...chosen, one],
          classes.flat().filter((other) => around(one).has(other)),
        );
      }
    };
    for (let one = 0; one < stretches.length && !effort.spent; one++)
      grow(
        [one],
        met(one).filter((other) => other > one),
      );
    return best.map((one) => stretches[one]);
  }
}
