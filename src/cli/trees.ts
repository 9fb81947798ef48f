import { Option, type Command } from 'commander';
import { brokenLimitLines } from '../analysis/wording.js';
import { failureWords } from '../analysis/wording.js';
import { documentError } from '../base/errors.js';
import { formatNumber, listOf, plural } from '../base/text.js';
import { namesOf, type Names } from '../network/names.js';
import type { Network } from '../network/network.js';
import { threatOf } from '../network/risks.js';
import { checkProtectionTrees } from '../trees/check.js';
import type { TreeOptions, TreeResult } from '../trees/trees.js';
import { withFailureFlags, withLimitFlags, withOutputFlags, withRunFlags, type OutputFlags } from './flags.js';
import { readInput, withInput, type InputFlags } from './input.js';
import { emit, EXIT } from './output.js';
import { runOperation } from './runner.js';
import { headline, scenarioLines, stoppedLines } from './wording.js';

const MOST_SHOWN = 12;
const SEARCH_FLAGS = ['method', 'reroute', 'seed', 'timeLimit', 'threads'];

export function addTrees(program: Command): void {
  const command = withInput(program.command('trees').description('find or check a protection tree set, a certificate'))
    .option('--method <name>', 'heuristic, or exact for the fewest trees (default: heuristic)')
    .option('--reroute', 'change routes so that fewer trees do')
    .addOption(new Option('--check', 'check the trees saved in the file').conflicts(SEARCH_FLAGS));
  withOutputFlags(withRunFlags(withLimitFlags(withFailureFlags(command)))).action(
    async (file: string, flags: InputFlags & OutputFlags & TreeOptions & { check?: boolean }) => {
      const [network, { json, output, check, ...options }] = readInput(file, flags);
      if (check) return checkSaved(network, options, { json, output });
      const certified = await runOperation('protectionTrees', network, options);
      emit(certified, { json, output }, () => [
        headline(certified, file),
        ...treeLines(certified.result, namesOf(certified)),
        ...stoppedLines(certified.result.stopped),
      ]);
      process.exitCode = EXIT[certified.result.status];
    },
  );
}

function treeLines(
  { status, trees, lowerBound, optimal, length, conflict, fatal = [], brokenLimits, ...asked }: TreeResult,
  names: Names,
): string[] {
  const threat = failureWords(asked.failures, asked.risks);
  if (status !== 'survivable') {
    const verdict = `${status}: found no routing that always survives ${threat}${brokenLimits ? ' within the limits' : ''}, and so no trees.`;
    return [
      verdict,
      ...(conflict ? [conflict.message] : []),
      ...scenarioLines(names, fatal.slice(0, MOST_SHOWN)),
      ...brokenLimitLines(brokenLimits),
    ];
  }
  const least = optimal ? 'the fewest for these routes' : `and these routes need at least ${lowerBound}`;
  return [
    `survivable: ${threat} always leaves one of these trees standing.`,
    `${plural(trees.length, 'tree')}, ${least}. Total length ${formatNumber(length)}.`,
    ...trees.slice(0, MOST_SHOWN).map((links, at) => `  tree ${at + 1}: ${listOf(links.map(names.link), MOST_SHOWN)}`),
  ];
}

/** Unless the flags say otherwise, the trees are held to what they were made for. */
function checkSaved(
  network: Network,
  { failures, risks, maxLength, maxStretch }: TreeOptions,
  flags: OutputFlags,
): void {
  const saved = network.document.result as Partial<TreeResult> | null | undefined;
  if (!saved?.trees) throw documentError(['result', 'trees'], 'the file has no trees. Write some with trees -o FILE.');
  const options = { failures: failures ?? saved.failures, risks: risks ?? saved.risks };
  const check = checkProtectionTrees(network, saved.trees, { ...options, maxLength, maxStretch });
  // The file may ask for less than its reader assumes, so the verdict says what was checked.
  const threat = threatOf(network.layers, options);
  const loss = failureWords(threat.failures, threat.kinds);
  const unshown = check.unprotected.length - MOST_SHOWN;
  emit({ ...check, failures: threat.failures, risks: threat.kinds }, flags, () => [
    `${check.valid ? 'valid: the trees prove' : 'not valid: the trees do not prove'} that these routes survive ${loss}${check.brokenLimits ? ' within their limits' : ''}.`,
    ...check.notSpanning.slice(0, MOST_SHOWN).map((at) => `  tree ${at + 1} is not a spanning tree of the routers`),
    ...check.unprotected
      .slice(0, MOST_SHOWN)
      .map((lost) => `  no tree outlasts ${namesOf(network.document).risks(lost)}`),
    ...(unshown > 0 ? [`  and ${formatNumber(unshown)} more`] : []),
    ...brokenLimitLines(check.brokenLimits),
  ]);
  process.exitCode = check.valid ? 0 : EXIT.infeasible;
}
