// Bundles src/ into dist/. A few files load faster than a hundred, and start-up is most of a small run.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { ROOT } from './addon.js';
import { isInstalled, NPM_FLAGS, run } from './tools.js';

const dist = join(ROOT, 'dist');
const { build } = loadEsbuild();

/**
 * An install for production has no bundler, so one is fetched into build/, and node_modules stays as it was asked for.
 * @returns {typeof import('esbuild')}
 */
function loadEsbuild() {
  const require = createRequire(import.meta.url);
  if (isInstalled('esbuild')) return require('esbuild');
  const fetched = join(ROOT, 'build', 'tools', 'node_modules', 'esbuild');
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).packages[
    'node_modules/esbuild'
  ];
  if (!existsSync(fetched)) {
    run(`npm install esbuild@${version} --prefix build/tools --include=optional --ignore-scripts ${NPM_FLAGS}`);
  }
  return require(fetched);
}

// Each src/**/NAME-thread.ts is the entry of a worker thread, and becomes dist/NAME-thread.js.
const threads = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('-thread.ts'))
  .map((file) => ({ in: join('src', file), out: basename(file, '.ts') }));

for (const file of existsSync(dist) ? readdirSync(dist) : []) {
  if (file.endsWith('.js')) rmSync(join(dist, file));
}
await build({
  absWorkingDir: ROOT,
  entryPoints: [
    { in: 'src/index.ts', out: 'index' },
    { in: 'src/runtime/queue/index.ts', out: 'queue' },
    { in: 'src/cli/main.ts', out: 'cli' },
    ...threads,
  ],
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  // Less to parse at start-up. Names stay, so a stack trace still reads.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  logLevel: 'warning',
});
// The report's script and style, which renderReport copies into each page.
await build({
  absWorkingDir: ROOT,
  entryPoints: ['main.ts', 'style.css'].map((file) => ({ in: join('src/report/browser', file), out: 'report-page' })),
  outdir: dist,
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  logLevel: 'warning',
});
chmodSync(join(dist, 'cli.js'), 0o755);
// `require` gets the very module that `import` gets, so there is one pool and `instanceof` holds.
for (const entry of ['index', 'queue']) {
  writeFileSync(join(dist, `${entry}.cjs`), `module.exports = require('./${entry}.js');\n`);
}
