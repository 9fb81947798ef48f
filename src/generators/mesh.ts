import { graphOf } from '../base/graph.js';
import { range } from '../base/lists.js';
import type { Random } from '../base/random.js';
import { UnionFind } from '../base/union-find.js';
import { greatCircle, type Position } from '../network/geography.js';
import { bridgedParts } from '../paths/structure.js';
import type { Edge } from './families.js';

const FIBERS_PER_SITE = 1.5;
/** Degrees between neighbors, about 80 km, until the plant would outgrow the globe. */
const SPACING = 0.7;
const MOST_DEGREES_ACROSS = 110;

/**
 * A 2-edge-connected plant of at least three sites, of mean degree near 3. Sites lie on a grid that is warped and
 * shaken out of shape. Fibers join neighbors only, and are laid as a carrier would: a cheap tree first, then what
 * closes its spurs into rings, then more for the sites that have fewest.
 */
export function meshPlant(sites: number, random: Random): { positions: Position[]; edges: Edge[] } {
  const columns = Math.ceil(Math.sqrt(sites));
  const positions = scatter(sites, columns, random);
  const candidates = neighbors(sites, columns, random)
    .map((edge) => ({ edge, cost: greatCircle(positions[edge[0]], positions[edge[1]]) * (0.5 + random.fraction()) }))
    .sort((a, b) => a.cost - b.cost)
    .map(({ edge }) => edge);
  const edges: Edge[] = [];
  const degree = new Int32Array(sites);
  let spare = candidates;
  const lay = (wanted: (edge: Edge) => boolean): void => {
    spare = spare.filter((edge) => {
      if (!wanted(edge)) return true;
      edges.push(edge);
      for (const site of edge) degree[site]++;
      return false;
    });
  };

  const tree = new UnionFind(sites);
  lay(([a, b]) => tree.join(a, b));
  for (let closing = closingSpurs(sites, edges); closing; closing = closingSpurs(sites, edges)) lay(closing);
  random.shuffle(spare);
  for (let most = 4; spare.length > 0 && edges.length < FIBERS_PER_SITE * sites; most++) {
    lay(([a, b]) => edges.length < FIBERS_PER_SITE * sites && degree[a] + degree[b] <= most);
  }
  return { positions, edges: edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]) };
}

function scatter(sites: number, columns: number, random: Random): Position[] {
  const axis = (): ((cell: number) => number) => {
    const borders = [0];
    for (const cell of range(columns)) borders.push(borders[cell] + 0.4 + 1.2 * random.fraction());
    const scale = Math.min(SPACING, MOST_DEGREES_ACROSS / borders[columns]);
    return (cell) => {
      const place = borders[cell] + (0.1 + 0.8 * random.fraction()) * (borders[cell + 1] - borders[cell]);
      return Math.round((place - borders[columns] / 2) * scale * 1e4) / 1e4 + 0;
    };
  };
  const [lon, lat] = [axis(), axis()];
  return range(sites).map((site) => ({ lon: lon(site % columns), lat: lat(Math.floor(site / columns)) }));
}

/** The grid with one diagonal in each cell. It has no bridge, even where its last row is short. */
function neighbors(sites: number, columns: number, random: Random): Edge[] {
  const edges: Edge[] = [];
  for (let site = 0; site < sites; site++) {
    const hasRight = (site + 1) % columns !== 0 && site + 1 < sites;
    const below = site + columns;
    if (hasRight) edges.push([site, site + 1]);
    if (below < sites) edges.push([site, below]);
    if (!hasRight || below >= sites) continue;
    edges.push(below + 1 < sites && random.below(2) === 0 ? [site, below + 1] : [site + 1, below]);
  }
  return edges;
}

/** A test that accepts one more edge out of each part that hangs by a single bridge, or undefined if none does. */
function closingSpurs(sites: number, edges: readonly Edge[]): ((edge: Edge) => boolean) | undefined {
  const { bridges, parts } = bridgedParts(graphOf(sites, edges));
  if (bridges.length === 0) return undefined;
  const ways = new Int32Array(sites);
  for (const bridge of bridges) for (const site of edges[bridge]) ways[parts.find(site)]++;
  return (edge) => {
    const [a, b] = edge.map((site) => parts.find(site));
    if (a === b || (ways[a] !== 1 && ways[b] !== 1)) return false;
    ways[a]++;
    ways[b]++;
    return true;
  };
}
