import { CrosslayerError } from '../../base/errors.js';
import { quote } from '../../base/text.js';
import type { Extensible, Fiber, Link, NetworkDocument, Site } from '../../network/document.js';
import { listCell } from '../csv-text.js';
import { limitCells } from '../link-limits.js';
import { GROUPS_KEY, LOGICAL_KEY } from '../readers/graphml.js';
import { scalarsOf } from './scalars.js';

/** What XML 1.0 cannot hold, even escaped. */
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const TYPES: Record<string, string> = { number: 'double', boolean: 'boolean', string: 'string' };

/**
 * The plant as a graph, with the IP layer and the risk groups as data on it, so that other tools count only fibers as
 * edges. Or else the IP layer alone as a graph.
 */
export function writeGraphml(
  { name, physical, logical, riskGroups }: NetworkDocument,
  part: 'fibers' | 'links',
): string {
  if (part === 'fibers') {
    const parts = { [LOGICAL_KEY]: logical && jsonText(logical), [GROUPS_KEY]: riskGroups && jsonText(riskGroups) };
    return graphText({ name, ...parts }, physical.nodes, physical.links);
  }
  const { nodes = [], links = [] } = logical ?? {};
  const routers = new Set([...nodes.map(({ id }) => id), ...links.flatMap(({ source, target }) => [source, target])]);
  const edges = links.map(({ route, ...link }) => ({ ...link, route: route && listCell(route), ...limitCells(link) }));
  return graphText(
    { name },
    physical.nodes.filter(({ id }) => routers.has(id)),
    edges,
  );
}

function graphText(
  about: Extensible,
  nodes: Site[],
  edges: (Fiber | Pick<Link, 'id' | 'source' | 'target'>)[],
): string {
  const keys = new Map<string, { id: string; declaration: string; type: string }>();
  const data = (domain: string, item: Extensible): string =>
    [...scalarsOf(item)]
      .map(([name, value]) => {
        const type = TYPES[typeof value];
        const declaration = `for="${domain}" attr.name="${escape(name)}"`;
        const key = keys.get(declaration) ?? { id: `d${keys.size}`, declaration, type };
        keys.set(declaration, key.type === type ? key : { ...key, type: 'string' });
        return `<data key="${key.id}">${escape(String(value))}</data>`;
      })
      .join('');
  const body = [
    data('graph', about),
    ...nodes.map(({ id, ...rest }) => `<node id="${idText(id)}">${data('node', rest)}</node>`),
    ...edges.map(({ id, source, target, ...rest }) => {
      return `<edge id="${idText(id)}" source="${escape(source)}" target="${escape(target)}">${data('edge', rest)}</edge>`;
    }),
  ];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ...[...keys.values()].map(({ id, declaration, type }) => `  <key id="${id}" ${declaration} attr.type="${type}"/>`),
    '  <graph edgedefault="undirected">',
    ...body.filter(Boolean).map((line) => `    ${line}`),
    '  </graph>',
    '</graphml>\n',
  ].join('\n');
}

function escape(text: string): string {
  return text.replace(FORBIDDEN, '\uFFFD').replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function idText(id: string): string {
  if (id.search(FORBIDDEN) < 0) return escape(id);
  throw new CrosslayerError('INVALID_INPUT', `The id ${quote(id)} has a character that XML cannot hold. Rename it.`);
}

function jsonText(value: unknown): string {
  return JSON.stringify(value).replace(FORBIDDEN, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
