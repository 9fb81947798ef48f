import { quote } from '../../base/text.js';
import type { Layer } from '../contents.js';
import type { Source } from '../source.js';
import { TICK, type Matrix } from '../tables/matrix.js';
import type { Sheet } from '../tables/sheet.js';
import { unitName } from '../units.js';

/** What a lone number beside two ends is. */
export const VALUE = { fibers: 'length', links: 'demand' };

/** An edge for each entry. The two triangles are the two directions of the same edges. */
export function matrixLayer(
  { place, names, entries, unit, localized }: Matrix,
  sheet: Sheet,
  kind: keyof typeof VALUE,
  source: Source,
): Layer {
  const measure = unit !== undefined && unitName('rate', unit) && !unitName('length', unit) ? 'rate' : 'length';
  const fits = unit !== undefined && (kind === 'fibers' || measure === 'rate');
  const field = kind === 'fibers' && fits && measure === 'rate' ? 'capacity' : VALUE[kind];
  const name = fits ? `${field} (${unit})` : field;
  // A matrix of ticks or of ones only says what is joined.
  const ticked = entries.every(({ values: { value } }) => TICK.test(String(value)) || String(value) === '1');
  const plain = (value: unknown): unknown => Number(value) || value;
  const cells = new Map(
    entries.map(({ values }) => [JSON.stringify([values.source, values.target]), plain(values.value)]),
  );
  const uneven = entries.find(({ values }) => {
    const opposite = cells.get(JSON.stringify([values.target, values.source]));
    return opposite !== undefined && opposite !== plain(values.value);
  });
  if (uneven) {
    const { source: from, target: to } = uneven.values;
    const taken = field === 'capacity' ? 'smaller' : 'larger';
    source.warn(
      uneven.place,
      `${quote(from)} to ${quote(to)} differs from its opposite. Of each such pair the ${taken} value is taken.`,
    );
  }
  const pairs = new Set(entries.map(({ values }) => JSON.stringify([values.source, values.target].sort())));
  if (kind === 'fibers' && names.length > 3 && 2 * pairs.size === names.length * (names.length - 1)) {
    source.warn(
      place,
      'every cell of the matrix is filled, so a fiber joins every two sites. Empty the cells that are only distances.',
    );
  }
  const edges = entries.map(({ place: own, values: { value, ...ends } }) => ({
    place: own,
    values: ticked ? ends : { ...ends, [name]: value },
  }));
  const columns = ['source', 'target', ...(ticked ? [] : [name])];
  return { edges, direction: 'paired', table: { sheet: sheet.name, place, columns, localized, matrix: true } };
}
