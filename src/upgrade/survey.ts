// Estimates how long a new fiber between two sites would be, from whatever the document says of places and lengths.
import { Frontier, NONE } from '../base/frontier.js';
import { incidence, otherEnd } from '../base/graph.js';
import { ascending, range } from '../base/lists.js';
import { formatNumber, plural } from '../base/text.js';
import { greatCircle, hasPosition } from '../network/geography.js';
import type { Network } from '../network/network.js';

const KM_A_DEGREE = 111;

/** Where sites are. No two are nearer than their `height`s differ. */
interface Chart {
  readonly geographic: boolean;
  /** NaN for a site that has no place. */
  readonly height: readonly number[];
  readonly straight: (a: number, b: number) => number;
}

export class Survey {
  private readonly chart: Chart;
  /** The sites that have a place, by height. */
  private readonly placed: number[];
  private readonly rank: Int32Array;
  /** The median of the fibers' lengths over their straight lines. */
  private readonly detour: number;
  private readonly longest: number;
  private readonly fibersAt: number[][];
  /** Dijkstra's search from the site last asked about, taken only as far as needed. */
  private readonly frontier: Frontier;
  private settled = new Set<number>();
  private origin = NONE;

  constructor(private readonly network: Network) {
    const { plant, length } = network.layers;
    const { height, straight } = (this.chart = chartOf(network));
    this.placed = range(plant.nodes)
      .filter((site) => this.isPlaced(site))
      .sort((a, b) => height[a] - height[b]);
    this.rank = new Int32Array(plant.nodes);
    this.placed.forEach((site, at) => (this.rank[site] = at));
    const ratios = length.map((own, fiber) => own / straight(plant.from[fiber], plant.to[fiber]));
    const known = [...ratios].filter((ratio) => ratio > 0 && ratio < Infinity).sort(ascending);
    this.detour = known.at(known.length >> 1) ?? 1;
    this.longest = length.reduce((most, own) => Math.max(most, own), 0) || 1;
    this.fibersAt = incidence(plant);
    this.frontier = new Frontier(plant.nodes);
  }

  /** In the unit of the fibers' lengths. Ask for one `a` after another: the paths from it are kept. */
  distance(a: number, b: number): number {
    if (this.isPlaced(a) && this.isPlaced(b)) return this.detour * this.chart.straight(a, b);
    return this.searchUntil(a, () => this.settled.has(b)) ? this.frontier.distance[b] : this.longest;
  }

  /** The length and the cost of a new fiber. */
  estimate(a: number, b: number): { length: number; cost: number } {
    const length = Number(this.distance(a, b).toPrecision(4));
    return { length, cost: length };
  }

  /** The `count` nearest sites. For a site that has a place, only those that have one too. */
  nearest(site: number, count: number): number[] {
    const { placed, rank, chart } = this;
    if (!this.isPlaced(site)) {
      this.searchUntil(site, () => this.settled.size > count);
      return [...this.settled].slice(1, count + 1);
    }
    const found: { other: number; distance: number }[] = [];
    const reach = (): number => found.at(count - 1)?.distance ?? Infinity;
    const gap = (at: number): number =>
      at >= 0 && at < placed.length ? Math.abs(chart.height[placed[at]] - chart.height[site]) : Infinity;
    for (let [below, above] = [rank[site] - 1, rank[site] + 1]; Math.min(gap(below), gap(above)) < reach();) {
      const other = placed[gap(below) < gap(above) ? below-- : above++];
      const distance = chart.straight(site, other);
      if (distance >= reach()) continue;
      found.push({ other, distance });
      found.sort((a, b) => a.distance - b.distance).splice(count);
    }
    return found.map(({ other }) => other);
  }

  /** Says what a new fiber is taken to cost. */
  assumption(): string {
    const unplaced = this.network.layers.plant.nodes - this.placed.length;
    const byPath = "the shortest path over today's fibers, or the longest fiber if there is none";
    if (this.placed.length === 0) return `The sites have no coordinates, so each costs the length of ${byPath}.`;
    const factor = formatNumber(this.detour);
    const straight = this.chart.geographic ? 'the straight line in km' : 'the straight line on the drawing';
    const scaled = factor === '1' ? '' : ` times ${factor}, the median of today's fibers`;
    const rest = unplaced > 0 ? ` At ${plural(unplaced, 'site')} without coordinates, it follows ${byPath}.` : '';
    return `Each costs its length: ${straight}${scaled}.${rest}`;
  }

  /** False if the sites that fibers lead to run out first. */
  private searchUntil(origin: number, done: () => boolean): boolean {
    const { frontier } = this;
    const { plant, length } = this.network.layers;
    if (origin !== this.origin) {
      [this.origin, this.settled] = [origin, new Set()];
      frontier.start(origin, 0);
    }
    while (!done()) {
      const site = frontier.settle();
      if (site === NONE) return false;
      this.settled.add(site);
      for (const fiber of this.fibersAt[site])
        frontier.offer(otherEnd(plant, fiber, site), frontier.distance[site] + length[fiber], fiber);
    }
    return true;
  }

  private isPlaced(site: number): boolean {
    return !Number.isNaN(this.chart.height[site]);
  }
}

function chartOf({ document }: Network): Chart {
  const sites = document.physical.nodes;
  if (sites.filter(hasPosition).length > 1) {
    const places = sites.map((site) => (hasPosition(site) ? site : { lon: NaN, lat: NaN }));
    const height = places.map(({ lat }) => KM_A_DEGREE * lat);
    return { geographic: true, height, straight: (a, b) => greatCircle(places[a], places[b]) };
  }
  const places = sites.map(({ x, y }) => (x === undefined || y === undefined ? { x: NaN, y: NaN } : { x, y }));
  const straight = (a: number, b: number): number => Math.hypot(places[a].x - places[b].x, places[a].y - places[b].y);
  return { geographic: false, height: places.map(({ y }) => y), straight };
}
