// Reads a plant's file as fibers that could be laid between the sites of another plant.
import { quote } from '../base/text.js';
import type { FiberInput, PhysicalLayer, Site } from '../network/document.js';
import { greatCircle, hasPosition } from '../network/geography.js';
import { parse, type Input } from './assemble.js';
import type { Contents, Item, Values } from './contents.js';
import { FIBER_FIELDS, type Fields } from './fields.js';
import { buildGroups } from './groups.js';
import { PlantNames } from './names.js';
import { Origins } from './origins.js';
import { buildPlant } from './plant.js';
import { listedOf, warnOfUnusedKeys } from './review.js';
import type { Place, Source } from './source.js';
import { findOutOfService, saysUnbuilt } from './status.js';

const CURRENCY = '(?:in)?[km]?(?:eur|euros?|usd|gbp|chf)?';
/** The cost comes first, or its column would pass for the length. */
const CANDIDATE_FIELDS: Fields = {
  cost: {
    kind: 'number',
    names: [new RegExp(`^(?:total|build|estimated)?(?:cost|price|capex)${CURRENCY}$`)],
    worse: Math.max,
  },
  ...FIBER_FIELDS,
};
/** How near to a site the end of a drawn line must be to stand for it. */
const SAME_PLACE_KM = 1;

interface Listed {
  readonly sites: readonly Item[];
  readonly fibers: readonly Item[];
}

/** The file's fibers, with the ids of the plant's sites at their ends and with the names of their risk groups. */
export function readCandidateFibers(input: Input, plant: PhysicalLayer): FiberInput[] {
  const { source, contents } = parse(input, 'fibers');
  const { sites, fibers } = contents.document ? inDocument(contents.document, source) : inGraph(contents, source);
  const names = new PlantNames(plant);
  const nodes = new Map(sites.map(({ values }) => [values.id, values]));
  return onOffer(fibers, source).map(({ place, values }) => {
    const [from, to] = [values.source, values.target].map((end) => {
      return siteOf(nodes.get(end) ?? { id: end }, plant.nodes, names, source, place);
    });
    if (from === to)
      throw source.error(place, `this fiber has both ends at ${quote(from)}. Correct one, or remove it.`);
    const { cost } = values;
    if (cost != null && !(typeof cost === 'number' && cost >= 0))
      throw source.error(place, `the cost is ${quote(cost)}. Write a number that is not negative.`);
    return { ...values, source: from, target: to };
  });
}

/** To be planned is what makes a candidate, so only the other statuses count against one. */
function onOffer(fibers: readonly Item[], source: Source): Item[] {
  const items = fibers.map(({ values }, at) => ({
    ...Object.fromEntries(Object.entries(values).filter(([key, value]) => !saysUnbuilt(key, value))),
    id: values.id ?? `candidate ${at + 1}`,
  }));
  const warn = (at: number, message: string): void => source.warn(fibers[at].place, message);
  const listed = listedOf('fiber', items, source, warn);
  source.call.choices.refuseUnused();
  warnOfUnusedKeys(listed, new Set([...source.unread, 'riskGroups']));
  const leftOut = source.options.activeOnly ?? false;
  const out = findOutOfService(listed, leftOut);
  return fibers.filter((_, at) => !leftOut || !out.has(items[at].id));
}

function inDocument(document: Values, source: Source): Listed {
  const { physical, riskGroups = [] } = new Origins(source).createNetwork(document).document;
  const fibers = physical.links.map((fiber, at): Item => {
    const groups = riskGroups.filter(({ links }) => links.includes(fiber.id)).map(({ id }) => id);
    return { place: ['physical', 'links', at], values: { ...fiber, ...(groups.length > 0 && { riskGroups: groups }) } };
  });
  return { sites: physical.nodes.map((values, at) => ({ place: ['physical', 'nodes', at], values })), fibers };
}

function inGraph(contents: Contents, source: Source): Listed {
  const { graph, groups = [] } = contents;
  if (!graph?.edges.length) {
    source.warn(undefined, 'it lists no candidate fibers. Check that it is the right file.');
    return { sites: [], fibers: [] };
  }
  // A list of offers does not list directions: A to B and B to A are two of them.
  const direction = graph.direction === 'unstated' ? 'undirected' : graph.direction;
  const { sites, fibers, memberships } = buildPlant(
    { ...contents, graph: { ...graph, direction } },
    source,
    CANDIDATE_FIELDS,
  );
  const origins = new Origins(source);
  const physical = { nodes: origins.track(sites, source), links: origins.track(fibers, source) };
  const checked = origins.createNetwork({ physical }).document.physical;
  const listed = groups.length > 0 ? buildGroups({ groups }, new PlantNames(checked), source) : [];
  return {
    sites,
    fibers: fibers.map(({ place, values }, at) => {
      const holding = listed.filter((group) => (group.values.links as string[]).includes(checked.links[at].id));
      const names = holding.map((group) => group.values.id ?? `candidates-${listed.indexOf(group) + 1}`);
      const riskGroups = [...memberships[at], ...names];
      return { place, values: { ...values, ...(riskGroups.length > 0 && { riskGroups }) } };
    }),
  };
}

/** By name or id. A node that has a place but no name, such as the end of a line on a map, is the site that is there. */
function siteOf(node: Values, sites: readonly Site[], names: PlantNames, source: Source, place: Place): string {
  if (!hasPosition(node) || (typeof node.label === 'string' && names.sites.has(node.label)))
    return names.siteOfNode(node, source, place);
  const near = sites
    .filter(hasPosition)
    .map((site) => ({ id: site.id, distance: greatCircle(site, node) }))
    .filter(({ distance }) => distance <= SAME_PLACE_KM)
    .sort((a, b) => a.distance - b.distance);
  return (near.find(({ id }) => id === node.id) ?? near.at(0))?.id ?? names.siteOfNode(node, source, place);
}
