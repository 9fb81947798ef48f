import { sharedBackupLines } from '../analysis/shared-backups.js';
import { brokenLimitLines, failureWords } from '../analysis/wording.js';
import { formatNumber, plural } from '../base/text.js';
import type { ResultDocument } from '../network/document.js';
import { namesOf, type Names } from '../network/names.js';
import type { UpgradeResult } from '../upgrade/result.js';
import { purchaseWords, stepWords } from '../upgrade/wording.js';
import { table } from './output.js';
import { stoppedLines } from './wording.js';

const TRY_BACKUPS = 'A backup route needs no router port: --protect tries backups in place of the new links.';
const NO_BACKUPS = 'No backups were found that can take the place of the new links.';

/** The verdict and what it takes, the steps, and then what the figures rest on. */
export function upgradeLines(
  upgraded: ResultDocument<UpgradeResult>,
  output: string | undefined,
  protect = false,
): string[] {
  const { result } = upgraded;
  const { status, steps, conflict, beyondHelp, assumption, candidates, brokenLimits, stopped } = result;
  const names = namesOf(upgraded);
  const threat = failureWords(result.failures, result.risks);
  if (status === 'survivable' && steps.length === 0)
    return [`survivable as it is: ${threat} never splits the routers.`];
  const assumed = assumption && (status !== 'survivable' || result.addedFibers.length > 0);
  return [
    verdictLine(result, threat),
    ...(conflict ? [conflict.message] : []),
    ...(beyondHelp && !conflict ? [`At any budget, no candidate can protect ${names.routers(beyondHelp)}.`] : []),
    ...proofLines(result),
    ...(steps.length > 0 ? ['', ...stepLines(result, names), ''] : []),
    ...(status === 'survivable' && result.added ? [protect ? NO_BACKUPS : TRY_BACKUPS] : []),
    ...sharedBackupLines(names, result.sharedBackups),
    ...brokenLimitLines(brokenLimits),
    ...(assumed
      ? [`Assumed ${plural(candidates, 'candidate')}. ${assumption}`, 'Give your own with --candidate-fibers FILE.']
      : []),
    ...(steps.length > 0 && output === undefined
      ? ['Use -o FILE to get the routes of each step, and "crosslayer report FILE" to draw the plan.']
      : []),
    ...stoppedLines(stopped),
  ];
}

function verdictLine({ status, steps, cost, budget }: UpgradeResult, threat: string): string {
  const purchase = purchaseWords(steps, cost);
  return {
    survivable: `survivable with ${purchase}: ${threat} then never splits the routers.`,
    'plant-limited': `plant-limited: a budget of ${formatNumber(budget ?? 0)} buys ${purchase}.\nThat is not survivable: ${threat} can still split the routers, and only more fiber can mend it.`,
    infeasible: `infeasible: no upgrade always survives ${threat}. The best found has ${purchase}.`,
    unknown: `unknown: found no upgrade that always survives ${threat}, and no proof that none does. The best found has ${purchase}.`,
  }[status];
}

function proofLines({
  status,
  optimal,
  fewestAdded,
  fewestProtected,
  protected: backups,
  added,
  cost,
  costLowerBound = 0,
  budget,
}: UpgradeResult): string[] {
  const least = formatNumber(costLowerBound);
  if (status === 'survivable') {
    const fibers = optimal
      ? 'No cheaper fibers can do.'
      : `It is not proven cheapest: the least cost is ${least} or more.`;
    const links = fewestAdded ? 'No fewer links can do.' : 'Fewer links may do.';
    const sentences = [
      ...(cost > 0 ? [fibers] : []),
      ...(added ? [links] : []),
      ...(backups ? [fewestProtected ? 'No fewer protected links can do.' : 'Fewer protected links may do.'] : []),
    ];
    return sentences.length > 0 ? [sentences.join(' ')] : [];
  }
  const scope = budget === undefined ? 'of the candidates' : 'within the budget';
  return [
    ...(optimal ? [`No choice ${scope} leaves less loss.`] : []),
    ...(costLowerBound > (budget ?? Infinity)
      ? [`Ending all loss costs at least ${least}; leave out --budget to see how.`]
      : []),
  ];
}

function stepLines({ steps, lossBefore, failures, addedFibers }: UpgradeResult, names: Names): string[] {
  let spent = 0;
  const rows = steps.map((step, at) => [
    `${at + 1}.`,
    stepWords(names, step, !lossBefore),
    step.kind === 'fiber' ? formatNumber(step.cost) : '',
    step.kind === 'fiber' ? formatNumber((spent += step.cost)) : '',
    `${step.uncounted ? 'at most ' : ''}${formatNumber(step.loss.total)}`,
  ]);
  const today = lossBefore ? [['', 'Today', '', '', formatNumber(lossBefore.total)]] : [];
  const forced = (lossBefore ?? (steps[0].kind === 'fiber' ? undefined : steps[0].loss))?.plant ?? 0;
  const larger = failures > 1 ? ' A step that does not lower it guards against several failures at once.' : '';
  return [
    ...table([['', 'step', 'cost', 'so far', 'loss left'], ...today, ...rows], 2),
    `  Loss is the number of router pairs cut apart, summed over all single failures.${larger}`,
    ...(addedFibers.length > 0 && forced > 0 && forced !== lossBefore?.total
      ? [
          `  With no new fiber, at least ${formatNumber(forced)} of it stays: see "crosslayer map --avoidable-only --augment".`,
        ]
      : []),
  ];
}
