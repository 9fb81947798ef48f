import { listOf, quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { Contents, Item, Part, Values } from '../contents.js';
import { endPairs } from '../end-columns.js';
import { placeName, type Source } from '../source.js';
import { groupsAt } from './document.js';
import { findGraph, readJsonGraph, type JsonGraph } from './json-dialects.js';
import { dropEdgeObjects, hasContainer, warnOfGraphRisks } from './nested.js';

const ENDS = ['source', 'target'] as const;
/** Where an end that is an object, as controllers write it, names its node. */
const NODE_KEYS = ['id', 'node', 'device', 'dpid', 'switch', 'source-node', 'dest-node', 'site', 'name'];

export function isNodeLink(json: unknown, part: Part): json is Values | unknown[] {
  if (!isObject(json)) return Array.isArray(json);
  if ('physical' in json || 'logical' in json) return false;
  if (!('links' in json)) return findGraph(json).length > 0;
  if (part === 'fibers' || ['directed', 'multigraph', 'graph'].some((key) => key in json)) return true;
  // As an IP layer, it is a document's own unless its nodes have names beside their ids, or its links other keys.
  const has = (list: unknown, test: (entry: unknown) => boolean): boolean =>
    isObject(list) || (Array.isArray(list) && list.some(test));
  return (
    has(json.nodes, (node) => isObject(node) && ('name' in node || 'label' in node)) ||
    has(json.links, (link) => !isObject(link) || !('source' in link) || isObject(link.source) || hasContainer(link))
  );
}

/** A graph as NetworkX, D3, graphology or Cytoscape write it, or only its list of edges. */
export function readNodeLink(json: Values | unknown[], source: Source): Contents {
  const graph = readJsonGraph(json, source);
  const { edges, direction, about } = graph;
  nameEnds(edges, source);
  if (graph.nodes) settleIds(graph.nodes, edges, graph.dated, source);
  dropEdgeObjects(edges, source);
  if (graph.simple) warnOfParallels(graph, source);
  const name = about.get('name')?.value;
  return {
    name: typeof name === 'string' ? name : undefined,
    graph: { nodes: graph.nodes && withoutParents(graph.nodes, edges), edges, direction },
    groups: graphGroups(graph, source),
  };
}

/** Makes plain ends of those that controllers write, such as `src-switch` or an object with a device and a port. */
function nameEnds(edges: Item[], source: Source): void {
  const keys = new Set<string>();
  for (const { values } of edges) for (const key in values) keys.add(key);
  const plain = new Map([...keys].map((key) => [key.replace(/switch|dpid|host/i, 'node'), key]));
  const pair = endPairs([...plain.keys()]).at(0);
  if (!pair) {
    if (edges.length === 0 || source.options.columns !== undefined || ENDS.some((end) => keys.has(end))) return;
    const found = keys.size > 0 ? ` among ${listOf([...keys].map(quote))}` : '';
    throw source.error(edges[0].place, `no keys${found} name the ends. Call them "source" and "target".`);
  }
  for (const end of ENDS) {
    const key = plain.get(pair[end]) ?? end;
    for (const { values } of edges) {
      // Ends that are plain and under a known name stay there, for --columns to choose among.
      if (key !== end && key in values && (isObject(values[key]) || key !== pair[end])) {
        values[end] = values[key];
        Reflect.deleteProperty(values, key);
      }
      if (end in values) values[end] = nodeId(values[end]);
    }
  }
}

/** An id may be a tuple, and D3 replaces an end by its node. */
function nodeId(given: unknown): unknown {
  const id = isObject(given) ? NODE_KEYS.map((key) => given[key]).find((name) => name !== undefined) : given;
  return Array.isArray(id) ? JSON.stringify(id) : id;
}

/** Edges name nodes by id; in older files, by position in the list. */
function settleIds(nodes: Item[], edges: Item[], dated: boolean | undefined, source: Source): void {
  const ends = edges.flatMap(({ values }) => [values.source, values.target]);
  const ids = nodes.map(({ values }) => nodeId(values.id));
  const numbers = new Set(
    ids.filter((id) => /^(?:string|number)$/.test(typeof id) && /^\d+$/.test(String(id))).map(Number),
  );
  let byPosition = ends.every((end) => typeof end === 'number');
  if (byPosition && numbers.size > 0) {
    const positions = ends as number[];
    const fitIds = positions.every((end) => numbers.has(end));
    byPosition = positions.every((end) => end in nodes && Number.isInteger(end)) && (dated === true || !fitIds);
    if (byPosition && (fitIds || !dated) && positions.some((end) => Number(ids[end]) !== end)) {
      source.warn(
        edges[0].place,
        'the ends of the edges are read as positions in the list of nodes, from 0, as NetworkX 1 and D3 write them. ' +
          'If they are ids, write them as text.',
      );
    }
  }
  nodes.forEach(({ values }, at) => (values.id = ids[at] ?? (byPosition ? at : (values.name ?? values.label))));
  if (!byPosition) return;
  for (const { values } of edges)
    for (const end of ENDS) values[end] = nodes[values[end] as number]?.values.id ?? values[end];
}

/** Cytoscape draws a box around a set of nodes as one more node, their `parent`. */
function withoutParents(nodes: Item[], edges: Item[]): Item[] {
  const boxes = new Set(nodes.map(({ values }) => values.parent).filter((id) => typeof id === 'string'));
  if (boxes.size === 0 || !edges.every(({ values }) => 'source' in values)) return nodes;
  for (const { values } of edges) for (const end of ENDS) boxes.delete(String(values[end]));
  return nodes.filter(({ values }) => !boxes.has(values.id as string));
}

/** The library that reads such a file keeps one of each set of parallel edges. */
function warnOfParallels({ edges, direction }: JsonGraph, source: Source): void {
  const seen = new Map<string, Item>();
  for (const edge of edges) {
    const ends = ENDS.map((end) => edge.values[end]);
    const key = JSON.stringify(direction === 'undirected' ? ends.sort() : ends);
    const first = ends.includes(undefined) ? undefined : seen.get(key);
    if (first) {
      return source.warn(
        edge.place,
        `this has the ends of ${placeName(first.place)} and is read as parallel to it, though the file says that it is ` +
          'no multigraph. Remove it if it is a copy.',
      );
    }
    seen.set(key, edge);
  }
}

function graphGroups({ about }: JsonGraph, source: Source): Item[] | undefined {
  const [name, entry] = [...about].find(([key]) => /^(?:risk_?groups|srlgs)$/i.test(key)) ?? [];
  const given = entry?.value;
  const groups = entry && (isObject(given) || Array.isArray(given)) ? groupsAt(given, entry.path, source) : undefined;
  const unread = [...about].filter(([key, { value }]) => typeof value === 'object' && (!groups || key !== name));
  warnOfGraphRisks(
    unread.map(([key]) => key),
    source,
  );
  for (const { values } of groups ?? []) {
    for (const key in values) {
      const members = values[key];
      if (Array.isArray(members)) values[key] = members.map(asEnds);
    }
  }
  return groups;
}

/** NetworkX names an edge by its two ends. */
function asEnds(member: unknown): unknown {
  return Array.isArray(member) ? { source: String(member[0]), target: String(member[1]) } : member;
}
