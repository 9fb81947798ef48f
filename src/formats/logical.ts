import { listOf, quote } from '../base/text.js';
import { interpret, MISSING } from './attributes.js';
import type { Item, Layer, Values } from './contents.js';
import { splitList } from './csv-text.js';
import { dropLoops, endOf, warnOfRepeats } from './edges.js';
import { ID_FIELDS, LINK_FIELDS, SITE_FIELDS, type Fields } from './fields.js';
import { resolveBackup } from './link-backups.js';
import { resolveLimits } from './link-limits.js';
import type { PlantNames } from './names.js';
import { mergeOpposites } from './opposites.js';
import { readEdges } from './read-edges.js';
import type { Place, Source } from './source.js';

/** The routers and links of a layer, in the plant's own ids. Only routers that need it are listed. */
export function buildLogical(
  layer: Layer,
  names: PlantNames,
  groups: readonly Values[],
  source: Source,
): { routers: Item[]; links: Item[] } {
  const fieldsOf = (fields: Fields): Fields => (layer.verbatim ? ID_FIELDS : fields);
  const siteOf = new Map<unknown, string>();
  const routers = new Map<unknown, Item>();
  for (const { place, values } of interpret(layer.nodes ?? [], fieldsOf(SITE_FIELDS), source)) {
    const id = names.siteOfNode(layer.verbatim ? { id: values.id } : values, source, place);
    if (siteOf.has(values.id) || routers.has(id)) {
      throw source.error(place, `this node repeats an earlier one's id or site, ${quote(id)}. Rename or remove one.`);
    }
    siteOf.set(values.id, id);
    routers.set(id, { place, values: layer.verbatim ? { ...values, id } : { id } });
  }
  const edges = layer.verbatim
    ? interpret(layer.edges, ID_FIELDS, source)
    : readEdges(layer, LINK_FIELDS, 'links', source);
  for (const edge of edges) {
    const { place, values } = edge;
    for (const end of ['source', 'target'] as const) {
      const name = endOf(edge, end, source);
      values[end] = siteOf.get(name) ?? names.sites.resolve(name, source, place);
    }
    if (typeof values.route === 'string' && MISSING.test(values.route) && !names.fibers.has(values.route))
      delete values.route;
    if (values.route !== undefined) values.route = resolveRoute(values.route, names, source, place);
    if (!layer.verbatim) resolveBackup(values, names, (backup) => resolveRoute(backup, names, source, place));
  }
  resolveLimits(edges, names, groups, source, layer.verbatim !== undefined);
  if (layer.verbatim) return { routers: [...routers.values()], links: edges };
  if (layer.direction === 'unstated') warnOfRepeats(edges, 'link', source);
  // Where no list of nodes would keep its router, a self-loop is left for the validator to refuse.
  const proper = layer.nodes || layer.direction === 'summed' ? dropLoops(edges, 'link', source) : edges;
  const links = mergeOpposites(proper, layer.direction, 'link', source);
  for (const { values } of links) for (const end of [values.source, values.target]) routers.delete(end);
  return { routers: [...routers.values()], links };
}

/** A route lists fibers. One that lists the sites on its way is understood too. */
function resolveRoute(given: unknown, names: PlantNames, source: Source, place: Place): unknown {
  const { sites, fibers } = names;
  const cell = typeof given === 'number' ? String(given) : given;
  const isKnown = (name: string): boolean => fibers.has(name) || (!/^[\d\s]+$/.test(name) && sites.has(name));
  const list: unknown = typeof cell === 'string' ? splitList(cell, isKnown) : cell;
  if (!Array.isArray(list) || list.some((step) => typeof step === 'object')) return list;
  const steps = list.map(String);
  if (steps.length < 2 || steps.every(fibers.has) || !steps.every(sites.has)) {
    return steps.map((step) => fibers.resolve(step, source, place));
  }
  const stops = steps.map((step) => sites.resolve(step, source, place));
  return stops.slice(1).map((stop, at) => {
    const found = names.between(stops[at], stop);
    if (found.length === 1) return found[0];
    const joined = found.length === 0 ? 'no fiber joins' : `fibers ${listOf(found.map(quote))} all join`;
    throw source.error(place, `${joined} ${quote(steps[at])} and ${quote(steps[at + 1])}. List the route's fiber ids.`);
  });
}
