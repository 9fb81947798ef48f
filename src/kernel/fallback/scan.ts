import { emptyLists, pack, range } from '../../base/lists.js';
import { multiplyBy } from '../../base/polynomial.js';
import { lowestBit } from '../../base/values.js';
import { TILE_COLUMNS, TILE_ROWS, tileCount, type FailureModel, type Scan, type ScanResult } from '../failures.js';
import { FailureLanes } from './failure-lanes.js';

const STEPS_BETWEEN_POLLS = 32;
const EVERY_LANE = new Int32Array(TILE_ROWS).fill(-1);

/** Mirrors native/core/scan.hpp. It adds its numbers in the same order. */
export function scanFailures(model: FailureModel, scan: Scan): ScanResult | undefined {
  const scanner = new TileScanner(model, scan);
  const totals = new Float64Array(scan.size + 1);
  for (let unit = 0; unit < scan.units && !scanner.ended() && !scanner.poll(); unit++) {
    scanner.scanUnit(scan.firstUnit + unit).forEach((total, size) => (totals[size] += total));
  }
  return scanner.stopped ? undefined : { totals, fatalSets: pack(scanner.fatalSets) };
}

function any(lanes: Int32Array): boolean {
  let joined = 0;
  for (let row = 0; row < TILE_ROWS; row++) joined |= lanes[row];
  return joined !== 0;
}

class TileScanner {
  readonly fatalSets: number[][];
  stopped = false;
  private readonly failed: FailureLanes;
  private readonly deadline: number;
  private readonly terms: number;
  /** For each length of prefix: the lanes still in question, and those of them that are fatal. */
  private readonly open: Int32Array[];
  private readonly fatal: Int32Array[];
  private readonly prefix: number[] = [];
  private readonly totals: Float64Array;
  private readonly weight: Float64Array;
  private firstRow = 0;
  private firstColumn = 0;
  private steps = 0;

  constructor(
    private readonly model: FailureModel,
    private readonly scan: Scan,
  ) {
    this.failed = new FailureLanes(model);
    this.deadline = performance.now() + 1000 * scan.seconds;
    this.terms = scan.size + 1;
    this.fatalSets = emptyLists(this.terms);
    this.open = range(scan.size).map(() => new Int32Array(TILE_ROWS));
    this.fatal = range(scan.size).map(() => new Int32Array(TILE_ROWS));
    this.totals = new Float64Array(this.terms);
    this.weight = new Float64Array(this.terms);
  }

  poll(): boolean {
    return (this.stopped ||= performance.now() >= this.deadline || Atomics.load(this.scan.stopFlag, 0) !== 0);
  }

  ended(): boolean {
    return this.stopped || (this.scan.endWhenListed && !this.hasRoom(this.scan.size));
  }

  scanUnit(unit: number): Float64Array {
    const { stripes, size } = this.scan;
    const [open, fatal] = [this.open[0], this.fatal[0]];
    this.totals.fill(0);
    this.layOutTile(Math.floor(unit / stripes), open);
    this.failed.split(open, fatal);
    if (unit % stripes === 0) this.record(fatal);
    this.closeFatalLanes(open, fatal);
    for (let first = unit % stripes; size > 2 && first < this.firstRow + TILE_ROWS - 1; first += stripes) {
      for (let row = 0; row <= first - this.firstRow; row++) open[row] = fatal[row] = 0;
      if (this.ended() || !any(open)) break;
      this.extend(first);
    }
    this.failed.restore(0);
    return this.totals;
  }

  private layOutTile(tile: number, valid: Int32Array): void {
    const classes = this.model.router.length;
    const fromLowest = tileCount(classes) - 1 - tile;
    const block = Math.floor((Math.sqrt(4 * fromLowest + 1) - 1) / 2);
    const missing = (TILE_COLUMNS - (classes % TILE_COLUMNS)) % TILE_COLUMNS;
    this.firstColumn = block * TILE_COLUMNS - missing;
    this.firstRow = (fromLowest - block * (block + 1)) * TILE_ROWS - missing;

    const lanes = new Int32Array(TILE_ROWS);
    valid.fill(0);
    for (let row = Math.max(0, -this.firstRow); row < TILE_ROWS; row++) {
      const skipped = Math.max(0, this.firstRow + row + 1 - this.firstColumn);
      if (skipped < TILE_COLUMNS) valid[row] = -1 << skipped;
      lanes[row] = -1;
      this.failed.fail(this.firstRow + row, lanes);
      lanes[row] = 0;
    }
    for (let column = Math.max(0, -this.firstColumn); column < TILE_COLUMNS; column++) {
      this.failed.fail(this.firstColumn + column, lanes.fill(1 << column));
    }
  }

  private extend(added: number): void {
    const { failed, prefix } = this;
    const { bypasses, size } = this.scan;
    if (++this.steps % STEPS_BETWEEN_POLLS === 0) this.poll();
    const harmless = bypasses.starts[added] < bypasses.starts[added + 1] && !failed.touches(bypasses, added);
    const last = prefix.length + 3 === size;
    if (harmless && last && !failed.removesRouters) return;

    const mark = failed.mark();
    failed.fail(added, EVERY_LANE);
    const depth = prefix.push(added);
    const open = this.open[depth];
    const fatal = this.fatal[depth];
    if (harmless) fatal.set(this.fatal[depth - 1]);
    else failed.split(this.open[depth - 1], fatal);
    this.record(fatal);
    if (!last) {
      open.set(this.open[depth - 1]);
      this.closeFatalLanes(open, fatal);
      if (any(open)) for (let next = 0; next < added && !this.ended(); next++) this.extend(next);
    }
    prefix.pop();
    failed.restore(mark);
  }

  /** A fatal lane has been weighed with all its extensions, unless removing a router can still mend it. */
  private closeFatalLanes(open: Int32Array, fatal: Int32Array): void {
    if (this.failed.removesRouters) return;
    for (let row = 0; row < TILE_ROWS; row++) open[row] &= ~fatal[row];
    fatal.fill(0);
  }

  private hasRoom(size: number): boolean {
    return this.fatalSets[size].length < size * this.scan.listed;
  }

  private record(fatal: Int32Array): void {
    if (!any(fatal)) return;
    const size = this.prefix.length + 2;
    for (let row = 0; row < TILE_ROWS; row++) {
      for (let bits = fatal[row]; bits !== 0 && this.hasRoom(size); bits &= bits - 1) {
        this.fatalSets[size].push(...this.prefix.toReversed(), this.firstRow + row, this.firstColumn + lowestBit(bits));
      }
    }
    if (this.scan.endWhenListed) return;
    if (size === this.scan.size) this.weighFullSets(fatal);
    else for (let row = 0; row < TILE_ROWS; row++) if (fatal[row] !== 0) this.weighWithExtensions(row, fatal[row]);
  }

  private weighFullSets(fatal: Int32Array): void {
    const { terms, firstRow, firstColumn } = this;
    const { weights, size } = this.scan;
    let total = 0;
    for (let row = 0; row < TILE_ROWS; row++) {
      if (fatal[row] === 0) continue;
      let columns = 0;
      for (let bits = fatal[row]; bits !== 0; bits &= bits - 1) {
        columns += weights[(firstColumn + lowestBit(bits)) * terms + 1];
      }
      total += columns * weights[(firstRow + row) * terms + 1];
    }
    for (const member of this.prefix) total *= weights[member * terms + 1];
    this.totals[size] += total;
  }

  private weighWithExtensions(row: number, columns: number): void {
    const { terms, weight, prefix } = this;
    const { weights, extensions } = this.scan;
    weight.fill(0);
    for (let bits = columns; bits !== 0; bits &= bits - 1) {
      const column = (this.firstColumn + lowestBit(bits)) * terms;
      for (let degree = 0; degree < terms; degree++) weight[degree] += weights[column + degree];
    }
    multiplyBy(weight, weights, (this.firstRow + row) * terms);
    for (const member of prefix) multiplyBy(weight, weights, member * terms);
    multiplyBy(weight, extensions, (prefix.at(-1) ?? this.firstRow + row) * terms);
    for (let degree = 0; degree < terms; degree++) this.totals[degree] += weight[degree];
  }
}
