import type { Layers } from '../../network/layers.js';
import { termsOf, type Model, type Term, type Variable } from '../model.js';
import type { Lightpaths } from './lightpaths.js';
import { linksBetweenSurvivors, type Split } from './splits.js';
import { weightAt, type ModeledOutage } from './spots.js';

/** Terms whose sum is 1 if the outage takes the link down. None if it cannot. */
export type Loss = (link: number, outage: ModeledOutage) => readonly Term[];

/** The rows that keep the routers connected, in each of their forms. */
export class SurvivalRows {
  private readonly model: Model;
  private readonly layers: Layers;
  private readonly paths: Lightpaths;
  private readonly indicators = new Map<string, Variable>();
  private readonly written = new Set<string>();

  constructor(model: Model, layers: Layers, paths: Lightpaths) {
    this.model = model;
    this.layers = layers;
    this.paths = paths;
  }

  /**
   * A link is down if its route meets anything that has failed, (6.70) to (6.72). Where it can meet only one spot, that
   * is its use of the spot; else it is a variable no less than its use of each.
   */
  readonly loss: Loss = (link, outage) => {
    const meetings = this.meetings(link, outage);
    if (meetings.length < 2) return meetings[0] ?? [];
    return this.indicator(meetings.join(';'), () => {
      const down = this.model.variable(`down_link${link}_${outage.name}`, { upper: 1 });
      for (const terms of meetings) this.model.atMost(`meets_link${link}_${outage.name}`, [...terms, [down, -1]], 0);
      return down;
    });
  };

  /** Todimala and Ramamurthy's form: a binary variable, held by two rows to the link's use of all the failed fibers. */
  readonly groupLoss: Loss = (link, outage) => {
    const used = outage.spots.flatMap(({ fibers }) => fibers.flatMap((fiber) => this.paths.use(link, fiber)));
    if (used.length === 0) return [];
    return this.indicator(`group ${used.join()}`, () => {
      const name = `link${link}_${outage.name}`;
      const down = this.model.binary(`down_${name}`);
      this.model.atLeast(`only_if_${name}`, [...termsOf(used), [down, -1]], 0);
      this.model.atMost(`if_${name}`, [...termsOf(used), [down, -used.length]], 0);
      return down;
    });
  };

  /**
   * Of the links between the groups of routers in a split, enough stay up to join the groups: (2.1), (6.74) and (6.75).
   * False if the row is there already or cannot bind.
   */
  addSplit(outage: ModeledOutage, { links, needed }: Split, loss = this.loss): boolean {
    const { presence } = this.paths;
    const given = links.filter((link) => presence[link] === undefined);
    if (given.filter((link) => this.meetings(link, outage).length === 0).length >= needed) return false;
    const terms = links.flatMap((link) => [...loss(link, outage), ...this.added(link)]);
    const key = `${given.length - needed};${terms.join()}`;
    if (this.written.has(key)) return false;
    this.written.add(key);
    this.model.atMost(`cut_${outage.name}`, terms, given.length - needed);
    return true;
  }

  /**
   * The remaining routers stay connected, as each sends an equal share of one unit to the first, and only over links
   * that are up: (6.13) to (6.16), and (6.78) to (6.83).
   */
  addFlow(outage: ModeledOutage): void {
    const { model } = this;
    const { logical } = this.layers;
    const balance = new Map<number, Term[]>();
    for (let router = 0; router < logical.nodes; router++)
      if (!outage.routers.includes(router)) balance.set(router, []);
    for (const link of linksBetweenSurvivors(logical, outage.routers)) {
      const name = `link${link}_${outage.name}`;
      const ends = [logical.from[link], logical.to[link]];
      const added = this.added(link);
      const meetings = this.meetings(link, outage);
      if (meetings.length === 0 && added.length > 0) meetings.push([]);
      for (const [tail, head] of [ends, ends.toReversed()]) {
        const flow = model.variable(`reach_${name}`, { upper: 1 });
        for (const terms of meetings) model.atMost(`up_${name}`, [[flow, 1], ...terms, ...added], 1 - added.length);
        balance.get(tail)?.push([flow, 1]);
        balance.get(head)?.push([flow, -1]);
      }
    }
    for (const [router, terms] of [...balance].slice(1)) {
      model.equal(`reach_router${router}_${outage.name}`, terms, 1 / (balance.size - 1));
    }
  }

  /** For each of the outage's spots that the link can meet, terms whose sum is 1 if it does. */
  private meetings(link: number, { spots }: ModeledOutage): Term[][] {
    const meetings: Term[][] = [];
    for (const spot of spots) {
      const used = spot.fibers.flatMap((fiber) => this.paths.use(link, fiber));
      if (used.length > 0) meetings.push(termsOf(used, weightAt(this.layers, spot, link)));
    }
    return meetings;
  }

  /** Minus the presence of an optional link. */
  private added(link: number): Term[] {
    const presence = this.paths.presence[link];
    return presence === undefined ? [] : [[presence, -1]];
  }

  private indicator(key: string, create: () => Variable): Term[] {
    const variable = this.indicators.get(key) ?? create();
    this.indicators.set(key, variable);
    return [[variable, 1]];
  }
}
