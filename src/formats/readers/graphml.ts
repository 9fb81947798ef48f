import { quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { Contents, Item, Values } from '../contents.js';
import { FIBER_FIELDS, matchFields } from '../fields.js';
import { parseJson } from '../json.js';
import type { Source } from '../source.js';
import { child, children, childText, descendants, type XmlElement } from '../xml.js';
import { groupBy } from './directions.js';
import { documentGroups, documentLayer } from './document.js';
import { dropEdgeObjects, liftContainers, liftPosition, warnOfGraphRisks } from './nested.js';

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
  const [locator] = descendants(graph, 'locator');
  if (locator)
    source.warn(locator.line, 'a part of the graph is in another file, which is not read. Put it in this one.');
  const dataOf = dataReader(children(root, 'key'));
  const { edgedefault } = graph.attributes;
  const edgesIn = (parent: XmlElement, inherited?: string): Item[] => {
    const own = parent.attributes.edgedefault ?? inherited;
    return parent.children.flatMap((element): Item[] => {
      if (element.name === 'node' || element.name === 'graph') return edgesIn(element, own);
      if (element.name !== 'edge') return [];
      const {
        id,
        source: from,
        target,
        directed = own === edgedefault ? undefined : own === 'directed',
      } = element.attributes;
      const values: Values = { id, ...drawing(element, 'EdgeLabel'), ...dataOf(element), source: from, target };
      if (directed !== undefined) values.directed = directed;
      liftContainers(values);
      return [{ place: element.line, values }, ...edgesIn(element, own)];
    });
  };
  const edges = edgesIn(graph);
  dropEdgeObjects(edges, source);
  demoteKeys(edges, source);
  warnOfLengthLabels(edges, source);
  const used = new Set(edges.flatMap(({ values }) => [values.source, values.target]));
  const nodesIn = (parent: XmlElement): Item[] =>
    children(parent, 'node').flatMap((node) => {
      const inner = child(node, 'graph');
      const { id } = node.attributes;
      const own = { place: node.line, values: Object.assign({ id }, drawing(node, 'NodeLabel'), dataOf(node), { id }) };
      liftPosition(own.values);
      return inner ? [...(used.has(id) ? [own] : []), ...nodesIn(inner)] : [own];
    });

  const { name, label, [LOGICAL_KEY]: logical, [GROUPS_KEY]: groups, ...about } = dataOf(graph);
  warnOfGraphRisks(Object.keys({ ...about, ...dataOf(root) }), source);
  const layer = typeof logical === 'string' ? parseJson(logical, source) : undefined;
  const direction = edgedefault === 'directed' || edgedefault === 'undirected' ? edgedefault : 'unstated';
  return {
    name: [name, label].find((title) => typeof title === 'string'),
    graph: { nodes: nodesIn(graph), edges, direction },
    logical: isObject(layer) ? documentLayer(layer, [LOGICAL_KEY], source) : undefined,
    groups: typeof groups === 'string' ? documentGroups(parseJson(groups, source), source) : undefined,
  };
}

/** In place of an id, NetworkX writes an edge's key, which only tells it from its parallels: 0, 1 or any name. */
function demoteKeys(edges: Item[], source: Source): void {
  const endsOf = ({ values }: Item): unknown[] => [values.source, values.target];
  const namesakes = [...groupBy(edges, ({ values }) => values.id).values()];
  const count = (list: Item[], keyOf: (edge: Item) => unknown): number =>
    new Set(list.map((edge) => JSON.stringify(keyOf(edge)))).size;
  const repeated = namesakes.find((list) => count(list, (edge) => endsOf(edge).sort()) > 1);
  if (!repeated || namesakes.some((list) => count(list, endsOf) < list.length)) return;
  const areNumbers = edges.every(({ values }) => /^\d+$/.test(String(values.id)));
  if (!areNumbers || !namesakes.some(([{ values }]) => values.id === '0')) {
    source.warn(
      repeated[1].place,
      `edges between different nodes share the id ${quote(repeated[1].values.id)}, as the keys of a NetworkX ` +
        'multigraph do, so all get new ids and keep these as "key". Make the ids unique to keep them.',
    );
    for (const { values } of edges) values.key ??= values.id;
  }
  for (const { values } of edges) delete values.id;
}

/** In a drawing, the label is the handiest place to write a length. */
function warnOfLengthLabels(edges: Item[], source: Source): void {
  const labelled = edges.find(
    ({ values: { label } }) => typeof label === 'string' && /^[\d.,]+ ?(?:km|mi)$/i.test(label),
  );
  if (!labelled || [...matchFields(Object.keys(labelled.values), FIBER_FIELDS).values()].includes('length')) return;
  const problem = `the label ${quote(labelled.values.label)} is not read as a length. Give the edges a property "length".`;
  source.warn(labelled.place, problem);
}

/** Reads an element's `<data>` under the names, types and defaults that the keys declare. A repeated one is a list. */
function dataReader(keys: XmlElement[]): (element: XmlElement) => Values {
  const byId = groupBy(keys, ({ attributes }) => attributes.id);
  const isFor = ({ attributes }: XmlElement, { name }: XmlElement): boolean =>
    [name, 'all'].includes(attributes.for ?? 'all');
  const defaults = keys.flatMap((key) => children(key, 'default').map((data) => ({ key, data })));
  return (element) => {
    const given = children(element, 'data').flatMap((data) => {
      const declared = byId.get(data.attributes.key) ?? [];
      return dataEntry(declared.find((key) => isFor(key, element)) ?? declared.at(0), data);
    });
    const merged = [...groupBy(given, ([name]) => name)].map(([name, repeats]): [string, unknown] => {
      const values = [...new Set(repeats.map(([, value]) => value))];
      return [name, values.length > 1 ? values : values[0]];
    });
    const preset = defaults.flatMap(({ key, data }) => (isFor(key, element) ? dataEntry(key, data) : []));
    return Object.fromEntries([...preset, ...merged]);
  };
}

function dataEntry(key: XmlElement | undefined, data: XmlElement): [string, unknown][] {
  const { id = data.attributes.key ?? '', 'attr.name': stated, 'attr.type': type = 'string' } = key?.attributes ?? {};
  const name = stated ?? id;
  // Elements under a key without a name, or one of yFiles' own, say how to draw.
  if (data.children.length > 0) {
    const isDrawing = stated === undefined || Object.keys(key?.attributes ?? {}).some((word) => word.startsWith('y:'));
    return isDrawing ? [] : [[name, nestedValue(data)]];
  }
  const text = data.text.trim();
  if (type === 'boolean' && /^(?:true|false)$/i.test(text)) return [[name, text.toLowerCase() === 'true']];
  const isNumber = type !== 'string' && name !== 'id' && text !== '' && Number.isFinite(Number(text));
  // A long may be a group's id, which rounding would make another group's.
  const isExact = !/^\d{16,}$/.test(text);
  return [[name, isNumber && isExact ? Number(text) : text]];
}

function nestedValue({ children: inner, text }: XmlElement): unknown {
  if (inner.length === 0) return text.trim();
  if (inner.length > 1 && inner.every(({ name }) => name === inner[0].name)) return inner.map(nestedValue);
  return Object.fromEntries(inner.map((element) => [element.name, nestedValue(element)]));
}

/** yEd keeps labels and positions in elements of its own, and yEd Live a label's text in an attribute. */
function drawing(element: XmlElement, labelName: string): Values {
  const all = (name: string): XmlElement[] => children(element, 'data').flatMap((data) => descendants(data, name));
  const texts = [...all(labelName), ...all('Label')].map(
    (label) => label.attributes.Text ?? childText(label, 'Label.Text') ?? label.text.trim(),
  );
  const { x, y } = all('Geometry').at(0)?.attributes ?? {};
  const given = Object.entries({ label: texts.find(Boolean), x, y });
  return Object.fromEntries(given.filter(([, value]) => value));
}
