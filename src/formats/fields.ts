import type { Measure } from './units.js';

/** The names under which files give each field of the document, the most telling first. */
export interface Field {
  kind: 'text' | 'number' | 'flag' | 'list';
  names: RegExp[];
  measure?: Measure;
  /** The less favorable of two directions' values. */
  worse?: (one: number, other: number) => number;
  /** Whether every column that fits is read, and not only the best. */
  addsUp?: boolean;
  /** Where files could hold anything under the name before it was read: what to say of a value that is no number. */
  unread?: string;
}

export type Fields = Record<string, Field>;

function field(kind: Field['kind'], ...names: string[]): Field {
  return { kind, names: names.map((name) => new RegExp(`^(?:${name})$`)) };
}

const NODE = '(?:end|point|node|site|city|router|pop|location|loc|side|station|device|vertex){0,2}';
const SIDES = {
  source: `(?!1$)${NODE}(?:source|src|from|origin|start|a|u|1)${NODE}`,
  target: `(?!2$)${NODE}(?:target|tgt|dst|dest|destination|to|end|sink|b|z|v|2)${NODE}`,
};
const RATE = '(?:in)?(?:[kgmt](?:bps|bits?|bs|b)?|bps)?';
const LENGTH_UNIT = '(?:kms?|kilomet(?:er|re)s|mi|miles|met(?:er|re)s|k?ft|feet|yd|yards|nmi)';
const UNIT = `(?:in)?(?:${LENGTH_UNIT}|m)?`;
const STRETCH = '(?:fiber|fibre|span|link|route|cable|segment|section|sheath|optical|total|measured)';
const HOW_MEASURED = '(?:otdr|est|estimated|approx|actual|physical)';
const DUCT =
  '(?:shared)?(?:(?:sub|inner|micro)?duct|conduit|trench)(?:bank|route|section|segment)?(?:e?s)?(?:(?:[gu]u)?ids?|names?|no|nr|number|ref|code)?\\d*';
const GROUP =
  '(?:srlg|srg|(?:shared)?risk(?:link)?group|sharedrisk)s?(?:ids?|names?|list|values?|no|numbers?|memberships?)?';
const AVOIDED = `(?:(?:fiber|fibre|span|site|node|group|duct|risk|id)s?|${GROUP})`;
const LON = '(?:lon|long|lng|longitude)(?:dd|deg|degrees)?';
const LAT = '(?:lat|latitude)(?:dd|deg|degrees)?';

export const ENDS: Fields = {
  source: field('text', `${SIDES.source}(?:id|code)?`, `${SIDES.source}name`),
  target: field('text', `${SIDES.target}(?:id|code)?`, `${SIDES.target}name`),
};

const EDGE: Fields = {
  id: field('text', '(?:fiber|fibre|link|edge)id'),
  ...ENDS,
  directed: field('flag'),
  reverseId: field('text'),
};

/** For a document's own parts, in which any other name is a key of the user's. */
export const ID_FIELDS: Fields = { id: field('text'), source: field('text'), target: field('text') };

export const SITE_FIELDS: Fields = {
  id: field('text'),
  label: field('text', 'name'),
  lon: field('number', `(?:site|node|gps)?${LON}`),
  lat: field('number', `(?:site|node|gps)?${LAT}`),
  x: field('number'),
  y: field('number'),
  unavailability: field('number'),
};

const METRIC: Field = {
  ...field('number', '(?:igp|ospf|isis)(?:metric|cost|weight)'),
  unread: 'is no metric. Write a number above 0.',
};

export const FIBER_FIELDS: Fields = {
  ...EDGE,
  length: {
    ...field(
      'number',
      `(?:fiber|fibre|span|link|route|cable)?(?:length|len|distance|dist)${UNIT}`,
      `${STRETCH}{1,2}(?:length|distance)${UNIT}|${STRETCH}?(?:${LENGTH_UNIT}|footage|mileage)`,
      `${HOW_MEASURED}${STRETCH}?(?:length|distance)${UNIT}`,
      `(?:länge|laenge|longueur|longitud|distancia|lunghezza)${UNIT}`,
      'weight',
      'cost',
    ),
    measure: 'length',
    worse: Math.max,
  },
  capacity: {
    ...field('number', `(?:capacity|cap)${RATE}`, `bandwidth${RATE}`, `${STRETCH}capacity${RATE}`),
    measure: 'rate',
    worse: Math.min,
  },
  wavelengths: { ...field('number', '(?:max|num)?(?:wavelengths|lambdas|channels)'), worse: Math.min },
  unavailability: field('number'),
  // A network of one layer is simulated as an IP network.
  metric: METRIC,
  riskGroups: { ...field('list', `(?:east|west)?${GROUP}\\d*`, DUCT), addsUp: true },
};

/** What a table of fibers may say about the sites at their ends, as `sourceLon` and the like. */
export const END_FIELDS: Fields = Object.fromEntries(
  Object.entries(SIDES).flatMap(([end, side]) => [
    [`${end}Label`, field('text', `${side}label`, `${side}name`)],
    [`${end}Lon`, field('number', `${side}${LON}`, `${LON}${side}`)],
    [`${end}Lat`, field('number', `${side}${LAT}`, `${LAT}${side}`)],
    [`${end}X`, field('number')],
    [`${end}Y`, field('number')],
    [`${end}Unavailability`, field('number')],
  ]),
);

export const LINK_FIELDS: Fields = {
  ...EDGE,
  demand: {
    ...field(
      'number',
      `(?:demand|traffic|volume)(?:value)?${RATE}`,
      `(?:bandwidth|capacity|rate)${RATE}|gbps`,
      `(?:(?:line|bit|data|commit)rate|speed|bw)${RATE}|[mt]bps`,
    ),
    measure: 'rate',
    worse: Math.max,
  },
  // A lone column of capacities is the demand, which the capacity defaults to.
  capacity: { ...FIBER_FIELDS.capacity, unread: 'is no capacity. Write a rate, such as 100 Gbps.' },
  metric: METRIC,
  route: field('list', 'path|lightpath|fibers|fibres'),
  backup: field('list', 'backup(?:route|path|lightpath|fibers|fibres)?|(?:protection|protect|standby)(?:route|path)'),
  pinned: field('flag', 'pin|locked|fixed'),
  added: field('flag'),
  alpha: field('number'),
  beta: field('number'),
  maxLength: {
    ...field(
      'number',
      `max(?:imum)?(?:route|path)?(?:length|len|distance|dist)${UNIT}|(?:length|distance)(?:limit|max)${UNIT}`,
      `(?:max|maximum)?(?:optical)?reach${UNIT}|max(?:km|miles)`,
    ),
    measure: 'length',
    unread: 'limits nothing. Write a length, such as 800 km.',
  },
  avoid: field('list', `(?:must|to)?(?:avoid(?:s|ed)?|exclude[sd]?|exclusions?|keepoff)${AVOIDED}?|${AVOIDED}toavoid`),
  diverse: field('text', '(?:diverse|diversity|disjoint|disjointness)(?:group|set|pair)?(?:id|name)?'),
};

export const TRAFFIC_FIELDS: Fields = {
  ...ENDS,
  amount: {
    ...field(
      'number',
      `(?:amount|(?:offered|peak)?(?:traffic|demand|volume|load))(?:value)?${RATE}`,
      `(?:bandwidth|(?:bit|data)?rate|bw|value)${RATE}|[kgmt]?bps`,
    ),
    measure: 'rate',
  },
};

export const GROUP_FIELDS: Fields = {
  id: field('text', `${GROUP}|(?:group|risk|duct|conduit|trench)s?(?:id|name)?`, 'id', 'name'),
  links: field(
    'list',
    '(?:fiber|fibre|link|edge|member|span)s?(?:ids?|names?)?',
    '(?:member|affected)?(?:fiber|fibre|link|span|segment|cable|circuit)s?(?:ids?|names?|no|list)?',
  ),
  ...ENDS,
  unavailability: field('number'),
};

/** Names that hold ids in some files and mere descriptions in others. */
export const PERHAPS_ID =
  /^(?:(?:fiber|fibre|link|edge|span|segment|section|circuit|cable)(?:id|name|no|nr|number|ref|code)?|name)$/;
/** Names of the column that names a site, in a table of sites. */
export const SITE_NAME =
  /^(?:(?:site|node|pop|city|town|location|station|mh)(?:id|code|name)?|id|code|name|label|clli)$/;
const DUCT_NAME = new RegExp(`^${DUCT}$`);

export function isDuctName(name: string): boolean {
  return DUCT_NAME.test(bareName(name));
}

/** The words of "fromSite", "Node (A)" or "end_1", in lower case. */
export function wordsOf(name: string): string[] {
  const spaced = name.slice(0, 100).replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ');
  return (
    spaced
      .toLowerCase()
      .replace(/\bpo p\b/, 'pop')
      .match(/\p{L}+|\p{N}+/gu) ?? []
  );
}

export function fitsField(name: string, key: string, { names }: Field): boolean {
  const bare = bareName(name);
  return bare === key.toLowerCase() || names.some((pattern) => pattern.test(bare));
}

/** A name without case, punctuation or a unit in brackets. */
export function bareName(name: string): string {
  return name
    .slice(0, 100)
    .toLowerCase()
    .replace(/[([].*[)\]]/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Gives each field the one name that fits it best. The result maps those names to their fields. */
export function matchFields(names: Iterable<string>, fields: Fields): Map<string, string> {
  const candidates = [...names].map((name) => ({ name, bare: bareName(name) }));
  const matched = new Map<string, string>();
  for (const [key, { names: patterns }] of Object.entries(fields)) {
    const free = candidates.filter(({ name }) => !matched.has(name));
    let best = free.find(({ name }) => name === key) ?? free.find(({ bare }) => bare === key.toLowerCase());
    for (const pattern of patterns) best ??= free.find(({ bare }) => pattern.test(bare));
    if (best) matched.set(best.name, key);
  }
  return matched;
}

/** Whether a name means something in a table of any kind. */
export function isFieldName(name: string): boolean {
  return [FIBER_FIELDS, END_FIELDS, LINK_FIELDS, SITE_FIELDS].some((fields) => matchFields([name], fields).size > 0);
}
