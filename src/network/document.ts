/** The version of the document format that this release writes. */
export const DOCUMENT_VERSION = 1;

/** Any part of a document may carry keys that crosslayer does not know. They are kept and written back. */
export interface Extensible {
  /** A key of your own. */
  [key: string]: unknown;
}

/** What a site may say about itself. */
export interface SiteProperties extends Extensible {
  /** A name for people. */
  label?: string;
  /** Longitude in degrees. */
  lon?: number;
  /** Latitude in degrees. */
  lat?: number;
  /** Plane coordinate, for drawing only. */
  x?: number;
  /** Plane coordinate, for drawing only. */
  y?: number;
  /** The share of time that the site is down. */
  unavailability?: number;
}

/** A node of the physical layer. */
export interface Site extends SiteProperties {
  /** Unique among sites. */
  id: string;
}

/** A fiber as it may be given: it needs only its ends. */
export interface FiberInput extends Extensible {
  /** Unique among fibers. Generated when missing. */
  id?: string;
  /** The id of the site at one end. */
  source: string;
  /** The id of the site at the other end. */
  target: string;
  /**
   * Default, in km: the length of its course (`geometry`, a list of `[lon, lat]` points from source to target), or else
   * the great-circle distance between its ends. Failing both, an estimate, or 1 in a plant without coordinates.
   */
  length?: number;
  /** The traffic that it carries, both directions together. Default: unlimited. */
  capacity?: number;
  /** How many links may ride on it. Default: unlimited. */
  wavelengths?: number;
  /** The share of time that the fiber is cut. */
  unavailability?: number;
}

/** An undirected edge of the physical layer. Parallel fibers are distinct. */
export interface Fiber extends FiberInput {
  /** Unique among fibers. */
  id: string;
}

/** A node of the logical layer. */
export interface Router extends Extensible {
  /** The id of the site where it stands. */
  id: string;
}

/** A link as it may be given: it needs only its ends. It may also have {@link LinkLimitKeys}. */
export interface LinkInput extends Extensible {
  /** Unique among links. Generated when missing. */
  id?: string;
  /** The id of the router at one end. */
  source: string;
  /** The id of the router at the other end. */
  target: string;
  /** The traffic that it should carry. */
  demand?: number;
  /** Fiber ids from source to target, visiting no site twice. */
  route?: string[];
  /** Whether `map` must keep the route. */
  pinned?: boolean;
  /** Whether augmentation or protection created the link. */
  added?: boolean;
  /** Weighted fairness: what a unit of traffic beyond `beta` of the demand is worth, from 0 to 1. */
  alpha?: number;
  /** Weighted fairness: the share of the demand that counts in full, from 0 to 1. */
  beta?: number;
}

/** An undirected edge of the logical layer. Parallel links are distinct. */
export interface Link extends LinkInput {
  /** Unique among links. */
  id: string;
}

/** A risk group as it may be given. */
export interface RiskGroupInput extends Extensible {
  /** Unique among groups. Generated when missing. */
  id?: string;
  /** The ids of its fibers. */
  links: string[];
  /** The share of time that the group is down. */
  unavailability?: number;
}

/** Fibers that fail as one, such as those in one duct. */
export interface RiskGroup extends RiskGroupInput {
  /** Unique among groups. */
  id: string;
}

/** Sites and fibers. */
export interface PhysicalLayer<F extends FiberInput = Fiber> extends Extensible {
  /** The sites. */
  nodes: Site[];
  /** The fibers. */
  links: F[];
}

/** Routers and links. */
export interface LogicalLayer<L extends LinkInput = Link, R = Router> extends Extensible {
  /** Needed only for routers that have no link yet. */
  nodes?: R[];
  /** The links. */
  links: L[];
}

/** A document as it may be given, with ids and version left out. */
export interface DocumentInput extends Extensible {
  /** The format version. Default 1. */
  version?: number;
  /** A name for people. */
  name?: string;
  /** The fiber plant. */
  physical: PhysicalLayer<FiberInput>;
  /** The IP layer. */
  logical?: LogicalLayer<LinkInput, Router | string>;
  /** Shared-risk groups. */
  riskGroups?: RiskGroupInput[];
  /** What the command that wrote the document found. */
  result?: unknown;
}

/** The one JSON shape that is both input and output, with every id filled in. */
export interface NetworkDocument extends DocumentInput {
  /** The format version. */
  version: number;
  /** The fiber plant. */
  physical: PhysicalLayer;
  /** The IP layer. */
  logical?: LogicalLayer;
  /** Shared-risk groups. */
  riskGroups?: RiskGroup[];
}

/**
 * A result that narrows on its `status`: where that is `infeasible`, it has a `conflict`.
 *
 * @example
 * ```ts
 * const { result } = mapSync(loadNetwork('examples/backbone.json'), { failures: 2 });
 * if (result.status === 'infeasible') console.log(result.conflict.message);
 * ```
 */
export type Narrowed<Result> = Result extends Record<'status', infer Status> &
  Partial<Record<'conflict', infer Conflict>>
  ? Result &
      (
        | Record<'status', Exclude<Status, 'infeasible'>>
        | (Record<'status', 'infeasible'> & Record<'conflict', Conflict>)
      )
  : Result;

/**
 * A document that an operation returns, with its IP layer and its result.
 *
 * @typeParam Narrows - With `true`, `result` is read as {@link Narrowed}. A document of either form may be assigned to
 * the other.
 */
export interface ResultDocument<Result, Narrows extends boolean = boolean> extends NetworkDocument {
  /** The IP layer, with routes. */
  logical: LogicalLayer;
  // As `Narrows` is only tested, TypeScript lets it vary both ways, which keeps the two forms assignable.
  /** What the operation found. */
  get result(): Result & ([Narrows] extends [true] ? Narrowed<Result> : unknown);
  /** Replaces it. */
  set result(result: Result);
}
