import { plural } from '../base/text.js';
import { isObject } from '../base/values.js';
import type { Network } from '../network/network.js';
import { idMaker } from '../network/normalize.js';
import { shareUnits, warnOfDocumentUnits } from './common-units.js';
import type { Contents, Item, Layer, Part, SiteList, Values } from './contents.js';
import { readContents, readSiteList } from './detect.js';
import { buildGroups, groupsByEnds } from './groups.js';
import { jsonItems } from './json.js';
import { buildLogical } from './logical.js';
import { PlantNames } from './names.js';
import { Origins } from './origins.js';
import { buildPlant, type Plant } from './plant.js';
import type { TableKind } from './reading.js';
import { joinSites } from './sites.js';
import type { Source } from './source.js';
import { unpack } from './unpack.js';

export interface Input {
  source: Source;
  content: string | Uint8Array;
}

interface Parsed {
  source: Source;
  contents: Contents;
}

/** Makes one checked network of a plant's file and the files with its other parts. */
export function assemble(main: Input, logical?: Input, riskGroups?: Input, sites?: Input): Network {
  const given = { links: logical, groups: riskGroups, sites };
  const replaced = (['links', 'groups', 'sites'] as const).filter((kind) => given[kind]);
  const own = parse(main, 'fibers', replaced);
  if (sites) addSites(own, readSiteList(unpack(sites.content, sites.source), sites.source));
  const { source, contents } = own;
  const origins = new Origins(source);
  const finish = (whole: Values): Network => origins.warn(origins.createNetwork(whole), whole);
  if (contents.document && !logical && !riskGroups) return finish(contents.document);

  const document: Values = { ...contents.document };
  let plant: Plant | undefined;
  if (!contents.document) {
    plant = buildPlant(contents, source);
    // Nothing else names a fiber, so the plant need not be checked twice.
    const standsAlone = !logical && !riskGroups && !contents.logical && !contents.groups;
    const groups = standsAlone ? gatheredGroups(plant) : [];
    if (contents.name) document.name = contents.name;
    document.physical = { nodes: origins.track(plant.sites, source), links: origins.track(plant.fibers, source) };
    if (groups.length > 0) return finish({ ...document, riskGroups: origins.track(groups, source) });
  }
  // A result speaks of the parts that are being replaced.
  delete document.result;
  if (logical) delete document.logical;
  if (riskGroups) delete document.riskGroups;
  const base = origins.createNetwork(document);
  const ownGroups = plant ? [...(contents.groups ?? []), ...listedGroups(plant, base)] : [];
  if (!logical && !riskGroups && !contents.logical && ownGroups.length === 0) return origins.warn(base, document);

  const names = new PlantNames(base.document.physical);
  const links = logical ? parse(logical, 'links') : own;
  const layer = logical ? askedLayer(links) : contents.logical;
  let groups: Values[] | undefined;
  if (riskGroups) {
    warnOfReplacedGroups(contents.document?.riskGroups ?? ownGroups, source, riskGroups.source);
    groups = origins.track(askedGroups(parse(riskGroups, 'groups'), names), riskGroups.source);
  } else if (ownGroups.length > 0) {
    groups = origins.track(buildGroups({ groups: ownGroups }, names, source), source);
  }
  if (layer) {
    const known = groups ?? base.document.riskGroups ?? [];
    const built = buildLogical(layer, names, known, links.source);
    const nodes = built.routers.length > 0 ? { nodes: origins.track(built.routers, links.source) } : {};
    document.logical = { ...layer.verbatim, ...nodes, links: origins.track(built.links, links.source) };
  }
  if (groups) document.riskGroups = groups;
  if (layer) shareUnits(source.call.measured);
  const hasCapacities = base.document.physical.links.some(({ capacity }) => capacity !== undefined);
  if (contents.document && hasCapacities) warnOfDocumentUnits(source.call.measured, 'capacities', source);
  if (layer?.verbatim && layer.edges.some(({ values }) => values.demand !== undefined))
    warnOfDocumentUnits(source.call.measured, 'demands', links.source);
  return finish(document);
}

export function parse({ source, content }: Input, part: Part, replaced?: readonly TableKind[]): Parsed {
  return { source, contents: readContents(unpack(content, source), source, part, replaced) };
}

function addSites({ source, contents }: Parsed, list: SiteList): void {
  const physical = contents.document?.physical;
  // Coordinates may change the lengths that a result speaks of.
  delete contents.document?.result;
  if (isObject(physical)) joinSites(jsonItems(physical.nodes, ['physical', 'nodes'], source), list, false);
  else contents.sites = list;
}

function listedGroups({ fibers, memberships }: Plant, network: Network): Item[] {
  return memberships.flatMap((groups, at) =>
    groups.map((id) => ({ place: fibers[at].place, values: { id, links: [network.fibers.ids[at]] } })),
  );
}

/** The groups that fibers list. A fiber without an id gets the one that the document would give it. */
function gatheredGroups({ fibers, memberships }: Plant): Item[] {
  if (memberships.every(({ length }) => length === 0)) return [];
  const isNamed = fibers.every(({ values }) => values.id);
  const newId = idMaker('f', new Set(isNamed ? [] : fibers.map(({ values }) => values.id)));
  const groups = new Map<string, Item & { values: { links: unknown[] } }>();
  fibers.forEach((fiber, at) => {
    if (!fiber.values.id) fiber.values = Object.assign({ id: '' }, fiber.values, { id: newId(at + 1) });
    const { place, values } = fiber;
    for (const id of memberships[at]) {
      const links = groups.get(id)?.values.links;
      if (!links) groups.set(id, { place, values: { id, links: [values.id] } });
      else if (links.at(-1) !== values.id) links.push(values.id);
    }
  });
  return [...groups.values()];
}

function askedLayer({ source, contents }: Parsed): Layer {
  const layer = contents.logical ?? contents.demands ?? contents.graph;
  if (layer && (layer.edges.length > 0 || layer.nodes?.length)) return layer;
  throw source.error(undefined, 'it has no IP links. Give --logical a file that lists them, each with its two ends.');
}

function askedGroups({ source, contents }: Parsed, names: PlantNames): Item[] {
  if (!contents.groups) {
    throw source.error(undefined, 'it has no risk groups. Give --risk-groups a file that lists each with its fibers.');
  }
  if (contents.groups.length === 0)
    source.warn(undefined, 'its list of risk groups is empty. Check that it is the right file.');
  return buildGroups({ ...contents, groups: groupsByEnds(contents, names, source) }, names, source);
}

function warnOfReplacedGroups(groups: unknown, source: Source, replacement: Source): void {
  if (!Array.isArray(groups) || groups.length === 0 || source.name === replacement.name) return;
  const entries = plural(groups.length, 'entry', 'entries');
  source.warn(
    undefined,
    `its own risk groups (${entries}) give way to those of ${replacement.name}. List all of them there.`,
  );
}
