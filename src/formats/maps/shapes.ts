import { quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { LonLat } from '../../network/geography.js';
import type { Place, Source } from '../source.js';
import type { Shapes } from './features.js';

/** The points and lines of a GeoJSON geometry (RFC 7946). Heights and areas are left out. */
export function shapesOf(geometry: unknown, place: Place, source: Source): Shapes {
  const shapes: Shapes = { points: [], lines: [] };
  const list = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    throw source.error(place, `expected a list in the geometry, but found ${quote(value ?? null)}. Export it again.`);
  };
  const position = (value: unknown): LonLat => {
    const [x, y] = list(value).map((part) => (typeof part === 'string' && part.trim() !== '' ? Number(part) : part));
    if (typeof x === 'number' && typeof y === 'number' && Number.isFinite(x + y)) return [x, y];
    throw source.error(
      place,
      `expected two numbers for a position, but found ${quote(x)} and ${quote(y)}. Correct it.`,
    );
  };
  const add = (shape: unknown): void => {
    if (!isObject(shape)) return;
    const { type, coordinates, geometries } = shape;
    if (type === 'GeometryCollection') return list(geometries).forEach(add);
    if (typeof type !== 'string' || !/^(?:Multi)?(?:Point|LineString)$/.test(type)) return;
    for (const part of type.startsWith('Multi') ? list(coordinates) : [coordinates]) {
      if (list(part).length === 0) continue;
      if (type.endsWith('Point')) shapes.points.push(position(part));
      else if (list(part).length > 1) shapes.lines.push(list(part).map(position));
    }
  };
  add(geometry);
  return shapes;
}
