import { CrosslayerError } from '../../base/errors.js';
import { named, quote } from '../../base/text.js';
import { courseOf } from '../../network/course.js';
import type { Extensible } from '../../network/document.js';
import type { Course } from '../../network/geography.js';
import { positionOf } from '../../network/lengths.js';
import type { Network } from '../../network/network.js';
import type { Part } from '../contents.js';
import { cutAtAntimeridian, wrapped } from '../maps/antimeridian.js';

/**
 * GeoJSON (RFC 7946): a point for each site, and lines for each fiber, each link along its route and each group. What
 * has no place in a feature's properties goes in members called `crosslayer`, so that the file reads back whole.
 */
export function writeGeojson(network: Network, part: Part | undefined, warn: (message: string) => void): string {
  const { name, physical, logical, riskGroups, result, ...own } = network.document;
  const { plant, routes, groups, siteRouter } = network.layers;
  const points = physical.nodes.map(positionOf);
  const courses = physical.links.map(courseOf);
  const unplaced = network.sites.ids.filter((_, site) => !points[site]);
  if (unplaced.length === points.length && !courses.some(Boolean)) {
    throw new CrosslayerError(
      'PRECONDITION',
      'GeoJSON needs degrees, and no site has lon and lat. Add them, or write GraphML.',
    );
  }
  if (unplaced.length > 0)
    warn(`There is no lon and lat for ${named('site', unplaced.map(quote))}, so what touches them has no geometry.`);

  const straight = (from: number, to: number): Course | undefined =>
    points[from] && points[to] && [points[from], points[to]];
  const fiberLine = (fiber: number): Course | undefined =>
    courses[fiber] ?? straight(plant.from[fiber], plant.to[fiber]);
  const routeLine = (first: number, route: readonly number[]): Course | undefined => {
    let site = first;
    const steps = route.map((fiber) => {
      const forward = plant.from[fiber] === site;
      site = forward ? plant.to[fiber] : plant.from[fiber];
      return forward ? fiberLine(fiber) : fiberLine(fiber)?.toReversed();
    });
    if (!steps.every((step) => step !== undefined)) return undefined;
    return steps
      .flat()
      .filter((point, at, all) => at === 0 || at === all.length - 1 || point.join() !== all[at - 1].join());
  };
  const features = physical.nodes.map((site, at) => {
    const point = points[at] && { type: 'Point', coordinates: wrapped(points[at]) };
    return feature({ kind: 'site', router: siteRouter[at] >= 0 }, site, point);
  });
  const wanted = (kind: Part): boolean => part === undefined || part === kind;
  if (wanted('fibers')) {
    physical.links.forEach((fiber, at) => {
      const course = courses[at];
      const properties = course ? { ...fiber, geometry: undefined } : fiber;
      const kept = course && !showsWhole(course) ? { geometry: course } : {};
      features.push(feature({ kind: 'fiber' }, properties, lines([fiberLine(at)]), kept));
    });
  }
  if (wanted('links')) {
    logical?.links.forEach((link, at) => {
      const [first, last] = network.sites.findAll([link.source, link.target], []);
      const route = routes[at];
      features.push(feature({ kind: 'link' }, link, lines([route ? routeLine(first, route) : straight(first, last)])));
    });
  }
  if (wanted('groups')) {
    riskGroups?.forEach((group, at) =>
      features.push(feature({ kind: 'group' }, group, lines(groups[at].map(fiberLine)))),
    );
  }
  const crosslayer = {
    ...own,
    physical: { ...physical, nodes: undefined, links: undefined },
    ...(logical && wanted('links') && { logical: { ...logical, links: undefined } }),
    ...(riskGroups && wanted('groups') && { riskGroups: [] }),
    ...(part === undefined && { result }),
  };
  const head = JSON.stringify({ type: 'FeatureCollection', name, crosslayer }).slice(0, -1);
  return `${head},"features":[\n${features.join(',\n')}\n]}\n`;
}

/** Whether a reader gets this very course from its line, and can tell it from a fiber that has none. */
function showsWhole(course: Course): boolean {
  return course.length > 2 && JSON.stringify(cutAtAntimeridian(course)) === JSON.stringify([course]);
}

/** `marks` are our properties. Keys of the user's that they displace join `kept`. */
function feature(marks: Extensible, item: Extensible, geometry: object | undefined, kept: Extensible = {}): string {
  for (const key in marks) if (item[key] !== undefined) kept[key] = item[key];
  const crosslayer = Object.keys(kept).length > 0 ? kept : undefined;
  return JSON.stringify({ type: 'Feature', properties: { ...item, ...marks }, geometry: geometry ?? null, crosslayer });
}

function lines(courses: readonly (Course | undefined)[]): object | undefined {
  const pieces = courses.flatMap((course) => (course ? cutAtAntimeridian(course) : []));
  if (pieces.length === 0) return undefined;
  return pieces.length === 1
    ? { type: 'LineString', coordinates: pieces[0] }
    : { type: 'MultiLineString', coordinates: pieces };
}
