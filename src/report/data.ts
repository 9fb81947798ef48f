// What the page's script is given. This file is compiled for Node and for the browser, so it imports nothing.

/** A line, as x and y in hundredths of the layout's unit: its first point, and then the step to each next one. */
export type Steps = number[];

export type Box = [left: number, top: number, right: number, bottom: number];

/** What the earth has within a box. Rings inside rings of `land` are water. */
export interface Backdrop {
  box: Box;
  land: Steps[];
  borders: Steps[];
}

/** Where sites are drawn. `y` grows downward. */
export interface Layout {
  x: number[];
  y: number[];
  /** The length of a typical fiber. */
  spacing: number;
  /** Where a map of the earth is cut open, if a fiber or link crosses there. */
  seam?: { left: number; right: number };
  /** By fiber, where it is not straight. One that crosses the seam runs on past it. */
  courses?: Record<number, Steps | undefined>;
  backdrop?: Backdrop;
}

/** Something that the reader can cut. */
export interface PageRisk {
  kind: 'fiber' | 'group' | 'site';
  id: string;
  /** Where it is, in words. */
  place: string;
  fibers: readonly number[];
  /** The site that fails, if it is one. */
  site?: number;
  /** Present if its loss alone splits the routers. */
  fatal?: true;
}

/** A fiber or a link, between two sites. */
export interface PageEdge {
  from: number;
  to: number;
  /** Present if `upgrade` or augmentation created it. */
  added?: true;
}

export interface PageLink extends PageEdge {
  id: string;
  route?: readonly number[];
  backup?: readonly number[];
}

export interface PageDetour {
  link: number;
  route: number[];
  carried: number;
}

export interface PagePlan {
  /** The traffic on each link, and on each fiber, while nothing has failed. */
  carried: number[];
  load: number[];
  /** Detours by the cut fibers, ascending and joined with commas. */
  detours: Record<string, PageDetour[] | undefined>;
}

/** Matrices between routers, and for each link its metric and its capacity, which is null where unlimited. */
export interface PageTraffic {
  matrices: { source: number[]; target: number[]; amount: number[] }[];
  metrics: number[];
  capacities: (number | null)[];
}

export interface PageData {
  layout: Layout;
  sites: { id: string; name: string }[];
  /** The site of each router. */
  routers: number[];
  fibers: PageEdge[];
  links: PageLink[];
  /** Risk `i` is fiber `i`. Groups and sites follow, where they can fail. */
  risks: PageRisk[];
  plan?: PagePlan;
  traffic?: PageTraffic;
}
