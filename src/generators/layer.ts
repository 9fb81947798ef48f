import { CrosslayerError } from '../base/errors.js';
import type { Graph } from '../base/graph.js';
import { LIMITS } from '../base/limits.js';
import { range } from '../base/lists.js';
import { checkChoice, checkInteger } from '../base/options.js';
import type { Random } from '../base/random.js';
import { plural } from '../base/text.js';
import type { Link, NetworkDocument } from '../network/document.js';
import { bridgedParts } from '../paths/structure.js';
import type { Edge } from './families.js';
import { drawing, familyEdges, refuseUnused, type GenerateLayerOptions } from './options.js';
import { farLayer, nearLayer } from './ring-with-chords.js';

/** Gives a document of our own a new IP layer. `plant` and `lengths` are its physical layer in integers. */
export function addLayer(
  document: NetworkDocument,
  plant: Graph,
  lengths: Float64Array,
  options: GenerateLayerOptions,
  random: Random,
): void {
  const demand = drawing('demands', options.demands, random);
  const { nodes } = document.physical;
  const links = layerEdges(plant, lengths, options, random).map(([a, b], at): Link => {
    return { id: `l${at + 1}`, source: nodes[a].id, target: nodes[b].id, ...(demand && { demand: demand() }) };
  });
  document.logical = { links };
}

export function addCapacities(document: NetworkDocument, options: GenerateLayerOptions, random: Random): void {
  const capacity = drawing('capacities', options.capacities, random);
  if (capacity) for (const fiber of document.physical.links) fiber.capacity = capacity();
}

function layerEdges(plant: Graph, lengths: Float64Array, options: GenerateLayerOptions, random: Random): Edge[] {
  const layer = checkChoice('layer', options.layer ?? 'near', ['near', 'far', 'ring', 'harary', 'gnk']);
  const routers = placeRouters(plant, options.routers, random);
  const { length: count } = routers;
  if (layer !== 'near' && layer !== 'far') {
    refuseUnused('links', options.links, layer, 'near and far');
    const edges = familyEdges(layer, count, 'layerConnectivity', options.layerConnectivity);
    return edges.map(([a, b]) => [routers[a], routers[b]]);
  }
  refuseUnused('layerConnectivity', options.layerConnectivity, layer, 'harary and gnk');
  const most = Math.min(Math.max(count, (count * (count - 1)) / 2), LIMITS.edges);
  const links = checkInteger('links', options.links ?? Math.min(2 * count, most), count, most);
  return layer === 'near' ? nearLayer(plant, lengths, routers, links, random) : farLayer(plant, routers, links, random);
}

/** Random sites of the largest 2-edge-connected part, since no routing survives a bridge between routers. */
function placeRouters(plant: Graph, wanted: number | undefined, random: Random): number[] {
  const { parts } = bridgedParts(plant);
  const sizes = new Int32Array(plant.nodes);
  for (const site of range(plant.nodes)) sizes[parts.find(site)]++;
  const largest = sizes.reduce((best, size, part) => (size > sizes[best] ? part : best), 0);
  const sites = range(plant.nodes).filter((site) => parts.find(site) === largest);
  if (sites.length < 2) {
    const cure = 'Add fibers that close one.';
    throw new CrosslayerError('PRECONDITION', `The plant has no ring, so no IP layer on it can survive a cut. ${cure}`);
  }
  const count = checkInteger('routers', wanted ?? Math.min(sites.length, Math.max(3, sites.length >> 1)), 2);
  if (count <= sites.length) return random.shuffle(sites).slice(0, count);
  const room = `${plural(sites.length, 'site')}${sites.length < plant.nodes ? ' that no single cut can part' : ''}`;
  const problem = `There is no room for ${plural(count, 'router')}: the plant has ${room}`;
  throw new CrosslayerError('PRECONDITION', `${problem}. Ask for at most that many.`);
}
