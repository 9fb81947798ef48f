// What p-cycles and ring covers reach beside their bounds, and how close `assign` comes to the fullest fiber's load.
import { assignSync, generateNetwork, mapSync, provisionSync, type NetworkDocument } from '../src/index.js';
import { known, routedCases, worldCase } from './support/cases.js';
import { figure, printTable, timeCpu } from './support/measure.js';

/** Routed, with demands of 10 to 100. Each fiber has `headroom` times its load as its capacity. */
export function loadedCase(document: NetworkDocument, headroom: number): NetworkDocument {
  const routed = mapSync(document, { algorithm: 'search' });
  const load = new Map<string, number>();
  routed.logical.links.forEach((link, at) => {
    link.demand = 10 * (1 + ((7 * at) % 10));
    for (const fiber of link.route ?? []) load.set(fiber, (load.get(fiber) ?? 0) + link.demand);
  });
  for (const fiber of routed.physical.links) fiber.capacity = Math.round(headroom * (load.get(fiber.id) ?? 0));
  return routed;
}

export function benchCycles(): void {
  const generated = [1, 1.5].flatMap((headroom) =>
    (['mesh', 'harary'] as const).map((plant) => ({
      name: `${plant}-100, capacity ${headroom} x load`,
      document: loadedCase(generateNetwork({ plant, sites: 100, routers: 50, layer: 'far' }), headroom),
    })),
  );
  const rows = [...(known('capacity/') ?? []), ...generated].map(({ name, document }) => {
    const { seconds, result } = timeCpu(() => provisionSync(document, { goal: 'spare', compare: true }).result);
    const covers = [result.protection?.pCycles, result.protection?.ringCover];
    const cells = covers.flatMap((cover) => [cover?.total, cover && 100 * (1 - cover.bound / cover.total)]);
    return [name, ...[...cells, seconds].map(figure)];
  });
  printTable('provision --compare', [['case', 'p-cycles', 'gap %', 'rings', 'gap %', 'CPU s'], ...rows]);
}

export function benchAssign(): void {
  const world = worldCase();
  const cases = [...routedCases(), { ...world, document: mapSync(world.document, { algorithm: 'search' }) }];
  const rows = cases.flatMap(({ name, document }) => {
    const longest = document.physical.links.reduce((most, { length = 1 }) => Math.max(most, length), 0);
    return [undefined, Math.ceil(2 * longest)].map((reach) => {
      const { seconds, result } = timeCpu(() => assignSync(document, { reach }).result);
      return [name, ...[reach, result.load, result.lowerBound, result.used, result.regenerators, seconds].map(figure)];
    });
  });
  printTable('assign', [['case', 'reach', 'load', 'bound', 'used', 'regenerators', 'CPU s'], ...rows]);
}
