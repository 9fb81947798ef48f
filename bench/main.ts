// `npm run bench` runs the comparisons with the peers; `npm run bench -- NAME ...` runs the named suites.
import { cpus } from 'node:os';
import { kernelInfo } from '../src/index.js';
import { benchCapacity } from './capacity.js';
import { benchCounting } from './counting.js';
import { benchDisjointPaths } from './disjoint-paths.js';
import { benchExact } from './exact.js';
import { benchLimits } from './limits.js';
import { benchLoss } from './loss.js';
import { benchMixed } from './mixed.js';
import { benchAssign, benchCycles } from './optical.js';
import { benchBound, benchRefutation } from './proofs.js';
import { benchProtect } from './protect.js';
import { benchResilience } from './resilience.js';
import { benchScale } from './scale.js';
import { benchSearch } from './search.js';
import { benchService } from './service.js';
import { benchShapes } from './shapes.js';
import { benchTables } from './tables.js';
import { benchSizing, benchTraffic } from './traffic.js';
import { benchTrenches } from './trenches.js';
import { benchUpgrade } from './upgrade.js';
import { benchWeakness } from './weakness.js';

const USUAL = { counting: benchCounting, paths: benchDisjointPaths, search: benchSearch, scale: benchScale };
const SUITES: Record<string, (() => void | Promise<void>) | undefined> = {
  ...USUAL,
  exact: benchExact,
  refutation: benchRefutation,
  bound: benchBound,
  limits: benchLimits,
  capacity: benchCapacity,
  cycles: benchCycles,
  assign: benchAssign,
  traffic: benchTraffic,
  sizing: benchSizing,
  upgrade: benchUpgrade,
  protect: benchProtect,
  loss: benchLoss,
  weakness: benchWeakness,
  resilience: benchResilience,
  service: benchService,
  mixed: benchMixed,
  shapes: benchShapes,
  tables: benchTables,
  trenches: benchTrenches,
};

const { kernel, simd, threads } = kernelInfo();
console.log(`${cpus()[0]?.model}, ${threads} threads, Node ${process.version}, ${kernel} kernel with ${simd}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL)) {
  const suite = SUITES[name];
  if (suite) await suite();
  else {
    console.error(`There is no suite ${name}. Choose from ${Object.keys(SUITES).join(', ')}.`);
    process.exitCode = 2;
  }
}
