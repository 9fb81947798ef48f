import { didYouMean } from '../base/suggest.js';
import { quote } from '../base/text.js';
import { interpret, namesIn } from './attributes.js';
import type { Contents, Item } from './contents.js';
import { fillLengths, placeSites } from './coordinates.js';
import { dropLoops, endOf, joinGroupRows, warnOfRepeats } from './edges.js';
import { END_FIELDS, FIBER_FIELDS, SITE_FIELDS } from './fields.js';
import { settleCourses } from './maps/courses.js';
import { joinLines } from './maps/join.js';
import { looseName } from './names.js';
import { mergeOpposites } from './opposites.js';
import { readEdges } from './read-edges.js';
import { joinSites } from './sites.js';
import type { Source } from './source.js';

const ENDS = ['source', 'target'] as const;

export interface Plant {
  sites: Item[];
  fibers: Item[];
  /** The names of the risk groups that fibers list for themselves, by index in `fibers`. */
  memberships: string[][];
}

/** The sites and fibers of a file in any format but the document. */
export function buildPlant({ graph, sites: siteList }: Contents, source: Source, fiberFields = FIBER_FIELDS): Plant {
  if (!graph || (graph.edges.length === 0 && !graph.nodes?.length)) {
    throw source.error(undefined, 'it has no sites and no fibers. Give a file with the fiber plant.');
  }
  const fields = graph.nodes ? fiberFields : { ...fiberFields, ...END_FIELDS };
  let edges = readEdges(graph, fields, 'fibers', source);
  source.listsFibers = graph.table !== undefined;
  if (graph.table) edges = joinGroupRows(edges);
  const sites = graph.nodes ? interpret(graph.nodes, SITE_FIELDS, source) : impliedSites(edges, source);
  if (graph.drawn) edges = joinLines(sites, edges, source, siteList);
  if (graph.nodes) checkEnds(sites, edges, source);
  else warnOfRepeats(edges, 'fiber', source);
  if (siteList && !graph.drawn) joinSites(sites, siteList, !graph.nodes);
  const fibers = mergeOpposites(dropLoops(edges, 'fiber', source), graph.direction, 'fiber', source);
  placeSites(sites, source);
  settleCourses(sites, fibers, source);
  fillLengths(sites, fibers, source);
  const memberships = fibers.map(({ values }) => (values.riskGroups ?? []) as string[]);
  for (const { values } of fibers) delete values.riskGroups;
  return { sites, fibers, memberships };
}

function checkEnds(sites: Item[], edges: Item[], source: Source): void {
  const ids = new Set<string>();
  for (const { place, values } of sites) {
    if (typeof values.id !== 'string') throw source.error(place, 'this site has no id. Give it one.');
    ids.add(values.id);
  }
  for (const edge of edges) {
    for (const end of ENDS) {
      const name = endOf(edge, end, source);
      if (ids.has(name)) continue;
      const hint = didYouMean(name, ids) || ' Correct it, or add it to the nodes.';
      throw source.error(edge.place, `unknown site ${quote(name)}.${hint}`);
    }
  }
}

/** The sites that an edge list names, with what its rows say about them. */
function impliedSites(edges: Item[], source: Source): Item[] {
  const sites = new Map<string, Item>();
  const details = namesIn(edges).filter((key) => Object.hasOwn(END_FIELDS, key));
  for (const edge of edges) {
    for (const end of ENDS) {
      const id = endOf(edge, end, source);
      let site = sites.get(id);
      if (!site) sites.set(id, (site = { place: edge.place, values: { id } }));
      for (const key of details) {
        if (!(key in edge.values) || !key.startsWith(end)) continue;
        site.values[key.slice(end.length).toLowerCase()] ??= edge.values[key];
        Reflect.deleteProperty(edge.values, key);
      }
    }
  }
  warnOfLookalikes(sites, source);
  return [...sites.values()];
}

function warnOfLookalikes(sites: Map<string, Item>, source: Source): void {
  const spellings = new Map<string, string>();
  for (const [id, { place }] of sites) {
    const other = spellings.get(looseName(id));
    if (other !== undefined) {
      return source.warn(
        place,
        `${quote(id)} and ${quote(other)} are read as two sites. If they are one, spell them alike.`,
      );
    }
    spellings.set(looseName(id), id);
  }
}
