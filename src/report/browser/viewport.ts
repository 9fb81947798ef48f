import type { Point } from './curves.js';

const MARGIN = 36;

/** Which part of the layout the map shows, and how large. Screen points are in CSS pixels from its top left corner. */
export class Viewport {
  width = 1;
  height = 1;
  scale = 1;
  private center: Point = [0, 0];
  private least = 0;
  private most = Infinity;

  toScreen([x, y]: Point): Point {
    return [(x - this.center[0]) * this.scale + this.width / 2, (y - this.center[1]) * this.scale + this.height / 2];
  }

  toLayout([x, y]: Point): Point {
    return [(x - this.width / 2) / this.scale + this.center[0], (y - this.height / 2) / this.scale + this.center[1]];
  }

  shows(point: Point): boolean {
    const [x, y] = this.toScreen(point);
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /** Shows all the points, and at least `span` of the layout each way. */
  fit(points: readonly Point[], span: number): void {
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
      const values = points.length > 0 ? points.map((point) => point[axis]) : [0];
      return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    });
    const room = (pixels: number): number => Math.max(pixels / 2, pixels - 2 * MARGIN);
    this.center = [(left + right) / 2, (top + bottom) / 2];
    this.scale = Math.min(
      room(this.width) / Math.max(span, right - left),
      room(this.height) / Math.max(span, bottom - top),
    );
  }

  limitZoom(least: number, most: number): void {
    [this.least, this.most] = [least, most];
  }

  pan(dx: number, dy: number): void {
    this.center = [this.center[0] - dx / this.scale, this.center[1] - dy / this.scale];
  }

  /** Keeps what is under the screen point `around` in place. */
  zoom(factor: number, around: Point = [this.width / 2, this.height / 2]): void {
    const anchor = this.toLayout(around);
    this.scale = Math.max(this.least, Math.min(this.most, this.scale * factor));
    const [x, y] = this.toScreen(anchor);
    this.pan(around[0] - x, around[1] - y);
  }
}
