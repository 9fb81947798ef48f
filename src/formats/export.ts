import { CrosslayerError } from '../base/errors.js';
import { toJson } from '../base/json.js';
import { checkChoice, checkOptionNames, optionError } from '../base/options.js';
import { listOf, plural } from '../base/text.js';
import { emitWarning } from '../base/warnings.js';
import { networkOf, type Network, type NetworkInput } from '../network/network.js';
import type { Part } from './contents.js';
import { writeCsv } from './writers/csv.js';
import { writeGeojson } from './writers/geojson.js';
import { writeGraphml } from './writers/graphml.js';

/** What to write. */
export interface ExportOptions {
  /** The format. `json`, the default, is the document. */
  to?: 'json' | 'graphml' | 'geojson' | 'csv';
  /** Writes only this part. Default: all that the format holds, which for CSV is the fibers. */
  part?: 'fibers' | 'links' | 'groups';
  /** Receives each warning about what the format leaves out. Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

export const FORMATS = ['json', 'graphml', 'geojson', 'csv'] as const;

/**
 * The network as the text of a GraphML, GeoJSON, CSV or JSON file. Ids and labels stay text in each: markup is escaped,
 * and a CSV cell that a spreadsheet would run as a formula gets a leading apostrophe.
 *
 * @throws {@link CrosslayerError} `PRECONDITION` for GeoJSON without coordinates, or for a part that is not there.
 * @example
 * ```ts
 * const network = loadNetwork('examples/backbone.json');
 * console.log(exportNetwork(network, { to: 'csv', part: 'links' }));
 * ```
 */
export function exportNetwork(network: NetworkInput, options: ExportOptions = {}): string {
  checkOptionNames(options, ['to', 'part', 'onWarning']);
  const { to = 'json', part, onWarning = emitWarning } = options;
  checkChoice('to', to, FORMATS);
  if (typeof onWarning !== 'function') throw optionError('onWarning', 'a function', onWarning);
  const checked = networkOf(network, options);
  if (part !== undefined) checkPart(checked, to, part);
  const { document } = checked;
  switch (to) {
    case 'json':
      return toJson(document);
    case 'graphml':
      return writeGraphml(document, part === 'links' ? 'links' : 'fibers');
    case 'geojson':
      return writeGeojson(checked, part, onWarning);
    case 'csv':
      warnOfOmissions(checked, part, onWarning);
      return writeCsv(document, part ?? 'fibers');
  }
}

function checkPart(network: Network, to: string, part: Part): void {
  if (to === 'json') throw optionError('part', 'left out for a document, which is written whole', part);
  checkChoice('part', part, to === 'graphml' ? ['fibers', 'links'] : ['fibers', 'links', 'groups']);
  if (part === 'fibers' || network[part].ids.length > 0) return;
  const flag = part === 'links' ? '--logical' : '--risk-groups';
  throw new CrosslayerError('PRECONDITION', `The network has no ${part} to write. Add them with ${flag}.`);
}

/** A table of edges has no row for a node without one. */
function warnOfOmissions(network: Network, part: Part | undefined, warn: (message: string) => void): void {
  if (part === 'groups') return;
  const { nodes, from, to } = part === 'links' ? network.layers.logical : network.layers.plant;
  const alone = nodes - new Set([...from, ...to]).size;
  const [node, edge] = part === 'links' ? ['router', 'link'] : ['site', 'fiber'];
  if (alone > 0) warn(`The CSV leaves out ${plural(alone, node)} without a ${edge}. GraphML keeps them.`);
  const others = part ? [] : (['links', 'groups'] as const).filter((other) => network[other].ids.length > 0);
  if (others.length === 0) return;
  warn(
    `A CSV is one table, and this is the fibers. Write the rest with ${listOf(others.map((other) => `--part ${other}`))}.`,
  );
}
