// Tables beside JSON: how long a large one takes to load, and how soon one past a limit is refused.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import AdmZip from 'adm-zip';
import { LIMITS } from '../src/base/limits.js';
import { range } from '../src/base/lists.js';
import { packageFile } from '../src/base/package-file.js';
import { assertAgrees, figure, printTable } from './support/measure.js';
import { scratchFile } from './support/programs.js';

const FIBERS = 500_000;
const SITES = 250_000;
/** The fibers in a risk group. */
const GROUP = 10;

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

/** A ring with a chord from each site, in pairs of files that hold the same plant. */
function plantFiles(): { name: string; json: string; csv: string }[] {
  const links = range(FIBERS).map((at) => ({
    id: `f${at}`,
    source: `s${at % SITES}`,
    target: `s${(at + (at < SITES ? 1 : 501)) % SITES}`,
    length: 1 + (at % 997) / 10,
  }));
  const physical = { nodes: range(SITES).map((at) => ({ id: `s${at}` })), links };
  const riskGroups = range(FIBERS / GROUP).map((group) => ({
    id: `g${group}`,
    links: range(GROUP).map((at) => `f${group * GROUP + at}`),
  }));
  const plain = links.map((link) => Object.values(link).join());
  const quoted = links.map((link, at) => `"${Object.values(link).join('","')}","g${Math.floor(at / GROUP)}"`);
  return [
    {
      name: 'plain',
      json: written('plain.json', JSON.stringify({ physical })),
      csv: written('plain.csv', `id,from,to,km\n${plain.join('\n')}`),
    },
    {
      name: 'quoted, with risk groups',
      json: written('groups.json', JSON.stringify({ physical, riskGroups })),
      csv: written('groups.csv', `"id","from","to","km","SRLG"\r\n${quoted.join('\r\n')}`),
    },
  ];
}

function zipped(files: Record<string, Buffer | string>): Buffer {
  const zip = new AdmZip();
  for (const [name, content] of Object.entries(files))
    zip.addFile(name, typeof content === 'string' ? Buffer.from(content) : content);
  return zip.toBuffer();
}

function workbook(rows: number): Buffer {
  return zipped({
    'xl/workbook.xml': '<workbook xmlns:r="r"><sheets><sheet name="Spans" r:id="a"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="t/worksheet" Target="s.xml"/></Relationships>',
    'xl/s.xml': `<worksheet><sheetData>${'<row><c><v>1</v></c><c><v>2</v></c></row>'.repeat(rows)}</sheetData></worksheet>`,
  });
}

function benchLoading(): void {
  const rows = plantFiles().map(({ name, json, csv }) => {
    const [document, table] = [load(json), load(csv)];
    for (const file of [json, csv]) rmSync(file);
    assertAgrees(document.outcome === FIBERS && table.outcome === FIBERS, 'the number of fibers');
    return [name, figure(document.seconds), figure(table.seconds), figure(table.seconds / document.seconds)];
  });
  printTable(`Loading ${FIBERS} fibers, in CPU seconds`, [['table', 'JSON', 'CSV', 'CSV over JSON'], ...rows]);
}

function benchRefusals(): void {
  const long = `from,to,km\n${'Alder,Birch,1\n'.repeat(LIMITS.edges + 1)}`;
  const huge = Buffer.alloc(LIMITS.fileBytes + 1, 'A,B,1\n');
  const cases: Record<string, () => string | Uint8Array> = {
    'one row too many': () => long,
    'the same in gzip': () => gzipSync(long, { level: 1 }),
    'the same as a workbook': () => workbook(LIMITS.edges + 2),
    'too many sites': () =>
      `from,to,km\n${range(LIMITS.sites / 2 + 1)
        .map((at) => `s${at},t${at},1\n`)
        .join('')}`,
    'gzip that unpacks to too much': () => gzipSync(huge, { level: 1 }),
    'zip that unpacks to too much': () => zipped({ 'plant.csv': huge }),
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
    zip: written('ring.zip', zipped({ 'ring.csv': 'from,to\nA,B' })),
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
