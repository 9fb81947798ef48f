import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from './support/cli.js';

const SOURCE = join(ROOT, 'src');
const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith('.ts'));
const folderOf = (file) => file.split(sep)[0];

/** The files of src/ that a file imports, types included. */
const imports = new Map(
  files.map((file) => {
    const specifiers = readFileSync(join(SOURCE, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)\.js'/g);
    return [file, [...specifiers].map(([, path]) => `${relative(SOURCE, join(SOURCE, dirname(file), path))}.ts`)];
  }),
);

describe('src/', () => {
  const page = readFileSync(join(ROOT, 'docs', 'architecture.md'), 'utf8');
  const order = [...page.matchAll(/^\| `src\/(\w+)` /gm)].map(([, folder]) => folder);

  it('has the folders that docs/architecture.md lists', () => {
    expect(new Set(files.filter((file) => file.includes(sep)).map(folderOf))).toEqual(new Set(order));
  });

  it('imports only from folders listed earlier', () => {
    const rank = (file) => (file.includes(sep) ? order.indexOf(folderOf(file)) : Infinity);
    const upward = [...imports].flatMap(([file, used]) =>
      used.filter((to) => rank(to) > rank(file)).map((to) => [file, to]),
    );
    expect(upward).toEqual([]);
  });

  it('reaches the fallback only through the kernel', () => {
    const isFallback = (file) => file.startsWith(join('kernel', 'fallback') + sep);
    const users = files.filter((file) => imports.get(file).some(isFallback));
    expect(new Set(users.map(folderOf))).toEqual(new Set(['kernel']));
  });

  it('has no cycle of imports', () => {
    const left = new Set(files);
    for (let before = Infinity; left.size < before;) {
      before = left.size;
      for (const file of left) if (!imports.get(file).some((used) => left.has(used))) left.delete(file);
    }
    expect([...left]).toEqual([]);
  });
});
