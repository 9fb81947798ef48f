// The comparison of protection schemes, as the summary and the report both show it.
import { formatNumber, plural } from '../base/text.js';
import type { Names } from '../network/names.js';

interface Cost {
  readonly total: number;
  readonly unprotected: readonly string[];
  readonly optimal: boolean;
  readonly bound?: number;
  readonly cycles?: readonly unknown[];
}

const SCHEMES = {
  restoration: 'restoration',
  shared: 'shared paths',
  pCycles: 'p-cycles',
  ringCover: 'ring cover',
  dedicated: '1+1',
} as const;

export type Costs = Partial<Record<keyof typeof SCHEMES, Cost>>;

export const COMPARISON_TITLE = 'To protect every demand against single failures on these routes';
export const COMPARISON_HEAD = ['Scheme', 'Protects against', 'Unprotected', 'Least?', 'Add'];

export function comparisonOf(
  costs: Costs,
  risks: readonly string[],
  names: Names,
): { rows: string[][]; notes: string[] } {
  const others = risks.filter((kind) => kind !== 'fibers');
  const schemes = Object.entries(SCHEMES).flatMap(([key, name]) => {
    const cost = costs[key as keyof Costs];
    return cost ? [{ name, ...cost }] : [];
  });
  const rows = schemes.map(({ name, total, unprotected, optimal, bound, cycles }) => [
    cycles ? `${name} (${plural(cycles.length, 'cycle')})` : name,
    cycles ? `fibers${others.length > 0 ? ' only' : ''}` : risks.join(', '),
    unprotected.length > 0 ? plural(unprotected.length, cycles ? 'bridge' : 'link') : 'none',
    optimal ? 'proven' : bound ? `at least ${formatNumber(bound)}` : 'not proven',
    formatNumber(total),
  ]);
  const gaps = new Map<string, string[]>();
  for (const { name, unprotected, cycles } of schemes.filter((scheme) => scheme.unprotected.length > 0)) {
    const what = cycles ? `the load on ${names.fibers(unprotected)}, which no cycle passes` : names.links(unprotected);
    gaps.set(what, [...(gaps.get(what) ?? []), name]);
  }
  const notes = [...gaps].map(([what, under]) => `Unprotected under ${under.join(', ')}: ${what}.`);
  if (others.length > 0 && costs.pCycles) {
    const lost = others.map((kind) => (kind === 'groups' ? 'a risk group' : 'a site')).join(' or ');
    notes.push(
      `p-cycles and rings are sized for the cut of one fiber. Losing ${lost} can break a cycle along with what it protects, so their totals buy less.`,
    );
  }
  return { rows, notes };
}
