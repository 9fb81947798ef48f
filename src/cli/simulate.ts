import type { Command } from 'commander';
import { writeWhole } from '../base/files.js';
import { simulationToCsv } from '../traffic/csv.js';
import type { SimulateOptions } from '../traffic/result.js';
import { number, withFailureFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit, EXIT, warn } from './output.js';
import { runOperation } from './runner.js';
import { readTrafficFiles, withDownFlag, withTrafficFlag, type TrafficFlags } from './simulate-flags.js';
import { simulationLines } from './simulate-summary.js';
import { headline } from './wording.js';

type SimulateFlags = InputFlags & OutputFlags & TrafficFlags & Omit<SimulateOptions, 'traffic'> & CsvFlags;
type CsvFlags = Partial<Record<'csv' | 'scenariosCsv' | 'demandsCsv', string>>;

const NOTE = `
It exits with 1 if traffic is lost or a link passes --max-utilization.`;

export function addSimulate(program: Command): void {
  const command = withInput(program.command('simulate').description('find out whether traffic fits after a failure'));
  withDownFlag(withTrafficFlag(command))
    .option('--max-utilization <share>', 'the share of its capacity that a link may carry (default: 1)', number)
    .option('--size', 'give each link the capacity that it needs, also as its demand for provision')
    .option('--module <capacity>', 'with --size: capacity comes in steps of this much', number)
    .option('--paths', "find each demand's longest path, and its delay")
    .option('--examples <n>', 'how many of the worst scenarios to describe (default: 5, and 10 in files)', number)
    .option('--csv <file>', "write each link's load, peak and cause to a CSV file")
    .option('--scenarios-csv <file>', 'write the worst scenarios to a CSV file')
    .option('--demands-csv <file>', "write each demand's longest path and delay to a CSV file")
    .addHelpText('after', NOTE);
  withOutputFlags(withRunFlags(withFailureFlags(command))).action(async (file: string, flags: SimulateFlags) => {
    const [network, { json, output, csv, scenariosCsv, demandsCsv, traffic: files, ...options }] = readInput(
      file,
      flags,
    );
    const traffic = readTrafficFiles(file, network, flags);
    const paths = options.paths ?? demandsCsv !== undefined;
    const answer = await runOperation('simulate', network, { ...options, traffic, paths });
    const simulation = 'physical' in answer ? answer.result : answer;
    if (simulation.note) warn(simulation.note);
    const tables = Object.entries({ links: csv, scenarios: scenariosCsv, demands: demandsCsv } as const);
    const written = tables.flatMap(([table, path]) => {
      if (path !== undefined) writeWhole(path, simulationToCsv(simulation, table as 'links' | 'scenarios' | 'demands'));
      return path === undefined ? [] : [`Wrote ${path}.`];
    });
    emit(answer, { json, output }, () => [
      headline(network.document, file),
      ...simulationLines(network, simulation, { ...options, files }),
      ...(options.size && output === undefined ? ['Nothing was saved: add -o FILE to get the sized document.'] : []),
      ...written,
    ]);
    process.exitCode = simulation.fits ? 0 : EXIT.infeasible;
  });
}
