// Run by scripts/check-package.sh where the package is installed, under each version of Node: workers have the rights
// of their host under Node's permission model, no more, and a missing right is named.
/* eslint-disable @typescript-eslint/no-require-imports */
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const example = join(process.cwd(), 'node_modules/crosslayer/examples/backbone.json');
const outside = mkdtempSync(join(tmpdir(), 'crosslayer-'));
process.on('exit', () => rmSync(outside, { recursive: true }));
const [open, hidden] = [join(outside, 'open to all'), join(outside, 'hidden')];
for (const folder of [open, hidden]) {
  mkdirSync(folder);
  copyFileSync(example, join(folder, 'net.json'));
}

const script = `
  import { kernelInfo, loadNetwork, loadNetworkAsync, map } from 'crosslayer';
  const [open, hidden] = process.argv.slice(1);
  const outcome = (call) => (async () => call())().then(() => 'done', ({ code, message }) => code + ' ' + message);
  const network = loadNetwork(open + '/net.json');
  console.log(JSON.stringify({
    kernel: kernelInfo().kernel,
    here: await outcome(() => loadNetwork(hidden + '/net.json')),
    readHidden: await outcome(() => loadNetworkAsync(hidden + '/net.json')),
    readOpen: await outcome(() => loadNetworkAsync(open + '/net.json')),
    writeHidden: await outcome(() => map(network, { algorithm: 'exact', exportModel: hidden + '/model.lp' })),
    writeOpen: await outcome(() => map(network, { algorithm: 'exact', cold: true, exportModel: open + '/model.lp' })),
  }));`;

function run(flags, NODE_OPTIONS = '') {
  const args = [...flags, '--input-type=module', '-e', script, open, hidden];
  const options = { encoding: 'utf8', env: { ...process.env, NODE_OPTIONS } };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  assert.equal(status, 0, stderr);
  return { ...JSON.parse(stdout), stderr };
}

const model = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
const files = [model, '--allow-fs-read=./', `--allow-fs-read=${open}`, `--allow-fs-write=${open}`];
const all = [...files, '--allow-worker', '--allow-addons'];

const inEnvironment = run([], [...files, '--allow-worker'].map((flag) => JSON.stringify(flag)).join(' '));
const onCommandLine = run(all);
for (const outcomes of [inEnvironment, onCommandLine]) {
  assert.match(outcomes.here, /^FILE .*--allow-fs-read/);
  assert.equal(outcomes.readHidden, outcomes.here);
  assert.match(outcomes.writeHidden, /^FILE .*--allow-fs-/);
  assert.deepEqual([outcomes.readOpen, outcomes.writeOpen], ['done', 'done']);
}
assert.ok(!existsSync(join(hidden, 'model.lp')));
assert.deepEqual([onCommandLine.kernel, inEnvironment.kernel], ['native', 'fallback']);
assert.match(inEnvironment.stderr, /fallback\. Start Node with --allow-addons/);
const readAll = run([model, '--allow-fs-read=*', '--allow-worker']);
assert.equal(readAll.readHidden, 'done');
assert.match(readAll.writeOpen, /^FILE .*--allow-fs-write/);
assert.match(run(files).readOpen, /^PRECONDITION .*--allow-worker/);
console.log(`  workers keep to the permission model of Node ${process.versions.node}`);
