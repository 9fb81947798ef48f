import { Command } from 'commander';
import { describe, expect, it, vi } from 'vitest';
import { addAvailability } from '../../src/cli/availability.js';
import { addWeakness } from '../../src/cli/weakness.js';
import { mapSync } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { sketch } from '../support/documents.js';

const scratch = scratchFolder();
const routed = (name, fibers, links) => scratch(name, mapSync(sketch(fibers, links), { algorithm: 'shortest-path' }));
const spur = routed('spur.json', 'A-B:100 B-C:100 C-A:100 C-D:1000', 'A-B B-C C-A C-D');
const triangle = routed('triangle.json', 'A-B B-C C-A', 'A-B B-C C-A');
const apart = routed('apart.json', 'A-B:1 B-C:1 C-D:1', 'A-B C-D');

/** All that a command prints, on both streams. */
async function printed(...args) {
  let text = '';
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockImplementation((more) => Boolean((text += String(more)))),
  );
  try {
    const program = new Command().exitOverride();
    for (const add of [addWeakness, addAvailability]) add(program);
    await program.parseAsync(args, { from: 'user' });
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return text;
}

describe('the weakness command', () => {
  it('names the worst risk and link first', async () => {
    const text = await printed('weakness', spur, '-k', '2');
    expect(text).toMatch(
      /cut is 1: .*\nLoss: 3 [^]*1 minimal fatal set of 1 risk:\n.*cuts off router D: 3 .*\n3 minimal fatal sets/,
    );
    expect(text).toMatch(/avoidable\n {2}fiber C - D \(f3\) +1 +0 +3 +0\n[^]*sets of 2\n {2}C - D \(l3\) +1 +0\n/);
  });

  it('explains a cut of none and of 0, and gives the cut alone', async () => {
    expect(await printed('weakness', triangle, '--risks', 'sites')).toContain('No loss of sites, however many');
    expect(await printed('weakness', apart)).toMatch(/apart already[^]*even with no failure/);
    expect(JSON.parse(await printed('weakness', triangle, '--cut', '--json'))).toEqual({
      cut: { size: 2, witness: expect.objectContaining({ routers: [expect.any(String)] }) },
    });
    await expect(printed('weakness', triangle, '--cut', '-k', '2')).rejects.toThrow(
      '--failures has no meaning with --cut',
    );
  });
});

describe('the availability command', () => {
  it('gives minutes a year, the chief cause and what it assumed', async () => {
    const text = await printed('availability', spur, '--cut-rate', '1', '--repair-hours', '2');
    expect(text).toMatch(
      /about 119\.97 minutes a year: availability 99\.9772%[^]*\(f3\) +100\.0%[^]*minutes a year\n {2}D +119\.\d+\n[^]*2 hours/,
    );
  });

  it('claims no estimate without a sample, and warns of missing lengths', async () => {
    const text = await printed('availability', triangle, '-k', '1', '--samples', '0');
    expect(text).toMatch(/1 km stands in for the length of 3 fibers[^]*split for at most/);
  });

  it('explains certainty either way', async () => {
    expect(await printed('availability', spur, '--cut-rate', '0')).toContain(
      'Nothing that can fail splits the routers.',
    );
    expect(await printed('availability', apart)).toContain('525,960 minutes a year: availability 0%');
  });
});
