import { afterAll, expect, it } from 'vitest';
import { closePool, loadNetwork, mapSync, parseNetworkAsync, study, verify, verifySync } from '../../src/index.js';
import { EXAMPLE } from '../support/cli.js';

const routed = mapSync(loadNetwork(EXAMPLE));
afterAll(closePool);

class Settings {
  get failures() {
    return 2;
  }
  describe() {
    return 'two failures';
  }
}

it.each([Object.create({ failures: 2 }), new Settings()])('honors inherited options', async (options) => {
  const result = await verify(routed, options);
  expect(result.survivable).toBe(false);
  expect(result).toEqual(verifySync(routed, options));
});

it('honors them in a reader and in a study', async () => {
  const document = await parseNetworkAsync('from;to;km\nA;B;1,234\n', Object.create({ decimal: 'comma' }));
  expect(document.physical.links[0].length).toBe(1.234);
  const { runs } = await study(Object.create({ instances: [routed], algorithms: ['shortest-path'], seeds: 2 }));
  expect(runs).toHaveLength(2);
});
