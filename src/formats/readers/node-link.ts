import { isObject } from '../../base/values.js';
import type { Contents, Item, Part, Values } from '../contents.js';
import { jsonItems } from '../json.js';
import type { Source } from '../source.js';

export function isNodeLink(json: unknown, part: Part): json is Values | unknown[] {
  if (!isObject(json)) return Array.isArray(json);
  if ('physical' in json || 'logical' in json) return false;
  if (!('links' in json)) return 'edges' in json;
  if (part === 'fibers' || ['directed', 'multigraph', 'graph'].some((key) => key in json)) return true;
  // As an IP layer, it is a document's own unless its nodes have names beside their ids, or its links other keys.
  const has = (list: unknown, test: (entry: unknown) => boolean): boolean => Array.isArray(list) && list.some(test);
  return (
    has(json.nodes, (node) => isObject(node) && ('name' in node || 'label' in node)) ||
    has(json.links, (link) => !isObject(link) || !('source' in link))
  );
}

/** Node-link JSON as NetworkX and D3 write it, or only its list of edges. */
export function readNodeLink(json: Values | unknown[], source: Source): Contents {
  const pair = (ends: unknown): unknown =>
    Array.isArray(ends) && ends.length === 2 && { source: ends[0] as unknown, target: ends[1] as unknown };
  if (Array.isArray(json)) return { graph: { edges: jsonItems(json, [], source, pair), direction: 'unstated' } };

  const key = 'links' in json ? 'links' : 'edges';
  const edges = jsonItems(json[key], [key], source, pair);
  const nodes = 'nodes' in json ? jsonItems(json.nodes, ['nodes'], source, (id) => ({ id })) : undefined;
  if (nodes) settleIds(nodes, edges);
  for (const { values } of edges) {
    // Such as TopoHub's loads by routing scheme, which would double the document's size.
    for (const name in values) if (isObject(values[name])) Reflect.deleteProperty(values, name);
  }
  const name = isObject(json.graph) ? json.graph.name : json.name;
  const direction = json.directed === undefined ? 'unstated' : json.directed ? 'directed' : 'undirected';
  return { name: typeof name === 'string' ? name : undefined, graph: { nodes, edges, direction } };
}

/** Edges name nodes by id, which may be a tuple or an object; in older files, by position in the list. */
function settleIds(nodes: Item[], edges: Item[]): void {
  const idOf = (given: unknown): unknown => {
    const id = isObject(given) ? given.id : given;
    return Array.isArray(id) ? JSON.stringify(id) : id;
  };
  const byPosition =
    edges.every(({ values }) => typeof values.source === 'number' && typeof values.target === 'number') &&
    !nodes.some(({ values: { id } }) => typeof id === 'number' || (typeof id === 'string' && /^\d+$/.test(id)));
  nodes.forEach(({ values }, at) => (values.id = idOf(values.id) ?? (byPosition ? at : (values.name ?? values.label))));
  for (const { values } of edges) {
    for (const end of ['source', 'target']) {
      if (end in values)
        values[end] = (byPosition ? nodes[values[end] as number]?.values.id : undefined) ?? idOf(values[end]);
    }
  }
}
