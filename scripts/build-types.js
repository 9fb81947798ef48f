// Writes the declarations of what is exported, without its internal members. They are marked as CommonJS, which both
// `import` and `require` can read, so there is one set.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './addon.js';
import { isInstalled, run } from './tools.js';

const dist = join(ROOT, 'dist');
const declared = join(ROOT, 'build', 'types');
const input = { index: join(declared, 'index.d.ts'), queue: join(declared, 'runtime', 'queue', 'index.d.ts') };

if (isInstalled('rollup-plugin-dts')) {
  for (const folder of [declared, join(dist, 'types')]) rmSync(folder, { recursive: true, force: true });
  run('node node_modules/typescript/bin/tsc -p tsconfig.types.json');
  // Only its type is exported, but the bundler would offer any class as a value too.
  const network = join(declared, 'network', 'network.d.ts');
  writeFileSync(network, readFileSync(network, 'utf8').replace('declare class Network ', 'interface Network '));
  // Bundling drops the unexported declarations, some of which name the members that were stripped.
  const [{ rollup }, { dts }] = await Promise.all([import('rollup'), import('rollup-plugin-dts')]);
  const bundle = await rollup({ input, plugins: [dts()], external: /^node:/, treeshake: { moduleSideEffects: false } });
  await bundle.write({ dir: join(dist, 'types'), chunkFileNames: 'shared.d.ts', minifyInternalExports: false });
  writeFileSync(join(dist, 'types', 'package.json'), '{ "type": "commonjs" }\n');
  for (const entry of Object.keys(input)) {
    for (const ending of ['d.ts', 'd.cts']) {
      writeFileSync(join(dist, `${entry}.${ending}`), `export * from './types/${entry}.js';\n`);
    }
  }
} else {
  console.error('crosslayer: no types were built, as the development dependencies are not installed.');
}
