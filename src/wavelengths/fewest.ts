import { CrosslayerError } from '../base/errors.js';
import { invert, range, sum, union } from '../base/lists.js';
import { Random } from '../base/random.js';
import type { Run } from '../base/run.js';
import { Effort } from '../milp/effort.js';
import { decide } from './coloring-model.js';
import { Coloring } from './coloring.js';
import { Conflicts } from './conflicts.js';
import type { Path } from './sections.js';

/** What one repair may spend for each path, and at most. The second is for when no proof says that it must fail. */
const REPAIR = { quick: { aPath: 5e3, most: 5e6 }, long: { aPath: 5e4, most: 3e7 } };
const EFFORT = { repairs: 1e8, clique: 1e7, proofs: 6e7 };
/** Fibers in use times colors, at four bytes each. */
const MOST_CELLS = 5e7;

/** Colors one set of paths. It ends by counted effort, except that under a time limit the proofs go on until that. */
export class Assigner {
  /** How many paths each fiber has. */
  readonly loads: number[];
  /** No assignment has fewer channels. */
  lowerBound: number;
  /** The best so far. */
  coloring: Coloring;
  private readonly conflicts: Conflicts;
  private readonly random: Random;
  private readonly repairs = new Effort(EFFORT.repairs);
  private readonly proofs: Effort;

  constructor(
    paths: Path[],
    wavelengths: Float64Array,
    private readonly run: Run,
  ) {
    this.random = new Random(run.seed);
    this.proofs = new Effort(run.timed ? Infinity : EFFORT.proofs);
    this.conflicts = new Conflicts(paths, wavelengths);
    this.loads = invert(
      paths.map(({ route }) => route),
      wavelengths.length,
    ).map(({ length }) => length);
    const palette = union(paths.map(({ given = [] }) => given));
    this.lowerBound = this.loads.reduce((a, b) => Math.max(a, b), palette.length);
    // With one more channel than can be blocked, every path finds one; and a lower channel is never worse than a higher.
    const given = new Set(palette);
    const size = given.size + 1 + this.conflicts.blockers.reduce((a, b) => Math.max(a, b), 0);
    for (let channel = 1; palette.length < size; channel++) if (!given.has(channel)) palette.push(channel);
    if (size * this.loads.filter(Boolean).length > MOST_CELLS)
      throw new CrosslayerError(
        'LIMIT',
        'Too many links meet on the fibers to assign channels. Split the network into regions.',
      );
    this.coloring = new Coloring(paths, wavelengths, palette);
    const crowd = paths.map(({ route }) => sum(route.map((fiber) => this.loads[fiber])));
    for (const path of this.coloring.unplaced.sort((a, b) => crowd[b] - crowd[a])) this.coloring.fit(path);
  }

  get overloaded(): boolean {
    return this.loads.some((load, fiber) => load > this.coloring.wavelengths[fiber]);
  }

  /** Whether a quick search places every path. */
  placeQuickly(): boolean {
    return this.repair(this.coloring, 'quick');
  }

  /** Whether every path has its place: false if that is impossible, and undefined if it stays open. */
  placeAll(): boolean | undefined {
    if (this.placeQuickly()) return true;
    if (this.overloaded) return false;
    const found = this.settle(this.coloring);
    if (found) this.coloring = found;
    return found && true;
  }

  /** Takes colors away from a complete coloring, and raises the bound, until the two meet. */
  minimize(): void {
    for (let cliqued = false; this.coloring.colors > this.lowerBound && !this.run.shouldStop();) {
      const { colors } = this.coloring;
      this.run.report({ phase: 'color', best: colors, bound: this.lowerBound });
      const fewer = this.coloring.within(colors - 1);
      let found: Coloring | false | undefined = this.repair(fewer, 'quick') ? fewer : undefined;
      if (!found && !cliqued) {
        cliqued = true;
        const { core } = this.conflicts.coreFor(fewer.palette.slice(0, this.lowerBound));
        this.lowerBound = Math.max(this.lowerBound, this.conflicts.clique(core, new Effort(EFFORT.clique)).length);
        if (this.lowerBound === colors) return;
      }
      found ??= this.settle(fewer);
      if (found === false) this.lowerBound = colors;
      if (!found) return;
      this.coloring = found;
    }
  }

  /** Wavelengths for each fiber with which all paths would fit, not far above the present ones. */
  wavelengthsThatSuffice(): Float64Array {
    const { palette, paths } = this.coloring;
    const enough = this.coloring.wavelengths.map((most, fiber) => Math.max(most, this.loads[fiber]));
    const coloring = this.coloring.within(palette.length, enough);
    if (this.overloaded) this.repair(coloring, 'long');
    for (const path of coloring.unplaced) {
      coloring.fit(path, true);
      for (const { from, to, color } of coloring.placements[path] ?? []) {
        for (const hop of range(to).slice(from))
          enough[paths[path].route[hop]] = Math.max(enough[paths[path].route[hop]], palette[color]);
      }
    }
    return enough;
  }

  private settle(partial: Coloring): Coloring | false | undefined {
    return this.repair(partial, 'long') ? partial : decide(partial, this.conflicts, this.proofs, this.run);
  }

  private repair(coloring: Coloring, kind: keyof typeof REPAIR): boolean {
    const { aPath, most } = REPAIR[kind];
    return coloring.repair(this.random, this.repairs.atMost(Math.min(most, aPath * coloring.paths.length)), this.run);
  }
}
