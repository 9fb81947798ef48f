import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { PAGES, readPage } from './blocks.js';

const proseOf = (page: string) => readPage(page).replace(/^ *```[^]*?^ *```/gm, '');
const matches = (page: string, pattern: RegExp) => [...proseOf(page).matchAll(pattern)].map(([, found]) => found);

/** As GitHub makes them from the headings. */
function anchorsOf(page: string) {
  const headings = matches(page, /^#+ (.*)/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page: string) {
  const local = matches(page, /\]\(([^)\s]+)\)/g).filter((link) => !/^https?:/.test(link));
  return local.map((link) => {
    const [path, anchor] = link.split('#');
    return { page, link, file: path ? join(dirname(page), path) : page, anchor };
  });
}

it('links only to files and headings that exist', () => {
  const links = PAGES.flatMap(linksOf);
  const broken = links.filter(
    ({ file, anchor }) => !existsSync(join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(broken.map(({ page, link }) => `${page}: ${link}`)).toEqual([]);
});

it('lists every page in the README', () => {
  const listed = ['README.md', ...linksOf('README.md').map(({ file }) => file)];
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});

it('names only source files that exist', () => {
  const missing = PAGES.flatMap((page) =>
    matches(page, /`((?:src|native|test|bench|scripts|examples)\/[\w./-]*)`/g)
      .filter((path) => !existsSync(join(ROOT, path)))
      .map((path) => `${page}: ${path}`),
  );
  expect(missing).toEqual([]);
});
