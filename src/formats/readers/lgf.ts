import { plural, quote } from '../../base/text.js';
import type { Contents, Item, Values } from '../contents.js';
import { numberedLines, type Source } from '../source.js';
import type { Row } from '../tables/sheet.js';

const NODE_SECTIONS = ['nodes', 'red_nodes', 'blue_nodes'];
const SECTIONS = [...NODE_SECTIONS, 'edges', 'arcs', 'attributes', 'srlgs'];

/** The LEMON Graph Format, with an optional `@srlgs` section that has a line of edge labels for each group. */
export function readLgf(whole: string, source: Source): Contents {
  const sections = readSections(whole, source);
  for (const [name, [row]] of sections) {
    if (row && !SECTIONS.includes(name))
      source.warn(row.line, `section ${quote(`@${name}`)} is not read. Risk groups belong under @srlgs.`);
  }
  const nodes = NODE_SECTIONS.flatMap((name) => items(sections.get(name), [], source)).map(
    ({ place, values: { coords, coordinates, ...values } }) => {
      const given = coords ?? coordinates;
      const pair = typeof given === 'string' ? /^\(([^,]+),([^,]+)\)$/.exec(given) : null;
      return { place, values: pair ? { ...values, pos: [Number(pair[1]), Number(pair[2])] } : values };
    },
  );
  const edgesOf = (name: string): Item[] => items(sections.get(name), ['source', 'target'], source);
  const edges = [
    ...edgesOf('edges'),
    ...edgesOf('arcs').map((arc) => ({ ...arc, values: { ...arc.values, directed: true } })),
  ];
  warnOfArcMaps(edges, source);
  const groups = sections.get('srlgs')?.map(({ line, cells }) => ({ place: line, values: { links: cells } }));
  return { graph: { nodes, edges, direction: 'undirected' }, groups };
}

/** An edge has a value for each direction in the columns "+name" and "-name". */
function warnOfArcMaps(edges: Item[], source: Source): void {
  for (const { place, values } of edges) {
    const name = Object.keys(values).find(
      (key) => key[0] === '+' && (values[`-${key.slice(1)}`] ?? values[key]) !== values[key],
    );
    if (name === undefined) continue;
    return source.warn(
      place,
      `${quote(name)} differs from the other direction, and only the first column is read. Give one value.`,
    );
  }
}

function readSections(whole: string, source: Source): Map<string, Row[]> {
  const sections = new Map<string, Row[]>();
  let rows: Row[] = [];
  for (const { text, line } of numberedLines(whole)) {
    const content = text.trim();
    if (content === '' || content.startsWith('#')) continue;
    if (content.startsWith('@')) {
      const name = content.slice(1).split(/\s/)[0].toLowerCase();
      if (sections.has(name)) throw source.error(line, `this is a second @${name} section. Join the two.`);
      sections.set(name, (rows = []));
    } else source.checkEntries(rows.push({ line, cells: tokens(content, source, line) }), line);
  }
  return sections;
}

function tokens(content: string, source: Source, line: number): string[] {
  // With escapes out of the way, a quoted token simply runs to the next quote.
  const masked = content.replace(/\\./g, '__');
  return [...masked.matchAll(/"[^"]*"?|\([^()]*\)(?!\S)|\S+/g)].map(({ 0: token, index }) => {
    const text = content.slice(index, index + token.length);
    if (!token.startsWith('"')) return text;
    if (token.length < 2 || !token.endsWith('"')) throw source.error(line, 'this quote is never closed. Close it.');
    return text.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ({ n: '\n', t: '\t' })[letter] ?? letter);
  });
}

/** A section's first row names its columns, after the `leading` ones. What LEMON calls a label is our id. */
function items([header, ...rows]: Row[] = [], leading: string[], source: Source): Item[] {
  if (!header) return [];
  if (header.cells.every((name) => /^\d+$/.test(name))) {
    throw source.error(header.line, 'the section has no column names. Start it with a line such as "label", or "-".');
  }
  const names = [
    ...leading,
    ...header.cells.filter((name) => name !== '-').map((name) => (/^label$/i.test(name) ? 'id' : name)),
  ];
  return rows.map(({ line, cells }) => {
    if (cells.length !== names.length) {
      throw source.error(
        line,
        `expected ${plural(names.length, 'value')}, but found ${cells.length}. Give one for each column.`,
      );
    }
    const values: Values = Object.fromEntries(names.map((name, at) => [name, cells[at]]));
    return { place: line, values };
  });
}
