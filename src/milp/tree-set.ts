import { incidence, type Graph } from '../base/graph.js';
import { range } from '../base/lists.js';
import { Model, termsOf, type Term, type Variable } from './model.js';

/** Whether `count` spanning trees can be chosen so that each of some scenarios leaves one of them standing. */
export class TreeSetModel {
  readonly model = new Model('minimize', 'Use --method heuristic.');
  /** For each tree, whether it has each link. */
  private readonly has: Variable[][];
  private scenarios = 0;

  constructor(logical: Graph, count: number) {
    this.has = range(count).map((tree) => this.addSpanningTree(logical, `tree${tree}`));
  }

  /**
   * Asks for a tree that has none of the `lost` links and at most `allowed` of the `tolerated` ones. `only` names the
   * tree, which breaks the symmetry between trees.
   */
  protect(lost: readonly number[], tolerated: readonly number[], allowed: number, only?: number): void {
    const { model } = this;
    const name = `scenario${this.scenarios++}`;
    const guards = (only === undefined ? range(this.has.length) : [only]).map((tree) => {
      const has = this.has[tree];
      const guard = model.binary(`${name}_by_tree${tree}`);
      for (const link of lost) model.atMost(`${name}_tree${tree}_lacks${link}`, termsOf([has[link], guard]), 1);
      if (tolerated.length > allowed) {
        const terms: Term[] = [...termsOf(tolerated.map((link) => has[link])), [guard, tolerated.length - allowed]];
        model.atMost(`${name}_tree${tree}_leaves`, terms, tolerated.length);
      }
      return guard;
    });
    model.equal(`${name}_protected`, termsOf(guards), 1);
  }

  /** For each tree, 1 for each of its links. */
  trees(values: Float64Array): Uint8Array[] {
    return this.has.map((links) => Uint8Array.from(links, (variable) => values[variable]));
  }

  /** One link fewer than routers, over which router 0 can send a unit to each of the others. */
  private addSpanningTree(logical: Graph, name: string): Variable[] {
    const { model } = this;
    const others = logical.nodes - 1;
    const links = range(logical.from.length);
    const has = links.map((link) => model.binary(`${name}_has${link}`));
    const flow = links.map((link) => model.variable(`${name}_flow${link}`, { lower: -others, upper: others }));
    model.equal(`${name}_size`, termsOf(has), others);
    for (const link of links) {
      for (const sign of [1, -1])
        model.atMost(
          `${name}_use${link}`,
          [
            [flow[link], sign],
            [has[link], -others],
          ],
          0,
        );
    }
    incidence(logical).forEach((own, router) => {
      const inflow = own.map((link): Term => [flow[link], logical.to[link] === router ? 1 : -1]);
      model.equal(`${name}_balance${router}`, inflow, router === 0 ? -others : 1);
      model.atLeast(`${name}_degree${router}`, termsOf(own.map((link) => has[link])), 1);
    });
    return has;
  }
}
