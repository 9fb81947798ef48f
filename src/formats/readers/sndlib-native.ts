import { quote } from '../../base/text.js';
import type { Contents, Item, Part, Values } from '../contents.js';
import { numberedLines, type Source } from '../source.js';
import { sndlibContents } from './sndlib.js';

interface Section {
  /** How an entry looks, for messages. */
  form: string;
  /** Matches an entry whose tokens are one space apart. */
  pattern: RegExp;
  items: Item[];
}

const ENDS = String.raw`^(?<id>[^ ()]+) \( (?<source>[^ ()]+) (?<target>[^ ()]+) \)`;

/** SNDlib's native format: sections in parentheses, with an entry on each line. */
export function readSndlibNative(whole: string, source: Source, part: Part = 'fibers'): Contents {
  const type = /^\s*\?SNDlib[^\n]{0,80}type: *(model|solution)/i.exec(whole)?.[1];
  if (type) throw source.error(1, `it is an SNDlib ${type}, which has no network. Give the network's own file.`);
  const section = (form: string, pattern: string): Section => ({ form, pattern: new RegExp(pattern), items: [] });
  const nodes = section(
    'ID ( LONGITUDE LATITUDE )',
    String.raw`^(?<id>[^ ()]+)(?: \((?: (?<lon>\S+) (?<lat>\S+))? \))?$`,
  );
  const links = section(
    'ID ( SOURCE TARGET ) CAPACITY ...',
    `${ENDS}(?: (?<capacity>[^ ()]+)(?= |$)[^()]*)?(?: \\([^()]*\\))?$`,
  );
  const demands = section(
    'ID ( SOURCE TARGET ) UNIT VALUE ...',
    `${ENDS} (?<routingUnit>[^ ()]+) (?<demand>[^ ()]+)(?: (?<maxPathLength>[^ ()]+))?$`,
  );
  const sections = new Map(Object.entries({ NODES: nodes, LINKS: links, DEMANDS: demands }));
  let unit: string | undefined;
  let pathsAt: number | undefined;
  let open: { name: string; line: number; depth: number } | undefined;
  for (const { text, line } of numberedLines(whole)) {
    const tokens: string[] = text.replace(/(?:^|\s)#.*/, '').match(/[()]|[^\s()]+/g) ?? [];
    if (tokens.length === 0 || tokens[0].startsWith('?')) continue;
    const nesting = tokens.reduce((sum, token) => sum + Number(token === '(') - Number(token === ')'), 0);
    const entry = tokens.join(' ');
    if (!open) {
      if (!/^\w+ \((?: \))?$/.test(entry))
        throw source.error(
          line,
          `found ${quote(text.trim())} outside any section. Start one, as in "LINKS (", on a line of its own.`,
        );
      if (nesting > 0) open = { name: tokens[0].toUpperCase(), line, depth: 1 };
      continue;
    }
    if (open.name === 'ADMISSIBLE_PATHS' && entry !== ')') pathsAt ??= line;
    if (open.name === 'META') unit ??= /^unit ?= ?(\S+)/i.exec(entry)?.[1];
    const current = sections.get(open.name);
    if (current && entry !== ')') {
      const values: Values | undefined = current.pattern.exec(entry)?.groups;
      if (!values)
        throw source.error(line, `found ${quote(text.trim())} in ${open.name}. Write each entry as ${current.form}`);
      source.checkEntries(current.items.push({ place: line, values: { ...values } }), line);
    } else if ((open.depth += nesting) <= 0) open = undefined;
  }
  if (open) throw source.error(open.line, `section ${open.name} is never closed. Check that the file is whole.`);
  const name = /^# network (\S+)/m.exec(whole)?.[1];
  return sndlibContents(
    { name, unit, nodes: nodes.items, links: links.items, demands: demands.items, pathsAt },
    source,
    part,
  );
}
