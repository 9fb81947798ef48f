// Mirrors native/core/traffic.cpp.
import { adjacencyOf } from '../../base/adjacency.js';
import type { Graph } from '../../base/graph.js';
import { emptyLists, unpack } from '../../base/lists.js';
import {
  RESIDUE,
  rowLength,
  TIE,
  type Demands,
  type KernelTraffic,
  type LongestPaths,
  type PackedOutages,
} from '../traffic.js';
import { Bundle, bundleUp, LANES } from './bundle.js';
import { Rerouter } from './rerouter.js';

export class Traffic implements KernelTraffic {
  private bundles: Bundle[];
  private readonly sources: Int32Array;
  private readonly demandsTo: number[][];
  private readonly intact: Float64Array;
  private readonly rerouter: Rerouter;

  constructor(logical: Graph, metrics: Float64Array, { source, target, amount }: Demands) {
    const graph = adjacencyOf(logical);
    this.sources = source.slice();
    this.intact = new Float64Array(2 * metrics.length);
    this.rerouter = new Rerouter(graph.nodes, metrics.slice());
    this.demandsTo = emptyLists(graph.nodes);
    target.forEach((router, demand) => this.demandsTo[router].push(demand));
    this.bundles = bundleUp(graph, metrics, target).map((members) => {
      const bundle = new Bundle(graph, metrics, members);
      this.forEachDemand(bundle, (demand, at) => (bundle.own[at] += amount[demand]));
      this.rerouter.routeIntact(bundle, this.intact);
      return bundle;
    });
  }

  loads(outages: PackedOutages, _threads: number, memory: Float64Array): void {
    const { intact, rerouter } = this;
    const [links, routers] = [unpack(outages.links), unpack(outages.routers)];
    const width = rowLength(intact.length / 2);
    const rows = links.map((_, outage) => memory.subarray(outage * width, (outage + 1) * width).fill(0));
    for (const bundle of this.bundles) {
      rerouter.aim(bundle);
      rows.forEach((row, outage) => {
        rerouter.fail(links[outage]);
        rerouter.shiftLoads(row);
        this.forEachCutOff(bundle, routers[outage], (at, atFailedRouter) => {
          row[intact.length + Number(atFailedRouter)] += bundle.own[at];
        });
        rerouter.restore(links[outage]);
      });
    }
    for (const row of rows) {
      for (let arc = 0; arc < intact.length; arc++) {
        const load = intact[arc] + row[arc];
        row[arc] = load > RESIDUE * intact[arc] ? load : 0;
      }
    }
  }

  longestPaths(outages: PackedOutages, lengths: Float64Array): LongestPaths {
    const { rerouter } = this;
    const [links, routers] = [unpack(outages.links), unpack(outages.routers)];
    const none = (count: number): Int32Array => new Int32Array(count).fill(-1);
    const { length: count } = this.sources;
    const paths = { length: new Float64Array(count), longestIn: none(count), lostIn: none(count) };
    for (const bundle of this.bundles) {
      const [intact, longest, worst] = [0, 1, 2].map(() => new Float64Array(bundle.own.length));
      const [longestIn, lostIn] = [none(intact.length), none(intact.length)];
      rerouter.aim(bundle);
      rerouter.stretch(lengths, intact, true);
      links.forEach((down, outage) => {
        longest.set(intact);
        rerouter.fail(down);
        rerouter.stretch(lengths, longest, false);
        for (let at = 0; at < longest.length; at++) {
          if (longest[at] > worst[at] * TIE) [worst[at], longestIn[at]] = [longest[at], outage];
        }
        this.forEachCutOff(bundle, routers[outage], (at, atFailedRouter) => {
          if (!atFailedRouter && lostIn[at] < 0) lostIn[at] = outage;
        });
        rerouter.restore(down);
      });
      this.forEachDemand(bundle, (demand, at) => {
        paths.length[demand] = worst[at];
        paths.longestIn[demand] = longestIn[at];
        paths.lostIn[demand] = lostIn[at];
      });
    }
    return paths;
  }

  dispose(): void {
    this.bundles = [];
  }

  /** `at` is the position of the demand's source and destination in the bundle's lists. */
  private forEachDemand({ destinations, rank }: Bundle, visit: (demand: number, at: number) => void): void {
    destinations.forEach((destination, lane) => {
      for (const demand of this.demandsTo[destination]) visit(demand, LANES * rank[this.sources[demand]] + lane);
    });
  }

  private forEachCutOff(bundle: Bundle, failed: number[], visit: (at: number, atFailedRouter: boolean) => void): void {
    const { connected, rank, destinations } = bundle;
    if (connected && !this.rerouter.cutsOff()) return;
    for (let router = 0; router < rank.length; router++) {
      for (let lane = 0, at = LANES * rank[router]; lane < destinations.length; lane++, at++) {
        if (this.rerouter.distance[at] < Infinity) continue;
        visit(at, failed.includes(router) || failed.includes(destinations[lane]));
      }
    }
  }
}
