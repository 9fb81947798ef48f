// A linear program over a few routes for each link, solved roughly by the primal-dual hybrid gradient method (Chambolle
// and Pock). It only suggests tolls: no bound rests on its accuracy.
import { emptyLists, sameList } from '../../base/lists.js';
import { weightAt, type Spot } from '../../milp/routing/spots.js';
import { routeLength, type Layers, type Route } from '../../network/layers.js';
import { iterate, type FlatProgram } from './gradient-step.js';

/** At most `most` of the links may each meet its spot. */
export interface Row {
  readonly links: readonly number[];
  readonly spots: readonly Spot[];
  readonly most: number;
}

/** A route that a link may take. */
export interface Choice {
  readonly route: Route;
  readonly length: number;
  /** The rows that it counts in, and how much in each. */
  readonly rows: number[];
  readonly weights: number[];
  /** How much of the link takes it. */
  share: number;
  /** Calls of `improve` since it last had a share. */
  idle: number;
}

/** What a link's use of a fiber counts in a row. */
interface Term {
  readonly row: number;
  readonly fiber: number;
  readonly weight: number;
}

const MOST_TERMS = 1e6;
const MOST_IDLE = 3;
/** A link's shortest route and its survivable one stay, so that the program always has a solution. */
const LASTING = 2;

export class RouteMix {
  readonly choices: Choice[][];
  readonly terms: Term[][];
  /** For each row, what it allows and its multiplier. */
  readonly most: number[] = [];
  tolls: Float64Array = new Float64Array(0);
  /** Terms visited, as a measure of time. */
  steps = 0;
  private termCount = 0;
  private readonly onRoute: Uint8Array;

  constructor(
    private readonly layers: Layers,
    shortest: readonly Route[],
    survivable: readonly Route[],
  ) {
    this.choices = emptyLists(shortest.length);
    this.terms = emptyLists(shortest.length);
    this.onRoute = new Uint8Array(layers.length.length);
    shortest.forEach((route, link) => {
      this.addChoice(link, route);
      this.addChoice(link, survivable[link]);
      this.choices[link][0].share = 1;
    });
  }

  /** Whether it has all the rows that its memory allows. */
  get full(): boolean {
    return this.termCount > MOST_TERMS;
  }

  addRow({ links, spots, most }: Row): void {
    const row = this.most.push(most) - 1;
    links.forEach((link, at) => {
      const weight = weightAt(this.layers, spots[at], link);
      for (const fiber of spots[at].fibers) {
        this.termCount++;
        this.terms[link].push({ row, fiber, weight });
        for (const { route, rows, weights } of this.choices[link]) {
          this.steps += route.length;
          if (!route.includes(fiber)) continue;
          rows.push(row);
          weights.push(weight);
        }
      }
    });
  }

  addChoice(link: number, route: Route): void {
    const { onRoute } = this;
    for (const choice of this.choices[link]) if (sameList(choice.route, route)) return;
    const choice: Choice = { route, length: routeLength(this.layers, route), rows: [], weights: [], share: 0, idle: 0 };
    for (const fiber of route) onRoute[fiber] = 1;
    for (const { row, fiber, weight } of this.terms[link]) {
      if (onRoute[fiber] === 0) continue;
      choice.rows.push(row);
      choice.weights.push(weight);
    }
    for (const fiber of route) onRoute[fiber] = 0;
    this.choices[link].push(choice);
  }

  /** A choice's length and tolls. */
  costOf({ length, rows, weights }: Choice): number {
    let cost = length;
    for (let at = 0; at < rows.length; at++) cost += weights[at] * this.tolls[rows[at]];
    return cost;
  }

  /**
   * Moves shares toward cheap routes and tolls toward full rows, and ends on the mean of the tolls. Tolls differ by orders
   * of magnitude, so each moves in proportion to itself plus `floor`.
   */
  improve(iterations: number, floor: number): void {
    const count = this.most.length;
    const tolls = new Float64Array(count);
    tolls.set(this.tolls);
    const scale = tolls.map((toll) => toll + floor);
    const program = this.packed(scale);
    const mean = new Float64Array(count);
    for (let iteration = 0; iteration < iterations; iteration++) iterate(program, tolls, mean);
    this.steps += (iterations + 10) * (program.rows.length + 4 * program.shares.length + count);
    this.tolls = mean.map((total) => total / iterations);
    program.choices.forEach((choice, at) => {
      choice.share = program.shares[at];
      choice.idle = choice.share > 0 ? 0 : choice.idle + 1;
    });
  }

  /** The links that have a choice, in flat arrays. The others only take up room in their rows. */
  private packed(scale: Float64Array): FlatProgram & { choices: Choice[] } {
    const room = Float64Array.from(this.most);
    const crowd = new Float64Array(room.length);
    const choices: Choice[] = [];
    const [firstChoice, firstTerm, rows, weights, linkSteps]: number[][] = [[0], [0], [], [], []];
    for (let link = 0; link < this.choices.length; link++) {
      if (this.choices[link].length > LASTING) {
        this.choices[link] = this.choices[link].filter(({ idle }, at) => at < LASTING || idle < MOST_IDLE);
      }
      const own = this.choices[link];
      if (own.length === 1) {
        for (let at = 0; at < own[0].rows.length; at++) room[own[0].rows[at]] -= own[0].weights[at];
        continue;
      }
      let stiffness = 1e-300;
      for (const choice of own) {
        let total = 0;
        for (let at = 0; at < choice.rows.length; at++) {
          const row = choice.rows[at];
          rows.push(row);
          weights.push(choice.weights[at]);
          crowd[row] += choice.weights[at];
          total += choice.weights[at] * scale[row];
        }
        stiffness = Math.max(stiffness, total, 1e-9 * choice.length);
        firstTerm.push(rows.length);
        choices.push(choice);
      }
      firstChoice.push(choices.length);
      linkSteps.push(1 / stiffness);
    }
    return {
      choices,
      firstChoice: new Int32Array(firstChoice),
      firstTerm: new Int32Array(firstTerm),
      rows: new Int32Array(rows),
      weights: new Float64Array(weights),
      lengths: new Float64Array(choices.map(({ length }) => length)),
      shares: new Float64Array(choices.map(({ share }) => share)),
      linkSteps: new Float64Array(linkSteps),
      rowSteps: scale.map((size, row) => size / Math.max(1, crowd[row])),
      room,
      moved: new Float64Array(choices.length),
      load: new Float64Array(room.length),
    };
  }
}
