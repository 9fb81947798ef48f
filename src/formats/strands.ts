// An inventory may have a row for each strand of a cable. One cut takes them all, but each would pass for a spare fiber.
import { formatNumber, plural, quote } from '../base/text.js';
import type { Item } from './contents.js';
import { parallelEdges } from './edges.js';
import { bareName } from './fields.js';
import type { Listed } from './status.js';

const STRAND = /^(?:fiber|fibre|[rt]x)?(?:strand|core|pair|tube|ribbon|faser)(?:no|nr|num|number|id|index|name)?$/;
/** These number the strands only where a number comes again. Otherwise they number the rows. */
const PERHAPS_STRAND = /^(?:fiber|fibre)(?:no|nr|num|number|index)?$/;
/** Two rows of one length may well be the two sides of a road. */
const MANY = 3;

type Row = Item & { place: number };

/** Warns of parallel fibers that look like one cable, among those of which no risk is known. */
export function warnOfStrands({ items, keys, warn }: Listed, hasRisk: (at: number) => boolean, isTable: boolean): void {
  const repeats = (key: string): boolean => new Set(items.map((item) => item[key])).size < items.length;
  const numbering = keys.filter(
    (key) => STRAND.test(bareName(key)) || (PERHAPS_STRAND.test(bareName(key)) && repeats(key)),
  );
  if (numbering.length === 0 && !isTable) return;
  const rows = parallelEdges(items.map((values, place) => ({ place, values }))) as Row[];
  const open = rows.filter(({ place }) => !hasRisk(place));
  const tell = (cables: Row[][], sign: string, confirmation: string): void => {
    const [{ place, values }] = cables[0];
    const fibers = `${formatNumber(cables[0].length)} fibers between ${quote(values.source)} and ${quote(values.target)}`;
    const others = cables.length > 1 ? ` The same holds for ${plural(cables.length - 1, 'other set')}.` : '';
    warn(
      place,
      `${fibers} ${sign}, like strands of one cable, but count as failing apart.${others} ` +
        `List each cable once, or put its strands in one risk group. If they are separate cables, ${confirmation}.`,
    );
  };
  for (const key of numbering) {
    const cables = bundles(open).filter((own) => new Set(own.map(({ values }) => values[key])).size > 1);
    if (cables.length > 0)
      return tell(cables, `are numbered under ${quote(key)}`, `confirm with --columns ${quote(`ignore=${key}`)}`);
  }
  const cables = isTable ? bundles(open, 'length').filter(({ length }) => length >= MANY) : [];
  if (cables.length > 0) tell(cables, 'do not differ in length', 'name each in a column "Cable"');
}

/** The rows by their two ends, and by their value under a key. */
function bundles(rows: readonly Row[], key?: string): Row[][] {
  const found = new Map<string, Row[]>();
  for (const row of rows) {
    const { values } = row;
    const trait = JSON.stringify([[values.source, values.target].sort(), key && values[key]]);
    if (!found.get(trait)?.push(row)) found.set(trait, [row]);
  }
  return [...found.values()];
}
