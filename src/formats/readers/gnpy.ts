import type { DocumentPath } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { quote } from '../../base/text.js';
import { isObject } from '../../base/values.js';
import type { Contents, Item, Values } from '../contents.js';
import { jsonItems } from '../json.js';
import { fold } from '../names.js';
import { toNumber } from '../numbers.js';
import type { Source } from '../source.js';
import { pairDirections, warnOfPairing } from './directions.js';

interface Element extends Item {
  uid: string;
  /** In lower case. */
  type: string;
  next: Set<Element>;
}

/** The words in a span's name that tell its two directions apart. */
const HEADING = /(?:east|west|north|south)(?:bound)?|forward|reverse|backward|return|\b(?:fwd|rev|[rt]x)\b/g;

export function isGnpy(json: unknown): json is Values {
  return isObject(json) && !('physical' in json) && findTopology(json) !== undefined;
}

/** GNPy's YANG form wraps the topology, and a request to its API wraps that again. */
function findTopology(json: Values, path: DocumentPath = []): { topology: Values; path: DocumentPath } | undefined {
  if ('elements' in json && 'connections' in json) return { topology: json, path };
  for (const [key, inner] of Object.entries(json)) {
    const found =
      /^gnpy-|^(?:network[-_])?topology$/.test(key) && isObject(inner) && findTopology(inner, [...path, key]);
    if (found) return found;
  }
  return undefined;
}

/** A GNPy topology. ROADMs are sites, and each chain of spans and amplifiers between two is one direction of a fiber. */
export function readGnpy(json: Values, source: Source): Contents {
  const { topology = json, path = [] } = findTopology(json) ?? {};
  const elements = readElements(topology, path, source);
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
  const stray = elements.find((element) => isSpan(element) && !walked.has(element));
  if (stray)
    source.warn(stray.place, `no line from a ROADM reaches ${quote(stray.uid)}, which is left out. Connect it.`);
  const lines = edges.filter(({ values }) => values.source !== values.target);
  const pairing = pairDirections(lines, [({ values }) => cableOf(values.id)]);
  warnOfPairing(lines, pairing, source);
  for (const [one, other] of pairing.partners) one.values.reverseId = other.values.id;
  const name = typeof topology.network_name === 'string' ? topology.network_name : undefined;
  return { name, graph: { nodes: sites.map(siteItem), edges, direction: 'paired' } };
}

/** The same for "fiber (A → B)-F1" and "fiber (B → A)-F1", or for "east1" and "west1". */
function cableOf(uid: unknown): string | undefined {
  if (typeof uid !== 'string') return undefined;
  const words = fold(uid)
    .replace(HEADING, ' ')
    .match(/\p{L}+|\p{N}+/gu);
  return words?.sort().join(' ');
}

function isSpan({ type, values: { params } }: Element): boolean {
  return type.endsWith('fiber') || (isObject(params) && 'length' in params);
}

function isTerminal({ type }: Element): boolean {
  return type === 'roadm' || type === 'transceiver';
}

function readElements(json: Values, path: DocumentPath, source: Source): Element[] {
  const elements = new Map<string, Element>();
  for (const { place, values } of jsonItems(json.elements, [...path, 'elements'], source)) {
    const { uid } = values;
    if (typeof uid !== 'string') throw source.error(place, 'this element has no "uid". Give it one.');
    if (elements.has(uid)) throw source.error(place, `duplicate uid ${quote(uid)}. Rename one.`);
    const type = typeof values.type === 'string' ? fold(values.type).replace(/^.*:/, '') : '';
    elements.set(uid, { place, values, uid, type, next: new Set() });
  }
  for (const { place, values } of jsonItems(json.connections, [...path, 'connections'], source)) {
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
    if (isSpan(at)) spans.push(at);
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
  // The first releases had no "location" around these.
  const location = isObject(metadata) ? (metadata.location ?? metadata) : undefined;
  const { city, longitude, latitude } = isObject(location) ? location : ({} as Values);
  const pos = longitude === undefined || longitude === null ? undefined : [longitude, latitude];
  return { place, values: { id: uid, label: city, pos } };
}
