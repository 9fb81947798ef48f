// Every example runs as a user's would: in a folder that has the built package and examples/. A script that imports
// nothing gets the names that it uses. Whatever Redis server an example names, it gets the test's own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.js';
import { HAS_REDIS, kill, printed, startRedis } from '../support/redis.js';
import { blocksOf, commandsOf, isScript, sourceExamples, type Block } from './blocks.js';

const PAGES = ['README.md', 'docs/embedding.md', 'docs/install.md', 'docs/queue.md'];
const pages = PAGES.flatMap((page) => blocksOf(page));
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

function start(command: string, args: string[]) {
  const PATH = [scratch('node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, REDIS_URL: redis };
  const child = spawn(command, args, { cwd: scratch(''), env, stdio: ['ignore', 'pipe', 'pipe'] });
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

const commands = pages.flatMap((block) => commandsOf(block).map((line) => [block.place, line]));

it('finds the examples', () => {
  const { blocks, tags } = sourceExamples();
  expect(tags).toBeGreaterThan(0);
  expect(blocks.length).toBeGreaterThanOrEqual(tags);
  expect(commands.filter(([place]) => place.startsWith('README.md'))).not.toEqual([]);
});

it('runs each @example', () => runScripts(sourceExamples().blocks));

it.each(commands.filter(([, line]) => canRun(line)))('%s: %s', async (_, typed) => {
  const line = typed.replace(/--redis[ =]\S+/g, `--redis ${redis}`);
  if (line.startsWith('crosslayer worker'))
    return printed(start('bash', ['-c', `exec ${line.replace(/ &$/, '')}`]), 'Taking jobs');
  const { status, stderr } = await finish(start('bash', ['-c', line]));
  expect(stderr).not.toMatch(/^crosslayer: (?!warning)|^\s+at /m);
  // 1 and 3 are verdicts.
  expect([0, 1, 3], stderr).toContain(status);
});

it('runs the scripts of the README and the guides', () => runScripts(pages.filter(isScript)));
