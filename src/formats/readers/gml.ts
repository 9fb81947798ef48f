import { quote } from '../../base/text.js';
import type { Contents, Item, Values } from '../contents.js';
import type { Source } from '../source.js';
import { groupBy } from './directions.js';
import { dropEdgeObjects, liftContainers, liftPosition, warnOfGraphRisks } from './nested.js';

interface Entry {
  key: string;
  value: string | number | Entry[];
  line: number;
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const ID_KEYS = new Set(['id', 'source', 'target']);
const DRAWING = /graphics$|^edgeAnchor$/i;
const ENTITIES = new Map([
  ...Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", szlig: 'ß', nbsp: ' ', ndash: '–' }),
  ...Object.entries({ oslash: 'ø', Oslash: 'Ø', aelig: 'æ', AElig: 'Æ', eth: 'ð', ETH: 'Ð', thorn: 'þ', THORN: 'Þ' }),
]);
const ACCENTS = new Map(
  Object.entries({
    grave: 0x300,
    acute: 0x301,
    circ: 0x302,
    tilde: 0x303,
    uml: 0x308,
    ring: 0x30a,
    cedil: 0x327,
    caron: 0x30c,
  }),
);

/** The Graph Modelling Language. Parallel edges are kept whether or not the file declares a multigraph. */
export function readGml(text: string, source: Source): Contents {
  const graphs = lists(parseEntries(text, source), 'graph');
  if (graphs.length !== 1)
    throw source.error(graphs[1]?.line, 'expected exactly one "graph [ ... ]". Put each in its own file.');
  const entries = graphs[0].value;
  const { directed, name, label, ...about } = valuesOf(entries.filter(({ key }) => !/^(?:node|edge)$/i.test(key)));
  warnOfGraphRisks(Object.keys(about), source);
  const edges = lists(entries, 'edge').map(item);
  dropEdgeObjects(edges, source);
  const ends = new Set(edges.flatMap(({ values }) => [values.source, values.target]));
  // yEd draws a box around a set of nodes as one more node.
  const nodes = lists(entries, 'node')
    .map(item)
    .filter(({ values }) => values.isGroup !== 1 || ends.has(values.id));
  for (const { values } of nodes) liftPosition(values);
  // GML defines a graph without the key as undirected, and NetworkX writes none.
  const direction = Number(directed ?? 0) === 0 ? 'undirected' : 'directed';
  const title = name ?? label;
  return { name: typeof title === 'string' ? title : undefined, graph: { nodes, edges, direction } };
}

function lists(entries: Entry[], key: string): (Entry & { value: Entry[] })[] {
  return entries.filter(
    (entry): entry is Entry & { value: Entry[] } => entry.key.toLowerCase() === key && Array.isArray(entry.value),
  );
}

/** A node or an edge. Of what an editor adds to draw it, only a node's position and a label's text are kept. */
function item({ key, value, line }: Entry & { value: Entry[] }): Item {
  const values = valuesOf(value.filter((entry) => !(DRAWING.test(entry.key) && Array.isArray(entry.value))));
  liftContainers(values);
  const [{ x, y }, { text }] = ['graphics', 'labelgraphics'].map((name) =>
    valuesOf(lists(value, name)[0]?.value ?? []),
  );
  if (text !== undefined && (values.label ?? '') === '') values.label = text;
  return { place: line, values: x === undefined || key.toLowerCase() === 'edge' ? values : { ...values, x, y } };
}

/** NetworkX writes a list as a repeated key, with a marker first if it has one entry, and as text if it has none. */
function valuesOf(entries: Entry[]): Values {
  const found = groupBy(entries, ({ key }) => key);
  return Object.fromEntries(
    [...found].map(([key, repeats]): [string, unknown] => {
      const values = repeats.map(({ value }) => (Array.isArray(value) ? valuesOf(value) : value));
      if (values.length > 1) return [key, values[0] === '_networkx_list_start' ? values.slice(1) : values];
      return [key, key !== 'label' && (values[0] === '[]' || values[0] === '()') ? [] : values[0]];
    }),
  );
}

function parseEntries(text: string, source: Source): Entry[] {
  const open: { entries: Entry[]; line: number }[] = [{ entries: [], line: 1 }];
  let key: string | undefined;
  let line = 1;
  let count = 0;
  for (const [token] of text.matchAll(/\n|#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    if (token === '\n') line++;
    if (token === '\n' || token.startsWith('#')) continue;
    if (key === undefined) {
      if (token === ']' && open.length > 1) open.pop();
      else if (/^[\p{L}_]/u.test(token)) key = token;
      else
        throw source.error(
          line,
          `expected a key, but found ${quote(token)}. Look for a stray bracket or quote before it.`,
        );
      continue;
    }
    if (token === ']')
      throw source.error(line, `${quote(key)} has no value. Give it one, and quote text that has spaces.`);
    const value = token === '[' ? [] : scalar(key, token, source, line);
    open[open.length - 1].entries.push({ key, value, line });
    source.checkEntries(++count, line);
    if (Array.isArray(value)) source.checkDepth(open.push({ entries: value, line }) - 1, line);
    if (token.includes('\n')) line += token.split('\n').length - 1;
    key = undefined;
  }
  if (open.length === 1 && key === undefined) return open[0].entries;
  throw source.error(
    open.length > 1 ? open[open.length - 1].line : line,
    'the file ends before this entry is closed. Check that it is whole.',
  );
}

function scalar(key: string, token: string, source: Source, line: number): string | number {
  // An id stays text, since a long one would be rounded.
  if (!token.startsWith('"')) return NUMBER.test(token) && !ID_KEYS.has(key) ? Number(token) : token;
  if (token.length < 2 || !token.endsWith('"')) throw source.error(line, 'this quote is never closed. Close it.');
  return token.slice(1, -1).replace(/&(#?\w{1,10});/g, (whole, name: string) => character(name) ?? whole);
}

function character(name: string): string | undefined {
  const point = name.startsWith('#') ? Number(`0${name.slice(1)}`) : NaN;
  if (Number.isInteger(point) && point <= 0x10ffff) return String.fromCodePoint(point);
  const accent = ACCENTS.get(name.slice(1));
  return accent ? (name[0] + String.fromCodePoint(accent)).normalize() : ENTITIES.get(name);
}
