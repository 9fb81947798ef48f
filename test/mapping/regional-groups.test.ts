import { expect, it } from 'vitest';
import { generateLayer, loadNetwork, mapSync } from '../../src/index.js';
import { survives } from '../support/brute-force.js';
import { describeShared, sharedPath } from '../support/shared.js';

describeShared('regional risk groups', () => {
  it('auto agrees with exact on feasibility', () => {
    const plants = ['16_optic_pan_eu', '28_optic_eu'].map((name) => loadNetwork(sharedPath(`data/srlg/${name}.lgf`)));
    const answers = new Set();
    for (let seed = 1; seed <= 12; seed++) {
      const plant = plants[seed > 3 ? 1 : 0];
      const routers = 4 + (seed % 3);
      const document = generateLayer(plant, {
        layer: seed % 4 < 2 ? 'near' : 'far',
        routers,
        links: routers + (seed % 2) * (routers - 2),
        seed,
      });
      // A group that holds all the fibers of a router rules out every routing, so most layers go without.
      const ends = new Set(document.logical.links.flatMap(({ source, target }) => [source, target]));
      const isolates = ({ links }, site) =>
        plant.physical.links.every(({ id, source, target }) => links.includes(id) || ![source, target].includes(site));
      if (seed > 1) document.riskGroups = document.riskGroups.filter((g) => ![...ends].some((end) => isolates(g, end)));
      const auto = mapSync(document);
      // A cold start keeps the search, which auto relies on, out of the exact answer.
      const exact = mapSync(document, { algorithm: 'exact', cold: true, gap: 1 });
      expect(auto.result.status, `seed ${seed}`).toBe(exact.result.status);
      expect(survives(auto)).toBe(exact.result.status === 'survivable');
      answers.add(auto.result.conflict?.reason ?? auto.result.status);
    }
    expect([...answers].sort()).toEqual(['competing-links', 'physical-cut', 'survivable']);
  });
});
