import { isObject } from '../../base/values.js';
import type { Contents, Item, Part, Values } from '../contents.js';
import { FIBER_FIELDS, matchFields } from '../fields.js';
import { jsonItems } from '../json.js';
import { mapContents, type Feature } from '../maps/features.js';
import { settleSpace } from '../maps/reference-system.js';
import { shapesOf } from '../maps/shapes.js';
import type { Source } from '../source.js';
import { isOwnGeojson, readOwnGeojson } from './geojson-own.js';
import { withSpanEnds } from './ofds.js';

export function isGeojson(json: unknown): json is Values {
  if (!isObject(json) || 'physical' in json) return false;
  return json.type === 'FeatureCollection' || (json.type === 'Feature' && 'geometry' in json);
}

export function readGeojson(json: Values, source: Source, part: Part): Contents {
  const items =
    json.type === 'Feature' ? [{ place: [], values: json }] : jsonItems(json.features, ['features'], source);
  if (isOwnGeojson(json, items)) return readOwnGeojson(json, items, source, part);
  const features = withSpanEnds(
    items.map((item) => featureOf(item, source)),
    source,
  );
  const contents = mapContents(features, settleSpace(features, json.crs, source), source, part);
  return { ...contents, name: typeof json.name === 'string' ? json.name : undefined };
}

function featureOf({ place, values: { id, properties, geometry } }: Item, source: Source): Feature {
  const entries = Object.entries(isObject(properties) ? properties : {});
  // A GIS gives every feature every column.
  const values = Object.fromEntries(entries.filter(([, value]) => value !== null && value !== ''));
  const feature: Feature = { place, values, ...shapesOf(geometry, place, source) };
  if (typeof id === 'number' || (typeof id === 'string' && id !== '')) feature.id = String(id);
  if (feature.points.length + feature.lines.length > 0) return feature;
  const fields = new Set(matchFields(Object.keys(values), FIBER_FIELDS).values());
  return fields.has('source') && fields.has('target') ? { ...feature, kind: 'fiber' } : feature;
}
