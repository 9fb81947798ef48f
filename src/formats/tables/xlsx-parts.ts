// The parts of a workbook that its sheets refer to (ECMA-376, part 1, section 18).
import { posix } from 'node:path';
import type * as Saxes from 'saxes';
import { lazyRequire } from '../../base/lazy.js';
import { quote } from '../../base/text.js';
import type { Archive } from '../archive.js';
import { decode } from '../decode.js';
import type { Source } from '../source.js';
import { isUnit } from '../units.js';
import { child, children, parseXml, type XmlElement } from '../xml.js';

const saxes = lazyRequire<typeof Saxes>('saxes');

/** What a cell's style says about its value. */
export interface Style {
  shown?: 'percent' | 'date';
  /** The digits that a whole number is padded to, as in 007. */
  digits?: number;
  /** A unit that the format adds, as in `0.0 "mi"`. */
  unit?: string;
  struck: boolean;
}

export interface XmlHandlers {
  open: (name: string, attributes: Record<string, string | undefined>) => void;
  /** `text` is what stands directly before the end tag. */
  close: (name: string, text: string) => void;
}

export class Parts {
  private readonly files: Archive;

  constructor(
    archive: Archive,
    private readonly source: Source,
  ) {
    this.files = new Map([...archive].map(([path, read]) => [path.toLowerCase(), read]));
  }

  text(path: string): string {
    const read = this.files.get(path.toLowerCase());
    if (!read) throw this.source.error(undefined, `the workbook lacks its part ${quote(path)}. Save it again.`);
    return decode(read(), this.source.inner(path));
  }

  has(path: string): boolean {
    return this.files.has(path.toLowerCase());
  }

  tree(path: string): XmlElement {
    return parseXml(this.text(path), this.source.inner(path));
  }

  /** For the large parts, of which a tree would take many times the memory of their cells. */
  scan(path: string, xml: string, { open, close }: XmlHandlers): void {
    const source = this.source.inner(path);
    const parser = new (saxes().SaxesParser)();
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    let text = '';
    let depth = 0;
    parser.on('error', () => {
      throw source.error(undefined, 'this part of the workbook is damaged. Open the workbook, and save it again.');
    });
    parser.on('opentag', ({ name, attributes }) => {
      source.checkDepth(++depth, parser.line);
      text = '';
      open(local(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      close(local(name), text);
    });
    for (const event of ['text', 'cdata'] as const) parser.on(event, (piece) => (text += piece));
    parser.write(xml.trimStart()).close();
  }

  /** The parts that one refers to, each with its id and the last word of its type. */
  related(path: string): { id?: string; type: string; path: string }[] {
    const folder = posix.dirname(path);
    const list = posix.join(folder, '_rels', `${posix.basename(path)}.rels`);
    return children(this.tree(list), 'Relationship').map(({ attributes: { Id, Type = '', Target = '' } }) => ({
      id: Id,
      type: posix.basename(Type),
      path: Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target),
    }));
  }
}

/** Gathers the text of a string item, without the readings that Japanese workbooks add to it. */
export class RichText {
  private text = '';
  private phonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.phonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.phonetic = false;
    else if (name === 't' && !this.phonetic) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return cleanText(text);
  }
}

export function cleanText(text: string): string {
  return text
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/[\u200B\uFEFF\r\0]/g, '')
    .trim();
}

export function readStrings(parts: Parts, path: string, source: Source): string[] {
  const strings: string[] = [];
  const item = new RichText();
  parts.scan(path, parts.text(path), {
    open: (name) => item.open(name),
    close: (name, text) => (name === 'si' ? source.checkEntries(strings.push(item.take())) : item.close(name, text)),
  });
  return strings;
}

/** The formats that a workbook need not spell out, as far as they change what a number means. */
function builtInFormat(id: number): string {
  if (id === 9 || id === 10) return '0%';
  return (id >= 14 && id <= 17) || id === 22 ? 'yyyy' : '';
}

export function readStyles(root: XmlElement): Style[] {
  const formats = new Map(
    children(child(root, 'numFmts'), 'numFmt').map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  const struck = children(child(root, 'fonts'), 'font').map((font) => {
    const strike = child(font, 'strike');
    return strike !== undefined && !/^(?:0|false)$/.test(strike.attributes.val ?? '');
  });
  return children(child(root, 'cellXfs'), 'xf').map(({ attributes: { numFmtId, fontId } }) => {
    const [format] = (formats.get(numFmtId) ?? builtInFormat(Number(numFmtId))).slice(0, 255).split(';');
    const literals = /"[^"]*"|\\./g;
    const code = format.replace(literals, '').replace(/\[[^\]]*\]|_./g, '');
    const added = (format.match(literals) ?? []).join('').replace(/["\\]/g, '').trim();
    return {
      shown: code.includes('%') ? 'percent' : /[dy]/i.test(code) ? 'date' : undefined,
      digits: /^00+$/.test(format) ? format.length : undefined,
      // After a comma, a format shows thousands of its value, so its unit is not the value's.
      unit: isUnit(added) && !code.trim().endsWith(',') ? added : undefined,
      struck: struck[Number(fontId)] ?? false,
    };
  });
}
