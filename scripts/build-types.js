// Writes the declarations. They are marked as CommonJS, which both `import` and `require` can read, so there is one set.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './addon.js';
import { isInstalled, run } from './tools.js';

const dist = join(ROOT, 'dist');

if (isInstalled('typescript')) {
  rmSync(join(dist, 'types'), { recursive: true, force: true });
  run('node node_modules/typescript/bin/tsc -p tsconfig.types.json');
  writeFileSync(join(dist, 'types', 'package.json'), '{ "type": "commonjs" }\n');
  for (const [entry, source] of Object.entries({ index: 'index', queue: 'runtime/queue/index' })) {
    for (const ending of ['d.ts', 'd.cts']) {
      writeFileSync(join(dist, `${entry}.${ending}`), `export * from './types/${source}.js';\n`);
    }
  }
} else {
  console.error('crosslayer: no types were built, as the development dependencies are not installed.');
}
