import { quote } from '../../base/text.js';
import type { LonLat } from '../../network/geography.js';
import type { Contents, Part, Values } from '../contents.js';
import { isFieldName } from '../fields.js';
import { checkDegrees, mapContents, warnOfAll, type Feature } from '../maps/features.js';
import { EARTH } from '../maps/space.js';
import type { Source } from '../source.js';
import { child, children, childText, descendants, type XmlElement } from '../xml.js';
import { describedValues } from './kml-description.js';
import { isHidden, settleStatus, signsOf, styleMaps } from './kml-status.js';

/** KML 2.2: placemarks at any depth of folders. */
export function readKml(root: XmlElement, source: Source, part: Part): Contents {
  const features: Feature[] = [];
  const maps = styleMaps(root);
  const doubted = new Map<string, Feature[]>();
  const add = (element: XmlElement, folders: string[], hidden: boolean): void => {
    const feature = placemark(element, folders, source);
    features.push(feature);
    const doubt = settleStatus(feature.values, signsOf(element, folders, maps), hidden);
    if (doubt && feature.lines.length > 0 && !doubted.get(doubt)?.push(feature)) doubted.set(doubt, [feature]);
  };
  const visit = (parent: XmlElement, folders: string[], inHidden: boolean): void => {
    for (const element of parent.children) {
      const name = childText(element, 'name');
      const hidden = inHidden || isHidden(element);
      if (element.name === 'Placemark') add(element, folders, hidden);
      else if (element.name === 'Folder' || element.name === 'Document') {
        const isWhole = parent === root && element.name === 'Document';
        visit(element, name && !isWhole ? [...folders, name] : folders, hidden);
      } else if (element.name === 'NetworkLink') {
        source.warn(element.line, 'this link to another file is not followed. Save the map with its contents in it.');
      }
    }
  };
  visit(root, [], false);
  for (const [doubt, lines] of part === 'groups' ? [] : doubted) {
    const { name } = lines[0].values;
    const problem = `${name ? `the line ${quote(name)}` : 'this line'} ${doubt}, but counts as in service.`;
    const cure = 'If it is not, give it the status "planned" and pass --active-only, or delete it.';
    warnOfAll(lines, source, problem, `${cure} If it is, ${doubt === 'is hidden' ? 'show it' : 'change that'}.`);
  }
  return { ...mapContents(features, EARTH, source, part), name: childText(root, 'Document', 'name') || undefined };
}

function placemark(element: XmlElement, folders: string[], source: Source): Feature {
  const data = child(element, 'ExtendedData');
  const entries = [
    ...describedValues(child(element, 'description')),
    ...children(data, 'Data').map((item) => [dataName(item), childText(item, 'value')]),
    ...(data ? descendants(data, 'SimpleData') : []).map((item) => [item.attributes.name, item.text.trim()]),
    ['name', childText(element, 'name')],
    ['folder', folders.join('/')],
  ].filter(([key, value]) => key && value);
  const values = Object.fromEntries(entries) as Values;

  const positions = (shape: XmlElement): LonLat[] =>
    (childText(shape, 'coordinates')?.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ') ?? [])
      .filter(Boolean)
      .map((text) => position(text, ',', shape, source));
  const tracks = descendants(element, 'Track').map((track) =>
    children(track, 'coord').map((coord) => position(coord.text.trim(), /\s+/, coord, source)),
  );
  const shapes = {
    points: descendants(element, 'Point').flatMap(positions),
    lines: [...descendants(element, 'LineString').map(positions), ...tracks].filter((line) => line.length > 1),
  };
  checkDegrees(shapes, element.line, source);
  return { place: element.line, values, ...shapes };
}

/** A program may number the fields, and keep their names for display. */
function dataName(data: XmlElement): string | undefined {
  const shown = childText(data, 'displayName');
  return shown && isFieldName(shown) && !isFieldName(data.attributes.name ?? '') ? shown : data.attributes.name;
}

function position(text: string, separator: string | RegExp, { line }: XmlElement, source: Source): LonLat {
  const numbers = text.split(separator).map((part) => (part === '' ? NaN : Number(part)));
  const [lon, lat] = numbers;
  if (numbers.length <= 3 && Number.isFinite(lon + lat)) return [lon, lat];
  throw source.error(
    line,
    `${quote(text)} is no position. Write longitude,latitude with decimal points, as in 5.1,50.2.`,
  );
}
