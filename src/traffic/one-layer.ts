import { Network } from '../network/network.js';

export const ONE_LAYER_NOTE =
  'The network has one layer, so it was taken for an IP network whose links fail singly. ' +
  'Links that share a fiber fail together: to see that, give both layers and run map first.';

/** A network that has no IP layer, with a router at every site and a link on every fiber. Any other stays as it is. */
export function withIpLayer(network: Network): Network {
  if (network.layers.logical.nodes > 0) return network;
  const { document } = network;
  const links = document.physical.links.map(({ id, source, target, capacity, metric }) => ({
    id,
    source,
    target,
    route: [id],
    ...(capacity !== undefined && { capacity }),
    ...(metric !== undefined && { metric }),
  }));
  return new Network({ ...document, logical: { nodes: document.physical.nodes.map(({ id }) => ({ id })), links } });
}
