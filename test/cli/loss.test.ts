import { expect, it } from 'vitest';
import { loadNetwork, mapSync, provisionSync, renderReport, verifySync } from '../../src/index.js';
import { crosslayer, scratchFolder } from '../support/cli.js';

const FILE = 'examples/spur.json';
const scratch = scratchFolder();

it('says how bad it is, how much is avoidable and what to run next, in labels', () => {
  const { status, stdout } = crosslayer(['map', FILE]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/Loss: 11 router pairs[^]*1 \(9%\)[^]*proven[^]*--avoidable-only --augment[^]*upgrade/);
  expect(stdout).toContain('fiber Trondheim - Bodø (f4)');
});

it('passes a plant-limited network with exit code 0, and only with the flag', () => {
  const mapped = crosslayer(['map', FILE, '--avoidable-only', '--augment', '--json']);
  const { result } = JSON.parse(mapped.stdout);
  expect([mapped.status, result]).toMatchObject([0, { status: 'plant-limited', loss: { total: 10, plant: 10 } }]);
  const verified = crosslayer(['verify', scratch('mended.json', mapped.stdout), '--avoidable-only']);
  expect([verified.status, verified.stdout]).toEqual([0, expect.stringContaining('plant-limited:')]);
  expect(verifySync(JSON.parse(mapped.stdout)).valid).toBe(false);
});

it.each(['heuristic', 'exact', 'benders', 'widest-path'])(
  'provisions by the method %s with only plant loss',
  (method) => {
    const document = loadNetwork(FILE);
    for (const link of document.logical.links) link.demand = 10;
    for (const fiber of document.physical.links) fiber.capacity = 25;
    const options = { method, avoidableOnly: true };
    expect(provisionSync(document, options).result.status).toBe('infeasible');
    const planned = provisionSync(document, { ...options, augment: true });
    expect(planned.result).toMatchObject({
      status: 'plant-limited',
      added: ['added-1'],
      loss: { total: 10, plant: 10 },
    });
    expect(verifySync(planned, { avoidableOnly: true })).toMatchObject({ valid: true, plan: { valid: true } });
    expect(provisionSync(planned, options).result.status).toBe('plant-limited');
    expect(provisionSync(planned).result.status).toBe('infeasible');
  },
);

it('puts the loss and the next steps in the verdict of the report', () => {
  const verdictOf = (options) =>
    /<section id="verdict"[^]*?<\/section>/.exec(renderReport(mapSync(loadNetwork(FILE), options)))[0];
  expect(verdictOf({})).toMatch(/Not survivable[^]*11 router pairs[^]*1 \(9%\)[^]*--avoidable-only --augment/);
  expect(verdictOf({ avoidableOnly: true, augment: true })).toMatch(
    /Plant-limited[^]*None of it is avoidable[^]*upgrade/,
  );
});
