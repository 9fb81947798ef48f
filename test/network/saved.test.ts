import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkProtectionTrees, loadNetwork, verifySync } from '../../src/index.js';
import { ROOT } from '../support/cli.js';

// Each file is what a command wrote in the format version that its name starts with. Never rewrite one.
const FOLDER = join(ROOT, 'test', 'fixtures', 'saved');

describe('documents that a release saved', () => {
  it.each(readdirSync(FOLDER))('open whole, and still verify: %s', (name) => {
    const document = loadNetwork(join(FOLDER, name));
    expect(document).toEqual(JSON.parse(readFileSync(join(FOLDER, name), 'utf8')));
    expect(verifySync(document).survivable).toBe(true);
  });

  it('keep their plan and their trees valid', () => {
    expect(verifySync(loadNetwork(join(FOLDER, '1-provision.json'))).plan.valid).toBe(true);
    const certified = loadNetwork(join(FOLDER, '1-trees.json'));
    expect(checkProtectionTrees(certified, certified.result.trees).valid).toBe(true);
  });
});
