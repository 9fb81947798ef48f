// The kernels hold the paths of all routers to each destination, and go through them all in each scenario. Where there
// are many destinations and each one's traffic keeps to a few links, as on an access star, nearly all of that is waste.
import { adjacencyOf, type Adjacency } from '../base/adjacency.js';
import { Frontier, NONE } from '../base/frontier.js';
import type { Graph } from '../base/graph.js';
import { emptyLists, range, union, unpack } from '../base/lists.js';
import { RESIDUE, rowLength, TIE } from '../kernel/traffic.js';
import type { Demands, KernelTraffic, LongestPaths, PackedOutages } from '../kernel/traffic.js';

/** Told of the arcs scanned since its last call. It may throw to end the work. */
export type Poll = (steps: number) => void;

/** Gives what the kernels give, but routes one destination at a time, and again only if an outage meets its paths. */
export class LocalTraffic implements KernelTraffic {
  /** The links on each destination's paths, summed over the destinations. */
  reach = 0;
  private readonly graph: Adjacency;
  private readonly demandsTo: number[][];
  /** For each link, the destinations whose paths take it with nothing failed. */
  private readonly users: number[][];
  /** The destinations that some of their sources never reach. */
  private readonly unreached: number[] = [];
  private readonly intact: Float64Array;
  /** The metrics, and Infinity for the links that are down. */
  private readonly costs: Float64Array;
  private readonly frontier: Frontier;
  /** The routers that the last search settled, nearest first. */
  private readonly order: number[] = [];
  /** For each router, a list of the arcs that offered it a path: the last one, and before each the one before. */
  private readonly lastOffer: Int32Array;
  private readonly earlierOffer: Int32Array;
  private readonly arcTail: Int32Array;
  /** 1 for each router that has or passes on a demand. All 0 between uses, as is `held`. */
  private readonly sends: Uint8Array;
  private readonly held: Float64Array;
  private readonly longest: Float64Array;
  /** The longest paths with nothing failed, for the lengths last asked about. */
  private measured?: { lengths: Float64Array; intact: number[][] };

  /** Undefined as soon as `reach` passes `mostReach`. */
  static of(
    logical: Graph,
    metrics: Float64Array,
    demands: Demands,
    mostReach: number,
    poll: Poll,
  ): LocalTraffic | undefined {
    const traffic = new LocalTraffic(logical, metrics, demands, poll);
    for (let destination = 0; destination < logical.nodes; destination++) {
      if (traffic.demandsTo[destination].length > 0) traffic.addIntact(destination);
      if (traffic.reach > mostReach) return undefined;
    }
    return traffic;
  }

  private constructor(
    logical: Graph,
    private readonly metrics: Float64Array,
    private readonly demands: Demands,
    private readonly poll: Poll,
  ) {
    const { nodes, firstArc, arcEdge } = (this.graph = adjacencyOf(logical));
    this.demandsTo = emptyLists(nodes);
    demands.target.forEach((router, demand) => this.demandsTo[router].push(demand));
    this.users = emptyLists(metrics.length);
    this.intact = new Float64Array(2 * metrics.length);
    this.costs = metrics.slice();
    this.frontier = new Frontier(nodes);
    this.lastOffer = new Int32Array(nodes);
    this.earlierOffer = new Int32Array(arcEdge.length);
    this.arcTail = new Int32Array(arcEdge.length);
    for (let router = 0; router < nodes; router++) this.arcTail.fill(router, firstArc[router], firstArc[router + 1]);
    this.sends = new Uint8Array(nodes);
    this.held = new Float64Array(nodes);
    this.longest = new Float64Array(nodes);
  }

  loads(outages: PackedOutages, _threads: number, rows: Float64Array): void {
    const { intact, demands } = this;
    const width = rowLength(this.metrics.length);
    const routers = unpack(outages.routers);
    unpack(outages.links).forEach((down, outage) => {
      const row = rows.subarray(outage * width, (outage + 1) * width);
      row.fill(0, intact.length).set(intact);
      const affected = this.affectedBy(down);
      for (const destination of affected) {
        this.search(destination, []);
        this.forward(destination, (arc, share) => {
          if ((row[arc] -= share) <= RESIDUE * intact[arc]) row[arc] = 0;
        });
      }
      for (const destination of affected) {
        for (const demand of this.search(destination, down)) {
          row[intact.length + Number(this.endsAt(demand, routers[outage]))] += demands.amount[demand];
        }
        this.forward(destination, (arc, share) => (row[arc] += share));
      }
    });
  }

  longestPaths(outages: PackedOutages, lengths: Float64Array): LongestPaths {
    const { length: count } = this.demands.source;
    const none = (): Int32Array => new Int32Array(count).fill(-1);
    const paths = { length: new Float64Array(count), longestIn: none(), lostIn: none() };
    const [links, routers] = [unpack(outages.links), unpack(outages.routers)];
    const meeting = emptyLists(this.graph.nodes);
    links.forEach((down, outage) => this.affectedBy(down).forEach((destination) => meeting[destination].push(outage)));
    if (this.measured?.lengths !== lengths) {
      this.measured = { lengths, intact: meeting.map((_, destination) => this.longestTo(destination, [], lengths)) };
    }
    const { intact } = this.measured;
    meeting.forEach((met, destination) => {
      // The outages that spare a destination are all alike to it, so the first stands for them.
      const spared = range(met.length + 1).find((at) => met[at] !== at && at < links.length);
      for (const outage of spared === undefined ? met : met.toSpliced(spared, 0, spared)) {
        const found = outage === spared ? intact[destination] : this.longestTo(destination, links[outage], lengths);
        this.demandsTo[destination].forEach((demand, at) => {
          if (found[at] === Infinity) {
            if (paths.lostIn[demand] < 0 && !this.endsAt(demand, routers[outage])) paths.lostIn[demand] = outage;
          } else if (found[at] > paths.length[demand] * TIE) {
            [paths.length[demand], paths.longestIn[demand]] = [found[at], outage];
          }
        });
      }
    });
    return paths;
  }

  dispose(): void {
    // The garbage collector sees all that this holds.
  }

  private addIntact(destination: number): void {
    if (this.search(destination, []).length > 0) this.unreached.push(destination);
    this.forward(destination, (arc, share) => {
      this.intact[arc] += share;
      this.users[arc >> 1].push(destination);
      this.reach++;
    });
  }

  /** For each demand to the destination, the longest of its paths by `lengths`, or Infinity if it has none. */
  private longestTo(destination: number, down: readonly number[], lengths: Float64Array): number[] {
    const { longest, arcTail, demands, frontier } = this;
    if (this.demandsTo[destination].length === 0) return [];
    this.search(destination, down);
    for (const router of this.order) {
      const via = (arc: number): number => longest[arcTail[arc]] + lengths[this.graph.arcEdge[arc]];
      longest[router] = this.nextHops(router).reduce((most, arc) => Math.max(most, via(arc)), 0);
    }
    const sources = this.demandsTo[destination].map((demand) => demands.source[demand]);
    return sources.map((source) => (frontier.distance[source] < Infinity ? longest[source] : Infinity));
  }

  private affectedBy(down: readonly number[]): number[] {
    return union([this.unreached, ...down.map((link) => this.users[link])]);
  }

  private endsAt(demand: number, routers: readonly number[]): boolean {
    return routers.includes(this.demands.source[demand]) || routers.includes(this.demands.target[demand]);
  }

  /** Dijkstra's search from a destination, only as far as its sources. Returns the demands that have no path. */
  private search(destination: number, down: readonly number[]): number[] {
    const { frontier, costs, sends, order, lastOffer, earlierOffer } = this;
    const { firstArc, arcHead, arcEdge } = this.graph;
    const [{ source }, own] = [this.demands, this.demandsTo[destination]];
    let [waiting, steps] = [0, down.length + own.length];
    for (const link of down) costs[link] = Infinity;
    for (const demand of own) {
      waiting += 1 - sends[source[demand]];
      sends[source[demand]] = 1;
    }
    order.length = 0;
    lastOffer[destination] = NONE;
    frontier.start(destination, 0);
    for (let router = frontier.settle(); router !== NONE; router = frontier.settle()) {
      order.push(router);
      if ((waiting -= sends[router]) === 0) break;
      for (let arc = firstArc[router]; arc < firstArc[router + 1]; arc++, steps++) {
        const head = arcHead[arc];
        const distance = frontier.distance[router] + costs[arcEdge[arc]];
        if (distance === Infinity || distance > frontier.distance[head] * TIE) continue;
        earlierOffer[arc] = frontier.distance[head] === Infinity ? NONE : lastOffer[head];
        lastOffer[head] = arc;
        frontier.offer(head, distance, NONE);
      }
    }
    for (const link of down) costs[link] = this.metrics[link];
    for (const demand of own) sends[source[demand]] = 0;
    this.poll(steps);
    return own.filter((demand) => frontier.distance[source[demand]] === Infinity);
  }

  /** The arcs into a settled router that lie on its shortest paths. */
  private nextHops(router: number): number[] {
    const { distance } = this.frontier;
    const hops: number[] = [];
    for (let arc = this.lastOffer[router]; arc !== NONE; arc = this.earlierOffer[arc]) {
      if (distance[this.arcTail[arc]] + this.metrics[this.graph.arcEdge[arc]] <= distance[router] * TIE) hops.push(arc);
    }
    return hops;
  }

  /** Sends the demands down the paths of the last search. `carry` gets a position in a row, and what it carries. */
  private forward(destination: number, carry: (arc: number, share: number) => void): void {
    const { sends, held, order, arcTail } = this;
    const { from, arcEdge } = this.graph;
    const { source, amount } = this.demands;
    for (const demand of this.demandsTo[destination]) {
      if (this.frontier.distance[source[demand]] === Infinity) continue;
      sends[source[demand]] = 1;
      held[source[demand]] += amount[demand];
    }
    for (let at = order.length - 1; at >= 0; at--) {
      const router = order[at];
      if (!sends[router]) continue;
      const hops = this.nextHops(router);
      const share = held[router] / hops.length;
      for (const arc of hops) {
        carry(2 * arcEdge[arc] + Number(from[arcEdge[arc]] !== router), share);
        sends[arcTail[arc]] = 1;
        held[arcTail[arc]] += share;
      }
      sends[router] = held[router] = 0;
    }
  }
}
