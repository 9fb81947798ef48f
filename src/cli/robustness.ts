import type { Command } from 'commander';
import type { AuditOptions } from '../analysis/audit.js';
import { formatNumber, percent, plural } from '../base/text.js';
import { robustnessBounds, type RobustnessBounds } from '../mapping/smart/bounds.js';
import type { SpanningTreeOptions } from '../mapping/smart/options.js';
import type { Robustness } from '../mapping/smart/protected-cuts.js';
import { withFailureFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { idList } from './map-smart.js';
import { emit, table } from './output.js';
import { runOperation } from './runner.js';
import { headline } from './wording.js';

type RobustnessFlags = InputFlags & OutputFlags & AuditOptions & SpanningTreeOptions & { bounds?: boolean };

export function addRobustness(program: Command): void {
  const command = withInput(program.command('robustness').description("count the IP layer's cuts that routes protect"))
    .option('--bounds', 'give the lower bounds for gen-smart instead; they need no routes')
    .option('--tree <links>', 'for --bounds: the spanning tree, as link ids with commas', idList);
  withOutputFlags(withRunFlags(withFailureFlags(command))).action(async (file: string, flags: RobustnessFlags) => {
    const [network, { json, output, bounds, ...options }] = readInput(file, flags);
    const unused = Object.keys(options).find((name) => (name === 'tree') !== Boolean(bounds));
    if (unused) command.error(`error: ${unused} has no meaning ${bounds ? 'with' : 'without'} --bounds. Leave it out.`);
    const result = bounds ? robustnessBounds(network, options) : await runOperation('robustness', network, options);
    emit(result, { json, output }, () => [
      headline(network.document, file),
      ...('bounds' in result ? boundLines(result) : exactLines(result)),
    ]);
  });
}

function exactLines({ failures, cuts, protectedCuts, share }: Robustness): string[] {
  const lost = cuts - protectedCuts;
  const shown = percent(lost > 0n ? Math.min(share, 1 - Number.EPSILON) : share);
  return [`${shown} of the cuts withstand ${plural(failures, 'failure')}; ${plural(lost, 'cut')} can be lost.`];
}

function boundLines({ sum, bounds }: RobustnessBounds): string[] {
  const rows = bounds.map(({ variant, formula, failures, share }) => [
    variant,
    formula,
    String(failures),
    percent(share),
  ]);
  return [
    `SUM is ${formatNumber(sum)}. Where gen-smart routes every group disjointly, it protects at least these cuts:`,
    ...table([['variant', 'formula', 'failures', 'share'], ...rows], 2),
  ];
}
