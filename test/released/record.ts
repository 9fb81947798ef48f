// Records what a release shows, given its built folder: npx tsx test/released/record.ts FOLDER
// Run it on the release itself after adding a call to survey.ts, and never to make a failing test pass.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { exportsOf, flagsOf, outputsOf, resultsOf } from './survey.js';

const root = resolve(process.argv[2]);
const folder = mkdtempSync(join(tmpdir(), 'crosslayer-'));
const surface = {
  exports: await exportsOf(root),
  flags: flagsOf(root),
  results: await resultsOf(root),
  outputs: outputsOf(root, folder),
};
rmSync(folder, { recursive: true });
writeFileSync(new URL('../fixtures/released/surface.json', import.meta.url), `${JSON.stringify(surface, null, 1)}\n`);
