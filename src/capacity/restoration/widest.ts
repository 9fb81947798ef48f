import type { Routes } from '../../network/layers.js';
import { Listing, mindClock } from './budget.js';
import { widestPath } from './paths.js';
import { SpareMatrix } from './spare-matrix.js';
import type { Task } from './task.js';

/** Lin's heuristic of section 6.4: each broken link takes the path with the most room, and what it lacks is added. */
export function widestSpare(task: Task): Routes {
  const matrix = new SpareMatrix(task);
  const listing = new Listing(task.run);
  task.requests.forEach(({ link }, request) => {
    mindClock(task.run, task.load.length);
    const over = matrix.overFor(request);
    // Room may be negative, and widths may not.
    const lift = 2 * over.reduce((most, amount) => Math.max(most, amount), task.requests[request].amount);
    const widths = over.map((amount) => Math.min(lift - amount, Number.MAX_VALUE));
    matrix.markClosed(request, widths, 0);
    matrix.place(request, widestPath(task, link, widths));
    listing.add(matrix.paths[request]);
  });
  return matrix.paths;
}
