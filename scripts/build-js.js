// Bundles src/ into dist/. A few files load faster than a hundred, and start-up is most of a small run.
import { build } from 'esbuild';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

// Each src/**/NAME-thread.ts is the entry of a worker thread, and becomes dist/NAME-thread.js.
const threads = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('-thread.ts'))
  .map((file) => ({ in: join('src', file), out: basename(file, '.ts') }));

for (const file of existsSync(dist) ? readdirSync(dist) : []) {
  if (file.endsWith('.js')) rmSync(join(dist, file));
}
await build({
  absWorkingDir: root,
  entryPoints: [{ in: 'src/index.ts', out: 'index' }, { in: 'src/cli/main.ts', out: 'cli' }, ...threads],
  outdir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
});
// The report's script and style, which renderReport copies into each page.
await build({
  absWorkingDir: root,
  entryPoints: ['main.ts', 'style.css'].map((file) => ({ in: join('src/report/browser', file), out: 'report-page' })),
  outdir: dist,
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  logLevel: 'warning',
});
chmodSync(join(dist, 'cli.js'), 0o755);
