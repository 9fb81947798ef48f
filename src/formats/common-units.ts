// A plant and its links must end in one unit, also where only one of them states it.
import { quote } from '../base/text.js';
import type { Measured, Source } from './source.js';
import { BASE_UNIT, unitFactor } from './units.js';

/** Numbers without a unit are taken to have the one that the others state. A plant's lengths set their own. */
export function shareUnits(columns: readonly Measured[]): void {
  const scaled = new Set<string>();
  for (const { kind, name, key, measure, edges, source } of columns) {
    const same = columns.filter((other) => other.kind === kind && other.key === key);
    if (same.some(({ units }) => units.length > 0) || key === 'length' || scaled.has(`${kind} ${key}`)) continue;
    const own = measure === 'rate' ? source.rateUnit : undefined;
    const stating = columns.find(
      (other) => other.measure === measure && (own ? other.units.length > 0 : isConverted(other)),
    );
    const first = edges.find(({ values }) => typeof values[key] === 'number');
    if (!stating || !first) continue;
    scaled.add(`${kind} ${key}`);
    const unit = own ?? (stating.units.length === 1 ? stating.units[0] : BASE_UNIT[measure]);
    const factor = unitFactor(measure, unit);
    for (const { values } of edges) {
      const value = values[key];
      if (typeof value === 'number') values[key] = Number((value * factor).toPrecision(12));
    }
    if (own) continue;
    const reason = stating.units.length === 1 ? `, like ${quote(stating.name)} in ${stating.source.name}` : '';
    const cure = `State it in the header, or with --columns ${quote(`${kind}.${key}=${name} (${unit})`)}.`;
    source.warn(first.place, `${quote(name)} has no unit, so it is taken to be in ${unit}${reason}. ${cure}`);
  }
}

/** A document states no unit, and its numbers are never changed. */
export function warnOfDocumentUnits(
  columns: readonly Measured[],
  rates: 'capacities' | 'demands',
  document: Source,
): void {
  const stating = columns.find((column) => column.measure === 'rate' && isConverted(column));
  if (!stating) return;
  const problem = `${quote(stating.name)} is converted to Gbps, and the ${rates} in ${document.name} are taken to be in Gbps too`;
  stating.source.warn(undefined, `${problem}. If they are not, convert them.`);
}

function isConverted({ measure, units }: Measured): boolean {
  return units.some((unit) => unit !== BASE_UNIT[measure]);
}
