import { emptyLists } from '../../base/lists.js';
import { linkSites, type Layers, type Route, type Routes } from '../../network/layers.js';
import { checkModelSize, type Model, type Term, type Variable } from '../model.js';
import { segmentsAlong, segmentsOf, segmentsWithinLimits, type Segment } from './segments.js';
import { NOISE, type Usage } from './usage.js';

/** A binary variable: whether a link's route takes a segment. */
export interface Arc extends Segment {
  readonly variable: Variable;
}

export interface LightpathOptions {
  /** Links from this one on are optional: each has a route only if it is added, (6.35) and (6.36). Default: none is. */
  firstOptional?: number;
  /** The segments that each link may take. Default: all. */
  corridors?: readonly (readonly Segment[])[];
  /**
   * Lets a route leave each site only once. Default true. Without it a solution may have loops, which `routesAt`
   * drops; that is safe where a loop can gain nothing.
   */
  simple?: boolean;
  /** Ends the message if the model is too large. */
  cure?: string;
}

/** Whether a model with this many arcs fits: each is in two rows of flow and in a few that protect it. */
export function sizeWithArcs(arcs: number): Model['size'] {
  return { variables: arcs, rows: arcs / 2, nonzeros: 4 * arcs };
}

/**
 * A route for each link: one unit leaves its source, reaches its target, and is conserved at every other site, (6.2) to
 * (6.4). It sets no costs, and `addLimitRows` adds the limits.
 */
export class Lightpaths {
  /** For each link. A pinned link has only those of its route. */
  readonly arcs: Arc[][] = [];
  /** For each optional link, whether it is added. */
  readonly presence: (Variable | undefined)[] = [];
  private readonly onFiber: Map<number, Variable[]>[] = [];
  private readonly layers: Layers;
  private readonly leaving: Segment[][];

  /** It leaves the model unfinished if `shouldStop` says so. */
  constructor(model: Model, layers: Layers, options: LightpathOptions, shouldStop: () => boolean) {
    const { firstOptional = Infinity, corridors, simple = true, cure = 'Use a heuristic method.' } = options;
    this.layers = layers;
    const leaving = (this.leaving = segmentsOf(layers));
    const all = leaving.flat();
    const choices = layers.routes.map((route, link) => {
      return layers.pinned[link]
        ? segmentsAlong(layers, leaving, link, route ?? [])
        : segmentsWithinLimits(layers, leaving, link, corridors?.[link] ?? all);
    });
    checkModelSize(sizeWithArcs(choices.reduce((total, { length }) => total + length, 0)), cure);
    choices.forEach((segments, link) => {
      this.presence.push(link >= firstOptional ? model.binary(`add_link${link}`) : undefined);
      this.addLink(model, link, shouldStop() ? [] : segments, simple);
    });
  }

  /** The variables whose sum is 1 if the link rides on the fiber, and else 0. */
  use(link: number, fiber: number): readonly Variable[] {
    return this.onFiber[link].get(fiber) ?? [];
  }

  /** The fibers on which a link may ride. */
  reach(link: number): Iterable<number> {
    return this.onFiber[link].keys();
  }

  /** The total length of the routes. */
  lengthTerms(): Term[] {
    return this.arcs.flatMap((arcs) => arcs.map(({ variable, length }): Term => [variable, length]));
  }

  arcsAlong(link: number, route: Route): Arc[] {
    const along = segmentsAlong(this.layers, this.leaving, link, route);
    return this.arcs[link].filter((arc) =>
      along.some(({ from, fibers }) => from === arc.from && fibers[0] === arc.fibers[0]),
    );
  }

  /** The values that stand for these routes, to start from. An optional link without a route is left out. */
  valuesOf(routes: Routes): Term[] {
    return this.arcs.flatMap((arcs, link) => {
      const taken = new Set(this.arcsAlong(link, routes[link] ?? []));
      const values = arcs.map((arc): Term => [arc.variable, Number(taken.has(arc))]);
      const presence = this.presence[link];
      return presence === undefined ? values : [...values, [presence, routes[link] ? 1 : 0] as const];
    });
  }

  /** The routes in a solution, without loops. In a fractional one it follows the largest shares. */
  routesAt(values: ArrayLike<number>): Routes {
    return this.arcs.map((arcs, link) => {
      const presence = this.presence[link];
      if (this.layers.pinned[link]) return this.layers.routes[link];
      if (presence !== undefined && values[presence] < 0.5) return undefined;
      const used = arcs.filter(({ variable }) => values[variable] > NOISE);
      used.sort((a, b) => values[a.variable] - values[b.variable]);
      return pathAmong(used, ...linkSites(this.layers, link));
    });
  }

  usageAt(values: ArrayLike<number>): Usage {
    const riders = emptyLists<[number, number]>(this.layers.length.length);
    this.arcs.forEach((arcs, link) => {
      for (const { variable, fibers } of arcs) {
        if (values[variable] > NOISE) for (const fiber of fibers) riders[fiber].push([link, values[variable]]);
      }
    });
    if (this.presence.every((variable) => variable === undefined)) return { riders };
    return { riders, presence: this.presence.map((variable) => (variable === undefined ? 1 : values[variable])) };
  }

  private addLink(model: Model, link: number, segments: readonly Segment[], simple: boolean): void {
    const [source, target] = linkSites(this.layers, link);
    const arcs = segments
      .filter(({ from, to }) => to !== source && from !== target)
      .map(({ from, to, fibers, length }) => {
        return { from, to, fibers, length, variable: model.binary(`link${link}_site${from}_fiber${fibers[0]}`) };
      });
    const onFiber = new Map<number, Variable[]>();
    const balance = new Map<number, Term[]>([[source, []]]);
    for (const { variable, from, to, fibers } of arcs) {
      for (const fiber of fibers) append(onFiber, fiber, variable);
      append(balance, from, [variable, 1]);
      append(balance, to, [variable, -1]);
    }
    this.arcs.push(arcs);
    this.onFiber.push(onFiber);
    if (this.layers.pinned[link]) return arcs.forEach(({ variable }) => model.setBounds(variable, 1, 1));

    const presence = this.presence[link];
    // The target's row follows from the others.
    balance.delete(target);
    for (const [site, terms] of balance) {
      const name = `link${link}_site${site}`;
      const unit: Term[] = presence === undefined ? [] : [[presence, -1]];
      const side = presence === undefined ? 1 : 0;
      if (site === source) model.equal(`flow_${name}`, [...terms, ...unit], side);
      else model.equal(`flow_${name}`, terms, 0);
      const exits = terms.filter(([, sign]) => sign > 0);
      if (simple && site !== source && exits.length > 0) model.atMost(`once_${name}`, [...exits, ...unit], side);
    }
  }
}

function append<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Depth first, trying later segments before earlier ones. */
function pathAmong(segments: readonly Segment[], source: number, target: number): Route | undefined {
  const leaving = new Map<number, Segment[]>();
  for (const segment of segments) append(leaving, segment.from, segment);
  const seen = new Set([source]);
  const path: Segment[] = [];
  for (let site = source; site !== target; site = path.at(-1)?.to ?? source) {
    const next = leaving.get(site)?.pop();
    if (!next && !path.pop()) return undefined;
    if (!next || seen.has(next.to)) continue;
    seen.add(next.to);
    path.push(next);
  }
  return path.flatMap(({ fibers }) => fibers);
}
