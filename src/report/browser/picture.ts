import { emptyLists, range, union } from '../../base/lists.js';
import type { PageData } from '../data.js';
import { addedAmong, drawAddedFibers, drawAddedLinks, drawSigns } from './additions.js';
import { Scenery } from './backdrop.js';
import { cornersOf, fiberCurves, linkCurves, middleOf, type Curve, type Point } from './curves.js';
import { shortId } from './dom.js';
import type { PageOutage } from './effect.js';
import { PAPER, type LabelStyle, type Pen } from './pen.js';

/** The legend in style.css uses the same colors. None of them carries a meaning alone. */
const INK = '#17212b';
const FIBER = '#8793a0';
const LINK = '#1d5fbf';
const HARM = '#c22718';
const DETOUR = '#0b7548';
const WARNING = '#f6b93b';

/** Names are left out while more than this many of their kind are in view. */
const MOST_LABELS = 130;
const FEW_LINKS = 50;
/** Marks have their full size once a typical fiber is this many pixels long. */
const ROOMY = 50;

export interface Shown {
  fibers: boolean;
  links: boolean;
  names: boolean;
  loads: boolean;
}

/** Draws the network, and over it what the reader has cut or points at. */
export class Picture {
  readonly sites: readonly Point[];
  readonly fibers: readonly Curve[][];
  private readonly links: readonly Curve[][];
  private readonly routers: ReadonlySet<number>;
  private readonly scenery?: Scenery;
  private readonly neighbors: Point[][];

  constructor(private readonly data: PageData) {
    this.sites = data.layout.x.map((x, site) => [x, data.layout.y[site]]);
    this.fibers = fiberCurves(data.layout, data.fibers);
    this.links = linkCurves(data.layout, data.links);
    this.scenery = data.layout.backdrop && new Scenery(data.layout.backdrop);
    this.routers = new Set(data.routers);
    this.neighbors = emptyLists(this.sites.length);
    for (const { from, to } of data.fibers) {
      this.neighbors[from].push(this.sites[to]);
      this.neighbors[to].push(this.sites[from]);
    }
  }

  draw(pen: Pen, effect: PageOutage, shown: Shown): void {
    const { layout } = this.data;
    const newFibers = shown.fibers ? addedAmong(this.data.fibers) : [];
    const newLinks = shown.links ? addedAmong(this.data.links).filter((link) => !effect.links.includes(link)) : [];
    const size = Math.max(0.3, Math.min(1, (layout.spacing * pen.view.scale) / ROOMY));
    this.scenery?.draw(pen);
    this.drawSeam(pen);
    pen.between(layout.seam, () => {
      if (shown.fibers) this.drawFibers(pen, shown, size);
      if (shown.links) this.drawLinks(pen, effect, size);
      drawAddedLinks(
        pen,
        newLinks.flatMap((link) => this.links[link]),
        size,
      );
      drawAddedFibers(pen, this.along(newFibers), size);
    });
    const visible = range(this.sites.length).filter((site) => pen.view.shows(this.sites[site]));
    // Damage must stand out from a crowd, but must not hide the sites of a sparse map.
    const crowded = visible.length > MOST_LABELS && effect.scenario.length > 0;
    if (crowded) {
      this.drawSites(pen, visible, shown, size);
      pen.fade();
    }
    pen.between(layout.seam, () => {
      this.drawDownRoutes(pen, effect, size);
      this.drawDamage(pen, effect, shown);
    });
    if (!crowded) this.drawSites(pen, visible, shown, size);
    const linkMiddles = newLinks.map((link) => middleOf(this.links[link], layout));
    drawSigns(
      pen,
      newFibers.map((fiber) => this.middle(fiber)),
      linkMiddles,
      size,
    );
    this.drawMarks(pen, effect, size);
    if (shown.names) this.drawNames(pen, visible, effect, shown);
  }

  drawHighlight(pen: Pen, risk: number): void {
    const { fibers, site } = this.data.risks[risk];
    const line = { color: `${INK}55`, width: 9 };
    pen.between(this.data.layout.seam, () => pen.curves(this.along(fibers), line));
    if (site !== undefined) pen.shape('circle', this.sites[site], 12, 'transparent', { color: INK, width: 2 });
  }

  /** Points that frame a risk. */
  placeOf(risk: number): Point[] {
    const { fibers, site } = this.data.risks[risk];
    const ends = fibers.flatMap((fiber) => [this.data.fibers[fiber].from, this.data.fibers[fiber].to]);
    const sites = [...ends, ...(site === undefined ? [] : [site])].map((end) => this.sites[end]);
    return [...sites, ...fibers.flatMap((fiber) => cornersOf(this.fibers[fiber]))];
  }

  private along(fibers: readonly number[]): Curve[] {
    return fibers.flatMap((fiber) => this.fibers[fiber]);
  }

  private middle(fiber: number): Point {
    return middleOf(this.fibers[fiber], this.data.layout);
  }

  private drawSeam(pen: Pen): void {
    const { seam } = this.data.layout;
    const [[, top], [, bottom]] = [pen.view.toLayout([0, 0]), pen.view.toLayout([0, pen.view.height])];
    const edges = (seam ? [seam.left, seam.right] : []).map((x): Curve => [
      [x, top],
      [x, top],
      [x, bottom],
    ]);
    pen.curves(edges, { color: '#d9dee4', width: 1 });
  }

  private drawDownRoutes(pen: Pen, { links }: PageOutage, size: number): void {
    const fibers = union(links.map((link) => this.data.links[link].route ?? []));
    pen.curves(this.along(fibers), { color: `${HARM}2c`, width: 4 + 7 * size });
  }

  private drawFibers(pen: Pen, shown: Shown, size: number): void {
    const load = shown.loads ? this.data.plan?.load : undefined;
    if (!load) return pen.curves(this.fibers.flat(), { color: FIBER, width: Math.max(1, 2 * size) });
    const most = load.reduce((a, b) => Math.max(a, b), 0) || 1;
    this.fibers.forEach((curves, fiber) =>
      pen.curves(curves, { color: FIBER, width: 1 + (7 * size * load[fiber]) / most }),
    );
  }

  private drawLinks(pen: Pen, effect: PageOutage, size: number): void {
    const down = new Set(effect.links);
    const { links } = this.data;
    const working = this.links.filter((_, link) => links[link].route && !links[link].added && !down.has(link));
    const unrouted = this.links.filter((_, link) => !links[link].route);
    // The more links there are, the paler, so that the fibers still show under them.
    const opacity = Math.max(0.35, Math.min(1, Math.sqrt(FEW_LINKS / pen.inView(this.links.flat()).length)));
    const color = LINK + Math.round(255 * opacity).toString(16);
    pen.curves(working.flat(), { color, width: Math.max(1, 1.6 * size), dash: [3 + 4 * size, 2 + 2 * size] });
    pen.curves(unrouted.flat(), { color, width: 1, dash: [9, 3, 1, 3] });
  }

  private drawDamage(pen: Pen, { fibers, links, onBackup, detours = [] }: PageOutage, shown: Shown): void {
    const backups = onBackup.map((link) => this.data.links[link].backup ?? []);
    const around = this.along(union([...backups, ...detours.map(({ route }) => route)]));
    pen.curves(around, { color: DETOUR, width: 7 });
    pen.curves(around, { color: PAPER, width: 3 });
    const down = shown.links ? links.flatMap((link) => this.links[link]) : [];
    pen.curves(down, { color: HARM, width: 2.5, dash: [2.5, 3.5] });
    pen.curves(this.along(fibers), { color: HARM, width: 4 });
  }

  private drawSites(pen: Pen, visible: readonly number[], shown: Shown, size: number): void {
    for (const site of visible) {
      const point = this.sites[site];
      if (this.routers.has(site))
        pen.shape('square', point, 5.5 * size, INK, size > 0.5 ? { color: PAPER, width: 1 } : undefined);
      else if (shown.fibers && size > 0.4)
        pen.shape('circle', point, 3.2 * size, PAPER, { color: '#5d6976', width: 1.2 });
      if (visible.length <= MOST_LABELS) pen.reserve(point, 5 * size);
    }
  }

  private drawMarks(pen: Pen, { fibers, failedSites, cutOff }: PageOutage, size: number): void {
    const cut = new Set(fibers);
    const mark = (point: Point, draw: () => void): void => {
      if (!pen.view.shows(point)) return;
      draw();
      pen.reserve(point, 7);
    };
    this.data.fibers.forEach((_, fiber) => {
      if (!this.data.risks[fiber].fatal || cut.has(fiber)) return;
      const point = this.middle(fiber);
      mark(point, () => pen.shape('triangle', point, 5 + 3 * size, WARNING, { color: INK, width: 1.2 }));
    });
    for (const point of cutOff.map((site) => this.sites[site])) {
      mark(point, () => pen.shape('diamond', point, 4 + 7 * size, PAPER, { color: HARM, width: 1.5 + 1.5 * size }));
    }
    for (const point of [
      ...fibers.map((fiber) => this.middle(fiber)),
      ...failedSites.map((site) => this.sites[site]),
    ]) {
      mark(point, () => pen.cross(point, 6, HARM));
    }
  }

  /** The names that matter most come first, and so get the room. */
  private drawNames(pen: Pen, visible: readonly number[], effect: PageOutage, shown: Shown): void {
    const { sites, risks } = this.data;
    const few = (list: readonly number[], most = MOST_LABELS): readonly number[] => (list.length <= most ? list : []);
    const name = (site: number, style: LabelStyle): void => {
      pen.label(this.sites[site], sites[site].name, { ...style, neighbors: this.neighbors[site] });
    };
    const cutOff = new Set(effect.cutOff);
    const harm = { gap: 14, color: HARM, bold: true };
    const stranded = few(visible.filter((site) => cutOff.has(site)));
    const note = stranded.length <= 3 ? ' (cut off)' : '';
    for (const site of stranded) name(site, { ...harm, note });
    for (const fiber of few(effect.fibers))
      pen.label(this.middle(fiber), shortId(risks[fiber].id), { ...harm, gap: 11 });
    const others = visible.filter((site) => !cutOff.has(site));
    for (const site of few(others.filter((site) => this.routers.has(site)))) {
      name(site, { gap: 9, color: INK, bold: true });
    }
    for (const site of shown.fibers ? few(others) : []) {
      if (!this.routers.has(site)) name(site, { gap: 7, color: '#55616e' });
    }
  }
}
