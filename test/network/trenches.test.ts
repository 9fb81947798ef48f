import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mapSync, sharedTrenchesSync } from '../../src/index.js';
import { Arcs } from '../../src/network/trenches/arcs.js';
import { stretchesBeside } from '../../src/network/trenches/beside.js';

const R = 6_371_000;
const RAD = Math.PI / 180;

/** Meters east and north of a center, as degrees. */
function onEarth([lon, lat], [east, north]) {
  const [arc, bearing] = [Math.hypot(east, north) / R, Math.atan2(east, north)];
  const sine = Math.sin(lat * RAD) * Math.cos(arc) + Math.cos(lat * RAD) * Math.sin(arc) * Math.cos(bearing);
  const turn = Math.atan2(
    Math.sin(bearing) * Math.sin(arc) * Math.cos(lat * RAD),
    Math.cos(arc) - Math.sin(lat * RAD) * sine,
  );
  return [((lon + turn / RAD + 540) % 360) - 180, Math.asin(sine) / RAD];
}

function plant(lines, center = [10, 50]) {
  const links = lines.map((line, at) => ({
    id: 'abcdef'[at],
    source: 'A',
    target: 'B',
    geometry: line.map((point) => onEarth(center, point)),
  }));
  return { physical: { nodes: [{ id: 'A' }, { id: 'B' }], links } };
}

const line = (text: string) => text.split(' ').map((point) => point.split(',').map(Number));
const find = (lines: string[], options = {}) =>
  sharedTrenchesSync(plant(lines.map(line)), { sharedWithin: 50, ...options });
const members = (trenches) => trenches.map(({ links }) => links.join(''));

/** Walks one line meter by meter in the plane that it was drawn in, and measures to every segment of the other. */
function bruteRuns(own, other, reach) {
  const runs: number[][] = [];
  let [walked, open] = [0, false];
  for (let at = 1; at < own.length; at++) {
    const [[ax, ay], [bx, by]] = [own[at - 1], own[at]];
    const length = Math.hypot(bx - ax, by - ay);
    for (let step = 0; step < length; step++) {
      const [x, y] = [ax + ((bx - ax) * step) / length, ay + ((by - ay) * step) / length];
      const near = other.some(([qx, qy], next) => {
        const [px, py] = other[Math.max(0, next - 1)];
        const t = Math.max(
          0,
          Math.min(1, ((x - px) * (qx - px) + (y - py) * (qy - py)) / ((qx - px) ** 2 + (qy - py) ** 2 || 1)),
        );
        return (x - px - t * (qx - px)) ** 2 + (y - py - t * (qy - py)) ** 2 <= reach ** 2;
      });
      if (near && !open) runs.push([walked + step, 0]);
      if (near) runs[runs.length - 1][1] = walked + step;
      open = near;
    }
    walked += length;
  }
  return runs;
}

const centers = fc.oneof(
  fc.tuple(fc.constantFrom(180, -179.995, 179.99), fc.integer({ min: -80, max: 80 })),
  fc.tuple(fc.integer({ min: -179, max: 179 }), fc.constantFrom(0, 45, -60, 89.995)),
);
const pair = (most: number) => fc.tuple(fc.integer({ min: -most, max: most }), fc.integer({ min: -most, max: most }));
/** Two traces of one road. The second strays from it here and there, and may run backward. */
const traces = fc
  .tuple(
    fc.array(fc.tuple(pair(900), fc.oneof({ arbitrary: pair(25), weight: 5 }, pair(600))), {
      minLength: 2,
      maxLength: 7,
    }),
    fc.boolean(),
  )
  .map(([points, backward]) => {
    const second = points.map(([[x, y], [dx, dy]]) => [x + dx, y + dy]);
    return [points.map(([point]) => point), backward ? second.reverse() : second];
  });

describe('shared trenches', () => {
  it('agree with brute force anywhere on earth', () => {
    let long = 0;
    fc.assert(
      fc.property(centers, traces, fc.integer({ min: 5, max: 60 }), (center, lines, reach) => {
        const document = plant(lines, center);
        const arcs = new Arcs(document.physical.links.map(({ geometry }) => geometry));
        const found = stretchesBeside(arcs, 0, reach / 1000, 0.3).map(({ start, end }) => [1000 * start, 1000 * end]);
        const covers = ([start, end], [from, to]) => start <= from + 1.5 && end >= to - 1.5;
        // Brute force steps over gaps shorter than a meter, so it is run with a little less reach and a little more.
        const [inner, outer] = [reach - 0.6, reach + 0.6].map((meters) => bruteRuns(lines[0], lines[1], meters));
        for (const stretch of found) {
          expect(outer.some((run) => covers(run, stretch))).toBe(true);
          expect(stretch[1] - stretch[0]).toBeGreaterThanOrEqual(299.999);
        }
        const sure = inner.filter(([from, to]) => to - from > Math.max(302, 23 * reach));
        for (const run of sure) expect(found.some((stretch) => covers(stretch, run))).toBe(true);
        const trenches = sharedTrenchesSync(document, { sharedWithin: reach, sharedFor: 300 });
        if (sure.length > 0) expect(members(trenches)).toEqual(['ab']);
        const either = [...outer, ...bruteRuns(lines[1], lines[0], reach + 0.6)];
        if (either.every(([from, to]) => to - from < 298)) expect(trenches).toEqual([]);
        long += sure.length;
      }),
    );
    expect(long).toBeGreaterThan(0);
  });

  it('never come of a crossing or a meeting, however wide the reach', () => {
    fc.assert(
      fc.property(
        centers,
        fc.integer({ min: 6, max: 180 }),
        fc.integer({ min: 1, max: 900 }),
        fc.boolean(),
        (center, angle, reach, meet) => {
          fc.pre(meet || angle < 175);
          const [x, y] = [9000 * Math.cos(angle * RAD), 9000 * Math.sin(angle * RAD)];
          const lines = [
            [
              [meet ? 0 : -9000, 0],
              [9000, 0],
            ],
            [meet ? [0, 0] : [-x, -y], [x, y]],
          ];
          expect(sharedTrenchesSync(plant(lines, center), { sharedWithin: reach, sharedFor: 10 })).toEqual([]);
        },
      ),
    );
  });

  it('say where and for how far', () => {
    const lines = ['0,0 9000,0', '2000,900 2000,30 5000,30 5000,900'];
    const [{ id, length, stretches }, ...rest] = find(lines);
    expect([id, rest]).toEqual(['trench-1', []]);
    expect(length).toBeCloseTo(3.08, 2);
    expect(stretches[0].from[0]).toBeCloseTo(onEarth([10, 50], [1960, 0])[0], 4);
    expect(stretches[0].to[0]).toBeCloseTo(onEarth([10, 50], [5040, 0])[0], 4);
    expect(find(lines, { sharedFor: 3100 })).toEqual([]);
    expect(find(lines, { sharedWithin: 29 })).toEqual([]);
    expect(find(['0,0 600,0', '0,9 600,9'])).toHaveLength(1);
  });

  it('hold all that one cut takes, and no more', () => {
    expect(members(find(['0,0 4000,0', '0,10 4000,10', '4000,20 0,20']))).toEqual(['abc']);
    expect(members(find(['0,0 9000,0', '0,10 4000,10', '4000,20 7000,20']))).toEqual(['ab', 'ac']);
    expect(members(find(['0,0 9000,0', '0,10 9000,10', '4000,20 5000,20']))).toEqual(['ab', 'abc']);
  });

  it('follow the great circle between distant points', () => {
    const courses = ['170,0 -170,0', '179,0.0002 181,0.0002', '-1,0 1,0'].map(line);
    const document = plant(courses);
    document.physical.links.forEach((fiber, at) => (fiber.geometry = courses[at]));
    expect(sharedTrenchesSync(document, { sharedWithin: 30 })).toMatchObject([
      { links: ['a', 'b'], length: expect.closeTo(222.4, 0) },
    ]);
  });

  it('turn a verdict', () => {
    const links = [
      { source: 'A', target: 'B' },
      { source: 'A', target: 'B' },
    ];
    const document = { ...plant(['0,0 4000,0', '0,10 4000,10'].map(line)), logical: { links } };
    const riskGroups = sharedTrenchesSync(document, { sharedWithin: 20 });
    expect([document, { ...document, riskGroups }].map((one) => mapSync(one).result.status)).toEqual([
      'survivable',
      'infeasible',
    ]);
  });

  it('warn of fibers without a course, and refuse to stop halfway', () => {
    const document = plant([line('0,0 1,1')]);
    document.physical.links.push({ id: 'blind', source: 'A', target: 'B', length: 1 });
    const warnings: string[] = [];
    const options = { sharedWithin: 5, onWarning: (message) => warnings.push(message) };
    sharedTrenchesSync(document, options);
    expect(warnings).toEqual([expect.stringContaining('"blind" has no course')]);
    expect(() => sharedTrenchesSync(document, { ...options, timeLimit: 0 })).toThrow(/time limit/);
    expect(() => sharedTrenchesSync(document, { sharedWithin: -1 })).toThrow(/sharedWithin must be/);
  });
});
