import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.js';

const scratch = scratchFolder();
const PROGRAM = join(ROOT, 'test', 'released', 'program.ts');
const NARROWING = join(ROOT, 'test', 'released', 'narrowing.ts');
const THEN = join(ROOT, 'test', 'fixtures', 'released');
const NOW = join(ROOT, 'dist');
const ENTRIES = ['index', 'queue'];

/** Compiles strictly, with `crosslayer` standing for the declarations in a folder. */
function compile(files: string[], folder: string) {
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    lib: ['lib.es2022.d.ts', 'lib.webworker.d.ts'],
    types: [],
    paths: { crosslayer: [join(folder, 'index.d.ts')], 'crosslayer/queue': [join(folder, 'queue.d.ts')] },
  });
  const errorsIn = (file: string) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(file)).map(({ file: source, start = 0, messageText }) => {
      const line = source?.text.split('\n')[source.getLineAndCharacterOfPosition(start).line];
      return `${line}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
  return { program, errorsIn };
}

const then = compile([PROGRAM], THEN);
const checker = then.program.getTypeChecker();
const exported = ENTRIES.flatMap((entry) => {
  const module = checker.getSymbolAtLocation(then.program.getSourceFile(join(THEN, `${entry}.d.ts`))!)!;
  return checker.getExportsOfModule(module).map((symbol) => {
    const { flags } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return { entry, name: symbol.name, isValue: Boolean(flags & ts.SymbolFlags.Value) };
  });
});

/**
 * Each function and constant serves where the released one did. Each type takes what it took, so it has no new
 * required key, and has every key that it had.
 */
function comparison(): string {
  const imports = ENTRIES.flatMap((entry) => [
    `import type * as then_${entry} from ${JSON.stringify(join(THEN, `${entry}.js`))};`,
    `import type * as now_${entry} from ${JSON.stringify(join(NOW, `${entry}.js`))};`,
  ]);
  const claims = exported.flatMap(({ entry, name, isValue }) => {
    const argument = ['ResultDocument', 'CoverSequence'].includes(name) ? '<Date>' : '';
    const [old, current] = ['then', 'now'].map((when) => `${when}_${entry}.${name}${argument}`);
    if (isValue) return [`fits<typeof ${current}, typeof ${old}>();`];
    return [`fits<${old}, ${current}>();`, `fits<Keys<${old}>, Keys<${current}>>();`];
  });
  return [
    ...imports,
    // Only createNetwork makes a Network, so it may gain members.
    `declare module ${JSON.stringify(join(THEN, 'shared.js'))} { interface Network extends now_index.Network {} }`,
    'declare function fits<Given extends Wanted, Wanted>(): void;',
    'type Keys<T> = keyof { [Key in keyof T as string extends Key ? never : number extends Key ? never : Key]: 0 };',
    ...claims,
  ].join('\n');
}

const COMPARISON = scratch('comparison.ts', comparison());
const now = compile([PROGRAM, NARROWING, COMPARISON], NOW);

describe('a program written against the released types', () => {
  it('compiles against them', () => expect(then.errorsIn(PROGRAM)).toEqual([]));

  it('uses every one of them', () => {
    const used = new Set(readFileSync(PROGRAM, 'utf8').match(/(?<=\b(c|queue)\.)\w+/g));
    const types = exported.filter(({ isValue }) => !isValue).map(({ name }) => name);
    expect(types.length).toBeGreaterThan(100);
    expect(types.filter((name) => !used.has(name))).toEqual([]);
  });

  it('still compiles', () => expect(now.errorsIn(PROGRAM)).toEqual([]));
});

describe('the types', () => {
  it('keep every released export, with its keys', () => expect(now.errorsIn(COMPARISON)).toEqual([]));

  it('narrow a result on its status', () => expect(now.errorsIn(NARROWING)).toEqual([]));
});
