// The ways in which libraries lay out a graph in JSON.
import type { DocumentPath } from '../../base/errors.js';
import { isObject } from '../../base/values.js';
import type { Direction, Item, Values } from '../contents.js';
import { jsonItems } from '../json.js';
import type { Source } from '../source.js';
import { liftContainers, liftPosition } from './nested.js';

export interface JsonGraph {
  nodes?: Item[];
  edges: Item[];
  direction: Direction;
  /** The graph's own keys and attributes, each with its path. */
  about: Map<string, { path: DocumentPath; value: unknown }>;
  /** Whether the file says that it has no parallel edges. */
  simple?: boolean;
  /** Whether it looks like the work of NetworkX 1, whose edges name nodes by position. */
  dated?: boolean;
}

/** The object that has the graph, which the JSON Graph Format and many services put inside another. */
export function findGraph(json: Values, path: DocumentPath = []): { graph: Values; path: DocumentPath }[] {
  const { elements } = json;
  const isCytoscape = isObject(elements) ? 'nodes' in elements || 'edges' in elements : isElementList(elements);
  if (isCytoscape || ['links', 'edges', 'adjacency'].some((key) => key in json)) return [{ graph: json, path }];
  return ['graph', 'graphs', 'network', 'topology', 'data'].flatMap((key) => {
    const inner = json[key];
    if (isObject(inner)) return findGraph(inner, [...path, key]);
    if (key !== 'graphs' || !Array.isArray(inner)) return [];
    return inner.flatMap((one: unknown, at) => (isObject(one) ? findGraph(one, [...path, key, at]) : []));
  });
}

function isElementList(list: unknown): list is unknown[] {
  return Array.isArray(list) && list.length > 0 && list.every((entry) => isObject(entry) && isObject(entry.data));
}

export function readJsonGraph(json: Values | unknown[], source: Source): JsonGraph {
  if (Array.isArray(json)) {
    const lists = isElementList(json) ? elementLists(json, [], source) : { edges: edgeItems(json, [], source) };
    return { ...lists, direction: 'unstated', about: new Map() };
  }
  const found = findGraph(json);
  if (found.length > 1) throw source.error(found[1].path, 'expected exactly one graph. Put each in its own file.');
  const [{ graph, path }] = found;
  const options = isObject(graph.options) ? graph.options : {};
  const stated = graph.directed ?? (typeof options.type === 'string' ? options.type !== 'undirected' : undefined);
  const direction = stated === undefined ? 'unstated' : !stated || stated === 'false' ? 'undirected' : 'directed';
  return {
    ...readLists(graph, path, direction, source),
    direction,
    about: new Map([...attributesOf(json, []), ...attributesOf(graph, path)]),
    simple: (graph.multigraph ?? options.multi) === false,
    dated: Array.isArray(graph.graph) && 'links' in graph,
  };
}

type Lists = Pick<JsonGraph, 'nodes' | 'edges'>;

function readLists(graph: Values, path: DocumentPath, direction: Direction, source: Source): Lists {
  const edgeKeys = ['links', 'edges'].filter((key) => key in graph);
  if (edgeKeys.length === 0 && !('adjacency' in graph)) {
    const { elements } = graph;
    const inner = [...path, 'elements'];
    if (!isObject(elements)) return elementLists(elements, inner, source);
    const lists = readLists({ edges: [], ...elements }, inner, direction, source);
    // NetworkX's edges name a node by its "value", which its id need not equal.
    for (const { values } of 'multigraph' in graph ? (lists.nodes ?? []) : []) {
      values.id = values.value ?? values.id;
      delete values.value;
    }
    return lists;
  }
  const nodeKey = ['nodes', 'vertices'].find((key) => key in graph);
  const nodes = nodeKey === undefined ? undefined : nodeItems(graph[nodeKey], [...path, nodeKey], source);
  if (edgeKeys.length === 0)
    return { nodes, edges: adjacentEdges(graph.adjacency, [...path, 'adjacency'], nodes ?? [], direction, source) };
  const filled = edgeKeys.filter((key) => Object.keys(graph[key] ?? []).length > 0);
  const key = filled[0] ?? edgeKeys[0];
  if (filled.length > 1) source.warn([...path, 'edges'], 'only "links" is read, and not "edges". Keep one list.');
  const edges = edgeItems(graph[key], [...path, key], source);
  // graphology's keys are ids, while NetworkX's only count an edge's parallels.
  if (nodes?.length && nodes.every(({ values }) => 'key' in values && !('id' in values))) {
    for (const { values } of [...nodes, ...edges]) {
      values.id ??= values.key;
      if (values.id === values.key) delete values.key;
    }
  }
  return { nodes, edges };
}

/** The entries of a list, or of an object that has each under its id. */
function entryItems(given: unknown, path: DocumentPath, source: Source, expand: (entry: unknown) => unknown): Item[] {
  if (!isObject(given)) return jsonItems(given, path, source, expand);
  return Object.entries(given).map(([id, entry]) => {
    const values = isObject(entry) ? entry : expand(entry);
    if (isObject(values)) return { place: [...path, id], values: { id, ...values } };
    throw source.error([...path, id], 'expected an object. Write it as {...}.');
  });
}

function nodeItems(given: unknown, path: DocumentPath, source: Source): Item[] {
  const underId = (entry: unknown): Values => (Array.isArray(entry) ? { pos: entry } : { label: entry });
  // NetworkX lists a node as [id, attributes].
  const inList = (entry: unknown): Values =>
    Array.isArray(entry) && isObject(entry[1]) ? { ...entry[1], id: entry[0] as unknown } : { id: entry };
  const nodes = entryItems(given, path, source, isObject(given) ? underId : inList);
  for (const { values } of nodes) {
    // An attribute "id" must not replace the key by which graphology's edges name the node.
    if (isObject(values.attributes) && 'key' in values && !('id' in values)) delete values.attributes.id;
    liftContainers(values);
    liftPosition(values);
  }
  return nodes;
}

function edgeItems(given: unknown, path: DocumentPath, source: Source): Item[] {
  const edges = entryItems(given, path, source, edgeOfTuple);
  for (const { values } of edges) {
    liftContainers(values);
    if (typeof values.undirected !== 'boolean') continue;
    values.directed ??= !values.undirected;
    delete values.undirected;
  }
  return edges;
}

/** [A, B], with attributes last and perhaps a key before them, as NetworkX lists edges. */
function edgeOfTuple(entry: unknown): Values | undefined {
  if (!Array.isArray(entry)) return undefined;
  const [source, target, ...rest] = entry as unknown[];
  const attributes = rest.at(-1);
  if (entry.length === 2) return { source, target };
  return entry.length <= 4 && isObject(attributes) ? { ...attributes, source, target } : undefined;
}

/** Cytoscape.js may list nodes and edges together. */
function elementLists(given: unknown, path: DocumentPath, source: Source): Lists {
  const elements = edgeItems(given, path, source);
  const isEdge = ({ values }: Item): boolean => (values.group ?? ('source' in values && 'edges')) === 'edges';
  const [nodes, edges] = [elements.filter((element) => !isEdge(element)), elements.filter(isEdge)];
  for (const { values } of nodes) liftPosition(values);
  for (const { values } of elements) if (values.group === 'nodes' || values.group === 'edges') delete values.group;
  return { nodes: nodes.length > 0 ? nodes : undefined, edges };
}

/** NetworkX lists each node's neighbors, and so an undirected edge from both of its ends. */
function adjacentEdges(
  given: unknown,
  path: DocumentPath,
  nodes: Item[],
  direction: Direction,
  source: Source,
): Item[] {
  if (!Array.isArray(given) || given.length !== nodes.length)
    throw source.error(path, 'expected a list of neighbors for each entry of "nodes". Write it as [[...], ...].');
  const listed = new Set<string>();
  return given.flatMap((neighbors: unknown, at) =>
    jsonItems(neighbors, [...path, at], source, (id) => ({ id })).flatMap(({ place, values: { id, ...values } }) => {
      const from = nodes[at].values.id;
      if (direction === 'undirected' && listed.has(JSON.stringify([id, from, values.key]))) return [];
      listed.add(JSON.stringify([from, id, values.key]));
      liftContainers(values);
      return [{ place, values: { ...values, source: from, target: id } }];
    }),
  );
}

/** NetworkX writes some graphs' attributes as a list of pairs. */
function* attributesOf(graph: Values, path: DocumentPath): Generator<[string, { path: DocumentPath; value: unknown }]> {
  for (const [key, value] of Object.entries(graph)) yield [key, { path: [...path, key], value }];
  for (const key of ['graph', 'attributes', 'data', 'metadata']) {
    const inner = graph[key];
    const entries: unknown[] = isObject(inner) ? Object.entries(inner) : Array.isArray(inner) ? inner : [];
    for (const entry of entries) {
      if (Array.isArray(entry) && typeof entry[0] === 'string')
        yield [entry[0], { path: [...path, key, entry[0]], value: entry[1] }];
    }
  }
}
