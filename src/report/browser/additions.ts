// Marks the fibers and links that were added. Weight and a plus sign tell them apart, so the color only helps.
import { range } from '../../base/lists.js';
import type { PageData } from '../data.js';
import type { Curve, Point } from './curves.js';
import { PAPER, type Pen } from './pen.js';

/** The legend has it too. */
const ADDED = '#6b21a8';
/** With more new links in view, their signs would hide the map. */
const MOST_SIGNS = 40;

export function addedAmong(edges: PageData['fibers']): number[] {
  return range(edges.length).filter((edge) => edges[edge].added);
}

export function drawAddedFibers(pen: Pen, curves: readonly Curve[], size: number): void {
  pen.curves(curves, { color: ADDED, width: 2.5 + 3 * size });
}

export function drawAddedLinks(pen: Pen, curves: readonly Curve[], size: number): void {
  pen.curves(curves, { color: ADDED, width: 1.2 + 1.6 * size, dash: [5 + 6 * size, 2 + 2 * size] });
}

/** A filled sign on each new fiber, which shows even where the fiber is too short to, and a hollow one on each new link. */
export function drawSigns(pen: Pen, fibers: readonly Point[], links: readonly Point[], size: number): void {
  const [onFibers, onLinks] = [fibers, links].map((points) => points.filter((point) => pen.view.shows(point)));
  const sign = (point: Point, radius: number, fill: string, ink: string): void => {
    pen.shape('circle', point, radius, fill, { color: ink, width: 1.2 });
    pen.plus(point, 0.6 * radius, ink);
    pen.reserve(point, radius);
  };
  if (onLinks.length <= MOST_SIGNS) for (const point of onLinks) sign(point, 4 + 2 * size, PAPER, ADDED);
  for (const point of onFibers) sign(point, 5 + 3 * size, ADDED, PAPER);
}
