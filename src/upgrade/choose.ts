// Decides which question the candidates and the budget leave: the cheapest way to survive, or the least loss.
import { ascending, range, union } from '../base/lists.js';
import { formatNumber } from '../base/text.js';
import type { Conflict } from '../mapping/conflict.js';
import { linksLeaving } from '../mapping/obstacles.js';
import { Effort } from '../milp/effort.js';
import { namesOf } from '../network/names.js';
import type { Network } from '../network/network.js';
import { riskName, scenarioParts } from '../network/risks.js';
import { spend } from './budget.js';
import { cheapestUpgrade } from './cheapest.js';
import { fibersWith, type Expansion } from './expansion.js';
import type { UpgradeResult } from './result.js';
import { fibersAcross, routersBehind, thinCuts, type ThinCut } from './thin-cuts.js';
import type { Trial, Trials } from './trial.js';

type Findings = Pick<
  UpgradeResult,
  'status' | 'optimal' | 'fewestAdded' | 'costLowerBound' | 'beyondHelp' | 'conflict'
>;

/** What the solver may spend on the least loss: ten or twenty seconds. */
const BUDGET_WORK = 3e8;

/** `whole` is the network of the expansion, with every candidate laid. */
export function choose(
  whole: Network,
  expansion: Expansion,
  trials: Trials,
  budget: number,
): { trial: Trial; findings: Findings } {
  const lasting = thinCuts(expansion, range(expansion.costs.length)) ?? [];
  const cheapest =
    lasting.length === 0 ? cheapestUpgrade(expansion, (selection) => trials.toSurvive(selection), budget) : undefined;
  const { best, failed, refuted, bound = Infinity, fewestLinks } = cheapest ?? {};
  const bounded = bound < Infinity && { costLowerBound: bound };
  if (best && best.cost <= budget) {
    const findings = { optimal: best.cost <= bound, fewestAdded: fewestLinks, ...bounded };
    return { trial: best, findings: { status: 'survivable', ...findings } };
  }

  const { run } = expansion;
  const purchase = spend({ ...expansion, run: run.within(run.secondsLeft() / 2) }, budget, new Effort(BUDGET_WORK));
  const trial = trials.byMap(purchase.selection, { augment: true, avoidableOnly: true });
  if (trial.status === 'survivable')
    return { trial, findings: { status: 'survivable', optimal: trial.cost <= bound, ...bounded } };

  const conflict =
    lasting.length > 0
      ? beyondHelp(whole, expansion, lasting)
      : limitConflict(refuted ?? failed ?? trial, bound, budget);
  const routers = bound === Infinity && conflict && conflict.routers.length > 0 && { beyondHelp: conflict.routers };
  const limited = trial.status === 'plant-limited';
  const optimal = limited && purchase.proven && trial.loss === purchase.loss;
  const status = limited && budget < Infinity ? 'plant-limited' : conflict ? 'infeasible' : 'unknown';
  return { trial, findings: { status, optimal, ...bounded, ...routers, ...(status === 'infeasible' && { conflict }) } };
}

/** Names all the routers behind the cuts that stay thin, and shows one scenario. */
function beyondHelp(whole: Network, expansion: Expansion, cuts: readonly ThinCut[]): Conflict {
  const { layers, threat, costs, existing } = expansion;
  const names = namesOf(whole.document);
  const behind = cuts.map((cut) => routersBehind(expansion, cut));
  const stranded = union(behind);
  const routers = whole.routerIds(stranded);
  const [first] = cuts;
  const across = fibersAcross(expansion, first, fibersWith(expansion, range(costs.length)));
  const scenario = [...across, ...first.scenario].sort(ascending);
  const risks = scenario.map((risk) => riskName(whole, threat.risks[risk]));
  // A candidate that is not laid has no id in the document.
  const real = scenario.every((risk) => threat.risks[risk].kind !== 'fiber' || risk < existing);
  const { fibers } = scenarioParts(threat.risks, scenario);
  const victims = names.routers(whole.routerIds(behind[0]));
  const cause = risks.length > 0 ? `losing ${names.risks(risks)} cuts off ${victims}` : `no fibers reach ${victims}`;
  return {
    reason: risks.length > 0 ? 'physical-cut' : 'separate-plant',
    message: `No candidate fiber can protect ${names.routers(routers)}. Even with every one laid, ${cause}. Offer more candidates there.`,
    routers,
    links: whole.linkIds(linksLeaving(layers, stranded)),
    fibers: whole.fiberIds(fibers.filter((fiber) => fiber < existing)),
    ...(real && risks.length > 0 && { risks }),
  };
}

/** Where the limits on routes rule out every selection within the budget, the reason that a trial gave. */
function limitConflict({ conflict }: Trial, bound: number, budget: number): Conflict | undefined {
  if (!conflict || (bound < Infinity && bound <= budget)) return undefined;
  const scope =
    bound < Infinity ? `No candidate fibers that cost ${formatNumber(budget)} or less` : 'No candidate fibers';
  return { ...conflict, message: `${scope} let the network survive. ${conflict.message}` };
}
