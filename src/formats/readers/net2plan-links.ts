// The IP links and the traffic of a Net2Plan design.
import { plural, quote } from '../../base/text.js';
import type { Item, Layer } from '../contents.js';
import type { Source } from '../source.js';
import { children, type XmlElement } from '../xml.js';
import { groupBy } from './directions.js';
import { addedAttribute, amountOf, givenName, statedPair, statusOf, type Design } from './net2plan-design.js';
import type { DesignLayer } from './net2plan-design.js';
import type { Lightpath } from './net2plan-lightpaths.js';

/** Net2Plan's default speed of light in fiber, in km a second. */
const LIGHT_SPEED = 200_000;

export function ipLayer(
  design: Design,
  upper: DesignLayer,
  lightpaths: Map<string | undefined, Lightpath[]>,
  source: Source,
): Layer {
  const { lower, carriers, bundles } = design;
  const demands = new Map(lower.demands.map((demand) => [demand.attributes.id, demand]));
  const fibers = new Map(lower.links.map(({ attributes }) => [attributes.id, attributes]));
  const speed = lightSpeed(lower);
  const warned = new Set<string>();
  const warnOnce = (line: number, problem: string): void => {
    if (!warned.has(problem)) source.warn(line, problem);
    warned.add(problem);
  };
  if (bundles.length > 0)
    source.warn(bundles[0].line, 'links that only bundle other links are left out, since their members are read.');

  const stopsOf = (link: XmlElement, route: readonly string[]): unknown[] => [
    link.attributes.originNodeId,
    ...route.map((id) => fibers.get(id)?.destinationNodeId ?? []),
  ];
  /** The first that runs from end to end. A protection segment may cover only a part of the lightpath. */
  const backupOf = (link: XmlElement, carrier: string | undefined): string[] | undefined =>
    lightpaths.get(carrier)?.[0]?.backups.find((route) => {
      const stops = stopsOf(link, route);
      const joined = route.every((id, at) => fibers.get(id)?.originNodeId === stops[at]);
      return joined && stops.at(-1) === link.attributes.destinationNodeId && new Set(stops).size === stops.length;
    });
  const routeOf = (link: XmlElement, carrier: string | undefined): string[] | undefined => {
    const [first, ...further] = lightpaths.get(carrier) ?? [];
    if (!first) {
      if (lightpaths.size > 0) warnOnce(link.line, 'this link has no single lightpath, and so no route. Run map.');
      return undefined;
    }
    if (further.length > 0 || first.backups.length > (backupOf(link, carrier) ? 1 : 0)) {
      const problem =
        'further routes and partial backups are left out, since a link has one route and one backup. Add a link for each.';
      warnOnce((further[0] ?? first).line, problem);
    }
    const stops = stopsOf(link, first.fibers);
    if (new Set(stops).size === stops.length) return first.fibers.length > 0 ? first.fibers : undefined;
    warnOnce(first.line, 'this route passes a site twice, which ours cannot, so its link is left without. Run map.');
    return undefined;
  };
  const hasWeights = upper.links.some((link) => Number(addedAttribute(link, 'ospf-linkWeight') ?? 1) !== 1);
  const edges = upper.links.map((link): Item => {
    const { id, originNodeId, destinationNodeId, capacity } = link.attributes;
    const carrier = carriers.get(id);
    const values = {
      id,
      source: originNodeId,
      target: destinationNodeId,
      label: givenName(link),
      demand: amountOf(capacity, upper.element.attributes.linkCapacityUnitsName),
      route: routeOf(link, carrier),
      backup: backupOf(link, carrier),
      maxLength: carrier === undefined ? undefined : reachOf(demands.get(carrier), speed),
      metric: hasWeights ? Number(addedAttribute(link, 'ospf-linkWeight') ?? 1) : undefined,
      status: statusOf(link, design),
      reverseId: statedPair(link),
    };
    return { place: link.line, values };
  });

  warnOfAsymmetry(edges, source);
  const carrying = new Set(carriers.values());
  const others = [...lightpaths].flatMap(([demand, list]) => (carrying.has(demand) ? [] : list));
  if (others.length > 0) {
    source.warn(
      others[0].line,
      `no IP link rides on ${plural(others.length, 'lightpath')}, whose slots count as free. Couple each to a link.`,
    );
  }
  return { edges, direction: 'paired' };
}

/** Our links run both ways, with one metric. */
function warnOfAsymmetry(edges: Item[], source: Source): void {
  const ways = groupBy(edges, ({ values }) => JSON.stringify([values.source, values.target]));
  const metrics = (list: Item[]): string => String(list.map(({ values }) => values.metric).sort());
  for (const forth of ways.values()) {
    const [{ place, values }] = forth;
    const back = ways.get(JSON.stringify([values.target, values.source])) ?? [];
    const links = `the links between ${quote(values.source)} and ${quote(values.target)}`;
    if (back.length !== forth.length)
      return source.warn(
        place,
        `not all ${links} have a way back, but each is read as running both ways. Add it to confirm.`,
      );
    if (metrics(forth) !== metrics(back))
      return source.warn(
        place,
        `${links} have another weight each way, and one counts for both. Make them equal to confirm.`,
      );
  }
}

/** The demands of the top layer, one way each. */
export function trafficLayer({ nodes, layers, lower, upper }: Design, source: Source): Layer {
  const layer = upper ?? layers.find((other) => other !== lower && other.demands.length > 0) ?? lower;
  const isUnicast = ({ attributes: { ingressNodeId = '', egressNodeId = '' } }: XmlElement): boolean =>
    nodes.has(ingressNodeId) && nodes.has(egressNodeId);
  const unread = [
    ...layer.demands.filter((demand) => !isUnicast(demand)),
    ...children(layer.element, 'multicastDemand'),
  ];
  if (unread.length > 0) {
    source.warn(
      unread[0].line,
      `only demands between two nodes are read, which leaves out ${plural(unread.length, 'other')}, such as multicast ` +
        'or anycast. Give each a source and a target.',
    );
  }
  const speed = lightSpeed(lower);
  const edges = layer.demands.filter(isUnicast).flatMap((element): Item[] => {
    const { id, ingressNodeId, egressNodeId, offeredTraffic, offeredTrafficInErlangs } = element.attributes;
    const offered = offeredTraffic ?? offeredTrafficInErlangs ?? '0';
    const demand = amountOf(offered, layer.element.attributes.demandTrafficUnitsName);
    const values = { id, source: ingressNodeId, target: egressNodeId, demand, maxLength: reachOf(element, speed) };
    return Number(offered) === 0 ? [] : [{ place: element.line, values }];
  });
  return { edges, direction: 'paired' };
}

/** That of the slowest fiber, so that a route within its reach is within its latency. */
function lightSpeed({ links }: DesignLayer): number {
  const speeds = links.map(({ attributes }) => Number(attributes.propagationSpeedInKmPerSecond)).filter((v) => v > 0);
  return speeds.length > 0 ? speeds.reduce((a, b) => Math.min(a, b)) : LIGHT_SPEED;
}

/** How far light gets within a demand's limit on latency. */
function reachOf(demand: XmlElement | undefined, speed: number): number | undefined {
  const reach = (Number(demand?.attributes.maximumAcceptableE2EWorstCaseLatencyInMs) * speed) / 1000;
  return reach > 0 && reach < 1e12 ? Number(reach.toPrecision(12)) : undefined;
}
