import { pairsAmong } from '../../analysis/loss/loss.js';
import type { Problem } from '../../analysis/problem.js';
import { CrosslayerError } from '../../base/errors.js';
import { partsWithout } from '../../base/graph.js';
import { pack, range } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import { plural } from '../../base/text.js';
import { rowLength, type KernelTraffic } from '../../kernel/traffic.js';
import { openMatrix, outOfTime, workOf, type Workload } from '../../traffic/workload.js';

/** What one set of failed links and routers does, whatever the routes that made them fail together. */
export interface OutageLoads {
  /** The links that carry more than with nothing failed. Only those can raise a peak. */
  readonly raised: readonly number[];
  /** The load of each of those in its busier direction, the most over all matrices. */
  readonly loads: readonly number[];
  /** The pairs of remaining routers that are parted. */
  readonly loss: number;
  /** The traffic between those, summed over the matrices. */
  readonly lost: number;
  /** Scratch for callers that visit each effect once. */
  stamp: number;
}

export interface Failed {
  readonly links: readonly number[];
  readonly routers: readonly number[];
}

/** The cache starts afresh once it holds this many loads. */
export const MOST_LOADS = 2 ** 24;
const MOST_EFFECTS = 200_000;
const MOST_DOUBLES_A_BATCH = 2 ** 18;

export function tooLargeToSearch({ layers, threat }: Problem): CrosslayerError {
  const task = `The objective capacity cannot weigh ${plural(layers.routes.length, 'link')} in so many scenarios.`;
  const cure = threat.failures > 1 ? 'Use --failures 1.' : 'Give fewer matrices, or one region at a time.';
  return new CrosslayerError('LIMIT', `${task} ${cure} simulate --size sizes the routes that you have.`);
}

/** Effects, cached by a key that is the sum of a random number for each link and router. */
export class Effects {
  /** Counted work, in about nanoseconds. */
  effort = 0;
  readonly linkKeys: Float64Array;
  readonly routerKeys: Float64Array;
  /** Each link's load with nothing failed. */
  readonly intact: Float64Array;
  private readonly known = new Map<number, OutageLoads>();
  private readonly matrices: KernelTraffic[];
  /** The loads in `known`. */
  private held = 0;
  private rows = new Float64Array(0);

  constructor(
    private readonly problem: Problem,
    private readonly workload: Workload,
  ) {
    const { logical } = problem.layers;
    const random = new Random(1);
    // Small enough that every sum is exact. A collision could mislead the search, but not the verdict or the figures.
    const bound = 2 ** 53 / (logical.nodes + logical.from.length);
    [this.linkKeys, this.routerKeys] = [logical.from.length, logical.nodes].map((count) =>
      Float64Array.from(range(count), () => random.below(bound)),
    );
    this.matrices = workload.matrices.map((_, matrix) => openMatrix(problem, workload, matrix));
    this.intact = this.route([{ links: [], routers: [] }]).loads;
  }

  keyOf({ links, routers }: Failed): number {
    let key = 0;
    for (const link of links) key += this.linkKeys[link];
    for (const router of routers) key += this.routerKeys[router];
    return key;
  }

  cached(key: number): OutageLoads | undefined {
    return this.known.get(key);
  }

  /** The effect for each key. `failedAt` is asked only for those that are not cached. */
  all(keys: readonly number[], failedAt: (at: number) => Failed): OutageLoads[] {
    const { known } = this;
    const { length: links } = this.linkKeys;
    if (known.size > MOST_EFFECTS || this.held > MOST_LOADS) {
      known.clear();
      this.held = 0;
    }
    const missing = new Map<number, Failed>();
    keys.forEach((key, at) => known.has(key) || missing.has(key) || missing.set(key, failedAt(at)));
    const batch = Math.ceil(MOST_DOUBLES_A_BATCH / rowLength(links));
    for (let list = [...missing]; list.length > 0; list = list.slice(batch)) {
      if (list.length > batch && this.problem.run.shouldStop()) throw outOfTime(this.problem.run);
      if (this.held > 2 * MOST_LOADS) throw tooLargeToSearch(this.problem);
      this.compute(list.slice(0, batch));
    }
    this.effort += 60 * keys.length;
    return keys.map((key) => known.get(key) as OutageLoads);
  }

  dispose(): void {
    for (const matrix of this.matrices) matrix.dispose();
  }

  /** Each link's load, and not only those that rise. */
  loadsOf(failed: Failed): Float64Array {
    return this.route([failed]).loads;
  }

  private compute(batch: readonly (readonly [number, Failed])[]): void {
    const { intact } = this;
    const { loads: all, lost } = this.route(batch.map(([, failed]) => failed));
    batch.forEach(([key, failed], at) => {
      const [raised, loads]: number[][] = [[], []];
      for (let link = 0, from = at * intact.length; link < intact.length; link++, from++) {
        if (all[from] <= intact[link]) continue;
        raised.push(link);
        loads.push(all[from]);
      }
      this.held += raised.length;
      this.known.set(key, { raised, loads, loss: this.lossOf(failed), lost: lost[at], stamp: 0 });
    });
  }

  private route(batch: readonly Failed[]): { loads: Float64Array; lost: number[] } {
    const { length: count } = this.linkKeys;
    const width = rowLength(count);
    if (this.rows.length < batch.length * width) this.rows = new Float64Array(batch.length * width);
    const { rows, problem } = this;
    const outages = {
      links: pack(batch.map((one) => one.links)),
      routers: pack(batch.map((one) => one.routers)),
    };
    const loads = new Float64Array(batch.length * count);
    const lost = batch.map(() => 0);
    const work = 30 * batch.length * workOf(problem, this.workload, 1);
    for (const matrix of this.matrices) {
      // A thread takes longer to start than a small batch to route.
      matrix.loads(outages, work > 2e6 ? problem.run.threads : 1, rows);
      for (let at = 0; at < batch.length; at++) {
        for (let link = 0, from = at * width, to = at * count; link < count; link++, from += 2, to++) {
          loads[to] = Math.max(loads[to], rows[from], rows[from + 1]);
        }
        lost[at] += rows[(at + 1) * width - 2];
      }
      this.effort += 10_000 + work;
    }
    return { loads, lost };
  }

  /** A failed router has lost all its links, so it is in no joined pair. */
  private lossOf({ links, routers }: Failed): number {
    const { logical } = this.problem.layers;
    const parts = partsWithout(logical, links);
    const sizes = new Array<number>(logical.nodes).fill(0);
    let joined = 0;
    for (let router = 0; router < logical.nodes; router++) joined += sizes[parts.find(router)]++;
    return pairsAmong(logical.nodes - routers.length) - joined;
  }
}
