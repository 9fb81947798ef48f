import type { AvoidableOnlyOption } from '../analysis/loss/option.js';
import type { Problem } from '../analysis/problem.js';
import { augment } from '../mapping/augment/augment.js';
import type { Conflict } from '../mapping/conflict.js';
import { settingsOf } from '../mapping/exact/options.js';
import { limitsForMap } from '../mapping/map-limits.js';
import { mapSync, type MapResult } from '../mapping/map.js';
import type { MapOptions } from '../mapping/options.js';
import { judge } from '../mapping/result.js';
import { settle } from '../mapping/settle.js';
import type { RouteVerdict } from '../mapping/verdict.js';
import { Effort } from '../milp/effort.js';
import type { ResultDocument } from '../network/document.js';
import { limitOptionsOf, withLimits } from '../network/limits/stated.js';
import { Network } from '../network/network.js';
import { threatOf } from '../network/risks.js';
import { withFibers } from './candidates.js';
import { costOf, type Expansion, type Selection } from './expansion.js';
import type { CandidateFiber } from './options.js';
import { bestValue, countableSize, partingsOf, type Parting } from './partings.js';

/** The links and the routes that were found for the network with some candidates laid. */
export interface Trial {
  readonly selection: Selection;
  readonly cost: number;
  /** With the new fibers, in the order in which to lay them, the new links and the routes. */
  readonly network: Network;
  readonly status: string;
  readonly verdict: RouteFindings;
  readonly conflict?: Conflict;
  /** Summed over the single risks. */
  readonly loss?: number;
  /** How many links were added, and how many at least must be. */
  readonly links: number;
  readonly leastLinks: number;
  /** The candidates that carry a link. */
  readonly used: readonly number[];
}

/** What the solver may spend in one trial on a verdict, on the count of links, and on their length: seconds each. */
const WORK = { verdict: 1e8, count: 1e8, length: 2e7 };
/** With more routers, one choice among all their pairs takes the solver far longer than its iterations tell. */
const MOST_ROUTERS_TO_PROVE = 100;

/** Routes the network with one selection after another, under the expansion's clock, threat and limits. */
export class Trials {
  private partings?: readonly Parting[];

  constructor(
    private readonly given: Network,
    private readonly expansion: Expansion,
    private readonly candidates: readonly CandidateFiber[],
  ) {}

  /** As `map --augment`, with less patience for proofs, since there may be many trials. */
  toSurvive(selection: Selection): Trial {
    return this.attempt(selection, (network) => {
      const problem = this.problemOn(network);
      const standing = settle(problem, { effort: new Effort(WORK.verdict) });
      const count = network.layers.logical.nodes <= MOST_ROUTERS_TO_PROVE ? WORK.count : 0;
      const efforts = { count: new Effort(count), length: new Effort(WORK.length) };
      const candidate = augment(problem, standing, settingsOf({ augment: true }, network), efforts);
      return judge(network, problem, candidate, { algorithm: 'auto', augment: true });
    });
  }

  byMap(selection: Selection, options: MapOptions & AvoidableOnlyOption): Trial {
    const { layers, threat, run } = this.expansion;
    const { seed, threads, stopFlag } = run;
    return this.attempt(selection, (network) =>
      mapSync(network, {
        ...options,
        ...limitsForMap(layers),
        ...{ seed, threads, stopFlag, timeLimit: run.secondsLeft(), failures: threat.failures, risks: threat.kinds },
        onProgress: (progress) => run.report(progress),
      }),
    );
  }

  /** The same question, asked of another network. */
  problemOn({ layers }: Network): Problem {
    const { expansion } = this;
    const { failures, kinds } = expansion.threat;
    return {
      layers: withLimits(layers, limitOptionsOf(expansion.layers)),
      threat: threatOf(layers, { failures, risks: kinds }),
      kernel: expansion.kernel,
      run: expansion.run,
    };
  }

  private attempt(selection: Selection, route: (network: Network) => ResultDocument<MapResult>): Trial {
    const { expansion } = this;
    const order = this.byValue(selection);
    const fibers = order.map((candidate) => this.candidates[candidate]);
    const routed = route(withFibers(this.given, fibers));
    const { result } = routed;
    if (result.stopped) expansion.run.stepStopped ??= result.stopped;
    const network = new Network(routed);
    const carrying = new Set(network.layers.routes.flat());
    return {
      selection,
      cost: costOf(expansion, selection),
      network,
      status: result.status,
      verdict: routeFindings(result),
      conflict: result.conflict,
      loss: result.loss?.total,
      links: result.added?.length ?? 0,
      leastLinks: result.addedLowerBound ?? 0,
      used: order.filter((_, at) => carrying.has(expansion.existing + at)),
    };
  }

  /** Those that remove the most loss for their cost come first. */
  private byValue(selection: Selection): number[] {
    const { expansion } = this;
    if (selection.length < 2) return [...selection];
    this.partings ??= partingsOf(expansion, [], countableSize(expansion)) ?? [];
    const order: number[] = [];
    const open = new Set(selection);
    // The order matters less than the routes that are still to be found.
    const clock = expansion.run.within(expansion.run.secondsLeft() / 4);
    while (!clock.shouldStop()) {
      const next = bestValue(expansion, this.partings, order, [...open]);
      if (next === undefined) break;
      order.push(next);
      open.delete(next);
    }
    return [...order, ...open];
  }
}

type RouteFindings = Pick<
  RouteVerdict,
  'failures' | 'risks' | 'maxLength' | 'maxStretch' | 'fatal' | 'overloaded' | 'brokenLimits'
>;

/** What a verdict says of the routes alone. Its status and its conflict hold only for the fibers that were tried. */
export function routeFindings(verdict: RouteFindings): RouteFindings {
  const { failures, risks, maxLength, maxStretch, fatal, overloaded, brokenLimits } = verdict;
  const optional = Object.entries({ maxLength, maxStretch, fatal, overloaded, brokenLimits });
  return { failures, risks, ...Object.fromEntries(optional.filter(([, value]) => value !== undefined)) };
}
