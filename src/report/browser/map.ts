import type { PageData } from '../data.js';
import { cornersOf, nearestEdge, type Point } from './curves.js';
import { byId } from './dom.js';
import type { PageOutage } from './effect.js';
import { Pen } from './pen.js';
import { Picture, type Shown } from './picture.js';
import { Viewport } from './viewport.js';

/** With more fibers and links than this, a moving map slides its last picture and is drawn again once it rests. */
const HEAVY = 1500;
const REST_MS = 120;
/** Pixels. */
const SITE_REACH = 8;
const FIBER_REACH = 10;
const LONGEST_TYPICAL_FIBER = 20_000;

/** The map: a canvas for the picture, and one above it for what the reader points at. */
export class NetworkMap {
  readonly frame = byId('map');
  readonly view = new Viewport();
  readonly shown: Shown = { fibers: true, links: true, names: true, loads: true };
  private readonly canvas = byId<HTMLCanvasElement>('picture');
  private readonly overlay = byId<HTMLCanvasElement>('highlight');
  private readonly picture: Picture;
  private highlighted?: number;
  /** The top left corner and the scale of the picture on the canvas. */
  private drawn: { corner: Point; scale: number } = { corner: [0, 0], scale: 1 };
  private whole = true;
  private timer = 0;
  private request = 0;

  constructor(
    private readonly data: PageData,
    private effect: PageOutage,
  ) {
    this.picture = new Picture(data);
    this.resize();
    new ResizeObserver(() => this.resize()).observe(this.frame);
  }

  show(effect: PageOutage): void {
    this.effect = effect;
    this.redraw();
  }

  redraw(): void {
    clearTimeout(this.timer);
    this.request ||= requestAnimationFrame(() => this.draw());
  }

  highlight(risk: number | undefined): void {
    if (risk === this.highlighted) return;
    this.highlighted = risk;
    this.drawHighlight();
  }

  pan(dx: number, dy: number): void {
    this.view.pan(dx, dy);
    this.moved();
  }

  zoom(factor: number, around?: Point): void {
    this.view.zoom(factor, around);
    this.moved();
  }

  showAll(): void {
    const { seam, spacing, y } = this.data.layout;
    const edges = (seam ? [seam.left, seam.right] : []).map((x): Point => [x, y[0]]);
    this.view.fit([...this.picture.sites, ...this.picture.fibers.flatMap(cornersOf), ...edges], 2 * spacing);
    this.view.limitZoom(this.view.scale / 2, LONGEST_TYPICAL_FIBER / spacing);
    this.whole = true;
    this.redraw();
  }

  /** Moves to the risks and sites, unless they are in view already and large enough to see. */
  reveal(risks: readonly number[], sites: readonly number[] = []): void {
    const { spacing } = this.data.layout;
    const points = [
      ...risks.flatMap((risk) => this.picture.placeOf(risk)),
      ...sites.map((site) => this.picture.sites[site]),
    ];
    const legible = this.view.scale * spacing > 20;
    if (points.length === 0 || (legible && points.every((point) => this.view.shows(point)))) return;
    this.view.fit(points, legible ? Math.min(this.view.width, this.view.height) / this.view.scale : 12 * spacing);
    this.whole = false;
    this.redraw();
  }

  /** The site, where sites can fail, or else the fiber at a screen point. */
  riskAt(screen: Point): number | undefined {
    const { view, picture, data } = this;
    const point = view.toLayout(screen);
    // Sites must leave some of a short fiber to click on.
    let reach = Math.min(SITE_REACH / view.scale, data.layout.spacing / 4);
    let nearest: number | undefined;
    data.risks.forEach(({ site }, risk) => {
      if (site === undefined) return;
      const distance = Math.hypot(picture.sites[site][0] - point[0], picture.sites[site][1] - point[1]);
      if (distance < reach) [nearest, reach] = [risk, distance];
    });
    const { left = -Infinity, right = Infinity } = data.layout.seam ?? {};
    const drawn = this.shown.fibers && point[0] >= left && point[0] <= right;
    return nearest ?? (drawn ? nearestEdge(picture.fibers, point, FIBER_REACH / view.scale) : undefined);
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.frame;
    if (width === 0 || (width === this.view.width && height === this.view.height)) return;
    Object.assign(this.view, { width, height });
    if (this.whole) this.showAll();
    this.draw();
  }

  private moved(): void {
    this.whole = false;
    this.highlight(undefined);
    if (this.data.fibers.length + this.data.links.length <= HEAVY) return this.redraw();
    const [x, y] = this.view.toScreen(this.drawn.corner);
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${this.view.scale / this.drawn.scale})`;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.redraw(), REST_MS);
  }

  private draw(): void {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.picture.draw(new Pen(this.canvas, this.view), this.effect, this.shown);
    this.drawn = { corner: this.view.toLayout([0, 0]), scale: this.view.scale };
    this.canvas.style.transform = '';
    this.drawHighlight();
  }

  private drawHighlight(): void {
    this.overlay.hidden = this.highlighted === undefined;
    if (this.highlighted !== undefined) this.picture.drawHighlight(new Pen(this.overlay, this.view), this.highlighted);
  }
}
