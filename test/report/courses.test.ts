import { describe, expect, it } from 'vitest';
import { renderReport } from '../../src/index.js';
import { fiberCurves, middleOf, nearestEdge, pointsOf } from '../../src/report/browser/curves.js';
import { simplify } from '../../src/report/simplify.js';
import { dataOf } from './support.js';

const plant = (places, geometry?) => ({
  physical: {
    nodes: Object.entries(places).map(([id, [lon, lat]]) => ({ id, lon, lat })),
    links: [{ source: 'A', target: 'B', geometry }],
  },
});

function isOnLand({ x, y, backdrop }, site) {
  const crossings = backdrop.land.map(pointsOf).flatMap((ring) =>
    ring.filter(([ax, ay], at) => {
      const [bx, by] = ring[(at + 1) % ring.length];
      return ay > y[site] !== by > y[site] && x[site] < ax + ((y[site] - ay) / (by - ay)) * (bx - ax);
    }),
  );
  return crossings.length % 2 === 1;
}

describe('the map', () => {
  it('draws a fiber along its course, where it can be clicked', () => {
    const html = renderReport(
      plant({ A: [30, 0], B: [38, 0], Bend: [34, 4] }, [
        [30, 0],
        [32, 2],
        [34, 4],
        [38, 0],
      ]),
    );
    const { layout, fibers } = dataOf(html);
    const [a, b, bend] = layout.x.map((x, site) => [x, layout.y[site]]);
    expect(pointsOf(layout.courses[0])).toEqual([a, bend, b]);
    const curves = fiberCurves(layout, fibers);
    expect(middleOf(curves[0], layout)).toEqual(bend.map((value) => expect.closeTo(value, 1)));
    expect([bend, [bend[0], a[1]]].map((point) => nearestEdge(curves, point, 1))).toEqual([0, undefined]);
    expect(layout.backdrop.borders.length).toBeGreaterThan(5);
    expect(html).toContain('Natural Earth');
    expect(html.length).toBeLessThan(200_000);
  });

  it.each([
    ['Africa', { A: [36.8, -1.3], B: [32, 5], Sea: [43, -4] }],
    ['the antimeridian', { A: [170, 66], B: [-177, 67], Sea: [-179, 60] }],
    ['the whole earth', { A: [-100, 40], B: [100, -80], Sea: [-30, 0] }],
  ])('puts land and sea where they are, around %s', (_, places) => {
    const { layout } = dataOf(renderReport(plant(places)));
    expect([0, 1, 2].map((site) => isOnLand(layout, site))).toEqual([true, true, false]);
  });

  it('has no coasts in a plane', () => {
    const nodes = [
      { id: 'A', x: 30, y: 0 },
      { id: 'B', x: 38, y: 5 },
    ];
    expect(renderReport({ physical: { nodes, links: [] } })).not.toContain('Natural Earth');
  });

  it('thins lines to a budget, and keeps their ends and widest bends', () => {
    const line = [0, 1, 0, 9, 0, 2, 0].map((y, at) => ({ x: 100 * at, y }));
    expect(simplify([line], 0.01, 100)).toEqual([line]);
    expect(simplify([line], 0.01, 2)).toEqual([[line[0], line[3], line[6]]]);
  });
});
