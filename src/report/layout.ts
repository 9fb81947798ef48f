import type * as D3 from 'd3-force';
import { incidence, otherEnd, type Graph } from '../base/graph.js';
import { lazyRequire } from '../base/lazy.js';
import { ascending, range } from '../base/lists.js';
import type { Run } from '../base/run.js';
import { courseOf } from '../network/course.js';
import type { Site } from '../network/document.js';
import { hasPosition, type Course, type LonLat } from '../network/geography.js';
import { linkSites } from '../network/layers.js';
import type { Network } from '../network/network.js';
import { backdropOf } from './backdrop.js';
import type { Layout } from './data.js';
import { embed } from './embedding.js';
import { project, type Globe, type Point } from './projection.js';
import { simplify, toSteps } from './simplify.js';

const d3 = lazyRequire<typeof D3>('d3-force');

/** The length of a typical fiber, which suits d3-force's default forces. */
const SPACING = 30;
const MOST_TICKS = 300;
/** Sites times ticks. */
const FORCE_BUDGET = 150_000;
const COURSE_TOLERANCE = SPACING / 1000;
const MOST_COURSE_POINTS = 100_000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

type Body = Point & D3.SimulationNodeDatum;

/** Places every site: by its coordinates where it has any, and else by forces. `guessed` counts the latter. */
export function layOut({ document, layers }: Network, run: Run): { layout: Layout; guessed: number } {
  const { plant } = layers;
  const courses = document.physical.links.map(courseOf);
  const { points, globe: magnify } = project(placedByCourses(document.physical.nodes, plant, courses));
  const guessed = points.filter((point) => !point).length;
  const free = guessed === plant.nodes && guessed > 0;
  const start = free ? embedded(plant) : points;
  const scale = SPACING / typicalLength(plant, start);
  const scaled = start.map((point) => point && { x: point.x * scale, y: point.y * scale });
  const bodies = spreadOut(besideNeighbors(plant, scaled));
  if (guessed > 0) {
    bodies.forEach((body, site) => points[site] && Object.assign(body, { fx: body.x, fy: body.y }));
    relax(plant, bodies, run);
  }

  const [x, y] = (['x', 'y'] as const).map((axis) => bodies.map((body) => Math.round(100 * body[axis]) / 100));
  const globe = magnify?.(scale);
  const width = globe?.turn ?? Infinity;
  const lines = globe ? fiberLines(plant, courses, bodies, globe) : [];
  const bends = lines.flat();
  const ends = [
    ...Array.from(plant.from, (from, fiber) => [from, plant.to[fiber]]),
    ...layers.routes.map((_, link) => linkSites(layers, link)),
  ];
  const wraps =
    ends.some(([from, to]) => Math.abs(x[from] - x[to]) > width / 2) || bends.some((at) => at.x < 0 || at.x > width);
  const layout: Layout = { x, y, spacing: SPACING, ...(wraps && { seam: { left: 0, right: width } }) };
  const bent = lines.flatMap((line, fiber) => (line.length > 2 ? [[fiber, toSteps(line)] as const] : []));
  if (bent.length > 0) layout.courses = Object.fromEntries(bent);
  const backdrop = globe && backdropOf([...bodies, ...bends], globe);
  return { layout: backdrop ? { ...layout, backdrop } : layout, guessed };
}

/** A site without a position is where a course ends. */
function placedByCourses(
  sites: readonly Site[],
  { from, to }: Graph,
  courses: readonly (Course | undefined)[],
): Site[] {
  const placed = [...sites];
  const place = (site: number, [lon, lat]: LonLat): void => {
    if (!hasPosition(placed[site])) placed[site] = { ...sites[site], lon, lat };
  };
  courses.forEach((course, fiber) => {
    if (!course) return;
    place(from[fiber], course[0]);
    place(to[fiber], course[course.length - 1]);
  });
  return placed;
}

/** Each course as it is drawn: thinned, and from site to site even where it stops short. Empty for a fiber without. */
function fiberLines(
  plant: Graph,
  courses: readonly (Course | undefined)[],
  sites: readonly Point[],
  globe: Globe,
): Point[][] {
  const beside = ({ x, y }: Point, near: Point): Point => ({
    x: x + globe.turn * Math.round((near.x - x) / globe.turn),
    y,
  });
  const lines = courses.map((course, fiber) => {
    if (!course) return [];
    const line = globe.trace(course);
    return [beside(sites[plant.from[fiber]], line[0]), ...line, beside(sites[plant.to[fiber]], line[line.length - 1])];
  });
  return simplify(lines, COURSE_TOLERANCE, MOST_COURSE_POINTS);
}

function embedded(plant: Graph): Point[] {
  const [xs, ys] = embed(plant);
  return xs.map((x, site) => ({ x, y: ys[site] }));
}

/** The median length of the fibers whose ends are placed, or else a share of the whole extent. */
function typicalLength({ from, to }: Graph, points: readonly (Point | undefined)[]): number {
  const distance = (a?: Point, b?: Point): number => (a && b ? Math.hypot(a.x - b.x, a.y - b.y) : 0);
  const first = points.find(Boolean);
  const extent = points.reduce((far, point) => Math.max(far, distance(first, point)), 0) || 1;
  const lengths = range(from.length)
    .map((fiber) => distance(points[from[fiber]], points[to[fiber]]))
    .filter((length) => length > extent / 1e6);
  return lengths.sort(ascending).at(lengths.length >> 1) ?? extent / Math.sqrt(points.length + 1);
}

/** Puts each site that has no place on the nearest one that has. */
function besideNeighbors(plant: Graph, given: readonly (Point | undefined)[]): Point[] {
  const points = [...given];
  const edges = incidence(plant);
  const queue = range(plant.nodes).filter((site) => points[site]);
  for (const site of queue) {
    for (const neighbor of edges[site].map((edge) => otherEnd(plant, edge, site))) {
      if (points[neighbor]) continue;
      points[neighbor] = points[site];
      queue.push(neighbor);
    }
  }
  return points.map((point) => point ?? points[queue[0]] ?? { x: 0, y: 0 });
}

/** Moves sites that share a spot onto a small spiral, so that the fibers between them can be seen and cut. */
function spreadOut(points: readonly Point[]): Body[] {
  const crowds = new Map<string, number>();
  return points.map(({ x, y }) => {
    const spot = `${Math.round(20 * x)},${Math.round(20 * y)}`;
    const before = crowds.get(spot) ?? 0;
    crowds.set(spot, before + 1);
    const radius = (SPACING / 10) * Math.sqrt(before);
    return { x: x + radius * Math.cos(before * GOLDEN_ANGLE), y: y + radius * Math.sin(before * GOLDEN_ANGLE) };
  });
}

function relax({ from, to }: Graph, bodies: Body[], run: Run): void {
  const { forceSimulation, forceLink, forceManyBody } = d3();
  const ticks = Math.min(MOST_TICKS, Math.floor(FORCE_BUDGET / bodies.length));
  if (ticks === 0) return;
  const springs = Array.from(from, (source, fiber) => ({ source, target: to[fiber] }));
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.01 ** (1 / ticks))
    .force('fibers', forceLink(springs).distance(SPACING).iterations(2))
    .force('sites', forceManyBody().distanceMax(6 * SPACING));
  for (let tick = 0; tick < ticks && !run.shouldStop(); tick++) simulation.tick();
}
