import type * as Saxes from 'saxes';
import { lazyRequire } from '../base/lazy.js';
import { lineAt, type Source } from './source.js';

const saxes = lazyRequire<typeof Saxes>('saxes');

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  line: number;
}

/** The root element. saxes reads no DTD, so no entity is fetched or expanded but XML's own five. */
export function parseXml(text: string, source: Source): XmlElement {
  const start = text.indexOf('<');
  const linesAbove = lineAt(text, start) - 1;
  const parser = new (saxes().SaxesParser)();
  const top: XmlElement = { name: '', attributes: {}, children: [], text: '', line: 0 };
  const open = [top];
  let entries = 0;
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200);
    const cure = cause.includes('entity')
      ? 'Entities are not resolved: write the text itself, and & as &amp;.'
      : 'Check that the file is whole, and that & and < in text are escaped.';
    throw source.error(parser.line + linesAbove, `the XML is broken: ${cause}. ${cure}`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    const line = parser.line + linesAbove;
    source.checkDepth(open.length, line);
    source.checkEntries(++entries, line);
    const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], text: '', line };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => (open[open.length - 1].text += piece));
  parser.write(text.slice(start)).close();
  return top.children[0];
}

export function children(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((element) => element.name === name) ?? [];
}

/** The first element along a path of names. */
export function child(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((at, name) => at?.children.find((element) => element.name === name), parent);
}

export function childText(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  return child(parent, ...path)?.text.trim();
}

export function descendants(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.flatMap((element) => (element.name === name ? element : descendants(element, name)));
}
