// KML has no status. Planners show one by a folder, by a style, or by hiding the line.
import { quote } from '../../base/text.js';
import type { Values } from '../contents.js';
import { isOut } from '../status.js';
import { child, children, childText, descendants, type XmlElement } from '../xml.js';

const OUT =
  /\b(?:planned|geplant|proposed|future|under construction|retired|decommissioned|abandoned|out of service|not in service|not (?:yet )?built)\b/i;
const IN = /(?<!not |not yet )\b(?:existing|active|current|built|live|operational|in service)\b/i;

/** A name that may tell a status. */
interface Sign {
  kind: 'folder' | 'style';
  name: string;
}

/** The names of the styles that each style map stands for. */
export function styleMaps(root: XmlElement): Map<string | undefined, string[]> {
  return new Map(
    descendants(root, 'StyleMap').map((map) => [map.attributes.id, children(map, 'Pair').flatMap(stylesOf)]),
  );
}

function stylesOf(element: XmlElement): string[] {
  return [childText(element, 'styleUrl')?.split('#').at(-1), child(element, 'Style')?.attributes.id].flatMap(
    (name) => name ?? [],
  );
}

export function signsOf(placemark: XmlElement, folders: string[], maps: ReturnType<typeof styleMaps>): Sign[] {
  const styles = stylesOf(placemark).flatMap((name) => [name, ...(maps.get(name)?.slice(0, 4) ?? [])]);
  return [
    ...folders.map((name): Sign => ({ kind: 'folder', name })),
    ...styles.map((name): Sign => ({ kind: 'style', name })),
  ];
}

export function isHidden(element: XmlElement): boolean {
  return /^(?:0|false)$/.test(childText(element, 'visibility') ?? '');
}

/** Gives a placemark the status that its signs plainly tell. Returns what casts doubt on one that stays in service. */
export function settleStatus(values: Values, signs: Sign[], hidden: boolean): string | undefined {
  const stated = Object.keys(values).filter((key) => /status/i.test(key));
  if (stated.some((key) => isOut(key, values[key]))) return undefined;
  const read = signs.map((sign) => {
    const words = sign.name.slice(0, 200).replace(/(?<=[a-z])(?=[A-Z])|[\d_-]+/g, ' ');
    return { ...sign, out: OUT.exec(words)?.[0], in: IN.test(words) };
  });
  const plain = read.find((sign) => sign.out && !sign.in);
  if (plain && stated.length === 0) {
    values.status = plain.out;
    return undefined;
  }
  // "Existing and planned" is settled by a status, or by a folder "Existing" inside it.
  const settled = stated.length > 0 || read.some((sign) => sign.in && !sign.out);
  const doubt = plain ?? (settled ? undefined : read.find((sign) => sign.out));
  if (doubt) return `has the ${doubt.kind} ${quote(doubt.name)}`;
  return hidden && stated.length === 0 ? 'is hidden' : undefined;
}
