import type { DocumentPath } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import type { Item } from './contents.js';
import { lineAt, type Source } from './source.js';

/** A string, a key with a colon, or a word that Python writes for a number that JSON lacks. */
const STRING_OR_WORD = /("[^"\\]*(?:\\.[^"\\]*)*"?)(?:\s*:\s*(Infinity))?|NaN|-?Infinity/g;

export function parseJson(text: string, source: Source): unknown {
  checkNesting(text, source);
  return parseChecked(text, source);
}

function parseChecked(text: string, source: Source, mended = false): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (!mended && /NaN|Infinity/.test(text)) return parseChecked(mendNumbers(text), source, true);
    const at = faultOffset(text);
    const rest = text.slice(at, at + 20).split('\n')[0];
    const problem =
      at >= text.trimEnd().length
        ? 'the JSON ends too early. Check that the file is whole.'
        : `the JSON is broken at ${quote(rest)}. Look for a missing or surplus comma or quote, or a comment.`;
    throw source.error(lineAt(text, at), problem);
  }
}

/** NaN is a missing value, and so is an infinite limit. Any other infinity becomes text, as it is in GML. */
function mendNumbers(text: string): string {
  return text.replace(STRING_OR_WORD, (whole, key?: string, infinite?: string) => {
    if (key === undefined) return whole === 'NaN' ? 'null' : `"${whole}"`;
    if (infinite === undefined) return whole;
    return (
      whole.slice(0, -infinite.length) + (/^"(?:capacity|wavelengths|maxLength)"$/.test(key) ? 'null' : '"Infinity"')
    );
  });
}

/** The objects of a list, each with its path. `expand` makes an object of an entry given in short. */
export function jsonItems(
  list: unknown,
  path: DocumentPath,
  source: Source,
  expand?: (entry: unknown) => unknown,
): Item[] {
  if (!Array.isArray(list))
    throw source.error(path, `expected a list, but found ${quote(list ?? null)}. Write it as [...].`);
  return list.map((entry: unknown, at) => {
    const values = isObject(entry) ? entry : expand?.(entry);
    if (isObject(values)) return { place: [...path, at], values };
    throw source.error([...path, at], `expected an object, but found ${quote(entry)}. Write it as {...}.`);
  });
}

/** Runs first, since parsing a file of nothing but brackets would take gigabytes. */
function checkNesting(text: string, source: Source): void {
  let depth = 0;
  let entries = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    } else if (character === '{' || character === '[') {
      if (++depth > LIMITS.nesting) source.checkDepth(depth, lineAt(text, at));
      source.checkEntries(++entries);
    } else if (character === '}' || character === ']') depth--;
  }
}

/** V8 gives no position for an unexpected token, so that is found as the shortest prefix that has one. */
function faultOffset(text: string): number {
  const complaint = (length: number): string => {
    try {
      JSON.parse(text.slice(0, length));
      return '';
    } catch (error) {
      return (error as Error).message;
    }
  };
  const isToken = (message: string): boolean => message.endsWith('is not valid JSON');
  const message = complaint(text.length);
  if (!isToken(message)) return Number(/position (\d+)/.exec(message)?.[1] ?? text.length);
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (isToken(complaint(middle))) bad = middle;
    else good = middle;
  }
  return good;
}
