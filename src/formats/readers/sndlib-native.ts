import { quote } from '../../base/text.js';
import type { Contents, Item, Values } from '../contents.js';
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
export function readSndlibNative(whole: string, source: Source): Contents {
  const section = (form: string, pattern: string): Section => ({ form, pattern: new RegExp(pattern), items: [] });
  const nodes = section(
    'ID ( LONGITUDE LATITUDE )',
    String.raw`^(?<id>[^ ()]+)(?: \((?: (?<lon>\S+) (?<lat>\S+))? \))?$`,
  );
  const links = section(
    'ID ( SOURCE TARGET ) CAPACITY ...',
    `${ENDS}(?: (?<capacity>[^ ()]+)(?= |$)[^()]*)?(?: \\([^()]*\\))?$`,
  );
  const demands = section('ID ( SOURCE TARGET ) UNIT VALUE ...', `${ENDS} [^ ()]+ (?<demand>[^ ()]+)(?: [^ ()]+)?$`);
  const sections = new Map(Object.entries({ NODES: nodes, LINKS: links, DEMANDS: demands }));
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
    const current = sections.get(open.name);
    if (current && entry !== ')') {
      const values: Values | undefined = current.pattern.exec(entry)?.groups;
      if (!values)
        throw source.error(line, `found ${quote(text.trim())} in ${open.name}. Write each entry as ${current.form}`);
      source.checkEntries(current.items.push({ place: line, values: { ...values } }), line);
    } else if ((open.depth += nesting) <= 0) open = undefined;
  }
  if (open) throw source.error(open.line, `section ${open.name} is never closed. Check that the file is whole.`);
  return sndlibContents(/^# network (\S+)/m.exec(whole)?.[1], nodes.items, links.items, demands.items);
}
