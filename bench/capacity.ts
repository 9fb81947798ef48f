// The capacity heuristics beside the exact methods, in CPU time. Alone: tsx bench/capacity.ts [spare demand benders large]
import { fileURLToPath } from 'node:url';
import { range, sum } from '../src/base/lists.js';
import { Random } from '../src/base/random.js';
import { formatNumber } from '../src/base/text.js';
import { TIME_SHARE } from '../src/capacity/routing/stage-one.js';
import { table } from '../src/cli/output.js';
import { createNetwork, generateNetwork, mapSync, provisionSync } from '../src/index.js';
import type { Network, NetworkDocument, Plan, ProvisionOptions } from '../src/index.js';
import { known } from './support/cases.js';
import { timeCpu } from './support/measure.js';

const STAGE_ONE_SECONDS = 20;
const REPEATS = 20;

/** Demands of 10 to 100, and capacities 20 to 150 above the load on the document's routes. */
function withAmounts(document: NetworkDocument): NetworkDocument {
  const routed = mapSync(document);
  const random = new Random(1);
  const load = new Map<string, number>();
  for (const link of routed.logical.links) {
    link.demand = 10 * (1 + random.below(10));
    for (const fiber of link.route ?? []) load.set(fiber, (load.get(fiber) ?? 0) + link.demand);
  }
  for (const fiber of routed.physical.links) fiber.capacity = (load.get(fiber.id) ?? 0) + 10 * (2 + random.below(14));
  return routed;
}

function mesh(sites: number): [string, Network] {
  return [`mesh-${sites}`, createNetwork(withAmounts(generateNetwork({ plant: 'mesh', sites, routers: sites / 2 })))];
}

function smallCases(): [string, Network][] {
  const given = known('capacity/')?.map(({ name, document }): [string, Network] => [name, createNetwork(document)]);
  return given?.sort(([, a], [, b]) => a.layers.plant.nodes - b.layers.plant.nodes) ?? [14, 20, 26].map(mesh);
}

function timed(network: Network, options: ProvisionOptions, repeats = 1): { plan: Plan; ms: number } {
  const { seconds, result } = timeCpu(() => range(repeats).map(() => provisionSync(network, options).result));
  return { plan: result[0], ms: (1000 * seconds) / repeats };
}

function show(title: string, rows: (string | number)[][]): void {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : cell)));
  console.log([title, ...table(cells, 1), ''].join('\n'));
}

function besideExact(goal: 'spare' | 'demand'): void {
  const cases = smallCases();
  const scoreOf = ({ spare, traffic }: Plan): number => (goal === 'spare' ? spare.total : traffic.restored);
  // Neither side should pay for compiling.
  timed(cases[0][1], { goal, method: 'exact' });
  for (const [, network] of cases) timed(network, { goal }, REPEATS);
  const heuristics = cases.map(([, network]) => timed(network, { goal }, REPEATS));
  const exacts = cases.map(([, network]) => timed(network, { goal, method: 'exact' }));
  const rows = cases.map(([name, network], at) => {
    const [exact, heuristic] = [exacts[at], heuristics[at]];
    const widest = timed(network, { goal, method: 'widest-path' }).plan;
    const { protection } = timed(network, { goal, compare: true }).plan;
    const beside =
      goal === 'spare' ? [protection?.shared.total ?? 0, protection?.dedicated.total ?? 0] : [widest.traffic.affected];
    const scores = [exact.plan, heuristic.plan, widest].map(scoreOf);
    return [name, ...scores, ...beside, Math.round(exact.ms), heuristic.ms, Math.round(exact.ms / heuristic.ms)];
  });
  const beside = goal === 'spare' ? ['shared', '1+1'] : ['interrupted'];
  const heading = ['case', 'exact', 'heuristic', 'widest-path', ...beside, 'exact ms', 'heuristic ms', 'ratio'];
  const ratio = Math.round(sum(exacts.map(({ ms }) => ms)) / sum(heuristics.map(({ ms }) => ms)));
  show(
    `${goal === 'spare' ? 'Spare capacity' : 'Traffic restored'} (in all, the heuristic is ${ratio} times as fast)`,
    [heading, ...rows],
  );
}

/** With half the capacity, so that the choice of routes matters. */
function benders(): void {
  const rows = [...[8, 10, 12].map(mesh), ...smallCases()].map(([name, given]) => {
    const document = given.toJSON();
    for (const fiber of document.physical.links) fiber.capacity = (fiber.capacity ?? 0) / 2;
    const network = createNetwork(document);
    const cells = (['exact', 'benders'] as const).flatMap((method) => {
      const [start, stop] = [process.cpuUsage(), new Int32Array(new SharedArrayBuffer(4))];
      let seconds = 0;
      const { objective, bound, rounds } = provisionSync(network, {
        method,
        reroute: true,
        timeLimit: STAGE_ONE_SECONDS / TIME_SHARE,
        stopFlag: stop,
        // Stage 2 is the same for both.
        onProgress: ({ phase }) => {
          if (phase !== 'restore' || Atomics.exchange(stop, 0, 1) === 1) return;
          const { user, system } = process.cpuUsage(start);
          seconds = (user + system) / 1e6;
        },
      }).result;
      return [objective, bound, seconds, ...(method === 'benders' ? [rounds?.length ?? 0] : [])];
    });
    return [name, timed(network, { reroute: true }).plan.objective, ...cells];
  });
  const heading = ['case', 'heuristic', 'monolithic', 'bound', 's', 'Benders', 'bound', 's', 'rounds'];
  show(`Stage 1 at half the capacity: traffic carried, within ${STAGE_ONE_SECONDS} s`, [heading, ...rows]);
}

function large(): void {
  const given = known('large/europe')?.[0];
  const name = given?.name ?? 'mesh-850';
  const document = withAmounts(given?.document ?? generateNetwork({ plant: 'mesh', sites: 850, routers: 300 }));
  const routed = createNetwork(document);
  const random = new Random(2);
  for (const link of document.logical?.links ?? []) delete link.route;
  for (const fiber of document.physical.links) fiber.capacity = 100 * (1 + random.below(6));
  const inputs = { 'routed, with room': routed, 'unrouted, crowded': createNetwork(document) };
  const rows = Object.entries(inputs).flatMap(([input, network]) => {
    return (['spare', 'demand'] as const).map((goal) => {
      const { plan, ms } = timed(network, { goal });
      return [
        `${input}: ${goal}`,
        plan.status,
        plan.objective,
        ms / 1000,
        Math.round(process.resourceUsage().maxRSS / 1024),
      ];
    });
  });
  show(`The heuristic on ${name}`, [['input and goal', 'status', 'objective', 's', 'peak MB so far'], ...rows]);
}

const PARTS = { large, spare: () => besideExact('spare'), demand: () => besideExact('demand'), benders };

export function benchCapacity(wanted: readonly string[] = []): void {
  for (const [name, part] of Object.entries(PARTS)) if (wanted.length === 0 || wanted.includes(name)) part();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) benchCapacity(process.argv.slice(2));
