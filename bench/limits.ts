// What limits on routes cost: the search without them beside the first release, and a large plant under a stretch cap.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { range } from '../src/base/lists.js';
import { packageFile } from '../src/base/package-file.js';
import type * as Library from '../src/index.js';
import { midCases, worldCase } from './support/cases.js';
import { figure, median, printTable, timeCpu } from './support/measure.js';
import { scratchFile } from './support/programs.js';

const FIRST_RELEASE = '431cdab';
const ROUNDS = 15;

async function built(folder: string): Promise<typeof Library> {
  return (await import(pathToFileURL(join(folder, 'dist', 'index.js')).href)) as typeof Library;
}

/** Builds the first release from the repository's history, once. */
function firstRelease(): Promise<typeof Library> {
  const folder = scratchFile(FIRST_RELEASE);
  if (!existsSync(join(folder, 'dist'))) {
    mkdirSync(folder, { recursive: true });
    execSync(`git archive ${FIRST_RELEASE} | tar -x -C "${folder}"`, { cwd: packageFile() });
    if (!existsSync(join(folder, 'node_modules')))
      symlinkSync(packageFile('node_modules'), join(folder, 'node_modules'));
    execSync('node scripts/build-addon.js && node scripts/build-js.js', { cwd: folder });
  }
  return built(folder);
}

export async function benchLimits(): Promise<void> {
  const [before, now] = [await firstRelease(), await built(packageFile())];
  const world = worldCase();
  const feasible = midCases().filter(({ expected }) => expected.status !== 'infeasible');
  const rows = [
    { name: `${feasible.length} networks of middle size`, cases: feasible, calls: 10, rounds: ROUNDS },
    { name: world.name, cases: [world], calls: 1, rounds: ROUNDS / 3 },
  ].map(({ name, cases, calls, rounds }) => {
    const timers = [before, now].map(({ createNetwork, mapSync }) => {
      const networks = cases.map(({ document }) => createNetwork(document));
      const search = (): unknown => networks.map((network) => mapSync(network, { algorithm: 'search' }));
      return () => timeCpu(() => range(calls).map(search)).seconds;
    });
    // In turns, so that a change in the machine's load meets both alike.
    const times = range(rounds).map(() => timers.map((time) => time()));
    return [name, figure(median(times.map(([old, present]) => present / old)))];
  });
  printTable('CPU time of the search without limits, over that of the first release', rows);

  const capped = (['length', 'resilience'] as const).map((objective) => {
    const { result, seconds } = timeCpu(() => now.mapSync(world.document, { objective, maxStretch: 1.5 }).result);
    return [objective, result.status, figure(seconds)];
  });
  printTable(`${world.name} with a stretch of at most 1.5`, [['objective', 'status', 'CPU seconds'], ...capped], 2);
}
