// Attributes that a graph's file keeps inside objects, or beside its nodes and edges.
import { quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { Item, Values } from '../contents.js';
import { FIBER_FIELDS, LINK_FIELDS, matchFields } from '../fields.js';
import type { Source } from '../source.js';

/** Objects that only hold their owner's attributes. */
const CONTAINER = /^(?:attributes|attrs?|attr_dict|data|properties|props|metadata|params)$/i;
const POSITION = /^(?:pos|position|location|coordinates|coords|geo)$/i;
const RISK = /srlg|(?:^|[^a-z])(?:srgs?|ducts?)(?![a-z])|risk|conduit|trench/i;

export function hasContainer(values: Values): boolean {
  return Object.keys(values).some((name) => isObject(values[name]) && CONTAINER.test(name));
}

/** Moves the attributes in a container up to their owner, whose own come first. */
export function liftContainers(values: Values): void {
  for (const name of Object.keys(values)) {
    const inner = values[name];
    if (!isObject(inner) || !CONTAINER.test(name)) continue;
    Reflect.deleteProperty(values, name);
    liftContainers(inner);
    adopt(values, inner);
  }
}

/** Reads a position that is given as an object, or as a pair under another name than `pos`. */
export function liftPosition(values: Values): void {
  for (const name of Object.keys(values)) {
    const inner = values[name];
    if (!POSITION.test(name)) continue;
    if (isObject(inner) && Object.keys(inner).some((key) => /^(?:x|lat|latitude)$/i.test(key))) {
      Reflect.deleteProperty(values, name);
      adopt(values, inner);
    } else if (name === 'position' && Array.isArray(inner) && inner.length === 2) values.pos ??= inner;
  }
}

function adopt(values: Values, inner: Values): void {
  for (const [key, value] of Object.entries(inner)) if (key !== '__proto__') values[key] ??= value;
}

/**
 * Reads `{ value, unit }` as an amount, and drops the edges' other objects, such as TopoHub's loads, which would double
 * the document's size. One that seems to hold something of ours gets a warning.
 */
export function dropEdgeObjects(edges: readonly Item[], source: Source): void {
  const seen = new Set<string>();
  for (const { place, values } of edges) {
    for (const name in values) {
      const inner = values[name];
      if (!isObject(inner)) continue;
      const { value, unit = inner.units } = inner;
      if (typeof value === 'number' || typeof value === 'string') {
        values[name] = typeof unit === 'string' ? `${value} ${unit}` : value;
        continue;
      }
      Reflect.deleteProperty(values, name);
      const keys = [name, ...keysIn(inner)];
      const shape = keys.join();
      if (seen.has(name) || seen.has(shape)) continue;
      seen.add(shape);
      const meant = meaningful(keys);
      if (meant === undefined) continue;
      seen.add(name);
      const what = meant === name ? 'is an object' : `holds ${quote(meant)}`;
      source.warn(place, `${quote(name)} ${what}, which is not read. Give the edge itself a plain value or a list.`);
    }
  }
}

function keysIn(values: Values): string[] {
  return Object.entries(values).flatMap(([key, inner]) => (isObject(inner) ? [key, ...keysIn(inner)] : key));
}

function meaningful(keys: string[]): string | undefined {
  const matched = [FIBER_FIELDS, LINK_FIELDS].flatMap((fields) => [...matchFields(keys, fields)]);
  const read = matched.find(([, field]) => !/^(?:id|source|target|label)$/.test(field));
  return keys.find((key) => RISK.test(key)) ?? read?.[0];
}

/** Warns of an attribute of the whole graph, or a section, that seems to hold risk groups. */
export function warnOfGraphRisks(names: Iterable<string>, source: Source): void {
  for (const name of names) {
    if (!RISK.test(name)) continue;
    const cure = 'Name the groups on their fibers under "srlg", or give them with --risk-groups.';
    source.warn(undefined, `the graph's ${quote(name)} is not read as risk groups. ${cure}`);
  }
}
