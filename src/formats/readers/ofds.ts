// The Open Fibre Data Standard: a package of networks, each with nodes and spans, as JSON or as GeoJSON.
import { listOf, quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { Contents, Item, Part, Values } from '../contents.js';
import { jsonItems } from '../json.js';
import { mapContents, warnOfAll, type Feature } from '../maps/features.js';
import { settleSpace } from '../maps/reference-system.js';
import { shapesOf } from '../maps/shapes.js';
import type { Place, Source } from '../source.js';

export function isOfds(json: unknown): json is Values {
  if (!isObject(json) || 'physical' in json) return false;
  const isNetwork = (value: unknown): boolean => isObject(value) && Array.isArray(value.spans);
  if (!Array.isArray(json.networks)) return isNetwork(json) && Array.isArray(json.nodes);
  return json.networks.some((network) => isNetwork(network) || (isObject(network) && Array.isArray(network.nodes)));
}

export function readOfds(json: Values, source: Source, part: Part): Contents {
  const packaged = Array.isArray(json.networks);
  const networks = packaged ? jsonItems(json.networks, ['networks'], source) : [{ place: [], values: json }];
  const names = networks.map(({ values }, at) => (typeof values.name === 'string' ? values.name : `network ${at + 1}`));
  const parts = networks.map(({ values }, at) => {
    const items = (list: string): Item[] =>
      jsonItems(values[list] ?? [], packaged ? ['networks', at, list] : [list], source);
    return [
      ...items('nodes').map((node) => nodeFeature(node.values, node.place, source)),
      ...items('spans').map(({ place, values: { route, ...span } }): Feature => {
        return { place, values: span, ...shapesOf(route, place, source), kind: 'fiber' };
      }),
    ].map((feature) =>
      networks.length > 1
        ? { ...feature, values: { ...feature.values, network: { id: at, name: names[at] } } }
        : feature,
    );
  });
  const features = withSpanEnds(parts.flat(), source, true);
  const contents = mapContents(features, settleSpace(features, networks[0].values.crs, source), source, part);
  // Links name their ends by the ids of this file, which only its nodes turn into names.
  if (part === 'links' && contents.graph) contents.graph.nodes = features.filter(({ kind }) => kind === 'site');
  return {
    ...contents,
    name: networks.some(({ values }) => typeof values.name === 'string') ? listOf(names) : undefined,
  };
}

function nodeFeature({ location, ...values }: Values, place: Place, source: Source): Feature {
  return { place, values, ...shapesOf(location, place, source), kind: 'site' };
}

/**
 * Gives spans their ends, and adds the nodes that are written out in them, as in the standard's GeoJSON. Features of
 * any other GeoJSON pass unchanged.
 */
export function withSpanEnds(features: Feature[], source: Source, certain = false): Feature[] {
  const marked = ({ values }: Feature): boolean =>
    isObject(values.network) || (isObject(values.start) && isObject(values.end));
  if (!certain && !features.some(marked)) return features;
  const spans = features.filter(({ kind, lines, values }) => kind === 'fiber' || lines.length > 0 || 'start' in values);
  const inner: Feature[] = [];
  for (const span of spans) {
    const { start, end, ...rest } = span.values;
    const [from, to] = [start, end].map((node) => {
      if (!isObject(node)) return node;
      inner.push(nodeFeature({ ...node, network: rest.network }, span.place, source));
      return node.id;
    });
    Object.assign(span, { kind: 'fiber', values: { source: from, target: to, directed: false, ...rest } });
  }
  const isFiber = (medium: unknown): boolean => !Array.isArray(medium) || medium.includes('fibre');
  const others = spans.filter(({ values }) => !isFiber(values.transmissionMedium));
  warnOfAll(others, source, 'this span is not of fiber, but is read like one.', 'Remove it if no link may use it.');
  const all = [...features, ...inner];
  keepNetworksApart(all, source);
  const known = new Set(features.filter(({ kind }) => kind !== 'fiber').map(({ values }) => values.id));
  return [...features, ...inner.filter(({ values: { id } }) => !known.has(id) && known.add(id))];
}

/** An id is unique only within its network, so node 1 of one is not node 1 of another. */
function keepNetworksApart(features: Feature[], source: Source): void {
  const networks = features.map(({ values: { network } }) => (isObject(network) ? network : {}));
  const order = [...new Set(networks.map(({ id }) => id))];
  const owners = new Map<string, unknown>();
  const clash = features.some(({ kind, values }, at) => {
    const key = JSON.stringify([kind === 'fiber', values.id]);
    if (!owners.has(key)) owners.set(key, networks[at].id);
    return owners.get(key) !== networks[at].id;
  });
  features.forEach(({ values }, at) => {
    if (isObject(values.network) || values.network === undefined) delete values.network;
    if (order.length > 1) values.network ??= networks[at].name;
    for (const key of clash ? ['id', 'source', 'target'] : []) {
      const id = values[key];
      if (typeof id === 'string' || typeof id === 'number') values[key] = `${order.indexOf(networks[at].id) + 1}/${id}`;
    }
  });
  if (order.length < 2) return;
  const names = listOf(order.map((id) => quote(networks.find((network) => network.id === id)?.name ?? id)));
  source.warn(
    undefined,
    `the networks ${names} are read as one plant, in which they share no site. Add fibers where they meet.`,
  );
}
