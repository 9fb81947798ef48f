import { isObject } from '../../base/values.js';
import type { Contents, Item, Values } from '../contents.js';
import { parseJson } from '../json.js';
import type { Source } from '../source.js';
import { child, children, descendants, type XmlElement } from '../xml.js';
import { documentGroups, documentLayer } from './document.js';

/** The graph's attributes in which our writer puts, as JSON, what a graph of one layer cannot hold. */
export const LOGICAL_KEY = 'crosslayer.logical';
export const GROUPS_KEY = 'crosslayer.riskGroups';

/** GraphML. Nested graphs, which editors write for groups of nodes, are flattened. */
export function readGraphml(root: XmlElement, source: Source): Contents {
  const graphs = children(root, 'graph');
  if (graphs.length !== 1)
    throw source.error((graphs[1] ?? root).line, 'expected exactly one <graph>. Put each in its own file.');
  const [graph] = graphs;
  const [hyperedge] = descendants(graph, 'hyperedge');
  if (hyperedge) throw source.error(hyperedge.line, 'a hyperedge is not a fiber. Replace it with a node and edges.');
  // Every default is copied to every node or edge.
  source.checkEntries(descendants(root, 'default').length * graph.children.length, graph.line);
  const dataOf = dataReader(children(root, 'key'));
  const edges = descendants(graph, 'edge').map((edge): Item => {
    const { id, source: from, target, directed } = edge.attributes;
    const data = dataOf(edge);
    return { place: edge.line, values: { id, ...data, source: from, target, directed } };
  });
  if (hasParallelNumbers(edges)) for (const { values } of edges) delete values.id;
  const used = new Set(edges.flatMap(({ values }) => [values.source, values.target]));
  const nodesIn = (parent: XmlElement): Item[] =>
    children(parent, 'node').flatMap((node) => {
      const inner = child(node, 'graph');
      const { id } = node.attributes;
      const own = { place: node.line, values: Object.assign({ id }, drawing(node), dataOf(node), { id }) };
      return inner ? [...(used.has(id) ? [own] : []), ...nodesIn(inner)] : [own];
    });

  const { name, label, [LOGICAL_KEY]: logical, [GROUPS_KEY]: groups } = dataOf(graph);
  const layer = typeof logical === 'string' ? parseJson(logical, source) : undefined;
  const { edgedefault } = graph.attributes;
  const direction = edgedefault === 'directed' || edgedefault === 'undirected' ? edgedefault : 'unstated';
  return {
    name: [name, label].find((title) => typeof title === 'string'),
    graph: { nodes: nodesIn(graph), edges, direction },
    logical: isObject(layer) ? documentLayer(layer, [LOGICAL_KEY], source) : undefined,
    groups: typeof groups === 'string' ? documentGroups(parseJson(groups, source), source) : undefined,
  };
}

/** In place of an id, NetworkX writes an edge's number among its parallels, counting from 0. */
function hasParallelNumbers(edges: Item[]): boolean {
  const counts = new Map<string, number>();
  const numbered = edges.every(({ values: { id, source, target } }) => {
    const ends = JSON.stringify([source, target]);
    const count = counts.get(ends) ?? 0;
    counts.set(ends, count + 1);
    return id === String(count);
  });
  return numbered && counts.size > 1;
}

/** Reads an element's `<data>` under the names, types and defaults that the keys declare. */
function dataReader(keys: XmlElement[]): (element: XmlElement) => Values {
  const byId = new Map(keys.map((key) => [key.attributes.id, key]));
  const defaults = keys.flatMap((key) => children(key, 'default').map(({ text }) => ({ key, text })));
  const entry = (key: XmlElement | undefined, id: string | undefined, raw: string): [string, unknown] => {
    const { 'attr.name': name = id ?? '', 'attr.type': type = 'string' } = key?.attributes ?? {};
    const text = raw.trim();
    if (type === 'boolean' && /^(?:true|false)$/i.test(text)) return [name, text.toLowerCase() === 'true'];
    const isNumber = type !== 'string' && name !== 'id' && text !== '' && Number.isFinite(Number(text));
    return [name, isNumber ? Number(text) : text];
  };
  return (element) =>
    Object.fromEntries([
      ...defaults
        .filter(({ key }) => [element.name, 'all'].includes(key.attributes.for ?? 'all'))
        .map(({ key, text }) => entry(key, key.attributes.id, text)),
      ...children(element, 'data')
        .filter((data) => data.children.length === 0)
        .map(({ attributes, text }) => entry(byId.get(attributes.key), attributes.key, text)),
    ]);
}

/** yEd keeps a node's label and position in elements of its own. */
function drawing(node: XmlElement): Values {
  const find = (name: string): XmlElement | undefined =>
    children(node, 'data').flatMap((data) => descendants(data, name))[0];
  const { x, y } = find('Geometry')?.attributes ?? {};
  const given = Object.entries({ label: find('NodeLabel')?.text.trim(), x, y });
  return Object.fromEntries(given.filter(([, value]) => value));
}
