// How close the heuristics come to the exact methods, on generated networks too large for brute force.
import { describe, expect, it } from 'vitest';
import { generateNetwork, mapSync, provisionSync } from '../src/index.js';

const SEEDS = [1, 2, 3, 4, 5, 6];
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const mesh = (seed, shape = {}) =>
  generateNetwork({
    plant: 'mesh',
    sites: 40,
    routers: 20,
    links: 32,
    layer: seed % 2 ? 'far' : 'near',
    seed,
    ...shape,
  });

describe('the quality of answers', () => {
  it.each([
    ['without limits', {}],
    ['under a stretch cap', { objective: 'length', maxStretch: 4 }],
  ])('of map and its bound is close to the optimum %s', (_, options) => {
    const gaps = SEEDS.flatMap((seed) => {
      const [auto, exact] = ['auto', 'exact'].map(
        (algorithm) => mapSync(mesh(seed), { ...options, algorithm, bound: true }).result,
      );
      expect(auto.status).toBe(exact.status);
      if (exact.status !== 'survivable') return [];
      expect(auto.lowerBound).toBeLessThanOrEqual(exact.length * (1 + 1e-9));
      return [{ above: auto.length / exact.length - 1, below: 1 - auto.lowerBound / exact.length }];
    });
    expect(gaps.length).toBeGreaterThan(2);
    expect(mean(gaps.map(({ above }) => above))).toBeLessThan(0.002);
    expect(mean(gaps.map(({ below }) => below))).toBeLessThan(0.01);
  });

  it('of the search is within 1% of its bound on a large plant', () => {
    const { result } = mapSync(generateNetwork({ plant: 'mesh', sites: 320, routers: 80, links: 180 }), {
      algorithm: 'search',
      bound: true,
    });
    expect(result.status).toBe('survivable');
    expect(result.length / result.lowerBound).toBeLessThan(1.01);
  });

  it('of the spare heuristic is within 5% of the least on average', () => {
    const gaps = SEEDS.slice(0, 3).map((seed) => {
      const routed = mapSync(mesh(seed, { sites: 12, routers: 6, links: 10, demands: [10, 100] }), { augment: true });
      for (const fiber of routed.physical.links) fiber.capacity = 100;
      const [quick, exact] = ['heuristic', 'exact'].map(
        (method) => provisionSync(routed, { goal: 'spare', method }).result.spare.total,
      );
      return quick / exact - 1;
    });
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0);
    expect(mean(gaps)).toBeLessThan(0.05);
  });
});
