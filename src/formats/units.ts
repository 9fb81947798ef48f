// Lengths end in km, and rates in Gbps.
export type Measure = 'length' | 'rate';

export const BASE_UNIT = { length: 'km', rate: 'Gbps' } as const;

const PER_SECOND = '(?:bps|b(?:its?)?(?:/s(?:ec)?|s|ps)?|b?e|ig[sea]?)?';
const UNITS: Record<Measure, [name: string, factor: number, spellings: RegExp][]> = {
  length: [
    ['km', 1, /^(?:kms?|kilomet(?:er|re)s?)$/],
    ['m', 0.001, /^(?:m|met(?:er|re)s?|mtrs?)$/],
    ['mi', 1.609344, /^(?:mi|miles?|mileage)$/],
    ['ft', 0.0003048, /^(?:ft|feet|foot|footage|['′])$/],
    ['kft', 0.3048, /^(?:kft|kilofeet)$/],
    ['yd', 0.0009144, /^(?:yds?|yards?)$/],
    ['nmi', 1.852, /^(?:nmi|nautical ?miles?)$/],
    ['cm', 0.00001, /^(?:cm|centimet(?:er|re)s?)$/],
  ],
  rate: [
    ['Gbps', 1, new RegExp(`^g(?:iga)?${PER_SECOND}$`)],
    ['Mbps', 0.001, new RegExp(`^m(?:ega)?${PER_SECOND}$`)],
    ['Tbps', 1000, new RegExp(`^t(?:era)?${PER_SECOND}$`)],
    ['Pbps', 1e6, /^p(?:bps|b(?:it)?\/s)$/],
    ['kbps', 1e-6, /^k(?:bps|b(?:its?)?(?:\/s|s)?)$/],
    ['bps', 1e-9, /^(?:bps|b(?:its?)?\/s)$/],
  ],
};
/** Bytes, which only their capital tells from bits. "GB/S" in a text of capitals may be either, and is taken as bits. */
const BYTES = /^[kKMGT]B(?:\/s|ps)$/;

function lookUp(measure: Measure, spelling: string): (typeof UNITS)[Measure][number] | undefined {
  const lower = spelling.trim().toLowerCase().replace(/\.$/, '');
  return UNITS[measure].find(([, , spellings]) => spellings.test(lower));
}

/** What turns a value in this unit into km or Gbps. NaN if it is no unit of that measure. */
export function unitFactor(measure: Measure, spelling: string): number {
  return (lookUp(measure, spelling)?.[1] ?? NaN) * (BYTES.test(spelling) ? 8 : 1);
}

/** The usual symbol of a unit. */
export function unitName(measure: Measure, spelling: string): string | undefined {
  const name = lookUp(measure, spelling)?.[0];
  return name && BYTES.test(spelling) ? spelling : name;
}

/** Single letters other than m are left out: they are sites more often than rates. */
export function isUnit(text: string): boolean {
  return text === '%' || (/^(?:m|..+)$/.test(text) && (lookUp('length', text) ?? lookUp('rate', text)) !== undefined);
}

/** The unit in a name such as "Length (ft)", "span_miles", "capacityGbps" or "lengthm". */
export function unitInName(name: string, measure: Measure): string | undefined {
  const short = name.slice(0, 100).replace(/(?:\b1,?000|'000|thousand)s? (?:of )?f(?:ee)?t\b/i, 'kft');
  const words = [short, short.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')].flatMap(
    (text) => text.match(/nautical miles?|[a-z]+(?:\/s(?:ec)?\b)?/gi)?.reverse() ?? [],
  );
  const joined =
    /(?:length|len(?!g)|distance|dist|reach|limit|max|capacity|bandwidth|demand|traffic|rate)(?:in)?([a-z]+)$/i;
  // A lone letter is a unit only at the end: "M-H code" has none.
  const spellings = [...words.filter((word, at) => word.length > 1 || at === 0), joined.exec(short)?.[1] ?? ''];
  return spellings.map((word) => unitName(measure, word)).find(Boolean);
}

/** Parts "9.6 Tbps" into its number and what follows. */
export function splitUnit(text: string): { numeral: string; unit?: string } {
  if (text.length > 100) return { numeral: text };
  const unit = /(?<=[\d.\uFF10-\uFF19]\s*)(?:[a-z][a-z/ ]*\.?|[%'′])$/i.exec(text)?.[0];
  return unit ? { numeral: text.slice(0, -unit.length).trimEnd(), unit } : { numeral: text };
}

const OTN_GBPS = [1.25, 2.5, 10, 40, 100];

/** The Gbps of a signal named as in SONET, SDH or OTN, such as OC-192, STM-64 or OTU4. */
export function signalRate(text: string): number | undefined {
  const [, family = '', level] = /^(oc|sts|stm|o[td]uc?)[- ]?(\d+)[ce]?$/i.exec(text) ?? [];
  const perLevel = { oc: 0.05184, sts: 0.05184, stm: 0.15552, otuc: 100, oduc: 100 }[family.toLowerCase()];
  if (perLevel !== undefined) return perLevel * Number(level);
  return family ? OTN_GBPS.at(Number(level)) : undefined;
}
