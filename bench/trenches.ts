import { range } from '../src/base/lists.js';
import { Random } from '../src/base/random.js';
import { formatNumber } from '../src/base/text.js';
import { parseNetwork, sharedTrenchesSync, type DocumentInput } from '../src/index.js';
import { assertAgrees, figure, printTable, timeCpu } from './support/measure.js';

const FIBERS = 5000;
const POINTS = 200;
const SIDE = 50;

/**
 * A grid of sites a quarter of a degree apart, across the antimeridian. Each winding road leads up to `reach` sites
 * away, and holds `abreast` fibers 5 m apart.
 */
function plant(abreast: number, reach: number): DocumentInput {
  const random = new Random(1);
  const nodes = range(SIDE ** 2).map((at) => ({
    id: `s${at}`,
    lon: 174 + (at % SIDE) / 4,
    lat: Math.floor(at / SIDE) / 4 - 45,
  }));
  const links = range(FIBERS / abreast).flatMap(() => {
    const [east, north] = [1 + random.below(reach), random.below(reach + 1)];
    const start = random.below(SIDE - east) + SIDE * random.below(SIDE - north);
    const [from, to] = [nodes[start], nodes[start + east + SIDE * north]];
    const [waves, swing] = [1 + random.below(6), (random.below(2001) - 1000) / 20_000];
    return range(abreast).map((lane) => ({
      source: from.id,
      target: to.id,
      geometry: range(POINTS).map((point) => {
        const share = point / (POINTS - 1);
        const aside = swing * Math.sin(Math.PI * waves * share) + (5 * lane) / 111_195;
        const lon = from.lon + share * (to.lon - from.lon);
        return [lon > 180 ? lon - 360 : lon, from.lat + share * (to.lat - from.lat) + aside];
      }),
    }));
  });
  return { physical: { nodes, links } };
}

export function benchTrenches(): void {
  const plants = { 'a fiber a road': [1, 2], 'five fibers a road': [5, 2], 'long roads that cross': [1, 12] };
  const rows = Object.entries(plants).map(([name, [abreast, reach]]) => {
    const text = JSON.stringify(plant(abreast, reach));
    const read = timeCpu(() => parseNetwork(text));
    const { seconds, result } = timeCpu(() => sharedTrenchesSync(read.result, { sharedWithin: 50 }));
    const grouped = new Set(result.flatMap(({ links }) => links)).size;
    assertAgrees(abreast === 1 || grouped === FIBERS, 'fibers that were laid in one road are in no group');
    return [name, formatNumber(result.length), figure(read.seconds), figure(seconds), figure(seconds / read.seconds)];
  });
  const title = `Shared trenches within 50 m, among ${formatNumber(FIBERS)} fibers of ${POINTS} points (CPU seconds)`;
  printTable(title, [['plant', 'groups', 'reading', 'search', 'ratio'], ...rows]);
}
