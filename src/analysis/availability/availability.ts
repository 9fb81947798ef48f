import { range, sum } from '../../base/lists.js';
import { checkInteger } from '../../base/options.js';
import { Random } from '../../base/random.js';
import type { StopReason } from '../../base/run.js';
import type { NetworkInput } from '../../network/network.js';
import { riskName, threatOf, type RiskKind, type RiskName } from '../../network/risks.js';
import { startAudit, type Audit, type AuditOptions } from '../audit.js';
import { visitMinimalSets } from '../minimal-sets.js';
import { sampleFatal, wilsonInterval } from '../sample.js';
import { awayChances } from './away.js';
import { chancesOf, HOURS_A_YEAR, unavailabilities } from './chances.js';
import type { AvailabilityAssumptions, Chances, RepairOptions } from './chances.js';
import { splitBounds, type SplitBounds } from './split-bounds.js';
import { Tail } from './tail.js';

/** Options of {@link availabilitySync}. */
export interface AvailabilityOptions extends AuditOptions, RepairOptions {
  /** Tests every scenario of up to this many risks. Default: as many as pay, within a fixed amount of work. */
  failures?: number;
  /** What can fail. Default: fibers, and those groups and sites that have an `unavailability`. */
  risks?: readonly RiskKind[] | string;
  /** How many of the larger scenarios to draw. Default 100,000; 0 gives only the bounds. */
  samples?: number;
}

/** A quantity that is partly computed and partly sampled. */
export interface BoundedEstimate {
  /** The best guess. With no samples it is the middle of the bounds. */
  estimate: number;
  /** The 95% interval: Wilson's, for the sampled part. It lies within the bounds. */
  interval: [number, number];
  /** The proven least and most, which owe nothing to sampling. */
  bounds: [number, number];
}

/** A risk's part in the downtime. */
export interface DowntimeCause extends RiskName {
  /** The share of time that the risk itself is down. */
  unavailability: number;
  /** The share, by probability, of the minimal fatal sets that hold it (Fussell-Vesely importance). */
  share: number;
}

/** A router's own downtime. */
export interface RouterDowntime {
  /** Its id in the document. */
  id: string;
  /** The estimated minutes a year in which it is up, but away from the largest part. */
  minutesPerYear: number;
}

/** What {@link availabilitySync} found. */
export interface Availability {
  /** The estimated share of time that the routers are connected. */
  availability: number;
  /** The probability that the routers are split. */
  unavailability: BoundedEstimate;
  /** The same, in minutes of a year of 365.25 days. */
  minutesPerYear: BoundedEstimate;
  /** Every scenario of up to this many risks was tested. Risks that take down the same links count as one. */
  enumerated: number;
  /** How many larger scenarios were drawn. */
  samples: number;
  /** The risks in the likeliest minimal fatal sets, the largest share first. Empty if no tested scenario is fatal. */
  causes: DowntimeCause[];
  /** Every router, the longest away first. Every result has it; it is optional only for objects that you build. */
  routers?: RouterDowntime[];
  /** What stood in for missing figures. */
  assumed: AvailabilityAssumptions;
  /** Present if the run was cut short. The bounds still hold, but are wider, and `causes` may be empty. */
  stopped?: StopReason;
}

const MINUTES_A_YEAR = 60 * HOURS_A_YEAR;
/** Minimal fatal sets of a larger size are sought if they surely make up this much of the proven downtime. */
const NOTABLE_SHARE = 0.01;

/**
 * Computes the probability that the routers are split, where risks fail independently: proven bounds from testing all
 * small scenarios, and an estimate between them from a seeded sample of the others.
 *
 * @throws {@link CrosslayerError} `INVALID_INPUT` if a link has no route, and `LIMIT` if `failures` is too large.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const { minutesPerYear, causes } = availabilitySync(routed, { repairHours: 8 });
 * console.log(`Split for at most ${minutesPerYear.bounds[1]} minutes a year; look at ${causes[0].id} first`);
 * ```
 */
export function availabilitySync(network: NetworkInput, options: AvailabilityOptions = {}): Availability {
  const audit = startAudit(network, options, ['samples', 'cutRate', 'repairHours']);
  const { kernel, run } = audit;
  const { layers, document } = audit.network;
  const mostSamples = checkInteger('samples', options.samples ?? 100_000, 0);
  const sitesFail = document.physical.nodes.some(({ unavailability }) => unavailability !== undefined);
  const { risks } =
    options.risks === undefined && sitesFail ? threatOf(layers, { risks: 'fibers,groups,sites' }) : audit.threat;
  const { down, assumed } = unavailabilities(audit.network, risks, options);
  const chances = chancesOf(layers, audit.routes, risks, down);
  const routers = (): RouterDowntime[] => routerDowntimes(audit, chances, mostSamples);
  if (!chances || (chances.classes.monotone && !chances.classes.connected)) {
    const split = chances ? 1 : 0;
    const certain: BoundedEstimate = { estimate: split, interval: [split, split], bounds: [split, split] };
    return { ...figuresOf(certain), enumerated: 0, samples: 0, causes: [], routers: routers(), assumed };
  }

  const tail = new Tail(chances.logUp);
  const wanted = options.failures === undefined ? undefined : audit.threat.failures;
  const bounds = splitBounds(kernel, chances, { tail, wanted }, run);
  const draw = tail.sampler(bounds.size, new Random(run.seed));
  const sample = sampleFatal(kernel, chances.classes, { samples: bounds.untested > 0 ? mostSamples : 0, draw }, run);
  const causes = causeShares(audit, chances, bounds, down).map(([risk, share]) => {
    return { ...riskName(audit.network, risks[risk]), unavailability: down[risk], share };
  });
  return {
    ...figuresOf(combine(bounds, sample)),
    enumerated: bounds.size,
    samples: sample.samples,
    causes,
    routers: routers(),
    assumed,
    ...(run.stopped && { stopped: run.stopped }),
  };
}

function routerDowntimes(
  { network, kernel, run }: Audit,
  chances: Chances | undefined,
  samples: number,
): RouterDowntime[] {
  const routers = network.routerIds(range(network.layers.logical.nodes)).map((id) => ({ id, minutesPerYear: 0 }));
  if (!chances) return routers;
  awayChances(kernel, chances, { tail: new Tail(chances.logUp), samples }, run).forEach((chance, at) => {
    routers[chances.routers[at]].minutesPerYear = chance * MINUTES_A_YEAR;
  });
  return routers.sort((a, b) => b.minutesPerYear - a.minutesPerYear);
}

function combine(bounds: SplitBounds, { samples, fatal }: { samples: number; fatal: number }): BoundedEstimate {
  const split = (share: number, side: number): number => {
    const probability = (sum(bounds.fatal) + share * bounds.untested) * (1 + side * bounds.rounding);
    return Math.min(1, Math.max(0, probability));
  };
  const [low, high] = wilsonInterval(fatal, samples);
  return {
    estimate: split(samples > 0 ? fatal / samples : 0.5, 0),
    interval: [split(low, -1), split(high, 1)],
    bounds: [split(0, -1), split(1, 1)],
  };
}

function figuresOf(split: BoundedEstimate): Pick<Availability, 'availability' | 'unavailability' | 'minutesPerYear'> {
  const { estimate, interval, bounds } = split;
  const minutes = ([low, high]: [number, number]): [number, number] => [low * MINUTES_A_YEAR, high * MINUTES_A_YEAR];
  return {
    availability: 1 - estimate,
    unavailability: split,
    minutesPerYear: { estimate: estimate * MINUTES_A_YEAR, interval: minutes(interval), bounds: minutes(bounds) },
  };
}

/** Each risk's share, largest first. The risks of a class divide its share by their own unavailability. */
function causeShares(
  { kernel, run }: Audit,
  { classes, risks, logUp }: Chances,
  { fatal }: SplitBounds,
  down: readonly number[],
): [number, number][] {
  const byClass = new Float64Array(risks.length);
  let total = 0;
  const visit = (set: readonly number[]): void => {
    const probability = set.reduce((product, at) => product * -Math.expm1(logUp[at]), 1);
    total += probability;
    for (const at of set) byClass[at] += probability;
  };
  // Scenarios that only add a failure to a smaller fatal one weigh at most that one's probability times all the odds.
  const odds = sum(logUp.map((own) => Math.expm1(-own)));
  const matters = (size: number): boolean => fatal[size] - odds * fatal[size - 1] > NOTABLE_SHARE * sum(fatal);
  const least = fatal.findIndex((probability) => probability > 0);
  const size = Math.max(1, least, ...range(fatal.length).slice(1).filter(matters));
  if (!visitMinimalSets(kernel, classes, { size, visit }, run)) return [];
  return risks
    .flatMap((members, at) => {
      const whole = sum(members.map((risk) => down[risk]));
      return members.map((risk): [number, number] => [risk, (byClass[at] / total) * (down[risk] / whole)]);
    })
    .filter(([, share]) => share > 0)
    .sort(([a, ofA], [b, ofB]) => ofB - ofA || a - b);
}
