import type { AuditOptions } from '../analysis/audit.js';
import type { DownOption, OutOfService } from '../network/down.js';
import type { RiskKind, RiskName } from '../network/risks.js';
import type { Demand } from '../network/traffic.js';

/** The option of every function that routes traffic. */
export interface TrafficOption {
  /** A traffic matrix, or several, in place of the document's `traffic`. Peaks are over all of them. */
  traffic?: readonly Demand[] | readonly (readonly Demand[])[];
}

/** Options of {@link simulateSync}. */
export interface SimulateOptions extends AuditOptions, TrafficOption, DownOption {
  /** The share of its capacity that a link may carry, such as 0.8. Default 1. */
  maxUtilization?: number;
  /** How many of the worst scenarios to describe. Default 10. */
  examples?: number;
  /** Also finds each demand's longest path, and its delay. */
  paths?: boolean;
  /** Returns the document, with the capacity that each link needs as its `capacity` and its `demand`. */
  size?: boolean;
  /** With `size`: capacity comes in steps of this much. Default: any amount. */
  module?: number;
}

/** One link's traffic. Each figure is that of its busier direction, and the most over all matrices. */
export interface LinkLoad {
  /** The link's id. */
  id: string;
  /** Its traffic with nothing failed. */
  load: number;
  /** Its most traffic in any scenario, or with nothing failed. */
  peak: number;
  /** The fewest risks whose failure causes the peak. Empty if no failure raises the load. */
  cause: RiskName[];
  /** With several matrices: the position of the one that causes the peak. */
  matrix?: number;
  /** Absent where it is unlimited. */
  capacity?: number;
  /** The peak over the capacity. Traffic on a capacity of 0 gives Infinity, which JSON writes as null. */
  utilization?: number;
}

/** Traffic that has no path. With several matrices, each figure is that of the matrix that makes it greatest. */
export interface LostTraffic {
  /** Between routers that are up, summed over the scenarios. */
  total: number;
  /** The same in the worst scenario. */
  worst: number;
  /** The fewest risks whose failure loses that much. */
  cause: RiskName[];
  /** With nothing failed. */
  intact: number;
  /** How many scenarios lose any. */
  scenarios: number;
  /** Traffic from and to a router that has itself failed. No design saves it, so the other figures leave it out. */
  atFailedRouters: {
    /** Summed over the scenarios. */
    total: number;
    /** In the worst scenario. */
    worst: number;
  };
}

/** What one scenario does to the traffic. It stands for all scenarios whose risks take down the same links. */
export interface TrafficScenario {
  /** The risks that fail together. Empty for the network with nothing failed. */
  risks: RiskName[];
  /** With several matrices: the position of the one that it is worst for. */
  matrix?: number;
  /** The traffic that has no path between routers that are up. */
  lost: number;
  /** The link with the highest utilization, if any link with a capacity carries traffic. */
  link?: string;
  /** That link's utilization. */
  utilization?: number;
  /** How many links pass `maxUtilization`. */
  overloaded: number;
}

/** The longest way that some of a demand's traffic takes, along the fibers. */
export interface DemandPath extends Demand {
  /** With nothing failed. Absent if it has no path, like the three that follow. */
  length?: number;
  /** In milliseconds, one way, for lengths in km: light takes 5 µs for each. */
  delay?: number;
  /** The most in any scenario that leaves it a path. */
  worstLength?: number;
  /** The delay of that path. */
  worstDelay?: number;
  /** The fewest risks whose failure causes the worst length. */
  cause: RiskName[];
  /** The fewest risks that leave it no path although both its routers are up, if there are any. */
  lostIn?: RiskName[];
}

/** What the option `down` takes out, and what that makes worse. */
export interface TrafficMaintenance extends OutOfService {
  /** The figures with everything in service. */
  before: Pick<Simulation, 'fits' | 'overloaded' | 'growth' | 'lost'>;
  /** The links whose peak is higher than with everything in service, the greatest rise first. */
  worse: {
    /** The link's id. */
    id: string;
    /** Its peak with everything in service. */
    before: number;
    /** Its peak during the maintenance. */
    peak: number;
  }[];
}

/** What {@link simulateSync} found. */
export interface Simulation {
  /** Whether no scenario loses traffic or takes a link past `maxUtilization`. */
  fits: boolean;
  /** How many risks may fail together. */
  failures: number;
  /** What can fail. */
  risks: RiskKind[];
  /** How many scenarios of 1 to `failures` risks there are. */
  scenarios: number;
  /** The option of that name. */
  maxUtilization: number;
  /** All links, in the document's order. */
  links: LinkLoad[];
  /** The links whose peak passes `maxUtilization`. */
  overloaded: string[];
  /**
   * The factor by which all traffic can grow before a link passes `maxUtilization` in some scenario. It is below 1 if
   * one does already, and absent if no link with a capacity ever carries traffic.
   */
  growth?: number;
  /** The traffic that has no path. */
  lost: LostTraffic;
  /** The scenarios that lose the most traffic, and then those with the highest utilization. */
  worst: TrafficScenario[];
  /** With the option `paths`: each pair of routers that has traffic. Its amount is the most in any matrix. */
  demands?: DemandPath[];
  /** With the option `down`. */
  down?: TrafficMaintenance;
  /** Present if the document has no IP layer, so that its one layer was taken for an IP network. */
  note?: string;
}
