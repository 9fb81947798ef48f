// Every example runs as a user's would: in a folder that has the built package and examples/. A script that imports
// nothing gets the names that it uses. Whatever Redis server an example names, it gets the test's own.
// A console block must show what its commands print. To write that into the pages:
//   UPDATE_DOCS=1 npm test -- test/docs
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.js';
import { HAS_REDIS, kill, printed, startRedis } from '../support/redis.js';
import {
  blocksOf,
  commandsOf,
  cutLike,
  exchangesOf,
  isScript,
  PAGES,
  readPage,
  sourceExamples,
  type Block,
} from './blocks.js';

const FALLBACK_WARNING = /^.*Using the slower TypeScript fallback.*\n/gm;
const scratch = scratchFolder();
const require = createRequire(import.meta.url);
const canRun = (code: string) => HAS_REDIS || !/redis/i.test(code);
const cleanUps: (() => Promise<void>)[] = [];
let redis = '';

beforeAll(async () => {
  cpSync(join(ROOT, 'examples'), scratch('examples'), { recursive: true });
  mkdirSync(scratch('node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, scratch('node_modules/crosslayer'));
  symlinkSync(join(ROOT, 'dist', 'cli.js'), scratch('node_modules/.bin/crosslayer'));
  if (!HAS_REDIS) return;
  const server = await startRedis();
  cleanUps.push(server.stop);
  redis = server.url;
});
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

function start(command: string, args: string[], cwd = scratch('')) {
  const PATH = [scratch('node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, REDIS_URL: redis };
  const child = spawn(command, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  cleanUps.push(() => kill(child));
  return child;
}

async function finish(child: ReturnType<typeof start>) {
  const [[status], stdout, stderr] = await Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  return { status, stdout, stderr };
}

function fileOf({ place, code }: Block) {
  const commonJs = /\brequire\(/.test(code) && !/^import /m.test(code);
  const imports = ['crosslayer', 'crosslayer/queue'].map((entry) => {
    const undeclared = (name: string) => !new RegExp(`(const|let|function) ${name}\\b`).test(code);
    const used = Object.keys(require(entry)).filter((name) => code.includes(name) && undeclared(name));
    return `import { ${used} } from '${entry}';\n`;
  });
  const whole = commonJs || /from 'crosslayer/.test(code) ? code : imports.join('') + code;
  const source = whole.replace(/\brediss?:\/\/[^'"`\s]*/g, redis);
  const name = `${place.replace(/\W/g, '-')}.${commonJs ? 'cjs' : 'mjs'}`;
  return scratch(name, transformSync(source, { loader: 'ts', sourcefile: place }).code);
}

/** One process runs them all, in order, and ends even if one has left a server listening. */
async function runScripts(blocks: Block[]) {
  const files = blocks.filter(({ code }) => canRun(code)).map(fileOf);
  const runner = `
    for (const file of ${JSON.stringify(files)}) {
      await import(file).catch((error) => {
        console.error(file, error);
        process.exitCode = 1;
      });
    }
    process.stdout.write('All examples ran.', () => process.exit());`;
  const { status, stdout, stderr } = await finish(start(process.execPath, [scratch('runner.mjs', runner)]));
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('All examples ran.');
}

/** Starting npx would take longer than most of the commands. */
function shell(typed: string, folder: string, prefix = '') {
  const line = typed.replaceAll('npx crosslayer', 'crosslayer').replace(/--redis[ =]\S+/g, `--redis ${redis}`);
  return start('bash', ['-c', prefix + line], folder);
}

async function runCommand(typed: string, folder: string) {
  if (/crosslayer worker/.test(typed)) return printed(shell(typed.replace(/ &$/, ''), folder, 'exec '), 'Taking jobs');
  const { status, stderr } = await finish(shell(typed, folder));
  expect(stderr, typed).not.toMatch(/^crosslayer: (?!warning)|^\s+at /m);
  // 1 and 3 are verdicts.
  expect([0, 1, 3], `${typed}\n${stderr}`).toContain(status);
}

/** The console block as a terminal would show it now. */
async function replay(block: Block, folder: string) {
  let [transcript, last] = ['', 0];
  for (const { typed, shown } of exchangesOf(block)) {
    const { status, stdout } = await finish(shell(typed, folder, `exec 2>&1; (exit ${last}); `));
    expect([0, 1, 3], `${typed}\n${stdout}`).toContain(status);
    transcript += `$ ${typed}\n${cutLike(shown, stdout.replace(FALLBACK_WARNING, ''))}`;
    last = status;
  }
  return transcript;
}

async function holdToOutput(page: string, block: Block, folder: string) {
  const transcript = await replay(block, folder);
  expect(transcript, `${block.place} has no command`).not.toBe('');
  if (!process.env.UPDATE_DOCS) return expect(transcript, `${block.place}; UPDATE_DOCS=1 rewrites it`).toBe(block.code);
  writeFileSync(
    join(ROOT, page),
    readPage(page).replace(block.code, () => transcript),
  );
}

const hasCommands = (page: string) =>
  blocksOf(page).some((block) => block.language === 'console' || commandsOf(block).length > 0);

it('finds the examples', () => {
  const { blocks, tags } = sourceExamples();
  expect(tags).toBeGreaterThan(0);
  expect(blocks.length).toBeGreaterThanOrEqual(tags);
  expect(PAGES.filter(hasCommands)).toEqual(expect.arrayContaining(['README.md', join('docs', 'tutorial.md')]));
});

it('leaves no command in a block that is not run', () => {
  const unrun = PAGES.flatMap((page) => blocksOf(page)).filter(({ language }) => /^(text)?$/.test(language));
  expect(unrun.filter(({ code }) => /^(\$ )?(npx )?crosslayer /m.test(code)).map(({ place }) => place)).toEqual([]);
});

it('runs each @example', () => runScripts(sourceExamples().blocks));

// Each page has a folder to itself, so that it cannot lean on a file that another page made.
it.each(PAGES.filter(hasCommands))('runs the commands of %s', async (page) => {
  const folder = scratch(page.replace(/\W/g, '-'));
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  for (const block of blocksOf(page)) {
    if (block.saveAs) writeFileSync(join(folder, block.saveAs), block.code);
    if (block.language === 'console') await holdToOutput(page, block, folder);
    for (const typed of commandsOf(block).filter(canRun)) await runCommand(typed, folder);
  }
});

it('runs the scripts of every page', () => runScripts(PAGES.flatMap((page) => blocksOf(page)).filter(isScript)));
