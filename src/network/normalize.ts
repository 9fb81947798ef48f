import { CrosslayerError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { formatNumber } from '../base/text.js';
import { DOCUMENT_VERSION, type Extensible, type NetworkDocument } from './document.js';
import { checkShape, KNOWN_KEYS } from './schema.js';

const TEXT_KEYS = new Set(['id', 'source', 'target', 'label', 'name']);
const ID_LIST_KEYS = new Set(['route', 'links']);

/** Checks a document's shape and returns a deep copy with every id present and a string, and no null for "missing". */
export function normalize(input: unknown): NetworkDocument {
  checkSizes(input);
  checkShape(input);
  const copy = tidy(deepCopy(input), KNOWN_KEYS.document);
  const document = ('version' in copy ? copy : { version: DOCUMENT_VERSION, ...copy }) as NetworkDocument;
  const { physical, logical, riskGroups } = document;
  for (const site of physical.nodes) tidy(site, KNOWN_KEYS.site);
  physical.links = withIds(physical.links, KNOWN_KEYS.fiber, 'f');
  if (riskGroups) document.riskGroups = withIds(riskGroups, KNOWN_KEYS.group, 'g');
  if (logical) {
    tidy(logical, ['nodes']);
    logical.links = withIds(logical.links, KNOWN_KEYS.link, 'l');
    logical.nodes &&= logical.nodes.map((router) => tidy(typeof router === 'object' ? router : { id: router }, ['id']));
  }
  return document;
}

/** Makes ids of the form `PREFIXn`, from `first` upwards, that are not among `taken`. */
export function idMaker(prefix: string, taken: ReadonlySet<unknown>): (first: number) => string {
  let next = 0;
  return (first) => {
    next = Math.max(next, first);
    while (taken.has(`${prefix}${next}`)) next++;
    return `${prefix}${next++}`;
  };
}

/** Copies lists and plain objects, so that neither the caller's later changes nor ours reach the other. */
export function deepCopy<Value>(value: Value, depth = 0): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (depth > LIMITS.nesting) {
    throw new CrosslayerError('LIMIT', `The document is nested more than ${LIMITS.nesting} deep, or contains itself.`);
  }
  if (Array.isArray(value)) return value.map((item: unknown) => deepCopy(item, depth + 1)) as Value;
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  const copy = { ...value } as Extensible;
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = deepCopy(copy[key], depth + 1);
  return copy as Value;
}

function tidy<Item extends Extensible>(item: Item, keys: readonly string[]): Item {
  const fields: Extensible = item;
  for (const key of keys) {
    const value = fields[key];
    if (value === undefined) continue;
    if (value === null) Reflect.deleteProperty(fields, key);
    else if (typeof value === 'number' && TEXT_KEYS.has(key)) fields[key] = String(value);
    else if (Array.isArray(value) && ID_LIST_KEYS.has(key)) fields[key] = value.map(String);
  }
  return item;
}

function withIds<Item extends { id: string } & Extensible>(items: Item[], keys: string[], prefix: string): Item[] {
  for (const item of items) tidy(item, keys);
  if (items.every(({ id }) => id)) return items;
  const newId = idMaker(prefix, new Set(items.map(({ id }) => id)));
  return items.map((item, at) => {
    const { id, ...rest } = item;
    return id ? item : ({ id: newId(at + 1), ...rest } as Item);
  });
}

/** Runs before the shape is known, so that an enormous list is refused without being walked. */
function checkSizes(input: unknown): void {
  const document = input as Partial<NetworkDocument> | undefined;
  const lists = [
    ['sites', document?.physical?.nodes, LIMITS.sites],
    ['fibers', document?.physical?.links, LIMITS.edges],
    ['links', document?.logical?.links, LIMITS.edges],
    ['risk groups', document?.riskGroups, LIMITS.edges],
  ] as const;
  for (const [what, list, most] of lists) {
    if (!Array.isArray(list) || list.length <= most) continue;
    const counts = `${formatNumber(list.length)} ${what}, and the limit is ${formatNumber(most)}`;
    throw new CrosslayerError('LIMIT', `The network has ${counts}. Split it into regions.`);
  }
}
