import type { Box } from '../data.js';
import { meets, type Curve, type Point } from './curves.js';
import type { Viewport } from './viewport.js';

export interface Line {
  color: string;
  width: number;
  dash?: number[];
}

export type Shape = 'circle' | 'square' | 'diamond' | 'triangle';

export const PAPER = '#ffffff';
/** How far outside the map a wide line may lie and still show. */
const BLEED = 8;
const LABEL_HEIGHT = 14;
const LONGEST_LABEL = 32;
const SIDES: readonly Point[] = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];

/** Draws at points of the layout, with sizes in screen pixels. One pen draws one picture. */
export class Pen {
  private readonly context: CanvasRenderingContext2D;
  /** The boxes that labels must keep off: left, top, right and bottom. */
  private readonly taken: number[][] = [];

  constructor(
    canvas: HTMLCanvasElement,
    readonly view: Viewport,
  ) {
    // Setting the size also clears the canvas.
    canvas.width = Math.round(view.width * devicePixelRatio);
    canvas.height = Math.round(view.height * devicePixelRatio);
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.lineJoin = 'round';
    this.context.textBaseline = 'top';
  }

  /** Runs `draw` with everything outside `left` to `right` hidden. */
  between(bounds: { left: number; right: number } | undefined, draw: () => void): void {
    const { context, view } = this;
    context.save();
    if (bounds) {
      context.beginPath();
      context.rect(view.toScreen([bounds.left, 0])[0], 0, (bounds.right - bounds.left) * view.scale, view.height);
      context.clip();
    }
    draw();
    context.restore();
  }

  /** Fills a box, and runs `draw` with everything outside it hidden. */
  inside([left, top, right, bottom]: Box, fill: string, draw: () => void): void {
    const { context, view } = this;
    context.save();
    context.beginPath();
    context.rect(...view.toScreen([left, top]), (right - left) * view.scale, (bottom - top) * view.scale);
    context.fillStyle = fill;
    context.fill();
    context.clip();
    draw();
    context.restore();
  }

  /** Fills what lies inside an odd number of the rings. */
  area(rings: readonly (readonly Point[])[], fill: string, outline: Line): void {
    const { context } = this;
    context.beginPath();
    for (const ring of rings) this.trace(ring);
    Object.assign(context, { fillStyle: fill, strokeStyle: outline.color, lineWidth: outline.width });
    context.fill('evenodd');
    context.stroke();
  }

  private trace(points: readonly Point[]): void {
    const { context, view } = this;
    context.moveTo(...view.toScreen(points[0]));
    for (let at = 1; at < points.length; at++) context.lineTo(...view.toScreen(points[at]));
  }

  inView(curves: readonly Curve[]): Curve[] {
    const { view } = this;
    const [first, last] = [view.toLayout([-BLEED, -BLEED]), view.toLayout([view.width + BLEED, view.height + BLEED])];
    return curves.filter((curve) => meets(curve, first, last));
  }

  /** Makes all that is drawn so far paler. */
  fade(): void {
    this.context.fillStyle = `${PAPER}88`;
    this.context.fillRect(0, 0, this.view.width, this.view.height);
  }

  curves(curves: readonly Curve[], { color, width, dash = [] }: Line): void {
    const { context, view } = this;
    Object.assign(context, { strokeStyle: color, lineWidth: width });
    context.setLineDash(dash);
    // Many short paths are drawn far faster than one that covers the map.
    for (const curve of this.inView(curves)) {
      context.beginPath();
      if ('points' in curve) this.trace(curve.points);
      else {
        context.moveTo(...view.toScreen(curve[0]));
        context.quadraticCurveTo(...view.toScreen(curve[1]), ...view.toScreen(curve[2]));
      }
      context.stroke();
    }
    context.setLineDash([]);
  }

  shape(shape: Shape, point: Point, size: number, fill: string, outline?: Line): void {
    const { context } = this;
    const [x, y] = this.view.toScreen(point);
    context.beginPath();
    if (shape === 'circle') context.arc(x, y, size, 0, 2 * Math.PI);
    else if (shape === 'square') context.rect(x - size, y - size, 2 * size, 2 * size);
    else {
      const corners = shape === 'diamond' ? 4 : 3;
      for (let corner = 0; corner < corners; corner++) {
        const angle = (2 * Math.PI * corner) / corners;
        context.lineTo(x + size * Math.sin(angle), y - size * Math.cos(angle));
      }
      context.closePath();
    }
    context.fillStyle = fill;
    context.fill();
    if (!outline) return;
    Object.assign(context, { strokeStyle: outline.color, lineWidth: outline.width });
    context.stroke();
  }

  cross(point: Point, size: number, color: string): void {
    const { context } = this;
    const [x, y] = this.view.toScreen(point);
    context.beginPath();
    for (const slope of [size, -size]) {
      context.moveTo(x - size, y - slope);
      context.lineTo(x + size, y + slope);
    }
    Object.assign(context, { strokeStyle: PAPER, lineWidth: 7, lineCap: 'round' });
    context.stroke();
    Object.assign(context, { strokeStyle: color, lineWidth: 3 });
    context.stroke();
    context.lineCap = 'butt';
  }

  plus(point: Point, size: number, color: string): void {
    const [x, y] = this.view.toScreen(point);
    this.context.fillStyle = color;
    this.context.fillRect(x - size, y - 1, 2 * size, 2);
    this.context.fillRect(x - 1, y - size, 2, 2 * size);
  }

  /** Keeps labels off a mark. */
  reserve(point: Point, size: number): void {
    const [x, y] = this.view.toScreen(point);
    this.taken.push([x - size, y - size, x + size, y + size]);
  }

  /** Writes on the first side of the point that is free, or not at all. */
  label(point: Point, name: string, { gap, color, bold = false, note = '', neighbors = [] }: LabelStyle): void {
    const { context, view, taken } = this;
    const text = (name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL)}…` : name) + note;
    context.font = `${bold ? '600 12' : '11'}px system-ui, sans-serif`;
    const { width } = context.measureText(text);
    const [x, y] = view.toScreen(point);
    const box = clearestSides(point, neighbors)
      .map(([dx, dy]) => [x + dx * gap + ((dx - 1) * width) / 2, y + dy * gap + ((dy - 1) * LABEL_HEIGHT) / 2])
      .map(([left, top]) => [left, top, left + width, top + LABEL_HEIGHT])
      .filter(([left, top, right, bottom]) => left >= 0 && top >= 0 && right <= view.width && bottom <= view.height)
      .find((a) => !taken.some((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]));
    if (!box) return;
    taken.push(box);
    Object.assign(context, { strokeStyle: PAPER, lineWidth: 4, fillStyle: color });
    context.strokeText(text, box[0], box[1] + 1);
    context.fillText(text, box[0], box[1] + 1);
  }
}

export interface LabelStyle {
  gap: number;
  color: string;
  bold?: boolean;
  note?: string;
  /** Where lines from the point lead. */
  neighbors?: readonly Point[];
}

/** Right, left, above and below, those that the fewest lines run through first. */
function clearestSides([x, y]: Point, neighbors: readonly Point[]): Point[] {
  const crossings = ([dx, dy]: Point): number => {
    // A label above or below is wide, and so meets lines at more angles.
    const cosine = dy === 0 ? 0.8 : 0.3;
    return neighbors.filter(([nx, ny]) => (nx - x) * dx + (ny - y) * dy > cosine * Math.hypot(nx - x, ny - y)).length;
  };
  return SIDES.toSorted((a, b) => crossings(a) - crossings(b));
}
