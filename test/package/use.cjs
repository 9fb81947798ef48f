// Run by scripts/check-package.sh in a folder where the package is installed: node use.cjs KERNEL.
/* eslint-disable @typescript-eslint/no-require-imports */
const assert = require('node:assert/strict');
const required = require('crosslayer');

const EXAMPLE = 'node_modules/crosslayer/examples/backbone.json';

async function main() {
  const imported = await import('crosslayer');
  assert.equal(required.CrosslayerError, imported.CrosslayerError);
  for (const { kernelInfo, loadNetwork, mapSync } of [required, imported]) {
    assert.equal(kernelInfo().kernel, process.argv[2]);
    assert.equal(mapSync(loadNetwork(EXAMPLE)).result.status, 'survivable');
  }
  // These need files beside the bundle: the pool's and the solver's threads, the report's script, and the schema.
  const routed = await imported.map(imported.loadNetwork(EXAMPLE), { algorithm: 'exact' });
  assert.equal(routed.result.optimal, true);
  assert.match(imported.renderReport(routed), /<script/);
  assert.ok(require('crosslayer/schema.json').properties.physical);

  assert.throws(() => require.resolve('bullmq'));
  const refusal = await require('crosslayer/queue')
    .startWorker({ redis: 'redis://127.0.0.1:1' })
    .catch((error) => error);
  assert.ok(refusal instanceof imported.CrosslayerError);
  assert.match(refusal.message, /npm install bullmq ioredis/);
}

main().then(() => console.log('  both import styles work'));
