/** The names under which files give each field of the document, the most telling first. */
export interface Field {
  kind: 'text' | 'number' | 'flag' | 'list';
  names: RegExp[];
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
const RATE = '(?:[gmt](?:bps|bits?|bs)?)?';
const UNIT = '(?:in)?(?:km|m|mi|miles|meters|metres)?';
const GROUP = '(?:srlg|srg|(?:shared)?risk(?:link)?group)s?(?:ids?|names?)?';
const AVOIDED = `(?:(?:fiber|fibre|span|site|node|group|duct|risk|id)s?|${GROUP})`;
const LON = '(?:lon|long|lng|longitude)';
const LAT = '(?:lat|latitude)';

const ENDS: Fields = {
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
  lon: field('number', LON),
  lat: field('number', LAT),
  x: field('number'),
  y: field('number'),
  unavailability: field('number'),
};

export const FIBER_FIELDS: Fields = {
  ...EDGE,
  length: field(
    'number',
    `(?:fiber|fibre|span|link|route|cable)?(?:length|len|distance|dist)${UNIT}`,
    'km|miles',
    'weight',
    'cost',
  ),
  capacity: field('number', `(?:capacity|cap)${RATE}`, `bandwidth${RATE}`),
  wavelengths: field('number', '(?:max|num)?(?:wavelengths|lambdas|channels)'),
  unavailability: field('number'),
  riskGroups: field('list', GROUP),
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
  demand: field('number', `(?:demand|traffic|volume)(?:value)?${RATE}`, `(?:bandwidth|capacity|rate)${RATE}|gbps`),
  route: field('list', 'path|lightpath|fibers|fibres'),
  pinned: field('flag', 'pin|locked|fixed'),
  added: field('flag'),
  alpha: field('number'),
  beta: field('number'),
  maxLength: field(
    'number',
    `max(?:imum)?(?:route|path)?(?:length|len|distance|dist)${UNIT}|(?:length|distance)(?:limit|max)${UNIT}`,
    `(?:max|maximum)?(?:optical)?reach${UNIT}|max(?:km|miles)`,
  ),
  avoid: field('list', `(?:must|to)?(?:avoid(?:s|ed)?|exclude[sd]?|exclusions?|keepoff)${AVOIDED}?|${AVOIDED}toavoid`),
  diverse: field('text', '(?:diverse|diversity|disjoint|disjointness)(?:group|set|pair)?(?:id|name)?'),
};

export const GROUP_FIELDS: Fields = {
  id: field('text', `${GROUP}|(?:group|risk|duct|conduit)s?(?:id|name)?`, 'id', 'name'),
  links: field('list', '(?:fiber|fibre|link|edge|member|span)s?(?:ids?|names?)?'),
  ...ENDS,
  unavailability: field('number'),
};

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
