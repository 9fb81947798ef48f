import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';

/** Every page of the manual, from the repository's root. */
export const PAGES = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(folder, file)),
);

export const readPage = (page: string) => readFileSync(join(ROOT, page), 'utf8');

export interface Block {
  /** The file and line where it starts. */
  place: string;
  language: string;
  /** Set by `file=NAME` after the language: the page's commands find the block under that name. */
  saveAs?: string;
  code: string;
}

export function blocksOf(file: string, text = readPage(file)): Block[] {
  return [...text.matchAll(/^ *```(\w*)(.*)\n([^]*?)^ *```/gm)].map(({ index, 1: language, 2: info, 3: code }) => {
    const place = `${file}:${text.slice(0, index).split('\n').length}`;
    return { place, language, saveAs: /file=(\S+)/.exec(info)?.[1], code };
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
  if (!/^(sh|bash|shell)$/.test(language)) return [];
  const lines = code.replaceAll('\\\n', ' ').split('\n');
  return lines.filter((line) => /(^|[|&;] *)(\w+=\S* +)*(npx )?crosslayer /.test(line.replace(/(^|\s)#.*/, '').trim()));
}

/** What is typed after each `$` of a console block, and what the page shows below it. */
export function exchangesOf({ code }: Block) {
  return [...code.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)].map(({ 1: typed, 2: shown }) => ({
    typed,
    shown,
  }));
}

/** As much of the output as the page has room for: a last line of `...` stands for the rest. */
export function cutLike(shown: string, output: string) {
  if (!/^\.\.\.\n$(?![^])/m.test(shown)) return output;
  const kept = shown.split('\n').length - 2;
  const lines = output.split('\n');
  return lines.length - 1 > kept ? [...lines.slice(0, kept), '...\n'].join('\n') : output;
}
