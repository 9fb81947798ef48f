import { CrosslayerError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { checkInteger, optionError, refuseOption } from '../base/options.js';
import type { Random } from '../base/random.js';
import { formatNumber } from '../base/text.js';
import { gnkEdges, hararyEdges, ringEdges, type Edge } from './families.js';

/** Options of {@link generateLayer}. */
export interface GenerateLayerOptions {
  /**
   * The shape of the IP layer. `near` is a ring in nearest-neighbor order with chords between near routers, and `far` a
   * ring in random order with random chords. `ring`, `harary` and `gnk` are those graphs on routers in random order.
   * Default `near`.
   */
  layer?: 'near' | 'far' | 'ring' | 'harary' | 'gnk';
  /** How many routers, at sites drawn at random. Default: half of the sites that can have one, and at least three. */
  routers?: number;
  /** For `near` and `far`: how many links, at least one for each router. Default: two for each router, if they fit. */
  links?: number;
  /** For `harary` and `gnk`: the layer's edge connectivity k. Default 3. */
  layerConnectivity?: number;
  /** Gives each link a whole demand from this range, as `[least, most]`. Default: no demands. */
  demands?: readonly [number, number];
  /** Adds a full traffic matrix by the gravity model, whose amounts sum to this. Default: no traffic is added. */
  traffic?: number;
  /** Gives each fiber a whole capacity from this range, as `[least, most]`. Default: capacities stay as they are. */
  capacities?: readonly [number, number];
  /** Seeds every random choice. The same options give the same document. Default 1. */
  seed?: number;
}

/** Options of {@link generateNetwork}. The network has an IP layer if any option describes one. */
export interface GenerateNetworkOptions extends GenerateLayerOptions {
  /**
   * The shape of the plant. `mesh` has coordinates and resembles a real plant: 2-edge-connected, of mean degree near 3.
   * `harary` is H(k,n), k-connected with the fewest fibers. `gnk` is G(n,k), where each site is joined to the next k.
   */
  plant: 'mesh' | 'ring' | 'harary' | 'gnk';
  /** How many sites. */
  sites: number;
  /** For `harary` and `gnk`: the plant's edge connectivity k. Default 3. */
  connectivity?: number;
}

export const LINK_OPTIONS = ['layer', 'routers', 'links', 'layerConnectivity', 'demands', 'traffic'] as const;
export const LAYER_OPTIONS = [...LINK_OPTIONS, 'capacities', 'seed'] as const;
const DEFAULT_CONNECTIVITY = 3;

/** Refuses an option that the chosen shape would ignore. */
export function refuseUnused(name: string, value: unknown, shape: string, shapes: string): void {
  if (value === undefined) return;
  refuseOption(`${name} is for ${shapes}, not for ${shape}`, 'Leave it out.');
}

/** The edges of a family on `nodes` sites or routers. `name` is the option that gave `connectivity`. */
export function familyEdges(
  family: 'ring' | 'harary' | 'gnk',
  nodes: number,
  name: 'connectivity' | 'layerConnectivity',
  connectivity: number | undefined,
): Edge[] {
  if (family === 'ring') {
    refuseUnused(name, connectivity, family, 'harary and gnk');
    return ringEdges(nodes);
  }
  const k = checkInteger(name, connectivity ?? DEFAULT_CONNECTIVITY, 2);
  const noun = name === 'connectivity' ? 'sites' : 'routers';
  if (k >= nodes) throw optionError(noun, `more than ${name}, which is ${k}`, nodes);
  if ((family === 'harary' ? (nodes * k) / 2 : nodes * k - (k * (k + 1)) / 2) > LIMITS.edges) {
    const limit = `the limit of ${formatNumber(LIMITS.edges)} edges`;
    throw new CrosslayerError('LIMIT', `That ${family} graph is past ${limit}. Lower ${noun} or ${name}.`);
  }
  return family === 'harary' ? hararyEdges(nodes, k) : gnkEdges(nodes, k);
}

/** Draws whole numbers from an option's range, or is undefined where the option is not given. */
export function drawing(name: string, range: unknown, random: Random): (() => number) | undefined {
  if (range === undefined) return undefined;
  if (!Array.isArray(range) || range.length !== 2)
    throw optionError(name, 'two numbers, the least and the most', range);
  const least = checkInteger(`the least of ${name}`, range[0], 0);
  const most = checkInteger(`the most of ${name}`, range[1], least);
  return () => least + random.below(most - least + 1);
}
