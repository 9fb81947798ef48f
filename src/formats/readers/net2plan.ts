import { formatNumber, listOf, quote } from '../../base/text.js';
import type { Contents, Item, Layer, Part, Values } from '../contents.js';
import { Source } from '../source.js';
import { children, type XmlElement } from '../xml.js';
import { groupBy, pairDirections, warnOfPairing } from './directions.js';
import {
  amountOf,
  isRate,
  givenName,
  isNamedAsFiber,
  readDesign,
  statedPair,
  statusOf,
  type Design,
} from './net2plan-design.js';
import { readSharedRisks, type SharedRisk } from './net2plan-groups.js';
import { readLightpaths, type Lightpath } from './net2plan-lightpaths.js';
import { ipLayer, trafficLayer } from './net2plan-links.js';

/** The attributes of a link that are Net2Plan's own, or NIW's. */
const BUILT_IN =
  /^(?:(?:origin|destination)NodeId|linkCapacityInErlangs|linkLengthInKm|bidirectionalCouple|id|name)$|^\$\$\$|^Fiber_/;

/** A Net2Plan design. Its lowest layer is the plant, and the layer coupled to that is the IP layer. */
export function readNet2Plan(root: XmlElement, source: Source, part: Part = 'fibers'): Contents {
  // A part that is not asked for gives no warnings.
  const quiet = new Source(source.name, { onWarning: () => undefined });
  const about = (...parts: Part[]): Source => (parts.includes(part) ? source : quiet);
  const design = readDesign(root, source);
  const lightpaths = readLightpaths(design);
  const sites = [...design.nodes].map(([id, node]) => siteItem(id, node));
  const limitOf = limitReader(design, [...lightpaths.values()].flat(), about('fibers'));
  const edges = design.lower.links.map((link) => directionItem(link, design, limitOf));
  const risks = readSharedRisks(design, edges, about('fibers', 'groups'));
  joinDirections(edges, risks, design, about('fibers'));
  warnOfPlant(design, about('fibers'));
  const groups = risks.map(({ place, values: { id, ...values }, members }) => ({
    place,
    values: { id, links: members.map((member) => member.values.id), ...values },
  }));
  // Another file's plant numbers its sites in its own way, and is matched by their names.
  const withEnds = (layer: Layer): Layer => {
    const ends = new Set(layer.edges.flatMap(({ values }) => [values.source, values.target]));
    return { ...layer, nodes: sites.filter(({ values }) => ends.has(values.id)) };
  };
  const logical = design.upper && ipLayer(design, design.upper, lightpaths, about('fibers', 'links'));
  const demands = trafficLayer(design, part === 'fibers' || part === 'groups' ? quiet : source);
  return {
    name: root.attributes.name,
    graph: { nodes: sites, edges, direction: 'paired' },
    logical: logical && (part === 'fibers' ? logical : withEnds(logical)),
    demands: demands.edges.length > 0 ? withEnds(demands) : undefined,
    groups: groups.length > 0 ? groups : undefined,
  };
}

function siteItem(id: string, { line, attributes: { name, xCoord, yCoord } }: XmlElement): Item {
  const pos = [Number(xCoord), Number(yCoord)];
  return { place: line, values: { id, label: name, pos: pos.every(Number.isFinite) ? pos : undefined } };
}

function directionItem(link: XmlElement, design: Design, limitOf: (capacity?: string) => Values): Item {
  const { id, originNodeId, destinationNodeId, lengthInKm, linkLengthInKm, capacity, linkCapacityInErlangs } =
    link.attributes;
  const added = design.byPosition
    ? Object.entries(link.attributes).filter(([key]) => key !== 'capacity' && key !== 'lengthInKm')
    : children(link, 'attribute').map(({ attributes: { key = '', value } }) => [key, value] as const);
  const values = {
    id,
    source: originNodeId,
    target: destinationNodeId,
    label: givenName(link),
    length: lengthInKm ?? linkLengthInKm,
    ...limitOf(capacity ?? linkCapacityInErlangs),
    status: statusOf(link, design),
    reverseId: statedPair(link),
  } as Values;
  for (const [key, value] of added) if (!BUILT_IN.test(key) && key !== '__proto__') values[key] ??= value;
  return { place: link.line, values };
}

/** A fiber's capacity is a rate, or else counts the frequency slots that lightpaths share. 0 is none given. */
function limitReader({ lower, upper }: Design, lightpaths: Lightpath[], source: Source): (capacity?: string) => Values {
  const { linkCapacityUnitsName: unit = '' } = lower.element.attributes;
  const isGiven = (capacity?: string): boolean => amountOf(capacity) !== undefined && Number(capacity) !== 0;
  const isNiw = lower.links.some((link) => children(link, 'attribute').some(isSlotRanges));
  const inSlots = /slot/i.test(unit) || isNiw;
  if (isRate(unit) || !(upper || inSlots || /wavelength|channel|lambda/i.test(unit)))
    return (capacity) => (isGiven(capacity) ? { capacity: amountOf(capacity, unit) } : {});
  const widths = [...new Set(lightpaths.map(({ slots }) => slots))].filter((slots) => slots > 0).sort((a, b) => a - b);
  const widest = widths.at(-1) ?? 1;
  if (widths.length > 1) {
    source.warn(
      lower.element.line,
      `lightpaths take ${listOf(widths.map(formatNumber), 8, 'or')} slots, and every link counts as the widest. ` +
        'Set "wavelengths" in the converted file if more fit.',
    );
  } else if (widths.length === 0 && inSlots) {
    source.warn(
      lower.element.line,
      'capacities are in slots, and no lightpath shows how many a link takes, so each slot counts as a wavelength. ' +
        'Set "wavelengths" in the converted file if fewer fit.',
    );
  }
  // Text that is no number goes on, to be refused.
  return (capacity) => {
    if (!isGiven(capacity)) return {};
    return { wavelengths: Number.isNaN(Number(capacity)) ? capacity : Math.floor(Number(capacity) / widest) };
  };
}

function isSlotRanges({ attributes }: XmlElement): boolean {
  return attributes.key?.endsWith('Fiber_OpticalSlotRanges') ?? false;
}

/** Tells each direction its other one: the one that the file states, or else the one in the same risk groups. */
function joinDirections(directions: Item[], risks: SharedRisk[], { byPosition }: Design, source: Source): void {
  const memberships = groupBy(
    risks.flatMap(({ members }, risk) => members.map((member) => ({ member, risk }))),
    ({ member }) => member,
  );
  const stated = new Set(directions.map(({ values }) => values.reverseId));
  const pairing = pairDirections(directions, [
    ({ values: { id, reverseId } }) => (reverseId === undefined ? undefined : String([id, reverseId].sort())),
    // A pair may be stated on one side only.
    ({ values: { id, reverseId } }) => reverseId ?? (stated.has(id) ? id : undefined),
    (direction) => {
      const groups = memberships.get(direction)?.map(({ risk }) => risk);
      return groups && `${String(direction.values.length)} ${groups.join()}`;
    },
  ]);
  warnOfPairing(directions, pairing, source);
  let fibers = 0;
  for (const direction of directions) {
    const { values } = direction;
    const partner = pairing.partners.get(direction)?.values;
    if (byPosition && values.id === undefined) {
      // Both directions get the id that the fiber would get anyway, for groups to name it by.
      values.id = `f${++fibers}`;
      if (partner) partner.id ??= values.id;
    }
    values.reverseId = partner?.id === values.id ? undefined : partner?.id;
  }
}

function warnOfPlant({ nodes, layers, lower }: Design, source: Source): void {
  const empty = layers.find((layer) => layer !== lower && layer.links.length === 0 && isNamedAsFiber(layer));
  if (empty && !isNamedAsFiber(lower) && lower.links.length > 0) {
    const [unused, used] = [empty, lower].map(({ element }) => quote(element.attributes.name));
    source.warn(empty.element.line, `layer ${unused} has no links, so those of ${used} are read as the fibers.`);
  }
  const sites = groupBy(nodes.values(), ({ attributes: { siteName } }) => (siteName === '' ? undefined : siteName));
  const shared = [...sites].find(([, members]) => members.length > 1);
  if (!shared) return;
  source.warn(
    shared[1][1].line,
    `the nodes at ${quote(shared[0])} are read as sites of their own, which fail apart. Merge them if they fail as one.`,
  );
}
