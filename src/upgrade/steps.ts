// Orders an upgrade into steps. After each, every link is on fibers that exist by then, and the loss is counted on them.
import { lossOf, type Loss } from '../analysis/loss/loss.js';
import type { Problem } from '../analysis/problem.js';
import { range, sameList } from '../base/lists.js';
import type { Fiber } from '../network/document.js';
import type { Layers, Route, Routes } from '../network/layers.js';
import { violationsOf } from '../network/limits/violations.js';
import type { Network } from '../network/network.js';
import type { Risk } from '../network/risks.js';
import { laterValue } from '../network/schema.js';
import { halves } from './halves.js';
import { detoursMeanwhile } from './meanwhile.js';
import type { UpgradeStep } from './result.js';

/** The routes of the links, the new ones last. A new link has none until it is added. */
export interface Course {
  /** How many fibers there are before any is laid. */
  readonly existing: number;
  /** The document's own routes, for its own links. */
  readonly live: Routes;
  /** Routes of least loss on today's fibers, for the same links. */
  readonly interim: Routes;
  readonly final: Routes;
}

type Purchase = Omit<UpgradeStep, 'routes' | 'loss'>;

/** What counting the loss costs, for each link and fiber. */
const STEPS_A_COUNT = 100;

/** Moves as many of the links to their `target` routes as `allows` lets it. */
export function moveToward(
  routes: Routes,
  target: Routes,
  links: readonly number[],
  allows: (moved: Routes, held: Routes) => boolean,
): Routes {
  const moving = links.filter((link) => !sameRoute(routes[link], target[link]));
  if (moving.length === 0) return routes;
  const moved = [...routes];
  for (const link of moving) moved[link] = target[link];
  if (allows(moved, routes)) return moved;
  return moving.length > 1
    ? halves(moving).reduce((held, half) => moveToward(held, target, half, allows), routes)
    : routes;
}

function sameRoute(a: Route | undefined, b: Route | undefined): boolean {
  return a && b ? sameList(a, b) : a === b;
}

/** `network` and `problem` are those of the finished upgrade, whose new fibers stand in the order of laying. */
export function stepsOf(network: Network, problem: Problem, course: Course): UpgradeStep[] {
  const { existing, live, interim, final } = course;
  const { physical, logical } = network.document;
  const given = range(live.length);
  const waiting = new Set(range(final.length).slice(live.length));
  const steps: UpgradeStep[] = [];
  let stage = new Stage(problem, existing);
  let routes: Routes = final.map((_, link) => live[link]);

  const isOverdue = (): boolean => problem.run.isOverdue(STEPS_A_COUNT * (final.length + physical.links.length));
  const linkStep = (link: number): Purchase => {
    const { id, source, target } = logical?.links[link] ?? {};
    return { kind: 'link', id, source, target, cost: 0 };
  };
  const movesOf = (next: Routes, links: readonly number[]): UpgradeStep['routes'] =>
    links.flatMap((link) => {
      const route = next[link];
      return route && !sameRoute(route, routes[link])
        ? [{ id: network.links.ids[link], route: network.fiberIds(route) }]
        : [];
    });
  const take = (step: Purchase, proposed: Routes): void => {
    const next = waiting.size === 0 && stage.fibers === physical.links.length ? final : proposed;
    const moved = movesOf(next, range(next.length));
    if (step.kind !== 'reroute' || moved.length > 0) steps.push({ ...step, routes: moved, loss: stage.loss(next) });
    routes = next;
  };
  const ready = (links: Iterable<number>): number[] => [...links].filter((link) => stage.carries(final[link]));
  const advanced = (from: Routes): Routes =>
    moveToward(from, final, ready(range(final.length).filter((link) => !waiting.has(link))), stage.noWorse);
  // A link whose last route needs a later fiber may gain from this one on another route meanwhile.
  const eased = (from: Routes): Routes => {
    const { total, plant } = stage.loss(from);
    if (total === plant || problem.run.shouldStop()) return from;
    const proposed = detoursMeanwhile(network, problem, stage.fibers, from);
    if (stage.noWorse(from, proposed)) return from;
    return advanced(moveToward(proposed, from, range(from.length), stage.noWorse));
  };
  const addLinks = (): void => {
    const lossWith = (link: number): number => stage.loss(routes.with(link, final[link])).total;
    // What a link gains seldom grows as others come, so an old figure that is still the best needs no rival counted again.
    const gainOf = (link: number): number => (problem.run.shouldStop() ? 0 : stage.loss(routes).total - lossWith(link));
    const queue = ready(waiting).map((link) => ({ link, gain: gainOf(link), at: steps.length }));
    for (let next; !isOverdue() && (next = queue.sort((a, b) => b.gain - a.gain || a.link - b.link).shift());) {
      const { link } = next;
      if (next.at < steps.length) {
        queue.push({ link, gain: gainOf(link), at: steps.length });
        continue;
      }
      const added = routes.with(link, final[link]);
      const fitted = stage.noWorse(added, routes) ? added : advanced(added);
      // A link that does not fit yet waits for the next fiber.
      if (!stage.noWorse(fitted, routes) && stage.fibers < physical.links.length) continue;
      waiting.delete(link);
      take(linkStep(link), fitted);
    }
  };

  const leastLoss = advanced(final.map((_, link) => interim[link]));
  const unsettled = given.filter((link) => live[link] && !sameRoute(leastLoss[link], final[link]));
  const rerouted = moveToward(leastLoss, live, unsettled, stage.noWorse);
  const worthIt = live.includes(undefined) || !stage.noWorse(routes, rerouted);
  take({ kind: 'reroute', cost: 0 }, worthIt ? rerouted : routes);
  addLinks();
  while (stage.fibers < physical.links.length && !isOverdue()) {
    stage = new Stage(problem, stage.fibers + 1);
    take(fiberStep(physical.links[stage.fibers - 1]), eased(advanced(routes)));
    addLinks();
  }

  // With no time to count them, the other steps only add. The last one moves the routes.
  const rest = [
    ...physical.links.slice(stage.fibers).map((fiber) => ({ step: fiberStep(fiber), links: [] })),
    ...[...waiting].map((link) => ({ step: linkStep(link), links: [link] })),
  ];
  const last = rest.pop();
  if (!last) return steps;
  // A new link cannot raise the loss. A new fiber can, as one more risk to a layer in pieces, so the bound counts them all.
  stage = new Stage(problem, physical.links.length);
  const loss = stage.loss(routes);
  const added = [...routes];
  for (const { step, links } of rest) {
    for (const link of links) added[link] = final[link];
    steps.push({ ...step, routes: movesOf(added, links), loss: { ...loss }, uncounted: true });
  }
  routes = added;
  waiting.clear();
  take(last.step, final);
  return steps;
}

function fiberStep(fiber: Fiber): Purchase {
  const { id, source, target } = fiber;
  return { kind: 'fiber', id, source, target, cost: laterValue('fiber', fiber, 'cost') ?? 0 };
}

/** The plant with only its first fibers. */
class Stage {
  private readonly layers: Layers;
  private readonly risks: readonly Risk[];
  private readonly losses = new WeakMap<Routes, Loss>();

  constructor(
    private readonly problem: Problem,
    readonly fibers: number,
  ) {
    const { layers, threat } = problem;
    const { nodes, from, to } = layers.plant;
    const plant = { nodes, from: from.subarray(0, fibers), to: to.subarray(0, fibers) };
    this.layers = { ...layers, plant, length: layers.length.subarray(0, fibers) };
    this.risks = threat.risks.flatMap((risk) => {
      const laid = risk.fibers.filter((fiber) => fiber < fibers);
      return laid.length === 0 && risk.fibers.length > 0 && risk.kind !== 'site' ? [] : [{ ...risk, fibers: laid }];
    });
  }

  carries(route: Route | undefined): boolean {
    return route?.every((fiber) => fiber < this.fibers) ?? false;
  }

  loss(routes: Routes): Loss {
    const loss = this.losses.get(routes) ?? lossOf(this.layers, routes, this.risks);
    this.losses.set(routes, loss);
    return { ...loss };
  }

  /** Whether the routes break fewer limits, or as many and lose no more. Once the run has stopped, nothing is tried. */
  readonly noWorse = (routes: Routes, than: Routes): boolean => {
    if (this.problem.run.shouldStop()) return false;
    const [broken, before] = [routes, than].map((some) => violationsOf(this.problem, some).length);
    return (broken - before || this.loss(routes).total - this.loss(than).total) <= 0;
  };
}
