import { brokenLimitLines, failureWords } from '../analysis/wording.js';
import { sum } from '../base/lists.js';
import { formatNumber, plural } from '../base/text.js';
import { COMPARISON_HEAD, COMPARISON_TITLE, comparisonOf } from '../capacity/comparison.js';
import { fiberUses } from '../capacity/csv.js';
import type { Plan, Restoration } from '../capacity/result.js';
import { passes } from '../mapping/verdict.js';
import type { ResultDocument } from '../network/document.js';
import { namesOf, type Names } from '../network/names.js';
import { lossLines, plantLimitedLine } from './loss.js';
import { table } from './output.js';
import { scenarioLines, stoppedLines } from './wording.js';

const MOST_ROWS = 15;
const MOST_SCENARIOS = 5;

export function planLines(planned: ResultDocument<Plan>): string[] {
  const { result } = planned;
  return [
    ...verdictLines(result, namesOf(planned)),
    ...trafficLines(planned),
    ...restorationLines(planned),
    ...(result.goal === 'spare' ? spareLines(planned) : []),
    ...methodLines(result),
    ...protectionLines(result, namesOf(planned)),
  ];
}

/** A share that shows as 100% only if it is. */
function share(part: number, whole: number): string {
  return `${part >= whole ? 100 : Math.floor((1000 * part) / whole + 1e-9) / 10}%`;
}

function verdictLines(
  { status, goal, routes, failures, risks, conflict, fatal = [], brokenLimits, added, loss, fatalAlone }: Plan,
  names: Names,
): string[] {
  const threat = failureWords(failures, risks);
  const plan = `plan ${routes === 'kept' ? 'on these routes ' : ''}that always ${goal === 'spare' ? 'carries every demand through' : 'survives'} ${threat}`;
  const verdict = {
    survivable: `survivable: ${threat} never splits the routers.`,
    'plant-limited': plantLimitedLine(threat),
    infeasible: `infeasible: there is no ${plan}.`,
    unknown: `unknown: found no ${plan}, and no proof that there is none.`,
  }[status];
  return [
    verdict,
    ...lossLines({ loss, fatalAlone }),
    ...(added ? [`Added ${names.links(added)}.`] : []),
    ...(conflict ? [conflict.message] : []),
    ...(fatal.length > 0 ? ['What breaks these routes:', ...scenarioLines(names, fatal.slice(0, MOST_SCENARIOS))] : []),
    ...brokenLimitLines(brokenLimits),
  ];
}

function trafficLines(planned: ResultDocument<Plan>): string[] {
  const { logical, result } = planned;
  const { goal, objective, traffic, routes } = result;
  const carried = new Map(Object.entries(result.carried));
  const short = logical.links
    .map(({ id, demand = 0 }) => ({ id, demand, amount: carried.get(id) ?? 0 }))
    .filter(({ demand, amount }) => amount < demand)
    .sort((a, b) => b.demand - b.amount - (a.demand - a.amount));
  const rows = short.map(({ id, demand, amount }) => [
    namesOf(planned).link(id),
    formatNumber(demand),
    formatNumber(amount),
  ]);
  const fairness: Partial<Record<Plan['goal'], string>> = {
    'max-min': ` Every link with a demand carries at least ${formatNumber(objective)}.`,
    'absolute-fairness': ` Every link carries ${share(objective, 1)} of its demand.`,
    'weighted-fairness': ` The weighted value is ${formatNumber(objective)}.`,
  };
  const total = `${formatNumber(traffic.carried)} of ${formatNumber(traffic.demand)} (${share(traffic.carried, traffic.demand)})`;
  return [
    `Carried on ${routes === 'kept' ? "the document's" : 'new'} routes: ${total}.${fairness[goal] ?? ''}`,
    ...(goal === 'absolute-fairness' ? [] : firstRows(['link', 'demand', 'carried'], rows, 1, '--json')),
  ];
}

function restorationLines(planned: ResultDocument<Plan>): string[] {
  const { logical, result } = planned;
  const names = namesOf(planned);
  const { traffic, restoration, maxLength, unplanned } = result;
  const limited = [maxLength, ...logical.links.map((link) => link.maxLength ?? link.avoid)].some(
    (limit) => limit !== undefined,
  );
  const { affected, restored } = traffic;
  if (affected === 0) return ['No failure interrupts any traffic.'];
  const lost = (entry: Restoration): number => entry.affected - entry.restored;
  const worst = restoration.reduce((a, b) => ((lost(b) - lost(a) || b.affected - a.affected) > 0 ? b : a));
  const outcome = lost(worst) > 0 ? `, of which ${formatNumber(lost(worst))} stays down` : ', all of it restored';
  const lines = [
    `Restored over ${plural(restoration.length, 'scenario')}: ${formatNumber(restored)} of the ${formatNumber(affected)} interrupted (${share(restored, affected)}).`,
    unplanned
      ? `There was no time to look for detours in ${plural(unplanned, 'scenario')}, so more may be restorable.`
      : `Worst cut: losing ${names.risks(worst.risks)} interrupts ${formatNumber(worst.affected)}${outcome}.`,
  ];
  const headings = {
    unsavable: `No spare capacity can save ${formatNumber(traffic.unsavable)} of the traffic, as there is no detour${limited ? ' within the limits' : ''}:`,
    blocked: 'Some detours find no free wavelength:',
  };
  for (const key of ['unsavable', 'blocked'] as const) {
    const entries = restoration.filter((entry) => entry[key]);
    if (entries.length > 0) lines.push(headings[key]);
    for (const entry of entries.slice(0, MOST_SCENARIOS)) {
      lines.push(`  losing ${names.risks(entry.risks)} strands ${names.links(entry[key] ?? [])}`);
    }
    if (entries.length > MOST_SCENARIOS)
      lines.push(`  and ${plural(entries.length - MOST_SCENARIOS, 'more scenario')}`);
  }
  return lines;
}

function spareLines(planned: ResultDocument<Plan>): string[] {
  const needy = fiberUses(planned).filter(({ spare }) => spare > 0);
  if (needy.length === 0) return ['No capacity needs to be added.'];
  const rows = needy
    .sort((a, b) => b.spare - a.spare)
    .map(({ fiber, source, target, capacity = 0, working, spare, peakIn }) => {
      const cause = peakIn ? namesOf(planned).risks(peakIn.risks) : 'nothing';
      return [
        fiber,
        namesOf(planned).between({ source, target }),
        cause,
        ...[working, capacity, spare].map(formatNumber),
      ];
    });
  return [
    `Add ${formatNumber(planned.result.spare.total)} on ${plural(needy.length, 'fiber')}:`,
    ...firstRows(['fiber', 'between', 'fullest on losing', 'working', 'capacity', 'add'], rows, 3, '--csv FILE'),
  ];
}

function firstRows(heading: string[], rows: string[][], left: number, flag: string): string[] {
  if (rows.length === 0) return [];
  const more =
    rows.length > MOST_ROWS ? [`  and ${formatNumber(rows.length - MOST_ROWS)} more; ${flag} gives all`] : [];
  return [...table([heading, ...rows.slice(0, MOST_ROWS)], left), ...more];
}

function protectionLines({ protection, risks }: Plan, names: Names): string[] {
  if (!protection) return [];
  const { rows, notes } = comparisonOf(protection, risks, names);
  return [
    `${COMPARISON_TITLE}:`,
    ...table([COMPARISON_HEAD.map((title) => title.toLowerCase()), ...rows], 4),
    ...notes,
  ];
}

function methodLines({
  status,
  goal,
  routes,
  optimal,
  objective,
  bound,
  approximation,
  rounds,
  tooLarge,
  stopped,
}: Plan): string[] {
  const lines: string[] = [];
  if (rounds) {
    const cuts = (key: 'feasibilityCuts' | 'optimalityCuts'): string =>
      formatNumber(sum(rounds.map((round) => round[key])));
    lines.push(
      `Benders: ${plural(rounds.length, 'round')}, ${cuts('feasibilityCuts')} feasibility and ${cuts('optimalityCuts')} optimality cuts.`,
    );
  }
  if (approximation) {
    const promise = `within ${formatNumber(100 * approximation.epsilon)}% of the best for these routes`;
    lines.push(
      approximation.guaranteed ? `The value is ${promise}.` : `The value is not proven ${promise}. Raise --budget.`,
    );
  }
  const allRoutes = routes === 'chosen' && goal !== 'spare';
  if (optimal)
    lines.push(`Proven optimal for these routes${allRoutes ? ', and no others do better before a failure' : ''}.`);
  else if (passes({ status }) && goal !== 'spare' && bound > objective) {
    lines.push(
      `Not proven optimal: the goal stands at ${formatNumber(objective)}, and cannot pass ${formatNumber(bound)}.`,
    );
  } else if (passes({ status }) && goal === 'spare' && routes === 'chosen' && bound === objective) {
    lines.push('Not proven optimal: these routes need no less spare, but others may carry more before any is added.');
  } else if (passes({ status })) {
    lines.push(
      `Not proven optimal${goal === 'spare' && bound > 0 ? `: these routes need at least ${formatNumber(bound)}` : ''}.`,
    );
  }
  if (tooLarge) lines.push("An exact model is too large for the solver, so the heuristic's answer stands there.");
  lines.push(...stoppedLines(stopped));
  return lines;
}
