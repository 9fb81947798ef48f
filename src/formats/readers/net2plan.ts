import { quote } from '../../base/text.js';
import type { Contents, Item, Layer, Values } from '../contents.js';
import type { Source } from '../source.js';
import { children, descendants, type XmlElement } from '../xml.js';

/** A Net2Plan design. Its lowest layer is the plant, and the layer coupled to that is the IP layer. */
export function readNet2Plan(root: XmlElement, source: Source): Contents {
  const layers = children(root, 'layer');
  // The first versions of the format have no layers, and number nodes by position.
  const { lower, upper } = layers.length > 0 ? chooseLayers(root, layers, source) : { lower: root, upper: undefined };
  const nodes = descendants(root, 'node').filter((node) => 'xCoord' in node.attributes || 'name' in node.attributes);
  const fibers = descendants(lower, 'link').filter((link) => 'originNodeId' in link.attributes);
  const countsSlots =
    upper !== undefined || /slot|wavelength|channel/i.test(lower.attributes.linkCapacityUnitsName ?? '');
  const edges = fibers.map((fiber) => {
    const { lengthInKm, linkLengthInKm, capacity } = fiber.attributes;
    const limit =
      Number(capacity) === 0 ? {} : countsSlots ? { wavelengths: Math.floor(Number(capacity)) } : { capacity };
    return linkItem(fiber, { length: lengthInKm ?? linkLengthInKm, ...limit });
  });
  const fibersAt = indexFibers(fibers);
  const groups = children(root, 'srg').flatMap((group) => groupItem(group, fibersAt, source));
  return {
    name: root.attributes.name,
    graph: { nodes: nodes.map(siteItem), edges, direction: 'paired' },
    logical: upper && ipLayer(root, lower, upper, source),
    groups: groups.length > 0 ? groups : undefined,
  };
}

/** Which lower demand carries each upper link. */
function couplings(root: XmlElement): Map<string | undefined, string | undefined> {
  return new Map(
    children(root, 'layerCouplingDemand').map(({ attributes }) => [
      attributes.upperLayerLinkId,
      attributes.lowerLayerDemandId,
    ]),
  );
}

function chooseLayers(
  root: XmlElement,
  layers: XmlElement[],
  source: Source,
): { lower: XmlElement; upper?: XmlElement } {
  const used = layers.filter((layer) => children(layer, 'link').length > 0);
  if (used.length < 2) return { lower: used[0] ?? layers[0] };
  const carriers = new Set(couplings(root).values());
  const carrying = used.filter((layer) =>
    children(layer, 'demand').some(({ attributes }) => carriers.has(attributes.id)),
  );
  const named = used.filter(({ attributes }) => /wdm|optic|fib|physical/i.test(attributes.name ?? ''));
  const [lower] = [carrying, named].find((candidates) => candidates.length === 1) ?? [];
  if (lower && used.length === 2) return { lower, upper: used.find((layer) => layer !== lower) };
  throw source.error(
    used[1].line,
    'it is not clear which layer is the fiber. Keep two layers, and couple them or name one "WDM".',
  );
}

function ids(list = ''): string[] {
  return list.split(/\s+/).filter(Boolean);
}

function siteItem({ line, attributes: { id, name, xCoord, yCoord } }: XmlElement, at: number): Item {
  const pos = [Number(xCoord), Number(yCoord)];
  return { place: line, values: { id: id ?? at, label: name, pos: pos.every(Number.isFinite) ? pos : undefined } };
}

function linkItem({ line, attributes }: XmlElement, values: Values): Item {
  const { id, originNodeId, destinationNodeId, bidirectionalPairId: pair } = attributes;
  const reverseId = pair === '-1' ? undefined : pair;
  return { place: line, values: { id, source: originNodeId, target: destinationNodeId, ...values, reverseId } };
}

function ipLayer(root: XmlElement, lower: XmlElement, upper: XmlElement, source: Source): Layer {
  const routes = descendants(lower, 'route');
  const backups = new Set(routes.flatMap(({ attributes }) => ids(attributes.backupRoutes)));
  const primary = new Map<string | undefined, XmlElement>();
  let surplus: XmlElement | undefined;
  for (const route of routes) {
    const { id = '', demandId } = route.attributes;
    if (backups.has(id) || primary.has(demandId)) surplus ??= route;
    else primary.set(demandId, route);
  }
  if (surplus)
    source.warn(
      surplus.line,
      'backup and further routes are left out, since a link has one route. Add a link for each.',
    );
  const carriers = couplings(root);
  const edges = children(upper, 'link').map((link) => {
    const { id, capacity } = link.attributes;
    const { currentPath, seqLinks } = (carriers.has(id) ? primary.get(carriers.get(id))?.attributes : undefined) ?? {};
    const route = ids(currentPath ?? seqLinks);
    return linkItem(link, { demand: capacity, route: route.length > 0 ? route : undefined });
  });
  return { edges, direction: 'paired' };
}

/** The fibers' ids under `link ID`, and under `node ID` for each end. */
function indexFibers(fibers: XmlElement[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const { attributes } of fibers) {
    const { id = '', originNodeId, destinationNodeId } = attributes;
    for (const key of [`link ${id}`, `node ${originNodeId}`, `node ${destinationNodeId}`]) {
      if (!index.get(key)?.push(id)) index.set(key, [id]);
    }
  }
  return index;
}

/** A group fails fibers only, so a node in it stands for the fibers that end there. */
function groupItem(group: XmlElement, fibersAt: Map<string, string[]>, source: Source): Item[] {
  const { id, meanTimeToFailInHours, meanTimeToRepairInHours } = group.attributes;
  const members = ['link', 'node'].flatMap((kind) => {
    const nested = children(group, kind).map(({ attributes }) => attributes.id ?? attributes.linkId);
    return [...ids(group.attributes[`${kind}s`]), ...nested].map((member) => `${kind} ${member}`);
  });
  const links = members.flatMap((member) => fibersAt.get(member) ?? []);
  const foreign = members.find((member) => !fibersAt.has(member));
  if (foreign !== undefined) {
    source.warn(
      group.line,
      `risk group ${quote(id)} lists ${quote(foreign)}, which has no fiber and is left out. List fibers instead.`,
    );
  }
  const [up, down] = [Number(meanTimeToFailInHours), Number(meanTimeToRepairInHours)];
  const unavailability = up > 0 && down >= 0 ? down / (up + down) : undefined;
  return links.length > 0 ? [{ place: group.line, values: { id, links, unavailability } }] : [];
}
