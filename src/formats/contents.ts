import type { Place, Source } from './source.js';

export type Values = Record<string, unknown>;

/** A node, an edge or a group as its file gives it, and where. */
export interface Item {
  place: Place;
  values: Values;
}

/** What a file is asked for. Only a table, which does not say what it lists, is read differently for each. */
export type Part = 'fibers' | 'links' | 'groups';

/**
 * What a file says about an edge from A to B beside one from B to A. `paired` is for formats in which they are always
 * the two directions of one thing, and `summed` for demands, whose directions add up.
 */
export type Direction = 'undirected' | 'directed' | 'unstated' | 'paired' | 'summed';

/** The table that some items are the rows of. */
export interface TableInfo {
  sheet?: string;
  /** Of its header. */
  place: Place;
  columns: string[];
  /** Whether a point in a number may separate thousands, as in files from spreadsheets that write decimal commas. */
  localized: boolean;
  matrix?: boolean;
  /** The text of its title and its notes. */
  remarks?: string[];
}

/** Sites that are listed apart from the plant, with attributes under their file's own names. */
export interface SiteList {
  items: Item[];
  table?: TableInfo;
  source: Source;
  /** Whether the caller named the list, which must then fit the plant. */
  asked: boolean;
}

export interface Layer {
  table?: TableInfo;
  /** Absent where the edges alone name the nodes. */
  nodes?: Item[];
  edges: Item[];
  direction: Direction;
  /** Whether it is a map, whose lines need not name their ends. */
  drawn?: boolean;
  /** The property that a map's lines got their `id` from, as they had none. */
  idProperty?: string;
  /** The layer as a document has it. Then its names are resolved, and all else stays as it is. */
  verbatim?: Values;
}

/** What a reader found, with attributes still under the file's own names. */
export interface Contents {
  /** A document, which needs no translation and so is all that is given. */
  document?: Values;
  name?: string;
  /** The file's graph: a plant, or an IP layer when it is asked for one. */
  graph?: Layer;
  /** An IP layer that the file has beside its plant. */
  logical?: Layer;
  /** Traffic, which is an IP layer only when the file is asked for one. */
  demands?: Layer;
  /** Each has `links`: a list of fiber ids, or a cell of them. Those of one `id` are one group. */
  groups?: Item[];
  /** As in `TableInfo`, for the groups. */
  localized?: boolean;
  sites?: SiteList;
}
