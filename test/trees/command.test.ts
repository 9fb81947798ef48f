import { describe, expect, it } from 'vitest';
import { loadNetwork, protectionTreesSync } from '../../src/index.js';
import { crosslayer, EXAMPLE, scratchFolder } from '../support/cli.js';

const scratch = scratchFolder();

describe('trees --check', () => {
  const file = scratch('certified.json', protectionTreesSync(loadNetwork(EXAMPLE)));
  const check = (...flags: string[]) => crosslayer(['trees', file, '--check', ...flags]);

  it('says what the trees were held to', () => {
    const { status, json } = check('--json');
    expect([status, json()]).toMatchObject([0, { valid: true, failures: 1, risks: ['fibers'] }]);
  });

  it('counts the unprotected scenarios that it does not show', () => {
    const { status, stdout } = check('--failures', '2');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^not valid: .* up to 2 fibers\.\n( {2}no tree .*\n){12} {2}and \d+ more\n$/);
  });

  it('refuses a time limit, which it would not keep', () => {
    expect(check('--time-limit', '1').status).toBe(2);
  });
});
