import { emptyLists, pack, range } from '../../base/lists.js';
import { lowestBit } from '../../base/values.js';
import { TILE_COLUMNS, TILE_ROWS, tileCount, type FailureModel, type Scan, type ScanResult } from '../failures.js';
import { FailureLanes } from './failure-lanes.js';
import { NextFailure } from './next-failure.js';
import { TileWeights } from './tile-weights.js';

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
  private readonly next: NextFailure;
  private readonly weights: TileWeights;
  /** What the stripes of the tile that is laid out share: its lanes, and those of them that are fatal with no prefix. */
  private readonly valid = new Int32Array(TILE_ROWS);
  private readonly fatalPairs = new Int32Array(TILE_ROWS);
  /** For each length of prefix: the lanes still in question, and for each class those that it splits as one more. */
  private readonly open: Int32Array[];
  private readonly splits: Int32Array[];
  private readonly fatal = new Int32Array(TILE_ROWS);
  private readonly prefix: number[] = [];
  private readonly totals: Float64Array;
  private tile = -1;
  private firstRow = 0;
  private firstColumn = 0;

  constructor(
    private readonly model: FailureModel,
    private readonly scan: Scan,
  ) {
    this.failed = new FailureLanes(model);
    this.deadline = performance.now() + 1000 * scan.seconds;
    this.next = new NextFailure(model, this.failed, () => this.poll());
    this.weights = new TileWeights(scan);
    this.fatalSets = emptyLists(scan.size + 1);
    this.open = range(scan.size - 1).map(() => new Int32Array(TILE_ROWS));
    this.splits = range(scan.size - 2).map(() => new Int32Array(TILE_ROWS * model.router.length));
    this.totals = new Float64Array(scan.size + 1);
  }

  poll(): boolean {
    return (this.stopped ||= performance.now() >= this.deadline || Atomics.load(this.scan.stopFlag, 0) !== 0);
  }

  ended(): boolean {
    return this.stopped || (this.scan.endWhenListed && !this.hasRoom(this.scan.size));
  }

  scanUnit(unit: number): Float64Array {
    const { stripes, size } = this.scan;
    const [open] = this.open;
    this.totals.fill(0);
    if (Math.floor(unit / stripes) !== this.tile) this.layOutTile(Math.floor(unit / stripes));
    if (unit % stripes === 0) this.record(this.fatalPairs);
    open.set(this.valid);
    this.closeFatalLanes(open, this.fatalPairs);
    for (let first = unit % stripes; size > 2 && first < this.firstRow + TILE_ROWS - 1; first += stripes) {
      // A prefix stands only below its row's class.
      for (let row = 0; row <= first - this.firstRow; row++) open[row] = 0;
      if (this.ended() || !any(open)) break;
      this.extend(first);
    }
    return this.totals;
  }

  private layOutTile(tile: number): void {
    const { valid, fatalPairs } = this;
    this.tile = tile;
    this.failed.restore(0);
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
    this.weights.moveTo(this.firstRow, this.firstColumn);
    this.failed.split(valid, fatalPairs);
    if (this.scan.size > 2) this.next.tryEach(this.firstRow + TILE_ROWS - 1, valid, fatalPairs, this.splits[0]);
  }

  private extend(added: number): void {
    const { failed, prefix, fatal } = this;
    const [before, splits] = [this.open[prefix.length], this.splits[prefix.length]];
    for (let row = 0; row < TILE_ROWS; row++) fatal[row] = before[row] & splits[TILE_ROWS * added + row];
    const depth = prefix.push(added);
    this.record(fatal);
    if (depth + 2 < this.scan.size && added > 0 && !this.ended()) {
      const [open, mark] = [this.open[depth], failed.mark()];
      failed.fail(added, EVERY_LANE);
      this.next.tryEach(added, before, fatal, this.splits[depth]);
      open.set(before);
      this.closeFatalLanes(open, fatal);
      if (any(open)) for (let next = 0; next < added && !this.ended(); next++) this.extend(next);
      failed.restore(mark);
    }
    prefix.pop();
  }

  /** A fatal lane has been weighed with all its extensions, unless removing a router can still mend it. */
  private closeFatalLanes(open: Int32Array, fatal: Int32Array): void {
    if (!this.failed.removesRouters) for (let row = 0; row < TILE_ROWS; row++) open[row] &= ~fatal[row];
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
    if (!this.scan.endWhenListed) this.weights.add(this.prefix, fatal, this.totals);
  }
}
