import { checkChoice, checkFlag, checkNumber, checkOptionNames, optionError } from '../base/options.js';
import type { NetworkDocument } from '../network/document.js';
import type { Network } from '../network/network.js';
import { assemble, type Input } from './assemble.js';
import { readBytes, STANDARD_INPUT } from './bytes.js';
import { isEncoding } from './decode.js';
import { noteRateUnit } from './rate-unit.js';
import { newCall, Source, type ReadOptions } from './source.js';

/** Where the other parts of a network come from, and how to read them. */
export interface LoadOptions extends ReadOptions {
  /** The path of a file with the IP layer, which replaces any that the main file has. */
  logical?: string;
  /** The path of a file with risk groups, which replace any that the main file has. */
  riskGroups?: string;
  /** The path of a file that lists sites, whose labels and coordinates are joined to the plant's by name. */
  sites?: string;
}

/** The other parts of a network that is held in memory, and how to read them. */
export interface ParseOptions extends ReadOptions {
  /** What messages call the content, such as an upload's file name. Default: `input`. */
  fileName?: string;
  /** The content of a file with the IP layer, which replaces any that the main content has. */
  logical?: string | Uint8Array;
  /** The content of a file with risk groups, which replace any that the main content has. */
  riskGroups?: string | Uint8Array;
  /** The content of a file that lists sites, whose labels and coordinates are joined to the plant's by name. */
  sites?: string | Uint8Array;
}

const PARTS = ['logical', 'riskGroups', 'sites'] as const;
/** The options that are also flags of every command that reads a network. */
export const READ_FLAGS = [
  ...PARTS,
  'encoding',
  'decimal',
  'opposites',
  'joinWithin',
  'splitAtSites',
  'columns',
  'sheet',
  'activeOnly',
] as const;
const OPTIONS = [...READ_FLAGS, 'onTable', 'onWarning'];

export function readNetwork(file: string, options: LoadOptions = {}): Network {
  checkReadOptions(options, OPTIONS);
  const call = newCall(options);
  const open = (name: string, path: unknown): Input => {
    if (typeof path !== 'string' || path === '') throw optionError(name, 'the path of a file', path);
    const source = new Source(path === STANDARD_INPUT ? 'standard input' : path, options, call);
    return { source, content: readBytes(path, source) };
  };
  const network = assemble(open('file', file), ...partsOf(options, open));
  noteRateUnit(network.document, call.measured);
  return network;
}

/**
 * Reads a file in any supported format as a checked document. The format is told from the content. The path `-` is
 * standard input.
 *
 * @throws {@link CrosslayerError} `FILE`, `INVALID_INPUT` or `LIMIT`, naming the file, the place and the cause.
 * @example
 * ```ts
 * const document = loadNetwork('examples/backbone.json');
 * console.log(`${document.physical.nodes.length} sites`);
 * ```
 */
export function loadNetwork(file: string, options: LoadOptions = {}): NetworkDocument {
  return readNetwork(file, options).document;
}

/**
 * Like {@link loadNetwork}, for content that is in memory, such as an upload. It never opens a file. Pass bytes where
 * you have them, so that their encoding can be told.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` or `LIMIT`, naming the place and the cause.
 * @example
 * ```ts
 * const document = parseNetwork('from;to;km\nOslo;Bergen;463,5\n', { logical: 'from,to\noslo,bergen\n' });
 * console.log(document.physical.links[0].length); // 463.5
 * ```
 */
export function parseNetwork(content: string | Uint8Array, options: ParseOptions = {}): NetworkDocument {
  checkReadOptions(options, [...OPTIONS, 'fileName']);
  const { fileName = 'input' } = options;
  if (typeof fileName !== 'string') throw optionError('fileName', 'text', fileName);
  const call = newCall(options);
  const hold = (name: string, given: unknown, shownAs = name): Input => {
    if (typeof given !== 'string' && !(given instanceof Uint8Array))
      throw optionError(name, 'text or a Uint8Array', given);
    return { source: new Source(shownAs, options, call), content: given };
  };
  const { document } = assemble(hold('content', content, fileName), ...partsOf(options, hold));
  noteRateUnit(document, call.measured);
  return document;
}

function partsOf(
  options: LoadOptions | ParseOptions,
  input: (name: string, given: unknown) => Input,
): (Input | undefined)[] {
  return PARTS.map((name) => (options[name] === undefined ? undefined : input(name, options[name])));
}

export function checkReadOptions(options: ReadOptions, known: string[]): void {
  checkOptionNames(options, known);
  const { encoding, decimal, opposites } = options;
  if (encoding !== undefined && (typeof encoding !== 'string' || !isEncoding(encoding))) {
    throw optionError('encoding', 'a name such as windows-1250, macintosh or shift_jis', encoding);
  }
  if (decimal !== undefined) checkChoice('decimal', decimal, ['point', 'comma']);
  if (options.joinWithin !== undefined) checkNumber('joinWithin', options.joinWithin, 0, 1e6);
  if (opposites !== undefined) checkChoice('opposites', opposites, ['merge', 'keep']);
  checkFlag('activeOnly', options.activeOnly);
  checkFlag('splitAtSites', options.splitAtSites);
  for (const name of ['onTable', 'onWarning'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function')
      throw optionError(name, 'a function', options[name]);
  }
}
