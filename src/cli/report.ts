import { basename } from 'node:path';
import type { Command } from 'commander';
import { writeWhole } from '../base/files.js';
import { optionError } from '../base/options.js';
import type { ReportOptions } from '../report/render.js';
import { number, withLimitFlags, withRunFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { printable } from './output.js';
import { runOperation } from './runner.js';
import { readTrafficFiles, withTrafficFlag, type TrafficFlags } from './simulate-flags.js';
import { headline } from './wording.js';

type ReportFlags = InputFlags & TrafficFlags & Omit<ReportOptions, 'traffic'> & { output: string };

export function addReport(program: Command): void {
  const command = withInput(program.command('report').description('write an HTML page with a map and the weak spots'))
    .requiredOption('-o, --output <file>', 'the HTML file to write; - is standard output')
    .option('--title <text>', "the page's heading (default: the network's name)")
    .option('-k, --failures <k>', 'how many risks may fail together (default: as in the saved result, or 1)', number)
    .option('--risks <kinds>', 'what can fail, of fibers,groups,sites (default: as in the saved result)');
  withRunFlags(withLimitFlags(withTrafficFlag(command))).action(async (file: string, flags: ReportFlags) => {
    const [network, { output, ...options }] = readInput(file, flags);
    // Other commands write their JSON with -o, often over the input.
    if (/\.json$/i.test(output)) throw optionError('output', 'an HTML file, such as report.html', output);
    const traffic = flags.traffic && readTrafficFiles(file, network, flags);
    const title = options.title ?? (network.document.name || (file === '-' ? undefined : basename(file)));
    const { html, headline: verdict } = await runOperation('buildReport', network, { ...options, title, traffic });
    if (output === '-') return void process.stdout.write(html);
    writeWhole(output, html);
    const lines = [headline(network.document, file), `${verdict.title.toLowerCase()}: ${verdict.sentence}`];
    process.stdout.write(printable([...lines, `Wrote ${output}.`, ''].join('\n')));
  });
}
