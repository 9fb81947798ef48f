// Reads what writers/geojson.ts wrote, also after a GIS has moved points and lines or dropped the "crosslayer" members.
import { quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import { courseOf } from '../../network/course.js';
import type { Course } from '../../network/geography.js';
import { positionOf } from '../../network/lengths.js';
import type { Contents, Item, Part, Values } from '../contents.js';
import { cutAtAntimeridian, wrapped } from '../maps/antimeridian.js';
import { chainAll } from '../maps/chain.js';
import type { Feature } from '../maps/features.js';
import { settleSpace } from '../maps/reference-system.js';
import { shapesOf } from '../maps/shapes.js';
import { EARTH } from '../maps/space.js';
import type { Source } from '../source.js';
import { documentLayer } from './document.js';

const KINDS = ['site', 'fiber', 'link', 'group'];

function objectOf(value: unknown): Values {
  return isObject(value) ? value : {};
}

export function isOwnGeojson(json: Values, features: readonly Item[]): boolean {
  const isSite = ({ kind, router, id }: Values): boolean => kind === 'site' && router !== undefined && id !== undefined;
  return isObject(json.crosslayer) || features.some(({ values }) => isSite(objectOf(values.properties)));
}

export function readOwnGeojson(json: Values, items: readonly Item[], source: Source, part: Part): Contents {
  const whole = isObject(json.crosslayer);
  const features = items.map(
    ({ place, values: { properties, geometry, crosslayer } }): Feature & { role: unknown; router: unknown } => {
      const { kind, ...values } = objectOf(properties);
      if (!KINDS.some((known) => known === kind)) {
        throw source.error(
          place,
          `the "kind" of this feature is ${quote(kind ?? null)}. Set it to site, fiber, link or group.`,
        );
      }
      const { router } = values;
      if (kind === 'site') delete values.router;
      // A GIS gives every feature every column.
      if (!whole) for (const key in values) if (values[key] === null) Reflect.deleteProperty(values, key);
      return {
        place,
        role: kind,
        router,
        values: { ...values, ...objectOf(crosslayer) },
        ...shapesOf(geometry, place, source),
      };
    },
  );
  const ofKind = (kind: string): typeof features => features.filter(({ role }) => role === kind);
  const [sites, fibers, links, groups] = KINDS.map(ofKind);
  if (part === 'groups') return { groups: groups.map(({ place, values }) => ({ place, values })) };
  if (part === 'fibers' && settleSpace(features, json.crs, source) === EARTH) followMap(sites, fibers);

  const valuesOf = (list: readonly Item[]): Values[] => list.map(({ values }) => values);
  const document: Values = { ...(typeof json.name === 'string' && { name: json.name }), ...objectOf(json.crosslayer) };
  document.physical = { ...objectOf(document.physical), nodes: valuesOf(sites), links: valuesOf(fibers) };
  if (groups.length > 0) document.riskGroups = valuesOf(groups);
  const linked = new Set(valuesOf(links).flatMap((link) => [link.source, link.target]));
  const alone = sites.filter(({ router, values }) => router === true && !linked.has(values.id));
  if (links.length > 0 || isObject(document.logical)) {
    const nodes = !whole && alone.length > 0 && { nodes: alone.map(({ values }) => values.id) };
    document.logical = { ...nodes, ...objectOf(document.logical), links: valuesOf(links) };
  }
  if (part === 'fibers') return { document };
  return isObject(document.logical) ? { logical: documentLayer(document.logical, [], source) } : {};
}

/** Where the map and the properties disagree, the map was edited. */
function followMap(sites: readonly Feature[], fibers: readonly Feature[]): void {
  const same = (a: readonly Course[], b: readonly Course[]): boolean => a.join(';') === b.join(';');
  const stated = new Map(sites.map(({ values }) => [values.id, positionOf(values)]));
  for (const { values, points } of sites) {
    const before = positionOf(values);
    if (points.length > 0 && !(before && same([[wrapped(before)]], [points]))) EARTH.place(values, points[0]);
  }
  for (const { values, lines } of fibers) {
    const [from, to] = [stated.get(values.source), stated.get(values.target)];
    const drawn = courseOf(values) ?? (from && to && [from, to]);
    if (lines.length === 0 || (drawn && same(cutAtAntimeridian(drawn), lines))) continue;
    values.geometry = chainAll(lines, EARTH).course;
  }
}
