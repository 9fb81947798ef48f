import { graphOf } from '../base/graph.js';
import { LIMITS } from '../base/limits.js';
import { range } from '../base/lists.js';
import { checkChoice, checkInteger, checkOptionNames } from '../base/options.js';
import { Random } from '../base/random.js';
import { DOCUMENT_VERSION, type Fiber, type NetworkDocument } from '../network/document.js';
import { greatCircle, type Position } from '../network/geography.js';
import { createNetwork, type NetworkInput } from '../network/network.js';
import type { Edge } from './families.js';
import { addTraffic } from './gravity.js';
import { addCapacities, addLayer } from './layer.js';
import { meshPlant } from './mesh.js';
import {
  familyEdges,
  LAYER_OPTIONS,
  LINK_OPTIONS,
  refuseUnused,
  type GenerateLayerOptions,
  type GenerateNetworkOptions,
} from './options.js';

/**
 * Makes a plant with sites `s1`, `s2`, ..., and an IP layer over it if any option describes one.
 *
 * @throws {@link CrosslayerError} `INVALID_OPTION`, `LIMIT`, or `PRECONDITION` for more routers than sites.
 * @example
 * ```ts
 * const mesh = generateNetwork({ plant: 'mesh', sites: 200, routers: 40, demands: [10, 100] });
 * const regular = generateNetwork({ plant: 'harary', sites: 50, connectivity: 4, layer: 'harary', routers: 40 });
 * ```
 */
export function generateNetwork(options: GenerateNetworkOptions): NetworkDocument {
  checkOptionNames(options, ['plant', 'sites', 'connectivity', ...LAYER_OPTIONS]);
  const plant = checkChoice('plant', options.plant, ['mesh', 'ring', 'harary', 'gnk']);
  const sites = checkInteger('sites', options.sites, 3, LIMITS.sites);
  const random = seeded(options);
  if (plant === 'mesh') refuseUnused('connectivity', options.connectivity, plant, 'harary and gnk');
  const { edges, positions }: { edges: Edge[]; positions?: Position[] } =
    plant === 'mesh'
      ? meshPlant(sites, random)
      : { edges: familyEdges(plant, sites, 'connectivity', options.connectivity) };

  const nodes = range(sites).map((site) => ({ id: `s${site + 1}`, ...positions?.[site] }));
  const links = edges.map(([a, b], at): Fiber => {
    const length = positions && { length: greatCircle(positions[a], positions[b]) };
    return { id: `f${at + 1}`, source: nodes[a].id, target: nodes[b].id, ...length };
  });
  const document = { version: DOCUMENT_VERSION, name: `${plant}-${sites}`, physical: { nodes, links } };
  if (LINK_OPTIONS.some((name) => options[name] !== undefined)) {
    const lengths = Float64Array.from(links, ({ length }) => length ?? 1);
    addLayer(document, graphOf(sites, edges), lengths, options, random);
  }
  addCapacities(document, options, random);
  addTraffic(document, options.traffic, random);
  return document;
}

/**
 * A copy of the network with a new, seeded IP layer in place of any that it had. Routers stand only in the plant's
 * largest part that no single fiber cut can split. That is needed for a survivable routing, but does not promise one.
 *
 * @throws {@link CrosslayerError} `INVALID_OPTION`, or `PRECONDITION` if that part is too small.
 * @example
 * ```ts
 * const network = generateLayer(loadNetwork('examples/backbone.json'), { layer: 'far', routers: 8, links: 14, seed: 2 });
 * ```
 */
export function generateLayer(network: NetworkInput, options: GenerateLayerOptions = {}): NetworkDocument {
  checkOptionNames(options, LAYER_OPTIONS);
  const random = seeded(options);
  const indexed = createNetwork(network);
  const document = indexed.toJSON();
  delete document.result;
  addLayer(document, indexed.layers.plant, indexed.layers.length, options, random);
  addCapacities(document, options, random);
  addTraffic(document, options.traffic, random);
  return document;
}

function seeded({ seed = 1 }: GenerateLayerOptions): Random {
  return new Random(checkInteger('seed', seed, 0));
}
