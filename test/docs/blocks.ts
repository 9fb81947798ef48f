import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';

export interface Block {
  /** The file and line where it starts. */
  place: string;
  language: string;
  code: string;
}

export function blocksOf(file: string, text = readFileSync(join(ROOT, file), 'utf8')): Block[] {
  return [...text.matchAll(/^ *```(\w*).*\n([^]*?)^ *```/gm)].map(({ index, 1: language, 2: code }) => {
    return { place: `${file}:${text.slice(0, index).split('\n').length}`, language, code };
  });
}

/** The blocks in the doc comments of src/, and how many `@example` tags there are. */
export function sourceExamples() {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' }).filter((file) =>
    /\.ts$/.test(file),
  );
  const comments = files.map((file) => {
    const lines = readFileSync(join(ROOT, 'src', file), 'utf8').split('\n');
    return { file: join('src', file), text: lines.map((line) => /^\s*\/?\*+ ?(.*)/.exec(line)?.[1] ?? '').join('\n') };
  });
  return {
    blocks: comments.flatMap(({ file, text }) => blocksOf(file, text)).filter(isScript),
    tags: comments.flatMap(({ text }) => text.match(/@example/g) ?? []).length,
  };
}

export function isScript({ language }: Block) {
  return /^([cm]?js|javascript|ts|typescript)$/.test(language);
}

/** The lines of a shell block that run crosslayer, with their continuations. */
export function commandsOf({ language, code }: Block) {
  if (!/^(sh|bash|shell|console)$/.test(language)) return [];
  const lines = code.replaceAll('\\\n', ' ').split('\n');
  const typed = language === 'console' ? lines.filter((line) => line.startsWith('$ ')) : lines;
  return typed
    .map((line) => line.replace(/^\s*(\$ )?/, '').replaceAll('npx crosslayer', 'crosslayer'))
    .filter((line) => /(^|[|&;] *)(\w+=\S* +)*crosslayer /.test(line.replace(/(^|\s)#.*/, '')));
}
