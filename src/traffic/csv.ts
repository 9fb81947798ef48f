import { checkChoice, optionError, refuseOption } from '../base/options.js';
import { listCell, toCsv, type Cell } from '../formats/csv-text.js';
import type { RiskName } from '../network/risks.js';
import type { Simulation } from './result.js';

/** A table of a {@link Simulation}: its `links`, its `worst` scenarios or its `demands`. */
export type SimulationTable = 'links' | 'scenarios' | 'demands';

const ids = (risks: readonly RiskName[] = []): string => listCell(risks.map(({ id }) => id));

const ROWS: Record<SimulationTable, (simulation: Simulation) => Cell[][]> = {
  links: ({ links }) => [
    ['link', 'capacity', 'load', 'peak', 'utilization', 'peak_when_lost', 'matrix'],
    ...links.map((one) => [one.id, one.capacity, one.load, one.peak, one.utilization, ids(one.cause), one.matrix]),
  ],
  scenarios: ({ worst }) => [
    ['failed', 'lost', 'busiest_link', 'utilization', 'overloaded_links', 'matrix'],
    ...worst.map((one) => [ids(one.risks), one.lost, one.link, one.utilization, one.overloaded, one.matrix]),
  ],
  demands: ({ demands = refuseOption('The table of demands needs a simulation with the option paths') }) => [
    'source target amount length delay_ms worst_length worst_delay_ms worst_when_lost no_path_when_lost'.split(' '),
    ...demands.map(({ source, target, amount, length, delay, worstLength, worstDelay, cause, lostIn }) => {
      return [source, target, amount, length, delay, worstLength, worstDelay, ids(cause), ids(lostIn)];
    }),
  ],
};

/**
 * One table of a simulation as CSV.
 *
 * @example
 * ```ts
 * const routed = mapSync(generateNetwork({ plant: 'mesh', sites: 30, routers: 12, traffic: 1000 }));
 * console.log(simulationToCsv(simulateSync(routed)));
 * ```
 */
export function simulationToCsv(simulation: Simulation, table: SimulationTable = 'links'): string {
  const { links, worst } = (simulation as Partial<Simulation> | undefined) ?? {};
  if (!Array.isArray(links) || !Array.isArray(worst))
    throw optionError('simulation', 'a result of simulate', simulation);
  const rows = ROWS[checkChoice('table', table, ['links', 'scenarios', 'demands'])](simulation);
  const hasOneMatrix = rows[0].at(-1) === 'matrix' && links.every(({ matrix }) => matrix === undefined);
  return toCsv(hasOneMatrix ? rows.map((row) => row.slice(0, -1)) : rows);
}
