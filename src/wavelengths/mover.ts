import { range, sum } from '../base/lists.js';
import type { Random } from '../base/random.js';
import { moveLink, type Rerouting } from '../capacity/routing/mover.js';
import type { Effort } from '../milp/effort.js';
import { unfolded } from '../network/backups.js';
import { linkSites, routeLength, type Route } from '../network/layers.js';
import type { Coloring } from './coloring.js';
import type { Path } from './sections.js';

const MOST_ROUNDS = 12;
/** How many channels are tried for one move, those with the shortest free path first. */
const COLORS_A_MOVE = 4;

/** Each of its moves keeps the routes survivable, and the moved link within its limits. */
export class Mover {
  /** Backups are links of their own here, as they are paths in the coloring. */
  private readonly problem: Rerouting;
  private readonly links: number;

  constructor(
    problem: Rerouting,
    private readonly coloring: Coloring,
    private readonly pathOn: (route: Route) => Path,
    private readonly effort: Effort,
  ) {
    this.links = problem.layers.pinned.length;
    this.problem = { ...problem, layers: unfolded(problem.layers, problem.layers.routes).layers };
  }

  routes(): Route[] {
    return this.coloring.paths.slice(0, this.links).map(({ route }) => route);
  }

  placeAll(random: Random): boolean {
    const { coloring, effort } = this;
    const { run } = this.problem;
    for (let round = 0; round < MOST_ROUNDS && !effort.spent && !run.shouldStop(); round++) {
      if (coloring.repair(random, effort.atMost(Math.min(2e6, 2e3 * coloring.paths.length)), run)) return true;
      run.report({ phase: 'reroute', best: coloring.unplaced.length });
      const placed = random
        .shuffle(coloring.unplaced)
        .filter((path) => coloring.fit(path) || this.move(path) || this.makeRoomFor(path));
      if (placed.length === 0 && round > 1) break;
    }
    return coloring.unplaced.length === 0;
  }

  /** Lets the path take the place of another, if that one can move. */
  private makeRoomFor(path: number): boolean {
    const { coloring } = this;
    const own = new Set(coloring.paths[path].route);
    return range(this.links).some((other) => {
      const before = coloring.placements[other];
      if (
        !before ||
        other === path ||
        !this.canMove(other) ||
        !coloring.paths[other].route.some((fiber) => own.has(fiber))
      )
        return false;
      coloring.place(other, undefined);
      if (coloring.fit(path) && this.move(other)) return true;
      coloring.place(path, undefined);
      coloring.place(other, before);
      return false;
    });
  }

  private canMove(path: number): boolean {
    return (
      path < this.links && !this.problem.layers.pinned[path] && !this.effort.spent && !this.problem.run.shouldStop()
    );
  }

  /** Gives a link that has no place another route, on which it has one. */
  private move(link: number): boolean {
    if (!this.canMove(link)) return false;
    const { coloring, problem, effort } = this;
    const { layers, plant } = problem;
    const routes = coloring.paths.map(({ route }) => route);
    const colors = range(Math.min(coloring.palette.length, coloring.colors + 1));
    const costsOf = (isOpen: (fiber: number) => boolean): Float64Array =>
      layers.length.map((length, fiber) =>
        problem.layers.wavelengths[fiber] > 0 && isOpen(fiber) ? length : Infinity,
      );
    const ends = linkSites(layers, link);
    const offers = colors.flatMap((color) => {
      const costs = costsOf((fiber) => coloring.isFree(fiber, color));
      const route = plant.shortestPath(...ends, costs);
      return route ? [{ costs, length: routeLength(layers, route) }] : [];
    });
    effort.spend(colors.length * layers.length.length);
    const tries = offers
      .sort((a, b) => a.length - b.length)
      .slice(0, COLORS_A_MOVE)
      .map(({ costs }) => costs);
    // With regenerators, no one channel need be free all the way.
    tries.push(costsOf((fiber) => colors.some((color) => coloring.isFree(fiber, color))));
    const before = coloring.paths[link];
    for (const costs of tries) {
      effort.spend(10 * sum(routes.map(({ length }) => length)));
      const route = moveLink(problem, routes, link, costs, () => true)?.[link];
      coloring.paths[link] = route ? this.pathOn(route) : before;
      if (route && coloring.fit(link)) return true;
    }
    coloring.paths[link] = before;
    return false;
  }
}
