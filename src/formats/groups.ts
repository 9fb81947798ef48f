import { listOf, quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { interpret } from './attributes.js';
import type { Contents, Item, Values } from './contents.js';
import { splitList } from './csv-text.js';
import { endOf } from './edges.js';
import { FIBER_FIELDS, GROUP_FIELDS, SITE_FIELDS } from './fields.js';
import type { PlantNames } from './names.js';
import type { Place, Source } from './source.js';

/** A file's risk groups, in the plant's own fiber ids. Rows that share a group's id are one group. */
export function buildGroups({ groups = [], localized }: Contents, names: PlantNames, source: Source): Item[] {
  const built = new Map<unknown, Item & { members: Set<string> }>();
  for (const row of interpret(groups, GROUP_FIELDS, source, localized)) {
    const { place, values } = row;
    const byEnds = values.links === undefined && (values.source !== undefined || values.target !== undefined);
    if (values.links === undefined && !byEnds) {
      throw source.error(place, 'this risk group names no fiber. List its fibers, or remove it.');
    }
    const members = byEnds ? fibersBetween(row, names, source) : listedFibers(values.links, names, source, place);
    const group = built.get(values.id) ?? { place, values: {}, members: new Set() };
    built.set(values.id ?? row, group);
    const [known, given] = [group.values.unavailability, values.unavailability];
    if (known !== undefined && given !== undefined && known !== given) {
      throw source.error(
        place,
        `risk group ${quote(values.id)} already has unavailability ${quote(known)}. Give it one.`,
      );
    }
    for (const key in values) if (!byEnds || (key !== 'source' && key !== 'target')) group.values[key] ??= values[key];
    for (const fiber of members) group.members.add(fiber);
  }
  return [...built.values()].map(({ place, values, members }) => ({
    place,
    values: { ...values, links: [...members] },
  }));
}

function listedFibers(given: unknown, names: PlantNames, source: Source, place: Place): string[] {
  const members: unknown[] = typeof given === 'string' ? splitList(given, names.fibers.has) : [given].flat();
  return members.flatMap((member) => {
    if (isObject(member)) return fibersBetween({ place, values: member }, names, source);
    if (typeof member === 'string' || typeof member === 'number')
      return names.fibers.resolve(String(member), source, place);
    throw source.error(place, `expected a fiber id, but found ${quote(member)}. List the group's fibers by id.`);
  });
}

/** The fiber with these ends. Of parallel ones it is that with the given `fiber` id, and else all of them. */
function fibersBetween(span: Item, names: PlantNames, source: Source): string[] {
  const { place, values } = span;
  const [from, to] = [endOf(span, 'source', source), endOf(span, 'target', source)];
  const found = names.between(names.sites.resolve(from, source, place), names.sites.resolve(to, source, place));
  const ends = `${quote(from)} and ${quote(to)}`;
  if (found.length === 0) throw source.error(place, `no fiber joins ${ends}. Name the two ends of one fiber.`);
  if (found.length === 1) return found;
  const exact = typeof values.fiber === 'string' ? names.fibers.candidates(values.fiber) : [];
  if (exact.length === 1 && found.includes(exact[0])) return exact;
  source.warn(
    place,
    `fibers ${listOf(found.map(quote))} all join ${ends}, so all are in the group. Use ids to choose.`,
  );
  return found;
}

/**
 * For groups that come with a plant of their own, which may number its fibers differently: names each member by its
 * ends, so that an id that means another fiber here cannot pass unnoticed.
 */
export function groupsByEnds({ graph, groups = [] }: Contents, names: PlantNames, source: Source): Item[] {
  const nodes = new Map(interpret(graph?.nodes ?? [], SITE_FIELDS, source).map((node) => [node.values.id, node]));
  const edges = new Map(interpret(graph?.edges ?? [], FIBER_FIELDS, source).map(({ values }) => [values.id, values]));
  const site = (id: unknown): unknown => {
    const node = nodes.get(id);
    return node ? names.siteOfNode(node.values, source, node.place) : id;
  };
  const byEnds = (fiber: unknown): unknown => {
    const edge: Values | undefined = edges.get(fiber);
    return edge ? { fiber, source: site(edge.source), target: site(edge.target) } : fiber;
  };
  return groups.map((group) => {
    const { links } = group.values;
    return Array.isArray(links) ? { ...group, values: { ...group.values, links: links.map(byEnds) } } : group;
  });
}
