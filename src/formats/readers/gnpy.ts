import { didYouMean } from '../../base/suggest.js';
import { quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { Contents, Item, Values } from '../contents.js';
import { jsonItems } from '../json.js';
import { fold } from '../names.js';
import { toNumber } from '../numbers.js';
import type { Source } from '../source.js';

interface Element extends Item {
  uid: string;
  /** In lower case. */
  type: string;
  next: Set<Element>;
}

export function isGnpy(json: unknown): json is Values {
  return isObject(json) && 'elements' in json && 'connections' in json && !('physical' in json);
}

/** A GNPy topology. ROADMs are sites, and each chain of spans and amplifiers between two is one direction of a fiber. */
export function readGnpy(json: Values, source: Source): Contents {
  const elements = readElements(json, source);
  // A transceiver is a site only where it ends a line by itself.
  const served = new Set<Element>();
  for (const element of elements) {
    for (const next of element.next) {
      if (element.type === 'roadm') served.add(next);
      if (next.type === 'roadm') served.add(element);
    }
  }
  const sites = elements.filter((element) => element.type === 'roadm' || (isTerminal(element) && !served.has(element)));
  const isSite = new Set(sites);
  const walked = new Set<Element>();
  const edges = sites.flatMap((site) =>
    [...site.next].flatMap((first): Item[] => {
      const { spans, end } = follow(first, walked, source);
      if (!isSite.has(end)) {
        if (spans.length > 0)
          source.warn(
            spans[0].place,
            `this span ends at ${quote(end.uid)}, which is no ROADM, and is left out. Connect it.`,
          );
        return [];
      }
      const length = Number(spans.reduce((sum, span) => sum + spanLength(span, source), 0).toPrecision(12));
      return [{ place: first.place, values: { id: spans[0]?.uid, source: site.uid, target: end.uid, length } }];
    }),
  );
  const name = typeof json.network_name === 'string' ? json.network_name : undefined;
  return { name, graph: { nodes: sites.map(siteItem), edges, direction: 'paired' } };
}

function isTerminal({ type }: Element): boolean {
  return type === 'roadm' || type === 'transceiver';
}

function readElements(json: Values, source: Source): Element[] {
  const elements = new Map<string, Element>();
  for (const { place, values } of jsonItems(json.elements, ['elements'], source)) {
    const { uid } = values;
    if (typeof uid !== 'string') throw source.error(place, 'this element has no "uid". Give it one.');
    if (elements.has(uid)) throw source.error(place, `duplicate uid ${quote(uid)}. Rename one.`);
    const type = typeof values.type === 'string' ? fold(values.type) : '';
    elements.set(uid, { place, values, uid, type, next: new Set() });
  }
  for (const { place, values } of jsonItems(json.connections, ['connections'], source)) {
    const [from, to] = ['from_node', 'to_node'].map((key) => {
      const uid = values[key];
      if (typeof uid !== 'string') throw source.error(place, `"${key}" is missing. Give an element's uid.`);
      const element = elements.get(uid);
      if (element) return element;
      throw source.error(
        place,
        `unknown element ${quote(uid)}.${didYouMean(uid, elements.keys()) || ' Add it to "elements".'}`,
      );
    });
    from.next.add(to);
  }
  return [...elements.values()];
}

function follow(first: Element, walked: Set<Element>, source: Source): { spans: Element[]; end: Element } {
  const spans: Element[] = [];
  let at = first;
  while (!isTerminal(at)) {
    // Lines that share a span would pass for separate fibers.
    if (walked.has(at) || at.next.size > 1) {
      throw source.error(
        at.place,
        `lines branch or join at ${quote(at.uid)}, which is no ROADM. Give it one way in and one out.`,
      );
    }
    walked.add(at);
    if (at.type.endsWith('fiber') || (isObject(at.values.params) && 'length' in at.values.params)) spans.push(at);
    if (at.next.size === 0) break;
    [at] = at.next;
  }
  return { spans, end: at };
}

function spanLength({ place, values: { params } }: Element, source: Source): number {
  const { length: given, length_units: unit = 'km' } = isObject(params) ? params : ({} as Values);
  const length = toNumber(given);
  if (length >= 0 && (unit === 'km' || unit === 'm')) return unit === 'm' ? length / 1000 : length;
  throw source.error(
    place,
    'this span has no valid length. Give "params" a "length" that is not negative, in km or m.',
  );
}

function siteItem({ place, uid, values: { metadata } }: Element): Item {
  const { city, longitude, latitude } =
    isObject(metadata) && isObject(metadata.location) ? metadata.location : ({} as Values);
  const pos = longitude === undefined || longitude === null ? undefined : [longitude, latitude];
  return { place, values: { id: uid, label: city, pos } };
}
