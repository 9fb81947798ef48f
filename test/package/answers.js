// Prints answers that reach each part of the addon, one to a line, for scripts/build-arm64.sh to compare.
import * as crosslayer from 'crosslayer';

const { availabilitySync, findDisjointPaths, generateNetwork, loadNetwork, map, mapSync } = crosslayer;
const { minCrossLayerCutSync, provisionSync, sampleSync, verifySync, weaknessSync } = crosslayer;
const print = (answer) =>
  console.log(JSON.stringify(answer, (_, item) => (typeof item === 'bigint' ? `${item}` : item)));

const example = loadNetwork('examples/backbone.json');
// Another processor's Math may round the lengths of a generated plant differently.
const mesh = generateNetwork({ plant: 'mesh', sites: 120, routers: 40, layer: 'near' });
for (const fiber of mesh.physical.links) fiber.length = Math.round(100 * fiber.length) / 100;

for (const network of [example, mesh]) {
  const routed = mapSync(network, { algorithm: 'search' });
  const [a, b] = routed.physical.nodes.map(({ id }) => id);
  print(routed.logical);
  print(mapSync(network, { algorithm: 'circuit-smart' }).logical);
  print(verifySync(routed, { failures: 3, threads: 4 }));
  print(verifySync(routed, { failures: 2, risks: 'fibers,sites' }));
  print(sampleSync(routed, { failures: 3, samples: 2000 }));
  print(weaknessSync(routed));
  print(minCrossLayerCutSync(routed));
  print(
    findDisjointPaths(network, {
      pairs: [
        [a, b],
        [a, b],
      ],
    }),
  );
}
const routed = await map(example, { algorithm: 'exact' });
print(routed);
print(mapSync(example, { objective: 'resilience' }));
print(availabilitySync(routed));
print(provisionSync(routed));
