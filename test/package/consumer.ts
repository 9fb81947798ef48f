// Compiled against the installed package, as an ES module and as CommonJS, by scripts/check-package.sh.
import { createNetwork, CrosslayerError, loadNetwork, mapSync, Network, type Status } from 'crosslayer';
import { verifyOnQueue } from 'crosslayer/queue';

const network = createNetwork(loadNetwork('backbone.json'));
export const status: Status = mapSync(network, { failures: 2 }).result.status;
export const fatal: Promise<bigint> = verifyOnQueue(network, { redis: '' }).then((v) => v.failures[0].disconnecting);
export const codeOf = (error: unknown) => error instanceof CrosslayerError && error.code;

// @ts-expect-error: the types are not `any`.
mapSync(network, { algorithm: 'no such' });
// @ts-expect-error: there is no such value at run time.
void (network instanceof Network);
// @ts-expect-error: internal members are not published.
void network.layers;
// @ts-expect-error: nor are internal options.
mapSync(network, { stopFlag: new Int32Array(1) });
