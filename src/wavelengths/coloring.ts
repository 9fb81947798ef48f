import { range } from '../base/lists.js';
import type { Random } from '../base/random.js';
import type { Run } from '../base/run.js';
import type { Effort } from '../milp/effort.js';
import { latestChain, type Path, type Section } from './sections.js';

/** A chain of sections, each with its color: a position in the palette. */
export type Placement = readonly (Section & { readonly color: number })[];

const FREE = -1;
/** Reading so many cells costs a unit of effort. */
const CELLS_A_UNIT = 12;

/** Paths on channels, with none twice on a fiber. Some paths may have no place yet. */
export class Coloring {
  readonly placements: (Placement | undefined)[];
  /** The path that has each color on each fiber. */
  private readonly owners: (Int32Array | undefined)[] = [];
  private readonly costs: Float64Array;
  /** For each fiber, a color below which none is free. */
  private readonly lowestFree: Int32Array;

  /** `palette` has the channel of each color: first those that are given, and then the others, ascending. */
  constructor(
    readonly paths: Path[],
    readonly wavelengths: Float64Array,
    readonly palette: readonly number[],
  ) {
    this.costs = new Float64Array(palette.length);
    this.lowestFree = new Int32Array(wavelengths.length);
    this.placements = paths.map(() => undefined);
    paths.forEach(({ given, sections }, path) => {
      if (given)
        this.place(
          path,
          latestChain(sections).map((one) => ({ ...one, color: palette.indexOf(given[one.from]) })),
        );
    });
  }

  get unplaced(): number[] {
    return range(this.paths.length).filter((path) => !this.placements[path]);
  }

  /** How much of the palette is needed. */
  get colors(): number {
    return this.placements.flatMap((own) => own ?? []).reduce((most, { color }) => Math.max(most, color + 1), 0);
  }

  /** A copy with only the first colors, and without the paths that had others. */
  within(colors: number, wavelengths = this.wavelengths): Coloring {
    const copy = new Coloring([...this.paths], wavelengths, this.palette.slice(0, colors));
    this.placements.forEach((own, path) => own?.every(({ color }) => color < colors) && copy.place(path, own));
    return copy;
  }

  isFree(fiber: number, color: number): boolean {
    return this.palette[color] <= this.wavelengths[fiber] && (this.owners[fiber]?.[color] ?? FREE) === FREE;
  }

  /** Undefined lifts the path. */
  place(path: number, placement: Placement | undefined): void {
    const mark = (own: Placement | undefined, owner: number): void => {
      for (const { from, to, color } of own ?? []) {
        for (let hop = from; hop < to; hop++) {
          const fiber = this.paths[path].route[hop];
          this.ownersOf(fiber)[color] = owner;
          if (owner === FREE && color < this.lowestFree[fiber]) this.lowestFree[fiber] = color;
        }
      }
    };
    mark(this.placements[path], FREE);
    mark((this.placements[path] = placement), path);
  }

  /**
   * Puts a path on the first channels that are free, if there are any. With `beyond` it may go past the fibers'
   * wavelengths, and does so by as little as it can.
   */
  fit(path: number, beyond = false): boolean {
    const isPlain = !beyond && this.paths[path].sections.length === 1;
    this.place(path, isPlain ? this.firstFree(path) : this.cheapest(path, undefined, 0, beyond));
    return this.placements[path] !== undefined;
  }

  /**
   * Tries to place all paths. Each takes the channels whose holders are cheapest to evict, and a path costs more to
   * evict the more often it has been (the conflict optimizer of Crombez, da Fonseca, Gerard and Gonzalez-Lorenzo).
   * Failing that, it ends on the fewest unplaced paths that it met.
   */
  repair(random: Random, effort: Effort, run: Run): boolean {
    const { paths, placements, palette } = this;
    const weights = Float64Array.from(paths, ({ given }) => (given ? Infinity : 1));
    const evictions = new Int32Array(paths.length);
    const queue = new Set(this.unplaced);
    let [best, hopeless] = [{ missing: queue.size, placements: [...placements] }, 0];
    for (const path of queue) {
      if (effort.spent || run.shouldStop()) break;
      queue.delete(path);
      const { route, sections } = paths[path];
      effort.spend(20 + (palette.length * (route.length + 3 * sections.length)) / CELLS_A_UNIT);
      const placement = this.cheapest(path, weights, random.below(palette.length), false);
      if (!placement) hopeless++;
      for (const { from, to, color } of placement ?? []) {
        for (let hop = from; hop < to; hop++) {
          const holder = this.ownersOf(route[hop])[color];
          if (holder === FREE) continue;
          this.place(holder, undefined);
          weights[holder] = (1 + (++evictions[holder]) ** 1.2) * (1 + 0.3 * random.fraction());
          queue.add(holder);
        }
      }
      this.place(path, placement);
      if (queue.size + hopeless < best.missing) best = { missing: queue.size + hopeless, placements: [...placements] };
    }
    for (const path of placements.keys()) this.place(path, undefined);
    best.placements.forEach((own, path) => this.place(path, own));
    return best.missing === 0;
  }

  private ownersOf(fiber: number): Int32Array {
    return (this.owners[fiber] ??= new Int32Array(this.palette.length).fill(FREE));
  }

  /** What `cheapest` finds for a path of one section, without reading the colors that a fiber has used up. */
  private firstFree(path: number): Placement | undefined {
    const { lowestFree, palette } = this;
    const { route, sections } = this.paths[path];
    let color = 0;
    for (const fiber of route) {
      while (lowestFree[fiber] < palette.length && !this.isFree(fiber, lowestFree[fiber])) lowestFree[fiber]++;
      color = Math.max(color, lowestFree[fiber]);
    }
    const isFree = (fiber: number): boolean => this.isFree(fiber, color);
    while (color < palette.length && !route.every(isFree)) color++;
    return color < palette.length ? [{ ...sections[0], color }] : undefined;
  }

  /** A shortest path over the sections. Without `weights`, nothing may be evicted. Ties go to the first color from `first` on. */
  private cheapest(
    path: number,
    weights: Float64Array | undefined,
    first: number,
    beyond: boolean,
  ): Placement | undefined {
    const { costs, palette } = this;
    const { route, sections } = this.paths[path];
    const reached: { cost: number; last?: Placement[number] }[] = range(route.length + 1).map((at) => ({
      cost: at ? Infinity : 0,
    }));
    let [start, hop] = [-1, 0];
    for (const { from, to } of sections) {
      if (from !== start) {
        costs.fill(0);
        start = hop = from;
      }
      for (; hop < to; hop++) {
        const owners = this.ownersOf(route[hop]);
        const before = hop > from ? this.ownersOf(route[hop - 1]) : undefined;
        const most = this.wavelengths[route[hop]];
        for (let color = 0; color < costs.length; color++) {
          const owner = owners[color];
          if (palette[color] > most) costs[color] += beyond ? palette[color] - most : Infinity;
          if (owner !== FREE && owner !== before?.[color]) costs[color] += weights ? weights[owner] : Infinity;
        }
      }
      let color = first;
      for (let step = 1; step < costs.length; step++) {
        const other = first + step < costs.length ? first + step : first + step - costs.length;
        if (costs[other] < costs[color]) color = other;
      }
      const cost = reached[from].cost + costs[color];
      if (cost < reached[to].cost) reached[to] = { cost, last: { from, to, color } };
    }
    const chain: Placement[number][] = [];
    for (let { last } = reached[route.length]; last; { last } = reached[last.from]) chain.push(last);
    return chain.length > 0 ? chain.reverse() : undefined;
  }
}
