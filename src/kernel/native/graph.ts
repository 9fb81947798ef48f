import type { Graph } from '../../base/graph.js';
import { unpack, type PackedLists } from '../../base/lists.js';
import type { CutBatch, EdgeCut, KernelGraph } from '../graph.js';

/** Path queries write into the buffer and return how much they wrote. */
interface AddonGraph {
  shortestPath(buffer: Int32Array, source: number, target: number, costs?: Float64Array): number | undefined;
  widestPath(buffer: Int32Array, source: number, target: number, widths: Float64Array): number | undefined;
  disjointPaths(buffer: Int32Array, source: number, targets: number, inNodes: boolean, costs?: Float64Array): number;
  minimumCut(terminals: Int32Array, below: number): PackedLists | undefined;
  bridges(): Int32Array;
  fundamentalCircuits(tree: Int32Array): PackedLists;
  fundamentalCutsets(tree: Int32Array): PackedLists;
  primaryCuts(
    maxSize: number,
    cursor: Int32Array,
    steps: number,
  ): { edges: PackedLists; sides: PackedLists; cursor: Int32Array };
  dispose(): void;
}

/** What native/binding/graph_binding.cpp exports. */
export interface GraphAddon {
  Graph: new (graph: Graph, costs: Float64Array) => AddonGraph;
}

export function nativeGraph(addon: GraphAddon, graph: Graph, costs: Float64Array): KernelGraph {
  return new NativeGraph(new addon.Graph(graph, costs), costs.length);
}

class NativeGraph implements KernelGraph {
  private buffer: Int32Array;

  constructor(
    private readonly held: AddonGraph,
    private readonly edges: number,
  ) {
    this.buffer = new Int32Array(edges);
  }

  shortestPath(source: number, target: number, costs?: Float64Array): number[] | undefined {
    return this.read(0, this.held.shortestPath(this.buffer, source, target, costs));
  }

  widestPath(source: number, target: number, widths: Float64Array): number[] | undefined {
    return this.read(0, this.held.widestPath(this.buffer, source, target, widths));
  }

  disjointPaths(source: number, targets: readonly number[], costs?: Float64Array): (number[] | undefined)[] {
    return this.flow(source, targets, false, costs);
  }

  nodeDisjointPaths(source: number, targets: readonly number[], costs?: Float64Array): (number[] | undefined)[] {
    return this.flow(source, targets, true, costs);
  }

  minimumCut(terminals: readonly number[], below: number): EdgeCut | undefined {
    const cut = this.held.minimumCut(Int32Array.from(terminals), below);
    if (!cut) return undefined;
    const [edges, side] = unpack(cut);
    return { edges, side };
  }

  bridges(): number[] {
    return [...this.held.bridges()];
  }

  fundamentalCircuits(tree: readonly number[]): number[][] {
    return unpack(this.held.fundamentalCircuits(Int32Array.from(tree)));
  }

  fundamentalCutsets(tree: readonly number[]): number[][] {
    return unpack(this.held.fundamentalCutsets(Int32Array.from(tree)));
  }

  primaryCuts(maxSize: number, cursor: readonly number[], steps: number): CutBatch {
    const batch = this.held.primaryCuts(maxSize, Int32Array.from(cursor), steps);
    const sides = unpack(batch.sides);
    return { cuts: unpack(batch.edges).map((edges, at) => ({ edges, side: sides[at] })), cursor: [...batch.cursor] };
  }

  dispose(): void {
    this.held.dispose();
  }

  private flow(
    source: number,
    targets: readonly number[],
    inNodes: boolean,
    costs?: Float64Array,
  ): (number[] | undefined)[] {
    const room = this.edges + targets.length;
    if (this.buffer.length < room) this.buffer = new Int32Array(room);
    const { buffer } = this;
    for (let at = 0; at < targets.length; at++) buffer[at] = targets[at];
    const written = this.held.disjointPaths(buffer, source, targets.length, inNodes, costs);
    const paths: (number[] | undefined)[] = [];
    for (let at = 0; at < written; at += 1 + Math.max(0, buffer[at])) {
      paths.push(buffer[at] < 0 ? undefined : this.read(at + 1, buffer[at]));
    }
    return paths;
  }

  private read(start: number, length: number | undefined): number[] | undefined {
    if (length === undefined) return undefined;
    const path: number[] = [];
    for (let at = start; at < start + length; at++) path.push(this.buffer[at]);
    return path;
  }
}
