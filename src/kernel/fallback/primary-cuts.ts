import type { Adjacency } from '../../base/adjacency.js';
import { NONE } from '../../base/frontier.js';
import type { CutBatch, EdgeCut } from '../graph.js';
import { UnitFlow } from './unit-flow.js';

const FOREIGN_CURSOR = 'the cursor is not from this search';

/** Mirrors native/core/primary_cuts.cpp, which describes the method. */
export class CutSearch {
  private readonly flow: UnitFlow;
  private readonly isFar: Uint8Array;
  private readonly far: number[] = [];
  private readonly levels: { path: number[]; branch: number }[] = [];

  constructor(
    private readonly graph: Adjacency,
    costs: Float64Array,
    private readonly maxSize: number,
    cursor: readonly number[],
  ) {
    if (!(maxSize >= 0)) throw new Error('maxSize must not be negative');
    if (cursor.length === 0) throw new Error(FOREIGN_CURSOR);
    this.flow = new UnitFlow(graph, costs);
    this.isFar = new Uint8Array(graph.nodes);
    cursor.forEach((branch, depth) => {
      const path = depth === 0 ? this.connectedOrder() : this.openPath();
      if (branch < 0 || branch > path.length || (depth > 0 && path.length === 0)) throw new Error(FOREIGN_CURSOR);
      this.descend(path);
      for (let skipped = 0; skipped < branch; skipped++) this.advance();
    });
  }

  run(steps: number): CutBatch {
    const cuts: EdgeCut[] = [];
    for (; steps > 0 && this.levels.length > 0; steps--) {
      if (this.viable()) {
        const path = this.openPath();
        if (path.length > 0) {
          this.descend(path);
          continue;
        }
        const cut = this.flow.reachedCut();
        if (cut.edges.length > 0) cuts.push(cut);
      }
      this.advance();
    }
    return { cuts, cursor: this.levels.map(({ branch }) => branch) };
  }

  private connectedOrder(): number[] {
    const order: number[] = [];
    const listed = new Uint8Array(this.graph.nodes);
    const list = (_: number, node: number): boolean => {
      order.push(node);
      listed[node] = 1;
      return false;
    };
    for (let root = 0; root < listed.length; root++) {
      if (listed[root]) continue;
      list(root, root);
      this.flow.search([root], list);
    }
    return order;
  }

  private viable(): boolean {
    const { flow, far, isFar, maxSize } = this;
    if (far.length === 0) return false;
    if (maxSize < this.graph.from.length) {
      const sent = flow.send(far, maxSize + 1);
      flow.clear();
      if (sent > maxSize) return false;
    }
    let missing = far.length - 1;
    return missing === 0 || flow.search(far.slice(-1), (_, head) => isFar[head] === 1 && --missing === 0) !== NONE;
  }

  private openPath(): number[] {
    const { flow, isFar } = this;
    const path: number[] = [];
    const end = flow.search(this.far, (tail, head) => flow.sink[head] === 1 && !isFar[tail]);
    if (end === NONE) return path;
    for (let node = flow.previous(end); !isFar[node]; node = flow.previous(node)) path.push(node);
    return path;
  }

  private descend(path: number[]): void {
    this.levels.push({ path, branch: 0 });
    this.markFar();
  }

  private advance(): void {
    const { levels, flow } = this;
    for (let level = levels.at(-1); level; level = levels.at(-1)) {
      if (level.branch < level.path.length) {
        const node = level.path[level.branch++];
        this.isFar[node] = 0;
        flow.sink[node] = 1;
        this.far.pop();
        return this.markFar();
      }
      for (const node of level.path) flow.sink[node] = 0;
      levels.pop();
    }
  }

  private markFar(): void {
    const { path, branch } = this.levels[this.levels.length - 1];
    if (branch === path.length) return;
    this.isFar[path[branch]] = 1;
    this.far.push(path[branch]);
  }
}
