import { listOf, quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { Layer } from '../contents.js';
import { readUnlessTable } from '../detect.js';
import { jsonItems, parseJson } from '../json.js';
import type { Source } from '../source.js';
import { readMatrix, type Matrix } from '../tables/matrix.js';
import type { Sheet } from '../tables/sheet.js';
import { unitName } from '../units.js';
import { readCsvEdges } from './csv-edges.js';

/** A file's demands, one way each, with attributes still under the file's own names. */
export function readDemands(content: string | Sheet[], source: Source): Layer {
  if (typeof content !== 'string') return readSheet(trafficSheet(content, source), source);
  if (/^\s*(?:\{|\[\s*[{\]])/.test(content)) return readJson(content, source);
  const contents = readUnlessTable(content, source, 'links');
  if (!contents) return readSheet({ content }, source);
  if (contents.demands) return contents.demands;
  throw source.error(undefined, 'it has no traffic. Give a table, a square matrix, JSON, SNDlib or Net2Plan demands.');
}

function readJson(text: string, source: Source): Layer {
  const json = parseJson(text, source);
  if (!isObject(json)) return { edges: jsonItems(json, [], source), direction: 'directed' };
  if (json.traffic) return { edges: jsonItems(json.traffic, ['traffic'], source), direction: 'directed' };
  throw source.error(undefined, 'it has no "traffic". Give a list of {"source", "target", "amount"}.');
}

function trafficSheet(sheets: Sheet[], source: Source): Sheet {
  const named = sheets.length === 1 ? sheets : sheets.filter(({ name = '' }) => /traffic|demand|matrix/i.test(name));
  if (named.length === 1) return named[0];
  const names = listOf(sheets.map(({ name }) => quote(name)));
  throw source.error(undefined, `it has the sheets ${names}. Call just one "Traffic", or save each matrix as a file.`);
}

function readSheet(sheet: Sheet, source: Source): Layer {
  const matrix = readMatrix(sheet, source);
  if (!matrix) return readCsvEdges(sheet, source, 'links');
  warnOfTriangle(matrix, source);
  const { place, entries, unit, localized } = matrix;
  const amount = unit !== undefined && unitName('rate', unit) ? `amount (${unit})` : 'amount';
  for (const entry of entries) {
    const { source: from, target, value } = entry.values;
    entry.values = { source: from, target, [amount]: value };
  }
  return { edges: entries, direction: 'directed', table: { place, columns: ['source', 'target', amount], localized } };
}

/** People fill one triangle to mean both ways, or each pair's sum, or one way. Only they know which. */
function warnOfTriangle({ place, names, entries }: Matrix, source: Source): void {
  const order = new Map<unknown, number>(names.map((name, at) => [name, at]));
  const above = entries.filter(({ values }) => (order.get(values.source) ?? 0) < (order.get(values.target) ?? 0));
  if (entries.length < 3 || (above.length > 0 && above.length < entries.length)) return;
  const problem = 'only one triangle of the matrix is filled, so traffic goes only from each row to each column';
  source.warn(place, `${problem}. Fill both if it goes both ways.`);
}
