import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Validator } from '@cfworker/json-schema';
import { expect, it } from 'vitest';
import { jsonSchemaText } from '../../scripts/json-schema.js';
import { loadNetwork, mapSync } from '../../src/index.js';
import { checkShape } from '../../src/network/schema.js';
import { EXAMPLE } from '../support/cli.js';

const text = readFileSync(createRequire(import.meta.url).resolve('crosslayer/schema.json'), 'utf8');
const validator = new Validator(JSON.parse(text), '7');

const FULL = {
  version: 1,
  name: 'every key',
  physical: {
    nodes: [{ id: 'A', label: 'Aachen', lon: 6, lat: 50, x: 1, y: 2, unavailability: 0.1 }],
    links: [{ id: 'f', source: 'A', target: 'B', length: 2, capacity: 3, wavelengths: 4, unavailability: 0.1 }],
  },
  logical: {
    nodes: ['A', { id: 'B' }],
    links: [
      { id: 'l', source: 'A', target: 'B', demand: 1, route: ['f'], pinned: true, added: false, alpha: 1, beta: 0 },
    ],
  },
  riskGroups: [{ id: 'g', links: ['f'], unavailability: 0.1 }],
  own: { key: 1 },
};
const VALUES = [undefined, null, true, '', 'text', -181, -91, -1, 0, 0.5, 1, 2, 91, 361, 1e19, [], ['f'], [[]], {}];

/** The value with each of its parts in turn removed, or replaced by each of VALUES. */
function* mutations(value: unknown): Generator<unknown> {
  yield* VALUES;
  if (typeof value !== 'object' || value === null) return;
  for (const [key, part] of Object.entries(value)) {
    for (const changed of mutations(part)) yield Object.assign(structuredClone(value), { [key]: changed });
  }
}

function accepted(document: unknown) {
  try {
    checkShape(document);
    return true;
  } catch {
    return false;
  }
}

it('is current (npm run schema writes it)', () => {
  expect(text).toBe(jsonSchemaText());
});

it('accepts what crosslayer reads and writes', () => {
  const written = JSON.parse(JSON.stringify(mapSync(loadNetwork(EXAMPLE))));
  for (const document of [FULL, JSON.parse(readFileSync(EXAMPLE, 'utf8')), written]) {
    expect(validator.validate(document).errors).toEqual([]);
  }
});

it('agrees with the validator on every change to one value', () => {
  const samples = [...mutations(FULL)].map((sample) => JSON.parse(JSON.stringify(sample ?? null)));
  expect(samples.filter((sample) => validator.validate(sample).valid !== accepted(sample))).toEqual([]);
  expect(samples.filter(accepted).length).toBeGreaterThan(200);
  expect(samples.filter((sample) => !accepted(sample)).length).toBeGreaterThan(200);
});

it('describes the limits on a link, and lets a value of another shape pass', () => {
  const { properties } = JSON.parse(text).properties.logical.anyOf[0].properties.links.items;
  expect([properties.maxLength.anyOf[0].type, properties.avoid.anyOf[0].type]).toEqual(['number', 'array']);
  for (const value of VALUES.slice(1)) {
    const links = [{ source: 'A', target: 'B', maxLength: value, avoid: value, diverse: value }];
    expect(validator.validate({ ...FULL, logical: { links } }).errors).toEqual([]);
  }
});
