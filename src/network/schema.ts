import * as v from 'valibot';
import { documentError, type DocumentPath } from '../base/errors.js';
import { quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { DOCUMENT_VERSION, type Extensible } from './document.js';

// Each message completes "expected ...". Null stands for a missing value, as many exporters write it.

/** Large enough for bits a second, small enough that no sum overflows. */
export const LARGEST = 1e18;

function between(least: number, most: number, expected: string): v.GenericSchema<number | null | undefined> {
  return v.nullish(v.pipe(v.number(expected), v.minValue(least, expected), v.maxValue(most, expected)));
}

function listOf<Item extends v.GenericSchema>(item: Item, what: string): v.ArraySchema<Item, string> {
  return v.array(item, `a list of ${what}`);
}

const AN_ID = 'an id (text that is not empty, or a number)';
const id = v.union([v.pipe(v.string(), v.minLength(1, AN_ID)), v.number()], AN_ID);
const text = v.nullish(v.union([v.string(), v.number()], 'text'));
const flag = v.nullish(v.boolean('true or false'));
const AN_AMOUNT = 'a number that is not negative (and at most 1e18)';
const A_NAME = 'a name';
const amount = between(0, LARGEST, AN_AMOUNT);
const share = between(0, 1, 'a number from 0 to 1');
const coordinate = between(-LARGEST, LARGEST, 'a number');
export const A_DEMAND = 'a demand such as {"source": "A", "target": "B", "amount": 10}';
const A_COUNT = 'a whole number that is not negative';

const A_COURSE = 'a list of two or more [lon, lat] points in degrees';

function degrees(least: number, most: number): v.GenericSchema<number> {
  return v.pipe(v.number(A_COURSE), v.minValue(least, A_COURSE), v.maxValue(most, A_COURSE));
}

const A_CHANNEL = 'a whole number';
/** Their range is for `verify` to judge. */
const channels = listOf(v.pipe(v.number(A_CHANNEL), v.integer(A_CHANNEL)), 'channels, one for each fiber');

const site = v.object(
  {
    id,
    label: text,
    lon: between(-180, 360, 'degrees from -180 to 360 (plane coordinates go in x and y)'),
    lat: between(-90, 90, 'degrees from -90 to 90 (plane coordinates go in x and y)'),
    x: coordinate,
    y: coordinate,
    unavailability: share,
  },
  'a site such as {"id": "A"}',
);

const fiber = v.object(
  {
    id: v.nullish(id),
    source: id,
    target: id,
    length: amount,
    capacity: amount,
    wavelengths: v.nullish(v.pipe(v.number(A_COUNT), v.integer(A_COUNT), v.minValue(0, A_COUNT))),
    unavailability: share,
  },
  'a fiber such as {"source": "A", "target": "B"}',
);

const link = v.object(
  {
    id: v.nullish(id),
    source: id,
    target: id,
    demand: amount,
    route: v.nullish(listOf(id, 'fiber ids')),
    pinned: flag,
    added: flag,
    alpha: share,
    beta: share,
  },
  'a link such as {"source": "A", "target": "B"}',
);

const router = v.union([id, v.object({ id })], 'a router such as {"id": "A"}');

const group = v.object(
  { id: v.nullish(id), links: listOf(id, 'fiber ids'), unavailability: share },
  'a risk group such as {"id": "duct-7", "links": ["f1", "f9"]}',
);

/** The shape of a document. References between its parts are checked when it is indexed. */
export const documentSchema = v.object(
  {
    version: v.nullish(
      v.literal(DOCUMENT_VERSION, `the number ${DOCUMENT_VERSION} (a later version needs a later crosslayer)`),
    ),
    name: text,
    physical: v.object(
      { nodes: listOf(site, 'sites'), links: listOf(fiber, 'fibers') },
      'an object with "nodes" and "links"',
    ),
    logical: v.nullish(
      v.object({ nodes: v.nullish(listOf(router, 'routers')), links: listOf(link, 'links') }, 'an object with "links"'),
    ),
    riskGroups: v.nullish(listOf(group, 'risk groups')),
  },
  'an object with a "physical" layer',
);

export type CheckedDocument = v.InferInput<typeof documentSchema>;

/** The keys whose null means "missing", for each kind of object. */
export const KNOWN_KEYS = {
  document: Object.keys(documentSchema.entries),
  layer: ['nodes', 'links'],
  site: Object.keys(site.entries),
  fiber: Object.keys(fiber.entries),
  link: Object.keys(link.entries),
  group: Object.keys(group.entries),
};

/**
 * Keys that documents could hold as their users' own before crosslayer read them. A value of another shape is no
 * error: it stays the user's, and is not read.
 */
export const LATER_KEYS = {
  // Of these keys and `metric`, only the commands that route traffic check the values.
  document: {
    traffic: listOf(v.object({ source: id, target: id, amount: v.number('a number') }, A_DEMAND), 'demands'),
  },
  fiber: {
    added: v.boolean('true or false'),
    cost: v.pipe(v.number(AN_AMOUNT), v.minValue(0, AN_AMOUNT), v.maxValue(LARGEST, AN_AMOUNT)),
    geometry: v.pipe(
      v.array(v.tuple([degrees(-180, 360), degrees(-90, 90)], A_COURSE), A_COURSE),
      v.minLength(2, A_COURSE),
    ),
  },
  link: {
    maxLength: v.pipe(v.number(AN_AMOUNT), v.minValue(0, AN_AMOUNT), v.maxValue(LARGEST, AN_AMOUNT)),
    avoid: listOf(id, 'ids of fibers, risk groups or sites'),
    backup: listOf(id, 'fiber ids'),
    channels,
    regenerators: listOf(id, 'site ids'),
    backupChannels: channels,
    backupRegenerators: listOf(id, 'site ids'),
    diverse: v.union([v.pipe(v.string(), v.minLength(1, A_NAME)), v.number()], A_NAME),
    capacity: v.number('a number'),
    metric: v.number('a number'),
  },
};

/** The `LATER_KEYS` of one kind of object, with their shapes. */
export function laterSchemas(part: keyof typeof KNOWN_KEYS): Record<string, v.GenericSchema> {
  const all: Partial<Record<typeof part, Record<string, v.GenericSchema>>> = LATER_KEYS;
  return all[part] ?? {};
}

/** Whether a value has the shape of one of the `LATER_KEYS`. A million plain demands pass without the library's copies. */
export function hasShape(schema: v.GenericSchema, value: unknown): boolean {
  const isId = (name: unknown): boolean => typeof name === 'string' && name !== '';
  const isPlain = (one: unknown): boolean =>
    isObject(one) && isId(one.source) && isId(one.target) && Number.isFinite(one.amount);
  const arePlain = schema === LATER_KEYS.document.traffic && Array.isArray(value) && value.every(isPlain);
  return arePlain || v.is(schema, value);
}

type LaterKeys = typeof LATER_KEYS;
type ValueOf<Schema> = Schema extends v.GenericSchema ? v.InferInput<Schema> : never;

/** The value of one of the `LATER_KEYS`, if it has our shape. */
export function laterValue<Part extends keyof LaterKeys, Key extends keyof LaterKeys[Part] & string>(
  part: Part,
  item: Extensible,
  key: Key,
): ValueOf<LaterKeys[Part][Key]> | undefined {
  const value = item[key];
  const ours = value !== undefined && v.is(LATER_KEYS[part][key] as v.GenericSchema, value);
  return ours ? (value as ValueOf<LaterKeys[Part][Key]>) : undefined;
}

/** A parse keeps a copy of all that it has passed. Testing the long lists item by item lets each copy die young. */
function withoutSoundLists(document: unknown): unknown {
  const { physical, logical } = (document ?? {}) as Partial<CheckedDocument>;
  const sound = (list: unknown, item: v.GenericSchema): boolean =>
    Array.isArray(list) && list.findIndex((one) => !v.is(item, one)) < 0;
  if (!sound(physical?.nodes, site) || !sound(physical?.links, fiber) || !sound(logical?.links, link)) return document;
  return { ...(document as object), physical: { nodes: [], links: [] }, logical: { ...logical, links: [] } };
}

export function checkShape(document: unknown): asserts document is CheckedDocument {
  const { issues } = v.safeParse(documentSchema, withoutSoundLists(document), { abortEarly: true });
  if (!issues) return;
  const [issue] = issues;
  const path: DocumentPath = issue.path?.map(({ key }) => key as string | number) ?? [];
  if (issue.path?.at(-1)?.origin === 'key') {
    throw documentError(path.slice(0, -1), `${quote(path.at(-1))} is missing; expected ${issue.message}.`);
  }
  throw documentError(path, `expected ${issue.message}, but found ${quote(issue.input)}.`);
}
