// What versions 1 to 6 of Net2Plan's format have in common. Version 1 has one layer and numbers things by position,
// versions 2 and 3 number links and demands within each layer, and later ones number everything together.
import type { Source } from '../source.js';
import { unitFactor } from '../units.js';
import { children, descendants, type XmlElement } from '../xml.js';

export interface DesignLayer {
  element: XmlElement;
  links: XmlElement[];
  demands: XmlElement[];
}

/** A link that stands for a demand of another layer, or of its own. */
interface Coupling {
  link?: string;
  linkLayer?: string;
  demand?: string;
  demandLayer?: string;
}

export interface Design {
  root: XmlElement;
  /** Version 1, in which elements have no ids. */
  byPosition: boolean;
  /** By id. */
  nodes: Map<string, XmlElement>;
  /** Every layer, in the file's order. */
  layers: DesignLayer[];
  /** The fiber plant. */
  lower: DesignLayer;
  /** The IP layer, if a second layer has links. */
  upper?: DesignLayer;
  /** The id of the lower layer's demand that carries each link of the upper one. */
  carriers: Map<string | undefined, string | undefined>;
  /** Links that only bundle other links of their layer, and are in no layer's `links`. */
  bundles: XmlElement[];
}

/** NIW, Net2Plan's library for IP over WDM, adds two such nodes to a design and links them to every router. */
const VIRTUAL_NODE = /TAGNODE_INDICATIONVIRTUAL(?:ORIGIN|DESTINATION)NODE$/;

export function readDesign(root: XmlElement, source: Source): Design {
  const byPosition = children(root, 'layer').length === 0;
  const nodes = new Map<string, XmlElement>();
  const virtual = new Set<string | undefined>();
  (byPosition ? descendants(root, 'node') : children(root, 'node')).forEach((node, at) => {
    const id = (byPosition ? undefined : node.attributes.id) ?? String(at);
    if (nodes.has(id)) throw source.error(node.line, `duplicate node id ${id}. Renumber one.`);
    if (children(node, 'tag').some(({ attributes }) => VIRTUAL_NODE.test(attributes.value ?? ''))) virtual.add(id);
    else nodes.set(id, node);
  });
  const couplings = readCouplings(root);
  const bundles: XmlElement[] = [];
  const layers = (byPosition ? [root] : children(root, 'layer')).map((element): DesignLayer => {
    const links = descendants(element, 'link').filter(
      ({ attributes }) => !virtual.has(attributes.originNodeId) && !virtual.has(attributes.destinationNodeId),
    );
    const demands = descendants(element, byPosition ? 'demandEntry' : 'demand');
    const own = couplingsBetween({ element, links, demands }, { element, links, demands }, couplings);
    const bundling = new Set(own.values());
    for (const link of links) if (own.has(link.attributes.id)) bundles.push(link);
    return {
      element,
      links: links.filter(({ attributes }) => !own.has(attributes.id)),
      demands: demands.filter(({ attributes }) => !bundling.has(attributes.id)),
    };
  });
  const { lower, upper } = chooseLayers(layers, couplings, source);
  const carriers = upper ? couplingsBetween(lower, upper, couplings) : new Map<string, string>();
  return { root, byPosition, nodes, layers, lower, upper, carriers, bundles };
}

function readCouplings(root: XmlElement): Coupling[] {
  return root.children
    .filter(({ name }) => /^(?:layerCoupling|layerCouplingDemand|sameLayerCouplingDemand)$/.test(name))
    .map(({ attributes }) => ({
      link: attributes.upperLayerLinkId ?? attributes.layerLinkId,
      linkLayer: attributes.upperLayerId,
      demand: attributes.lowerLayerDemandId ?? attributes.layerDemandId,
      demandLayer: attributes.lowerLayerId,
    }));
}

function couplingsBetween(lower: DesignLayer, upper: DesignLayer, couplings: Coupling[]): Design['carriers'] {
  const [demands, links] = [idsOf(lower.demands), idsOf(upper.links)];
  const found = couplings.filter(
    ({ link, linkLayer, demand, demandLayer }) =>
      links.has(link) && demands.has(demand) && isLayer(upper, linkLayer) && isLayer(lower, demandLayer),
  );
  return new Map(found.map(({ link, demand }) => [link, demand]));
}

function chooseLayers(layers: DesignLayer[], couplings: Coupling[], source: Source): Pick<Design, 'lower' | 'upper'> {
  const used = layers.filter(({ links }) => links.length > 0);
  if (used.length < 2) return { lower: used[0] ?? layers[0] };
  if (used.length === 2) {
    const other = (layer: DesignLayer): DesignLayer => used[1 - used.indexOf(layer)];
    const carrying = used.filter((layer) => couplingsBetween(layer, other(layer), couplings).size > 0);
    const [lower] = [carrying, used.filter(isNamedAsFiber)].find((candidates) => candidates.length === 1) ?? [];
    if (lower) return { lower, upper: other(lower) };
  }
  throw source.error(
    used[used.length - 1].element.line,
    used.length === 2
      ? 'it is not clear which layer is the fiber. Couple the two, or name one "WDM".'
      : `${used.length} layers have links, and only two are read. Keep the fiber and the IP layer, and couple them.`,
  );
}

export function isNamedAsFiber({ element }: DesignLayer): boolean {
  return /wdm|optic|fib|physical/i.test(element.attributes.name ?? '');
}

/** Only versions 2 and 3 say which layer a reference is to, and only they need to. */
export function isLayer({ element }: DesignLayer, id: string | undefined): boolean {
  return id === undefined || id === element.attributes.id;
}

export function idsOf(elements: readonly XmlElement[]): Set<string | undefined> {
  return new Set(elements.flatMap(({ attributes }) => attributes.id ?? []));
}

export function words(list = ''): string[] {
  return list.split(/\s+/).filter(Boolean);
}

/** The value of one of the attributes that users and algorithms add to an element. */
export function addedAttribute(element: XmlElement, key: string): string | undefined {
  return children(element, 'attribute').find(({ attributes }) => attributes.key === key)?.attributes.value;
}

/** The id of the link in the other direction, where the file states it. */
export function statedPair(link: XmlElement): string | undefined {
  const pair = link.attributes.bidirectionalPairId ?? addedAttribute(link, 'bidirectionalCouple');
  return pair === '-1' ? undefined : pair;
}

/** A name that the user gave, as against "Link-7". */
export function givenName({ attributes: { name } }: XmlElement): string | undefined {
  return /^(?:(?:Link|Demand|SRG)-\d+)?$/i.test(name ?? '') ? undefined : name;
}

/** `down` for a link that is saved as failed, or has an end that is. */
export function statusOf(link: XmlElement, { nodes }: Design): 'down' | undefined {
  const { originNodeId = '', destinationNodeId = '' } = link.attributes;
  const parts = [link, nodes.get(originNodeId), nodes.get(destinationNodeId)];
  return parts.some((part) => /^(?:false|0)$/i.test(part?.attributes.isUp?.trim() ?? '')) ? 'down' : undefined;
}

/** A layer's units are free text, such as "Gbps", "Frequency slots" or nothing. */
export function isRate(unit = ''): boolean {
  return !Number.isNaN(unitFactor('rate', unit));
}

/** An amount, with its unit if that is a rate. Java's largest number stands for no limit. */
export function amountOf(amount: string | undefined, unit = ''): string | undefined {
  if (amount === undefined || Number(amount) >= Number.MAX_VALUE) return undefined;
  return isRate(unit) ? `${amount} ${unit.trim()}` : amount;
}
