export {
  edgeConnectivity,
  findBridges,
  primaryCuts,
  type Connectivity,
  type ConnectivityOptions,
  type Cut,
  type PrimaryCutOptions,
} from './cuts.js';
export { findDisjointPaths, type DisjointPathOptions, type DisjointPaths, type Path } from './disjoint-paths.js';
export type { LayerOptions } from './layer.js';
