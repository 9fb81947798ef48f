import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CrosslayerError } from '../../src/base/errors.js';
import { fixture, fixturePath, read } from './support.js';

const SPLICES = [
  ...'[](){}<>"\\#@,;\n\0',
  '',
  '-1',
  '1e999',
  'null',
  '[]',
  '{}',
  'true',
  '__proto__',
  'constructor',
  '&#x110000;',
  'ZRH',
  'f1',
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.option(fc.constantFrom(...SPLICES), { freq: 2 })), {
  minLength: 1,
  maxLength: 3,
});

/** Replaces tokens, by a troublesome one or by another from the same file, so that many mutants still parse. */
function mutate(text: string, changes: [number, number, string | null][]) {
  const tokens = text.match(/"[^"\n]*"|[\p{L}\d.]+|\s+|./gu)!;
  for (const [at, from, splice] of changes) tokens[at % tokens.length] = splice ?? tokens[from % tokens.length];
  return tokens.join('');
}

const plant = fixture('document.json');

it.each(readdirSync(fixturePath('')))('mutants of %s end in a result or a typed error', { timeout: 60_000 }, (file) => {
  const text = fixture(file);
  let refusals = 0;
  const property = fc.property(edits, fc.constantFrom('plant', 'logical', 'riskGroups'), (changes, role) => {
    const mutant = mutate(text, changes);
    try {
      read(role === 'plant' ? mutant : plant, role === 'plant' ? {} : { [role]: mutant });
    } catch (error) {
      if (!(error instanceof CrosslayerError)) throw error;
      expect(error.message).toMatch(/^(?:input|logical|riskGroups): /);
      refusals++;
    }
  });
  const numRuns = Number(process.env.MUTANTS ?? 150);
  fc.assert(property, { numRuns, seed: 1, unbiased: true });
  expect(refusals).toBeGreaterThan(0);
  expect(refusals).toBeLessThan(numRuns);
});
