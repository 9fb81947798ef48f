// GIS programs put a placemark's attributes in its description, as an HTML table or as lines of "name: value".
import { descendants, type XmlElement } from '../xml.js';

type Pair = [name: string, value: string];

const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };

/** The attributes in a description. One without any is kept as `description`. */
export function describedValues(description: XmlElement | undefined): Pair[] {
  if (!description) return [];
  const rows = description.children.length > 0 ? elementRows(description) : htmlRows(description.text);
  const pairs = rows.length > 0 ? tablePairs(rows) : linePairs(description.text);
  if (pairs.length === 0) return [['description', plain(description.text)]];
  // ArcGIS writes a missing value so.
  return pairs.filter(([, value]) => value !== '<Null>').map(([name, value]) => [name.replace(/ ?:$/, ''), value]);
}

function elementRows(description: XmlElement): string[][] {
  const textOf = ({ text, children }: XmlElement): string => text + children.map(textOf).join('');
  return descendants(description, 'tr').flatMap((row) => {
    const inner = elementRows(row);
    return inner.length > 0 ? inner : [row.children.map((cell) => textOf(cell).trim())];
  });
}

/** Splits at opening tags, so that nested tables and missing closing tags do no harm. */
function htmlRows(html: string): string[][] {
  const after = (text: string, tag: RegExp): string[] => text.split(tag).slice(1);
  return after(html, /<tr\b[^<>]*>/i).map((row) => after(row.split(/<\/tr>/i)[0], /<t[dh]\b[^<>]*>/i).map(plain));
}

function tablePairs(rows: string[][]): Pair[] {
  const wide = rows.filter((cells) => cells.length > 2);
  if (wide.length === 2) return wide[0].map((name, at) => [name, wide[1][at] ?? '']);
  return rows.filter((cells): cells is Pair => cells.length === 2);
}

function linePairs(html: string): Pair[] {
  return html.split(/<(?:br|\/p|\/div|\/li)\b[^<>]*>|\n/i).flatMap((line): Pair[] => {
    const found = /^(\p{L}[^:=]{0,40}?) ?[:=] ?(?!\/\/)(.+)$/u.exec(plain(line));
    return found ? [[found[1], found[2]]] : [];
  });
}

function plain(html: string): string {
  const decode = (whole: string, name: string): string => {
    const code = Number(name.replace(/^#/, '0'));
    return code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES[name] ?? whole);
  };
  const text = html.replace(/<(?!Null>)[^<>]*>/g, '').replace(/&(#\d+|#x[\da-f]+|[a-z]+);/gi, decode);
  return text.replace(/\s+/g, ' ').trim();
}
