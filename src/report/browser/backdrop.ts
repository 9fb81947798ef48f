import type { Backdrop } from '../data.js';
import { polyline, pointsOf, type Point, type Polyline } from './curves.js';
import type { Pen } from './pen.js';

/** All paler than any mark of the network. */
const SEA = '#e6eff6';
const LAND = '#fdfdfb';
const COAST = '#c3d3df';
const BORDER = '#d8d2c6';

/** The land, the sea and the borders under the network. */
export class Scenery {
  private readonly land: Point[][];
  private readonly borders: Polyline[];

  constructor(private readonly backdrop: Backdrop) {
    this.land = backdrop.land.map(pointsOf);
    this.borders = backdrop.borders.map((border) => polyline(pointsOf(border)));
  }

  draw(pen: Pen): void {
    pen.inside(this.backdrop.box, SEA, () => {
      pen.area(this.land, LAND, { color: COAST, width: 1 });
      pen.curves(this.borders, { color: BORDER, width: 1 });
    });
  }
}
