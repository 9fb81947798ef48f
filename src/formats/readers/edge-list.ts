import { isObject } from '../../base/values.js';
import type { Contents, Item } from '../contents.js';
import { parseJson } from '../json.js';
import { numberedLines, Source } from '../source.js';
import { dropEdgeObjects } from './nested.js';

const PYTHON_WORDS: Record<string, string> = {
  True: 'true',
  False: 'false',
  None: 'null',
  nan: 'NaN',
  inf: 'Infinity',
};

/** Whether the first line is "A B {...}". */
export function isEdgeList(start: string): boolean {
  return /^[^\n{"]+[ \t]\{(?:\}[ \t]*(?:\n|$)|'[^'\n]*': )/.test(start);
}

/** What NetworkX's `write_edgelist` writes: two names, and then the attributes as a Python dictionary. */
export function readEdgeList(whole: string, source: Source): Contents {
  const edges: Item[] = [];
  for (const { text, line } of numberedLines(whole)) {
    if (/^\s*(?:#|$)/.test(text)) continue;
    const brace = text.includes('{') ? text.indexOf('{') : text.length;
    const names = text.slice(0, brace).trim();
    const ends = names.split(names.includes('\t') ? '\t' : / +/);
    const attributes = pythonDictionary(text.slice(brace) || '{}');
    if (ends.length !== 2 || !isObject(attributes)) {
      throw source.error(
        line,
        "a NetworkX edge list needs two names without spaces and then plain values, as in A B {'length': 5}. " +
          'Write the graph as GraphML instead.',
      );
    }
    source.checkEntries(edges.push({ place: line, values: { ...attributes, source: ends[0], target: ends[1] } }), line);
  }
  dropEdgeObjects(edges, source);
  return { graph: { edges, direction: 'unstated' } };
}

function pythonDictionary(text: string): unknown {
  const json = text.replace(
    /'([^'\\]*(?:\\.[^'\\]*)*)'?|"[^"\\]*(?:\\.[^"\\]*)*"?|[a-z]+|[()]/gi,
    (token, inner?: string) => {
      if (inner !== undefined)
        return `"${inner.replace(/\\.|"/g, (mark) => ({ '"': '\\"', "\\'": "'" })[mark] ?? mark)}"`;
      if (token === '(' || token === ')') return token === '(' ? '[' : ']';
      return Object.hasOwn(PYTHON_WORDS, token) ? PYTHON_WORDS[token] : token;
    },
  );
  try {
    return parseJson(json, new Source('', {}));
  } catch {
    return undefined;
  }
}
