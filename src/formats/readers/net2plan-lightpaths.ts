import { children, descendants, type XmlElement } from '../xml.js';
import { groupBy } from './directions.js';
import { idsOf, words, type Design } from './net2plan-design.js';

/** A route of the fiber layer. */
export interface Lightpath {
  line: number;
  /** The ids of its fibers, one direction each, in order. */
  fibers: string[];
  /** The most that it takes of a fiber's capacity, or 0 if the file does not say. */
  slots: number;
  /** The fibers of each backup route or protection segment. A segment may protect only a part of the lightpath. */
  backups: string[][];
}

/** The working lightpaths of each demand of the fiber layer, by its id. Those that carry traffic come first. */
export function readLightpaths({ root, lower }: Design): Map<string | undefined, Lightpath[]> {
  const routes = descendants(lower.element, 'route');
  const resources = idsOf(children(root, 'resource'));
  const segments = new Map(
    descendants(lower.element, 'protectionSegment').map(({ attributes }) => [
      attributes.id,
      words(attributes.seqLinks),
    ]),
  );
  // In version 4, "seqLinks" is the route as it was first made.
  const fibersOf = ({ attributes }: XmlElement): string[] =>
    attributes.currentSeqLinksAndProtectionSegments === undefined
      ? words(attributes.currentPath ?? attributes.seqLinks).filter((id) => !resources.has(id))
      : words(attributes.currentSeqLinksAndProtectionSegments).flatMap((id) => segments.get(id) ?? id);
  const byId = new Map(routes.map((route) => [route.attributes.id, fibersOf(route)]));
  const backups = new Set<string | undefined>(routes.flatMap(({ attributes }) => words(attributes.backupRoutes)));
  const lightpath = (route: XmlElement): Lightpath => {
    const { backupRoutes, backupSegmentList } = route.attributes;
    const spares = [
      ...words(backupRoutes).map((id) => byId.get(id)),
      ...words(backupSegmentList).map((id) => segments.get(id)),
    ];
    return {
      line: route.line,
      fibers: fibersOf(route),
      slots: slotsOf(route, resources),
      backups: spares.filter((fibers) => fibers !== undefined),
    };
  };
  const working = routes
    .filter(({ attributes }) => !backups.has(attributes.id))
    .sort((a, b) => Number(isIdle(a)) - Number(isIdle(b)));
  const found = new Map<string | undefined, Lightpath[]>(forwardedPaths(lower));
  for (const [demand, list] of groupBy(working, ({ attributes }) => attributes.demandId))
    found.set(demand, list.map(lightpath));
  return found;
}

function isIdle({ attributes }: XmlElement): boolean {
  const { currentCarriedTrafficIfNotFailing, carriedTrafficIfNotFailing, carriedTraffic } = attributes;
  return Number(currentCarriedTrafficIfNotFailing ?? carriedTrafficIfNotFailing ?? carriedTraffic) === 0;
}

function slotsOf({ attributes }: XmlElement, resources: Set<string | undefined>): number {
  const path = words(attributes.currentPath);
  const taken = words(
    attributes.currentLinksAndResourcesOccupationIfNotFailing ??
      attributes.occupiedLinkCapacityIfNotFailing ??
      attributes.occupiedCapacity,
  );
  return taken.reduce((most, slots, at) => (resources.has(path[at]) ? most : Math.max(most, Number(slots) || 0)), 0);
}

/** Demands that are routed hop by hop, where the rules make one path. */
function* forwardedPaths({ element, links, demands }: Design['lower']): Generator<[string | undefined, Lightpath[]]> {
  const rules = groupBy(descendants(element, 'forwardingRule'), ({ attributes }) => attributes.demandId);
  const ends = new Map(links.map(({ attributes }) => [attributes.id, attributes]));
  for (const { attributes } of demands) {
    const own = rules.get(attributes.id)?.filter((rule) => Number(rule.attributes.splittingRatio) > 0) ?? [];
    const exits = groupBy(own, (rule) => ends.get(rule.attributes.linkId)?.originNodeId);
    const fibers: string[] = [];
    let at = attributes.ingressNodeId;
    for (let exit = exits.get(at); exit?.length === 1 && at !== attributes.egressNodeId; exit = exits.get(at)) {
      exits.delete(at);
      const { linkId = '' } = exit[0].attributes;
      fibers.push(linkId);
      at = ends.get(linkId)?.destinationNodeId;
    }
    if (fibers.length > 0 && at === attributes.egressNodeId)
      yield [attributes.id, [{ line: own[0].line, fibers, slots: 0, backups: [] }]];
  }
}
