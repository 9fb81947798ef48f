// Each contestant runs in a process of its own, so that its peak memory is its own.
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { packageFile } from '../../src/base/package-file.js';
import type { Job, Measured } from './ours.js';

/** What a peer prints for one query: its answer, its time and its peak memory. */
export interface Report {
  answer: number;
  seconds: number;
  megabytes: number;
}

export interface Peer {
  name: string;
  /** Feeds the numbers to the peer's program for a task, and reads a report from each line that it prints. */
  run: (task: 'count' | 'paths' | 'traffic', input: readonly (readonly number[])[]) => Report[];
}

export function scratchFile(name: string, content?: string): string {
  mkdirSync(packageFile('build', 'bench'), { recursive: true });
  const file = packageFile('build', 'bench', name);
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

export function output([program, ...args]: readonly string[], input: string, env = process.env): string {
  const { status, stdout, stderr } = spawnSync(program, args, { input, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed.\n${stderr}`);
  return stdout;
}

/** Bundled, as a TypeScript loader would add its own memory. */
export function bundled(...source: string[]): string[] {
  const outfile = scratchFile(`${source.join('-')}.js`);
  const entryPoints = [packageFile('bench', ...source)];
  buildSync({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  return [process.execPath, outfile];
}

export function runOurs(job: Job, kernel: 'native' | 'fallback' = 'native'): Measured {
  const env = { ...process.env, CROSSLAYER_KERNEL: kernel };
  return JSON.parse(output(bundled('support', 'ours.ts'), JSON.stringify(job), env)) as Measured;
}

function peer(name: string, commandFor: (task: string) => readonly string[]): Peer {
  const reportOf = (line: string): Report => {
    const [answer, seconds, kilobytes] = line.split(' ').map(Number);
    return { answer, seconds, megabytes: kilobytes / 1024 };
  };
  return {
    name,
    run: (task, input) => output(commandFor(task), input.flat().join(' ')).trim().split('\n').map(reportOf),
  };
}

function missing(name: string, install: string): [] {
  console.log(`${name} is left out. Install it with: ${install}`);
  return [];
}

export function lemon(tasks = ['count', 'paths']): Peer[] {
  const compiled = tasks.every((task) => {
    const source = packageFile('bench', 'peers', `lemon_${task}.cpp`);
    return spawnSync('c++', ['-std=c++17', '-O3', '-DNDEBUG', source, '-o', scratchFile(`lemon_${task}`)]).status === 0;
  });
  if (!compiled) return missing('LEMON', 'apt-get install g++ liblemon-dev');
  return [peer('LEMON', (task) => [scratchFile(`lemon_${task}`)])];
}

/** Debian's packages are for Debian's Python, which need not be the first on the path. */
function pythonPeer(name: string): Peer[] {
  const module = name.toLowerCase();
  const python = ['python3', '/usr/bin/python3'].find((one) => spawnSync(one, ['-c', `import ${module}`]).status === 0);
  if (!python) return missing(name, `apt-get install python3-${module}`);
  return [peer(name, (task) => [python, packageFile('bench', 'peers', 'python_peers.py'), module, task])];
}

let found: Peer[] | undefined;

/** The peers that this machine has. Each missing one is reported once. */
export function peers(): Peer[] {
  return (found ??= [
    ...lemon(),
    ...pythonPeer('igraph'),
    ...pythonPeer('NetworkX'),
    peer('graphology', (task) => [...bundled('peers', 'graphology.ts'), task]),
  ]);
}
