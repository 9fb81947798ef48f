// Tables beside JSON: how long a large one takes to load, and how soon one past a limit is refused.
import AdmZip from 'adm-zip';
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { LIMITS } from '../src/base/limits.js';
import { range } from '../src/base/lists.js';
import { packageFile } from '../src/base/package-file.js';
import { assertAgrees, figure, median, printTable } from './support/measure.js';
import { scratchFile } from './support/programs.js';

const FIBERS = 500_000;
const SITES = 250_000;
const ROUNDS = 3;

interface Load {
  seconds: number;
  /** The number of fibers, or the error's code. */
  outcome: number | string;
}

/** One load in a process of its own, with a heap of 1 GB. */
function load(file: string): Load {
  const program = `
    import { loadNetwork } from ${JSON.stringify(pathToFileURL(packageFile('dist', 'index.js')).href)};
    const start = process.cpuUsage();
    let outcome;
    try { outcome = loadNetwork(process.argv[1]).physical.links.length; } catch (error) { outcome = error.code; }
    const { user, system } = process.cpuUsage(start);
    const seconds = (user + system) / 1e6;
    console.log(JSON.stringify({ seconds, outcome }));`;
  const flags = ['--max-old-space-size=1024', '--input-type=module', '-e', program, file];
  const { stdout, stderr, status } = spawnSync(process.execPath, flags, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`Loading ${file} failed: ${stderr}`);
  return JSON.parse(stdout) as Load;
}

function written(name: string, content: string | Uint8Array): string {
  const file = scratchFile(name);
  writeFileSync(file, content);
  return file;
}

/** A ring with a chord from each site. */
function plantFiles(): Record<string, string> {
  const links = range(FIBERS).map((at) => ({
    id: `f${at}`,
    source: `s${at % SITES}`,
    target: `s${(at + (at < SITES ? 1 : 501)) % SITES}`,
    length: 1 + (at % 997) / 10,
  }));
  const nodes = range(SITES).map((at) => ({ id: `s${at}` }));
  const table = (line: (cells: (string | number)[]) => string): string =>
    [['id', 'from', 'to', 'km'], ...links.map((link) => Object.values(link))].map(line).join('');
  return {
    JSON: written('plant.json', JSON.stringify({ physical: { nodes, links } })),
    CSV: written(
      'plant.csv',
      table((cells) => `${cells.join()}\n`),
    ),
    'CSV, quoted, without ids': written(
      'quoted.csv',
      table((cells) => `"${cells.slice(1).join('","')}"\r\n`),
    ),
  };
}

function zipped(name: string, content: Buffer): Buffer {
  const zip = new AdmZip();
  zip.addFile(name, content);
  return zip.toBuffer();
}

function benchLoading(): void {
  const files = Object.entries(plantFiles());
  // In turns, so that a change in the machine's load meets all alike.
  const rounds = range(ROUNDS).map(() => files.map(([, file]) => load(file)));
  assertAgrees(
    rounds.flat().every(({ outcome }) => outcome === FIBERS),
    'the number of fibers',
  );
  const rows = files.map(([name], at) => [
    name,
    figure(median(rounds.map((loads) => loads[at].seconds))),
    figure(median(rounds.map((loads) => loads[at].seconds / loads[0].seconds))),
  ]);
  printTable(`Loading ${FIBERS} fibers`, [['file', 'CPU seconds', 'over JSON'], ...rows]);
  for (const [, file] of files) rmSync(file);
}

function benchRefusals(): void {
  const rows = (count: number, line: (at: number) => string): string =>
    `from,to,km\n${range(count).map(line).join('')}`;
  const long = rows(LIMITS.edges + 1, (at) => `s${at % 9973},t${at % 9967},1\n`);
  const huge = Buffer.alloc(LIMITS.fileBytes + 1, 'A,B,1\n');
  const cases: Record<string, () => string | Uint8Array> = {
    'one row too many': () => long,
    'the same in gzip': () => gzipSync(long, { level: 1 }),
    'too many sites': () => rows(LIMITS.sites, (at) => `s${at},t${at},1\n`),
    'gzip that unpacks to too much': () => gzipSync(huge, { level: 1 }),
    'zip that unpacks to too much': () => zipped('plant.csv', huge),
  };
  const results = Object.entries(cases).map(([name, content]) => {
    const file = written('refused', content());
    const { outcome, seconds } = load(file);
    rmSync(file);
    assertAgrees(outcome === 'LIMIT', `the refusal of ${name}`);
    return [name, figure(seconds)];
  });
  printTable('Refusal past a limit, with a heap of 1 GB', [['file', 'CPU seconds'], ...results]);
}

/** The packages that a command opens, as Node's own log of both module systems shows them. */
function benchStartUp(): void {
  const files = {
    JSON: packageFile('examples', 'backbone.json'),
    zip: written('ring.zip', zipped('ring.csv', Buffer.from('from,to\nA,B'))),
  };
  const rows = Object.entries(files).map(([name, file]) => {
    const env = { ...process.env, NODE_DEBUG: 'module,esm' };
    const { stderr } = spawnSync(process.execPath, [packageFile('dist', 'cli.js'), 'convert', file], {
      env,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    const opened = [...stderr.matchAll(/node_modules[\\/]((?:@[\w-]+[\\/])?[\w.-]+)[\\/][^\s'"]*\.[cm]?js/g)].map(
      ([, own]) => own,
    );
    const packages = [...new Set(opened)].sort();
    assertAgrees(packages.includes('adm-zip') === (name === 'zip'), `the packages for ${name}`);
    return [name, packages.join(', ')];
  });
  printTable('Packages that convert loads', [['file', 'packages'], ...rows], 2);
}

export function benchTables(): void {
  benchStartUp();
  benchLoading();
  benchRefusals();
}
