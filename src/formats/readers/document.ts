import type { DocumentPath } from '../../base/errors.js';
import { isObject } from '../../base/values.js';
import type { Contents, Item, Layer, Part, Values } from '../contents.js';
import { jsonItems } from '../json.js';
import { placeName, type Source } from '../source.js';

/** A document, or the one part of it that is asked for, which may also stand alone. */
export function readDocument(json: unknown, source: Source, part: Part): Contents {
  if (part === 'groups') return { groups: documentGroups(json, source) };
  if (isObject(json) && part === 'fibers' && 'physical' in json) return { document: json };
  if (isObject(json) && part === 'links') {
    if ('links' in json) return { logical: documentLayer(json, [], source) };
    return isObject(json.logical) ? { logical: documentLayer(json.logical, ['logical'], source) } : {};
  }
  throw source.error(
    undefined,
    'this JSON holds no fiber plant. Give a document (with "physical"), a graph (with "nodes" and "links" or "edges") ' +
      'or a GNPy topology (with "elements" and "connections").',
  );
}

export function documentLayer(layer: Values, path: DocumentPath, source: Source): Layer {
  return {
    nodes: jsonItems(layer.nodes ?? [], [...path, 'nodes'], source, (id) => ({ id })),
    edges: jsonItems(layer.links, [...path, 'links'], source),
    direction: 'undirected',
    verbatim: layer,
  };
}

/** Groups by themselves, or in an object that has them under a telling key. */
export function documentGroups(json: unknown, source: Source): Item[] | undefined {
  const key = isObject(json)
    ? ['riskGroups', 'risk_groups', 'srlgs', 'groups'].find((name) => name in json)
    : undefined;
  return isObject(json) && key !== undefined ? groupsAt(json[key], [key], source) : groupsAt(json, [], source);
}

/** A list of groups, or an object from each group's id to its fibers. */
export function groupsAt(given: unknown, path: DocumentPath, source: Source): Item[] | undefined {
  if (isObject(given)) {
    const entries = Object.entries(given);
    if ('links' in given || 'edges' in given || !entries.every(([, links]) => Array.isArray(links))) return undefined;
    return entries.map(([id, links]) => ({ place: [...path, id], values: { id, links } }));
  }
  const groups = jsonItems(given, path, source, (links) => Array.isArray(links) && { links });
  const seen = new Map<unknown, Item>();
  for (const group of groups) {
    const first = seen.get(group.values.id);
    if (first)
      throw source.error(group.place, `duplicate risk group id, also at ${placeName(first.place)}. Rename one.`);
    seen.set(group.values.id ?? group, group);
  }
  return groups;
}
